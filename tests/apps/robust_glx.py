# SPDX-License-Identifier: MIT
"""Asks GLX for a robust OpenGL 4.6 context, as a browser does. Prints the renderer."""
import ctypes

from OpenGL import GL, GLX
from OpenGL.GLX.ARB import create_context as attributes
from OpenGL.GLX.ARB import create_context_robustness as robustness

X11 = ctypes.CDLL("libX11.so.6")
X11.XOpenDisplay.restype = ctypes.POINTER(GLX.Display)


def integers(*values):
    return (ctypes.c_int * len(values))(*values)


display = X11.XOpenDisplay(None)
assert b"GLX_ARB_create_context_robustness" in GLX.glXQueryExtensionsString(display, 0).split()

config = GLX.glXChooseFBConfig(display, 0, integers(0), ctypes.byref(ctypes.c_int()))[0]
address = GLX.glXGetProcAddress(b"glXCreateContextAttribsARB")
create = ctypes.CFUNCTYPE(GLX.GLXContext, ctypes.POINTER(GLX.Display), GLX.GLXFBConfig,
                          GLX.GLXContext, ctypes.c_int, ctypes.POINTER(ctypes.c_int))
context = ctypes.cast(address, create)(display, config, None, True, integers(
    attributes.GLX_CONTEXT_MAJOR_VERSION_ARB, 4, attributes.GLX_CONTEXT_MINOR_VERSION_ARB, 6,
    attributes.GLX_CONTEXT_FLAGS_ARB, robustness.GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB,
    robustness.GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB,
    robustness.GLX_LOSE_CONTEXT_ON_RESET_ARB, 0))
assert GLX.glXMakeContextCurrent(display, 0, 0, context)

value = ctypes.c_int()
GL.glGetIntegerv(GL.GL_CONTEXT_FLAGS, value)
assert value.value & GL.GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT
GL.glGetIntegerv(GL.GL_RESET_NOTIFICATION_STRATEGY, value)
assert value.value == GL.GL_LOSE_CONTEXT_ON_RESET
print(GL.glGetString(GL.GL_RENDERER).decode())
