# SPDX-License-Identifier: MIT
"""A headless OpenGL 3.3 core context: instances, a uniform block, mipmaps and a second pass."""
import sys

import moderngl
import numpy as np
from PIL import Image

SIZE = (400, 300)
context = moderngl.create_standalone_context(require=330, backend="egl", libgl="libOpenGL.so.0",
                                             libegl="libEGL.so.1")
program = context.program(
    vertex_shader="""#version 330 core
    uniform Camera { vec4 tilt; };
    in vec2 corner;
    out vec2 place;
    void main() {
        float turn = 0.7 * gl_InstanceID;
        vec2 p = 0.22 * corner + 0.06 * (gl_InstanceID + 2) * vec2(cos(turn), sin(turn));
        gl_Position = vec4(p, 0.01 * gl_InstanceID, 1.0 + dot(tilt.xy, p));
        place = corner;
    }""",
    fragment_shader="""#version 330 core
    uniform sampler2D image;
    in vec2 place;
    out vec4 color;
    void main() { color = vec4(texture(image, place).rgb * exp(-0.3 * dot(place, place)), 1); }""")
context.buffer(np.array([0.2, 0.5, 0, 0], "f4")).bind_to_uniform_block(0)
corners = context.buffer(np.array([-1, -1, 1, -1, -1, 1, 1, 1], "f4"))
squares = context.vertex_array(program, [(corners, "2f", "corner")])

texture = context.texture((16, 16), 3, np.random.default_rng(1).bytes(16 * 16 * 3))
texture.build_mipmaps()
for _ in range(2):
    texture.use()
    texture = context.texture(SIZE, 4)
    target = context.framebuffer(texture, context.depth_renderbuffer(SIZE))
    target.use()
    target.clear(0.2, 0.3, 0.5, 1)
    context.enable(moderngl.DEPTH_TEST)
    squares.render(moderngl.TRIANGLE_STRIP, instances=14)

Image.frombytes("RGB", SIZE, target.read()).save(sys.argv[1])
print(context.info["GL_RENDERER"])
