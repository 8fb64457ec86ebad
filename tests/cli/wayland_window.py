# SPDX-License-Identifier: MIT
"""Draws in a Wayland window that grows and shrinks, and prints the renderer.

It checks each frame in the shared memory that the compositor is given.
Usage: wayland_window.py platform | guess, for how EGL learns that the display is Wayland's
"""
import ctypes
import sys
from ctypes import CFUNCTYPE, c_char_p, c_uint32, c_void_p
from pathlib import Path

from bare_gl import PLATFORM_WAYLAND, Egl, draw, expected, from_xrgb, handle
from resized_window import SIZES

GET_REGISTRY, BIND, CREATE_SURFACE = 1, 0, 0


class Client:
    def __init__(self):
        self.wl = wl = ctypes.CDLL("libwayland-client.so.0")
        self.display = handle(wl.wl_display_connect, None)
        self.registry = self.request(self.display, GET_REGISTRY, "wl_registry", None)
        self.globals = {}
        self.listener = (CFUNCTYPE(None, c_void_p, c_void_p, c_uint32, c_char_p) * 2)()
        self.listener[0] = self.listener[1] = self.listener._type_(self.note_global)
        wl.wl_proxy_add_listener(self.registry, self.listener, None)
        self.roundtrip()

    def note_global(self, _data, _registry, number, name):
        self.globals[name] = number

    def request(self, proxy, opcode, result, *arguments):
        interface = ctypes.byref(ctypes.c_char.in_dll(self.wl, f"{result}_interface"))
        return handle(self.wl.wl_proxy_marshal_constructor_versioned, proxy, opcode, interface, 1,
                      *arguments)

    def roundtrip(self):
        assert self.wl.wl_display_roundtrip(self.display) >= 0, "the compositor found an error"

    def create_surface(self):
        name = b"wl_compositor"
        compositor = self.request(self.registry, BIND, name.decode(), self.globals[name], name, 1,
                                  None)
        return self.request(compositor, CREATE_SURFACE, "wl_surface", None)


def shared_pictures(width, height):
    for row in Path("/proc/self/maps").read_text().splitlines():
        start, end = (int(address, 16) for address in row.split()[0].split("-"))
        if "mesa-shared" in row and end - start >= 4 * width * height:
            yield from_xrgb(ctypes.string_at(start, 4 * width * height))


def main(way):
    client, wl_egl = Client(), ctypes.CDLL("libwayland-egl.so.1")
    window = handle(wl_egl.wl_egl_window_create, client.create_surface(), 64, 64)
    context = Egl(PLATFORM_WAYLAND if way == "platform" else None, client.display, window)
    # A surface with no role is never shown, so it would wait for ever for its next frame.
    context.egl.eglSwapInterval(context.display, 0)

    for size in SIZES:
        wl_egl.wl_egl_window_resize(window, *size, 0, 0)
        for _ in range(2):
            renderer = draw(context.gl, *size)
            context.swap()
        client.roundtrip()
        assert expected(*size) in shared_pictures(*size), f"wrong pixels at {size}"
    context.close()
    print(renderer)


if __name__ == "__main__":
    main(sys.argv[1])
