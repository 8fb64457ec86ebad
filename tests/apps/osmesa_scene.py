# SPDX-License-Identifier: MIT
"""Lit rings through PyOpenGL and OSMesa. It needs PYOPENGL_PLATFORM=osmesa."""
import sys

import numpy as np
from OpenGL import GL, osmesa
from PIL import Image

WIDTH, HEIGHT = 400, 300
context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 0, 0, None)
pixels = np.zeros((HEIGHT, WIDTH, 4), np.uint8)
assert osmesa.OSMesaMakeCurrent(context, pixels, GL.GL_UNSIGNED_BYTE, WIDTH, HEIGHT)

for capability in (GL.GL_DEPTH_TEST, GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_COLOR_MATERIAL):
    GL.glEnable(capability)
GL.glMatrixMode(GL.GL_PROJECTION)
GL.glFrustum(-0.8, 0.8, -0.6, 0.6, 2, 20)
GL.glMatrixMode(GL.GL_MODELVIEW)
GL.glTranslate(0, 0, -6)
GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
for color in np.eye(3) * 0.7 + 0.3:
    GL.glRotate(70, 1, 0.6, 0.2)
    GL.glColor(*color)
    GL.glBegin(GL.GL_QUAD_STRIP)
    for angle in np.linspace(0, 2 * np.pi, 49):
        GL.glNormal(np.cos(angle), np.sin(angle), 0)
        for z in (-0.25, 0.25):
            GL.glVertex(1.5 * np.cos(angle), 1.5 * np.sin(angle), z)
    GL.glEnd()
GL.glFinish()

Image.fromarray(pixels[::-1, :, :3]).save(sys.argv[1])
print(GL.glGetString(GL.GL_RENDERER).decode())
osmesa.OSMesaDestroyContext(context)
