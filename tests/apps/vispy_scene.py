# SPDX-License-Identifier: MIT
"""VisPy's markers, or its lines by both of their methods. It needs EGL_PLATFORM=surfaceless."""
import sys

import numpy as np
from PIL import Image
from vispy import gloo, scene

name, path = sys.argv[1:]
noise = np.random.default_rng(1)
canvas = scene.SceneCanvas(size=(400, 300), app="egl", bgcolor="#203040", dpi=96)

if name == "markers":
    for symbol in ("disc", "star", "cross", "square"):
        scene.Markers(parent=canvas.scene).set_data(
            noise.uniform(20, (380, 280), (150, 2)), symbol=symbol, size=noise.uniform(4, 24, 150),
            face_color=noise.uniform(0.3, 1, (150, 4)))
else:
    x = np.linspace(10, 390, 200)
    for row, (method, width) in enumerate([("gl", 1), ("gl", 4), ("agg", 1), ("agg", 7)]):
        scene.Line(np.c_[x, 45 + 70 * row + 25 * np.sin(x * x / 4000)], method=method, width=width,
                   color=np.tile([1, 0.6, 0, 1], (len(x), 1)), parent=canvas.scene)

Image.fromarray(canvas.render()[..., :3]).save(path)
print(gloo.gl.glGetParameter(gloo.gl.GL_RENDERER))
