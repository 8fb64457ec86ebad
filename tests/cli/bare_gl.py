# SPDX-License-Identifier: MIT
"""A GL program that needs only ctypes. It draws, checks the pixels, and prints the renderer.

Usage: bare_gl.py egl | osmesa | gbm DEVICE
"""
import ctypes
import os
import sys
from ctypes import c_char_p, c_float, c_void_p

RGBA, UNSIGNED_BYTE, RENDERER, COLOR_BUFFER, POINTS = 0x1908, 0x1401, 0x1F01, 0x4000, 0
EGL_NONE, EGL_OPENGL_API, EGL_SURFACE_TYPE, EGL_WIDTH, EGL_HEIGHT = (
    0x3038, 0x30A2, 0x3033, 0x3057, 0x3056)
PLATFORM_X11, PLATFORM_GBM, PLATFORM_WAYLAND, PLATFORM_SURFACELESS = 0x31D5, 0x31D7, 0x31D8, 0x31DD
BLUE, GREEN = b"\0\0\xff\xff", b"\0\xff\0\xff"
SIDE, POINT_SIZE = 300, 8


class Handle(c_void_p):
    """ctypes leaves a subclass as it is, so that it can be passed on."""


def handle(function, *arguments):
    function.restype = Handle
    result = function(*arguments)
    assert result, f"{function.__name__} failed"
    return result


def integers(*values):
    return (ctypes.c_int * len(values))(*values)


def draw(gl, width, height):
    """A green point on blue. Returns the renderer."""
    gl.glViewport(0, 0, width, height)
    gl.glClearColor(*map(c_float, (0, 0, 1, 1)))
    gl.glClear(COLOR_BUFFER)
    gl.glPointSize(c_float(POINT_SIZE))
    gl.glBegin(POINTS)
    gl.glColor3ub(0, 255, 0)
    gl.glVertex2i(0, 0)
    gl.glEnd()
    gl.glGetString.restype = c_char_p
    return gl.glGetString(RENDERER).decode()


def expected(width, height):
    left, below = (width - POINT_SIZE) // 2, (height - POINT_SIZE) // 2
    middle = BLUE * left + GREEN * POINT_SIZE + BLUE * left
    return BLUE * width * below + middle * POINT_SIZE + BLUE * width * below


def from_xrgb(pixels):
    rgba = bytearray(b"\xff" * len(pixels))
    rgba[0::4], rgba[1::4], rgba[2::4] = pixels[2::4], pixels[1::4], pixels[0::4]
    return rgba


def draw_and_check(gl):
    renderer = draw(gl, SIDE, SIDE)
    pixels = ctypes.create_string_buffer(4 * SIDE * SIDE)
    gl.glReadPixels(0, 0, SIDE, SIDE, RGBA, UNSIGNED_BYTE, pixels)
    assert pixels.raw == expected(SIDE, SIDE), f"{renderer} drew the wrong pixels"
    return renderer


class Egl:
    def __init__(self, platform=PLATFORM_SURFACELESS, native_display=None, native_window=None):
        self.egl = egl = ctypes.CDLL("libEGL.so.1")
        self.gl = ctypes.CDLL("libOpenGL.so.0")
        self.display = (handle(egl.eglGetPlatformDisplay, platform, native_display, None)
                        if platform else handle(egl.eglGetDisplay, native_display))
        assert egl.eglInitialize(self.display, None, None) and egl.eglBindAPI(EGL_OPENGL_API)

        red, alpha, window, pbuffer = 0x3024, 0x3021, 4, 1
        wanted = integers(EGL_SURFACE_TYPE, window if native_window else pbuffer, red, 8,
                          alpha, 0 if native_window else 8, EGL_NONE)
        configs, count = (Handle * 1000)(), ctypes.c_int()
        egl.eglChooseConfig(self.display, wanted, configs, len(configs), ctypes.byref(count))
        config = next(c for c in configs[:count.value] if self.attribute(c, red) == 8)

        if native_window:
            self.surface = handle(egl.eglCreateWindowSurface, self.display, config, native_window,
                                  None)
        else:
            self.surface = handle(egl.eglCreatePbufferSurface, self.display, config,
                                  integers(EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE))
        context = handle(egl.eglCreateContext, self.display, config, None, None)
        assert egl.eglMakeCurrent(self.display, self.surface, self.surface, context)

    def attribute(self, config, name):
        value = ctypes.c_int()
        self.egl.eglGetConfigAttrib(self.display, config, name, ctypes.byref(value))
        return value.value

    def swap(self):
        assert self.egl.eglSwapBuffers(self.display, self.surface)

    def close(self):
        self.egl.eglMakeCurrent(self.display, None, None, None)
        self.egl.eglTerminate(self.display)


class OsMesa:
    def __init__(self):
        self.gl = ctypes.CDLL("libOSMesa.so.8")
        self.context = handle(self.gl.OSMesaCreateContext, RGBA, None)
        self.pixels = ctypes.create_string_buffer(4 * SIDE * SIDE)
        assert self.gl.OSMesaMakeCurrent(self.context, self.pixels, UNSIGNED_BYTE, SIDE, SIDE)

    def close(self):
        self.gl.OSMesaMakeCurrent(None, None, 0, 0, 0)
        self.gl.OSMesaDestroyContext(self.context)


def open_gbm(path):
    gbm = ctypes.CDLL("libgbm.so.1")
    device = handle(gbm.gbm_create_device, os.open(path, os.O_RDWR))
    xrgb, for_rendering = int.from_bytes(b"XR24", "little"), 4
    return Egl(PLATFORM_GBM, device,
               handle(gbm.gbm_surface_create, device, SIDE, SIDE, xrgb, for_rendering))


WAYS_IN = {"egl": Egl, "osmesa": OsMesa, "gbm": open_gbm}


def render(way, *arguments):
    context = WAYS_IN[way](*arguments)
    renderer = draw_and_check(context.gl)
    context.close()
    return renderer


if __name__ == "__main__":
    print(render(*sys.argv[1:]))
