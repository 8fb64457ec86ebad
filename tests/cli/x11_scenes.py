# SPDX-License-Identifier: MIT
"""Scenes on an X server. Each checks what windows and their buffers hold, and prints the renderer.

Usage: x11_scenes.py SCENE glx | egl
"""
import ctypes
import shutil
import sys
import tempfile
from ctypes import c_char_p, c_float, c_long, c_void_p

from bare_gl import (COLOR_BUFFER, EGL_NONE, PLATFORM_X11, RENDERER, RGBA, UNSIGNED_BYTE, Egl,
                     Handle, handle, integers)

RED, GREEN, BLUE = 0xff0000, 0x00ff00, 0x0000ff
SIDE = 50
FRONT, BACK, DEPTH_BUFFER, DEPTH_COMPONENT = 0x404, 0x405, 0x100, 0x1902
GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, GLX_SAMPLES = 4, 5, 12, 100001

x11 = ctypes.CDLL("libX11.so.6")
gl = ctypes.CDLL("libOpenGL.so.0")
display = handle(x11.XOpenDisplay, None)
root = handle(x11.XDefaultRootWindow, display)


def open_window(place, mapped=True):
    window = handle(x11.XCreateSimpleWindow, display, root, int(place * SIDE), 0, SIDE, SIDE, 0,
                    None, None)
    if mapped:
        x11.XMapWindow(display, window)
    x11.XSync(display, False)
    return window


def shown(drawable):
    image = handle(x11.XGetImage, display, drawable, 0, 0, SIDE, SIDE, c_long(-1), 2)
    return x11.XGetPixel(image, SIDE // 2, SIDE // 2) & 0xffffff


def paint(color):
    gl.glClearColor(*(c_float(color >> shift & 1) for shift in (16, 8, 0)), c_float(1))
    gl.glClear(COLOR_BUFFER)


def read(buffer, x=SIDE // 2):
    pixel = ctypes.create_string_buffer(4)
    gl.glReadBuffer(buffer)
    gl.glReadPixels(x, SIDE // 2, 1, 1, RGBA, UNSIGNED_BYTE, pixel)
    return int.from_bytes(pixel.raw[:3], "big")


def check(got, wanted):
    assert got == wanted, f"got {got:06x}, wanted {wanted:06x}"


def function(get_address, name, result=c_long):
    get_address.restype = c_void_p
    return ctypes.CFUNCTYPE(result)(get_address(name))


class GlxContext:
    def __init__(self, *attributes, library="libGLX.so.0"):
        self.glx = ctypes.CDLL(library)
        self.visual = handle(self.glx.glXChooseVisual, display, 0,
                             integers(GLX_RGBA, GLX_DOUBLEBUFFER, *attributes, 0))
        self.context = handle(self.glx.glXCreateContext, display, self.visual, None, True)

    def bind(self, window):
        assert self.glx.glXMakeCurrent(display, window, window and self.context)

    def bind_pixmap(self, pixmap):
        drawable_type, pixmap_bit, red_size = 0x8010, 2, 8
        count, red = ctypes.c_int(), ctypes.c_int()
        configs = handle(self.glx.glXChooseFBConfig, display, 0,
                         integers(drawable_type, pixmap_bit, GLX_DOUBLEBUFFER, 0, 0),
                         ctypes.byref(count))
        for config in (Handle * count.value).from_address(configs.value):
            self.glx.glXGetFBConfigAttrib(display, config, red_size, ctypes.byref(red))
            if red.value == 8:
                break
        self.context = handle(self.glx.glXCreateNewContext, display, config, 0x8014, None, True)
        self.bind(handle(self.glx.glXCreatePixmap, display, config, pixmap, None))

    def swap(self, window):
        self.glx.glXSwapBuffers(display, window)

    def call_extension(self):
        query = function(self.glx.glXGetProcAddress, b"glXQueryCurrentRendererStringMESA", c_char_p)
        return query(0x8184).decode()


class EglContext:
    def __init__(self, library="libEGL.so.1"):
        self.egl = egl = ctypes.CDLL(library)
        self.display = handle(egl.eglGetPlatformDisplay, PLATFORM_X11, display, None)
        assert egl.eglInitialize(self.display, None, None) and egl.eglBindAPI(0x30A2)
        configs, count = (Handle * 1000)(), ctypes.c_int()
        windows_and_pixmaps, red, size = 6, 0x3024, 0x3020
        egl.eglChooseConfig(self.display, integers(0x3033, windows_and_pixmaps, red, 8, EGL_NONE),
                            configs, len(configs), ctypes.byref(count))
        self.config = next(c for c in configs[:count.value] if Egl.attribute(self, c, size) == 24)
        self.context = handle(egl.eglCreateContext, self.display, self.config, None, None)
        self.surfaces = {}

    def bind(self, window, create="eglCreateWindowSurface"):
        if window and window.value not in self.surfaces:
            self.surfaces[window.value] = handle(getattr(self.egl, create), self.display,
                                                 self.config, window, None)
        surface = window and self.surfaces[window.value]
        assert self.egl.eglMakeCurrent(self.display, surface, surface, window and self.context)

    def bind_pixmap(self, pixmap):
        self.bind(pixmap, "eglCreatePixmapSurface")

    def swap(self, window):
        assert self.egl.eglSwapBuffers(self.display, self.surfaces[window.value])

    def call_extension(self):
        create = function(self.egl.eglGetProcAddress, b"eglCreateSyncKHR")
        assert create(self.display, 0x30F9, None)
        assert not create(self.display, 0, None) and self.egl.eglGetError() != 0x3000


def switch(new_context):
    context, windows = new_context(), {color: open_window(i) for i, color in enumerate([RED, BLUE])}
    for color, window in windows.items():
        context.bind(window)
        paint(color)
    context.bind(None)
    for color, window in windows.items():
        context.bind(window)
        check(read(BACK), color)
        context.swap(window)
        check(shown(window), color)


def swap_unbound(new_context):
    for row, attributes in enumerate([(), (GLX_SAMPLES, 4)]):
        context = new_context(*attributes)
        first, second, third = (open_window(3 * row + i) for i in range(3))
        for window, color in [(first, RED), (second, GREEN), (third, BLUE)]:
            context.bind(window)
            paint(color)
        context.swap(first)
        context.bind(None)
        context.swap(second)
        context.swap(third)
        for window, color in [(first, RED), (second, GREEN), (third, BLUE)]:
            check(shown(window), color)
            context.bind(window)
            check(read(FRONT), color)


def copy_a_part(new_context):
    context, window = new_context(), open_window(0)
    context.bind(window)
    paint(RED)
    context.swap(window)
    paint(GREEN)
    copy = function(context.glx.glXGetProcAddress, b"glXCopySubBufferMESA")
    copy(display, window, -SIDE // 2 - 9, 9, SIDE, SIDE)
    check(shown(window), RED)
    check(read(FRONT, 9), GREEN)
    copy(display, window, SIDE // 2 - 2, SIDE // 2 - 2, 4, 4)
    check(shown(window), GREEN)
    check(read(FRONT, SIDE - 9), RED)


def new_context_keeps_depth(new_context):
    window, first = open_window(0), new_context(GLX_DEPTH_SIZE, 24)
    first.bind(window)
    gl.glClearDepth(ctypes.c_double(0.2))
    gl.glClear(DEPTH_BUFFER)
    first.bind(None)
    first.glx.glXDestroyContext(display, first.context)

    new_context(GLX_DEPTH_SIZE, 24).bind(window)
    depth = ctypes.create_string_buffer(4)
    gl.glReadPixels(0, 0, 1, 1, DEPTH_COMPONENT, UNSIGNED_BYTE, depth)
    check(depth.raw[0], 51)


def dead_windows_are_freed(new_context):
    context = new_context()
    for _ in range(20):
        window = open_window(0)
        context.bind(window)
        paint(RED)
        context.swap(window)
        context.bind(None)
        x11.XDestroyWindow(display, window)
    context.bind(open_window(0))
    with open("/proc/self/maps") as maps:
        assert 1 <= maps.read().count("/SYSV") <= 3


def front_on_first_use(new_context):
    context = new_context()
    for place in (0, -0.3):
        window = open_window(place)
        context.bind(window)
        paint(RED)
        context.swap(window)
        paint(GREEN)
        check(read(FRONT), RED)
        check(read(BACK), GREEN)


def front_where_nothing_shows(new_context):
    context = new_context()
    hidden, covered = open_window(0, mapped=False), open_window(0)
    open_window(0.5)
    for window in (hidden, covered):
        context.bind(window)
        paint(RED)
        context.swap(window)
        check(read(FRONT, 0), RED)
        check(read(FRONT, SIDE - 1), RED)


def pixmap_keeps_its_picture(new_context):
    pixmap = handle(x11.XCreatePixmap, display, root, SIDE, SIDE, 24)
    pen = handle(x11.XCreateGC, display, pixmap, None, None)
    x11.XSetForeground(display, pen, c_long(BLUE))
    x11.XFillRectangle(display, pixmap, pen, 0, 0, SIDE, SIDE)
    x11.XSync(display, False)
    new_context().bind_pixmap(pixmap)
    check(read(FRONT), BLUE)


def copies_of_glvnd(new_context):
    name = "libGLX.so" if new_context is GlxContext else "libEGL.so"
    contexts = [new_context()]
    with open("/proc/self/maps") as maps:
        original = next(line.split()[-1] for line in maps if f"/{name}" in line)
    with tempfile.TemporaryDirectory() as folder:
        contexts += [new_context(library=shutil.copy(original, f"{folder}/{i}.so")) for i in (1, 2)]

    for place, context in enumerate(contexts + contexts[:1]):
        window = open_window(place)
        context.bind(window)
        paint(GREEN)
        context.call_extension()
        context.swap(window)
        check(shown(window), GREEN)
        if place < len(contexts):
            context.bind(None)


if __name__ == "__main__":
    globals()[sys.argv[1]]({"glx": GlxContext, "egl": EglContext}[sys.argv[2]])
    gl.glGetString.restype = c_char_p
    print(gl.glGetString(RENDERER).decode())
