# SPDX-License-Identifier: MIT
"""Draws a scene whose profile and whose history of pixel 10,20 are known.

Usage: known_scene.py [kill], where `kill` ends the process by a signal.
"""
import os
import signal
import sys

import bare_gl

os.environ["PYOPENGL_PLATFORM"] = "egl"
context = bare_gl.Egl()
from OpenGL import GL  # noqa: E402
from OpenGL.GL.shaders import compileProgram, compileShader  # noqa: E402


def program(body, label=None):
    name = compileProgram(compileShader(f"void main() {{ {body} }}", GL.GL_FRAGMENT_SHADER))
    if label:
        GL.glObjectLabel(GL.GL_PROGRAM, name, -1, label)
    return name


def box(*color, z=0.0):
    GL.glColor4ub(*color)
    GL.glBegin(GL.GL_TRIANGLES)
    for corner in (100, 100), (120, 100), (100, 120), (0, 0), (90, 0), (0, 90):
        GL.glVertex3f(*corner, z)
    GL.glEnd()
    GL.glFlush()


def box_with(test, *color):
    GL.glEnable(test)
    box(*color)
    GL.glDisable(test)


framebuffer = GL.glGenFramebuffers(1)
GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
GL.glObjectLabel(GL.GL_FRAMEBUFFER, framebuffer, -1, b"stage")
for place, kind in ((GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8),
                    (GL.GL_DEPTH_STENCIL_ATTACHMENT, GL.GL_DEPTH24_STENCIL8)):
    buffer = GL.glGenRenderbuffers(1)
    GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, buffer)
    GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, kind, 200, 200)
    GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, place, GL.GL_RENDERBUFFER, buffer)
GL.glViewport(0, 0, 200, 200)
GL.glOrtho(0, 200, 0, 200, 1, -1)

GL.glClearColor(0, 0, 1, 1)
GL.glClearDepth(0.25)
GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)
box(255, 0, 0, 255)
box_with(GL.GL_DEPTH_TEST, 1, 1, 1, 1)
GL.glStencilFunc(GL.GL_NEVER, 0, 0)
box_with(GL.GL_STENCIL_TEST, 2, 2, 2, 2)
GL.glAlphaFunc(GL.GL_GREATER, 0.5)
box_with(GL.GL_ALPHA_TEST, 3, 3, 3, 3)
GL.glScissor(50, 0, 10, 10)
box_with(GL.GL_SCISSOR_TEST, 4, 4, 4, 4)

GL.glEnable(GL.GL_LINE_SMOOTH)
GL.glEnable(GL.GL_BLEND)
GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE)
GL.glColor4ub(0, 200, 0, 255)
GL.glBegin(GL.GL_LINES)
GL.glVertex2f(0, 21.25)
GL.glVertex2f(40, 21.25)
GL.glEnd()

GL.glUseProgram(program("if (gl_FragCoord.x < 50.0) discard; vec4 c = gl_Color;"
                        "for (float i = 0.0; i < 4000.0 + c.a; i++) c = sin(c + i);"
                        "gl_FragColor = c;", b'slow "sky"'))
for _ in range(3):
    box(5, 5, 5, 5)
GL.glUseProgram(program("gl_FragColor = vec4(0, 0, 1, 1);"))
GL.glBegin(GL.GL_POINTS)
GL.glVertex2f(10.5, 20.5)
GL.glEnd()
pixels = GL.glReadPixels(0, 0, 200, 200, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
assert GL.glGetString(GL.GL_RENDERER).startswith(b"inkpipe")
print(bytes(pixels).hex(), flush=True)
if sys.argv[1:]:
    os.kill(os.getpid(), signal.SIGKILL)
