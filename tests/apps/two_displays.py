# SPDX-License-Identifier: MIT
"""GLX contexts on two connections share a texture and a fence. Prints the renderer."""
import ctypes
import signal

from OpenGL import GL, GLX

RED, GREEN = bytes([255, 0, 0, 255]), bytes([0, 255, 0, 255])
X11 = ctypes.CDLL("libX11.so.6")
X11.XOpenDisplay.restype = ctypes.POINTER(GLX.Display)


def integers(*values):
    return (ctypes.c_int * len(values))(*values)


def connect(shared):
    display = X11.XOpenDisplay(None)
    wanted = integers(GLX.GLX_DRAWABLE_TYPE, GLX.GLX_PBUFFER_BIT, GLX.GLX_RED_SIZE, 8,
                      GLX.GLX_DOUBLEBUFFER, 1, 0)
    config = GLX.glXChooseFBConfig(display, 0, wanted, ctypes.byref(ctypes.c_int()))[0]
    size = integers(GLX.GLX_PBUFFER_WIDTH, 64, GLX.GLX_PBUFFER_HEIGHT, 64, 0)
    surface = GLX.glXCreatePbuffer(display, config, size)
    context = GLX.glXCreateNewContext(display, config, GLX.GLX_RGBA_TYPE, shared, True)
    assert GLX.glXMakeContextCurrent(display, surface, surface, context)
    GL.glBindTexture(GL.GL_TEXTURE_2D, 1)
    GL.glEnable(GL.GL_TEXTURE_2D)
    return display, context


def check_drawing_gives(color):
    GL.glRecti(-1, -1, 1, 1)
    assert bytes(GL.glReadPixels(9, 9, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)) == color


signal.alarm(120)
first_display, first = connect(None)
GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, 1, 1, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, RED)
for _ in range(9):
    check_drawing_gives(RED)
fence = GL.glFenceSync(GL.GL_SYNC_GPU_COMMANDS_COMPLETE, 0)

connect(first)
assert GL.glClientWaitSync(fence, 0, 10**11) != GL.GL_TIMEOUT_EXPIRED
check_drawing_gives(RED)
GL.glTexSubImage2D(GL.GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, GREEN)
check_drawing_gives(GREEN)

GLX.glXDestroyContext(first_display, first)
X11.XCloseDisplay(first_display)
check_drawing_gives(GREEN)
GL.glDeleteTextures([1])
check_drawing_gives(bytes([255] * 4))
print(GL.glGetString(GL.GL_RENDERER).decode())
