# SPDX-License-Identifier: MIT
"""Draws in an X window that grows and shrinks, checks what the server shows, prints the renderer.

Usage: resized_window.py glx | egl
"""
import ctypes
import sys

from bare_gl import PLATFORM_X11, RGBA, UNSIGNED_BYTE, Egl, draw, expected, handle, integers

SIZES = [(100, 80), (520, 300), (30, 402), (10, 10), (258, 130)]


class Glx:
    def __init__(self, display, window):
        self.gl = ctypes.CDLL("libGL.so.1")
        self.display, self.window = display, window
        rgba, double_buffered = 4, 5
        visual = handle(self.gl.glXChooseVisual, display, 0, integers(rgba, double_buffered, 0))
        context = handle(self.gl.glXCreateContext, display, visual, None, True)
        assert self.gl.glXMakeCurrent(display, window, context)

    def swap(self):
        self.gl.glXSwapBuffers(self.display, self.window)

    def front_buffer(self, width, height):
        pixels, front = ctypes.create_string_buffer(4 * width * height), 0x404
        self.gl.glReadBuffer(front)
        self.gl.glReadPixels(0, 0, width, height, RGBA, UNSIGNED_BYTE, pixels)
        return pixels.raw


def shown(x11, display, window, width, height):
    all_planes, z_pixmap = ctypes.c_long(-1), 2
    image = handle(x11.XGetImage, display, window, 0, 0, width, height, all_planes, z_pixmap)
    return b"".join((x11.XGetPixel(image, x, y) << 8 & 0xffffff00 | 0xff).to_bytes(4, "big")
                    for y in range(height) for x in range(width))


def main(way):
    x11 = ctypes.CDLL("libX11.so.6")
    display = handle(x11.XOpenDisplay, None)
    root = handle(x11.XDefaultRootWindow, display)
    window = handle(x11.XCreateSimpleWindow, display, root, 0, 0, 64, 64, 0, None, None)
    x11.XMapWindow(display, window)
    context = Glx(display, window) if way == "glx" else Egl(PLATFORM_X11, display, window)

    for size in SIZES:
        x11.XResizeWindow(display, window, *size)
        x11.XSync(display, False)
        # EGL need not see a new size before the next swap.
        for _ in range(2):
            renderer = draw(context.gl, *size)
            context.swap()
        assert shown(x11, display, window, *size) == expected(*size), f"wrong pixels at {size}"
        if way == "glx":
            assert context.front_buffer(*size) == expected(*size), f"wrong GL_FRONT at {size}"
    print(renderer)


if __name__ == "__main__":
    main(sys.argv[1])
