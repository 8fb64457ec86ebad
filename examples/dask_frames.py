# SPDX-License-Identifier: MIT
"""Renders the frames of an animation on Dask's workers.

Usage: inkpipe run python3 dask_frames.py FOLDER [SCHEDULER]
"""
import sys
from pathlib import Path

import moderngl
import numpy
from distributed import Client
from PIL import Image

FRAMES, SIZE, STARS = 24, (640, 360), 200_000

VERTEX_SHADER = """#version 330
uniform float time;
in vec2 orbit;
out vec3 color;
void main() {
    float radius = orbit.x, angle = orbit.y + time / radius;
    gl_Position = vec4(radius * cos(angle), radius * sin(angle), 0, 1);
    color = mix(vec3(0.4, 0.3, 0.1), vec3(0.1, 0.2, 0.5), radius);
}"""

FRAGMENT_SHADER = """#version 330
in vec3 color;
out vec4 pixel;
void main() { pixel = vec4(color, 1); }"""


def render(frame: int) -> bytes:
    """Runs on a worker, and returns the frame's RGB pixels."""
    random = numpy.random.default_rng(1)
    orbits = numpy.column_stack([random.uniform(0.05, 0.95, STARS), random.normal(0, 0.6, STARS)])

    context = moderngl.create_standalone_context(backend="egl")
    try:
        if not context.info["GL_RENDERER"].startswith("inkpipe"):
            raise RuntimeError("start this worker with `inkpipe run`")
        target = context.simple_framebuffer(SIZE)
        target.use()
        target.clear()
        context.enable(moderngl.BLEND)
        context.blend_func = moderngl.ONE, moderngl.ONE
        program = context.program(vertex_shader=VERTEX_SHADER, fragment_shader=FRAGMENT_SHADER)
        program["time"].value = frame / 8
        stars = context.buffer(orbits.astype("f4").tobytes())
        context.vertex_array(program, [(stars, "2f", "orbit")]).render(moderngl.POINTS)
        return bytes(target.read())
    finally:
        context.release()


def main(folder: str, *scheduler: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    with Client(*scheduler) as client:
        for frame, pixels in enumerate(client.map(render, range(FRAMES))):
            image = Image.frombytes("RGB", SIZE, pixels.result(), "raw", "RGB", 0, -1)
            image.save(Path(folder, f"{frame:03}.png"))


if __name__ == "__main__":
    main(*sys.argv[1:])
