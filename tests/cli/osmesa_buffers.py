# SPDX-License-Identifier: MIT
"""Gives one OSMesa context buffers of many sizes, checks both images, and prints the renderer."""
import ctypes
from ctypes import byref, c_double, c_int, c_void_p

from bare_gl import RGBA, UNSIGNED_BYTE, draw, expected, handle

DEPTH_BUFFER, Y_UP, FORMAT = 0x100, 0x11, 0x22


def depth_buffer(gl: ctypes.CDLL, context: c_void_p) -> tuple[int, int, bytes] | None:
    width, height, each, pointer = c_int(), c_int(), c_int(), c_void_p()
    if not gl.OSMesaGetDepthBuffer(context, *map(byref, (width, height, each, pointer))) & 255:
        return None
    size = width.value * height.value * each.value
    return width.value, height.value, ctypes.string_at(pointer, size)


def main() -> None:
    gl = ctypes.CDLL("libOSMesa.so.8")
    context = handle(gl.OSMesaCreateContextExt, RGBA, 16, 0, 0, None)

    # Nothing is current yet.
    assert depth_buffer(gl, context) is None
    gl.OSMesaPixelStore(Y_UP, 1)
    gl.OSMesaGetIntegerv(FORMAT, byref(c_int()))

    for level, (width, height) in enumerate([(30, 20), (1200, 900), (900, 1200), (16, 16)] * 2):
        pixels = ctypes.create_string_buffer(4 * width * height)
        assert not gl.OSMesaMakeCurrent(context, pixels, UNSIGNED_BYTE, 1 << 20, 1) & 255
        assert gl.OSMesaMakeCurrent(context, pixels, UNSIGNED_BYTE, width, height) & 255
        gl.glClearDepth(c_double(level / 255))
        gl.glClear(DEPTH_BUFFER)
        renderer = draw(gl, width, height)
        gl.glFinish()
        assert pixels.raw == expected(width, height), f"wrong colours at {width}x{height}"
        wanted = width, height, bytes([level]) * (2 * width * height)
        assert depth_buffer(gl, context) == wanted, f"wrong depths at {width}x{height}"
    print(renderer)


if __name__ == "__main__":
    main()
