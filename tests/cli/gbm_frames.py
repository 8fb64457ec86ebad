# SPDX-License-Identifier: MIT
"""Draws frames through GBM, checks the buffers that a display would scan out, prints the renderer.

Usage: gbm_frames.py DEVICE
"""
import ctypes
import os
import sys

from bare_gl import PLATFORM_GBM, Egl, Handle, draw, expected, from_xrgb, handle

XRGB, FOR_SCANOUT, FOR_RENDERING, READ = int.from_bytes(b"XR24", "little"), 1, 4, 1
SIZES = [(300, 300), (258, 130)]
FRAMES = 4


def pixels_of(gbm, buffer, width, height):
    stride, mapping = ctypes.c_uint32(), Handle()
    start = handle(gbm.gbm_bo_map, buffer, 0, 0, width, height, READ, ctypes.byref(stride),
                   ctypes.byref(mapping))
    rows = [ctypes.string_at(start.value + y * stride.value, 4 * width) for y in range(height)]
    gbm.gbm_bo_unmap(buffer, mapping)
    return from_xrgb(b"".join(rows))


def main(path):
    gbm = ctypes.CDLL("libgbm.so.1")
    device = handle(gbm.gbm_create_device, os.open(path, os.O_RDWR))
    for size in SIZES:
        surface = handle(gbm.gbm_surface_create, device, *size, XRGB, FOR_SCANOUT | FOR_RENDERING)
        context, shown = Egl(PLATFORM_GBM, device, surface), None
        for frame in range(FRAMES):
            renderer = draw(context.gl, *size)
            context.swap()
            # The last buffer is held as a display would hold it, so that the frames alternate.
            buffer = handle(gbm.gbm_surface_lock_front_buffer, surface)
            assert pixels_of(gbm, buffer, *size) == expected(*size), f"frame {frame} at {size}"
            if shown:
                gbm.gbm_surface_release_buffer(surface, shown)
            shown = buffer
        context.close()
    print(renderer)


if __name__ == "__main__":
    main(sys.argv[1])
