# SPDX-License-Identifier: MIT
"""Windows on X11 and Wayland, and that only they need a window system's libraries."""
import re
import subprocess
import sys
import time
import unittest

from harness import (BARE_GL, DRAW_AND_LIST_MAPS, DRIVER, WAYS_IN, XVFB_RUN, Case, inkpipe,
                     needs_option, needs_program)

INITIALIZE = """
import ctypes, sys, bare_gl
egl = ctypes.CDLL("libEGL.so.1")
display = bare_gl.handle(egl.eglGetPlatformDisplay, getattr(bare_gl, sys.argv[1]), None, None)
print(egl.eglInitialize(display, None, None), hex(egl.eglGetError()), bare_gl.render("egl"))
"""


class Windows(Case):
    def python(self, *arguments, wrapper=(), **variables):
        return inkpipe("run", *wrapper, sys.executable, "-B", *arguments, cwd=BARE_GL.parent,
                       env=variables, timeout=120)

    def test_off_screen_loads_no_window_system(self):
        for way in WAYS_IN:
            with self.subTest(way):
                text = self.output_of(self.python("-c", DRAW_AND_LIST_MAPS, way))
                self.assertRegex(text, f"^{DRIVER} ")
                self.assertEqual(re.findall(r"/lib(?:X|xcb|xshm|wayland)\S*", text), [])

    def check_missing(self, platform, library):
        process = self.python("-c", INITIALIZE, platform, **self.break_library(library))
        self.assertRegex(self.output_of(process), f"^0 0x3001 {DRIVER} ")
        self.assertIn(f"needs the system's {library}", process.stderr)

    @needs_option("x11")
    def test_x11_names_a_missing_library(self):
        self.check_missing("PLATFORM_X11", "libxshmfence.so.1")

    @needs_option("wayland")
    def test_wayland_names_a_missing_library(self):
        self.check_missing("PLATFORM_WAYLAND", "libwayland-client.so.0")

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_glx_names_a_missing_library(self):
        process = self.python("resized_window.py", "glx", wrapper=XVFB_RUN,
                              **self.break_library("libxcb-glx.so.0"))
        self.assertIn("GLX needs the system's libxcb-glx.so.0", process.stdout + process.stderr)
        self.assertIn("glXChooseVisual failed", process.stdout + process.stderr)

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_x11_windows_that_change_size(self):
        for way in ("glx", "egl"):
            with self.subTest(way):
                process = self.python("resized_window.py", way, wrapper=XVFB_RUN)
                self.assertRegex(self.output_of(process), f"^{DRIVER} ")

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_x11_scenes(self):
        both = ["switch", "front_on_first_use", "front_where_nothing_shows",
                "pixmap_keeps_its_picture", "copies_of_glvnd"]
        glx_only = ["swap_unbound", "copy_a_part", "new_context_keeps_depth",
                    "dead_windows_are_freed"]
        for way, scenes in [("glx", both + glx_only), ("egl", both)]:
            for scene in scenes:
                with self.subTest(way=way, scene=scene):
                    process = self.python("x11_scenes.py", scene, way, wrapper=XVFB_RUN)
                    self.assertRegex(self.output_of(process), f"^{DRIVER} ")

    def start_weston(self):
        variables = {"XDG_RUNTIME_DIR": str(self.folder), "WAYLAND_DISPLAY": "test"}
        weston = subprocess.Popen(
            ["env", f"XDG_RUNTIME_DIR={self.folder}", "weston", "--backend=headless-backend.so",
             "--shell=kiosk-shell.so", "--socket=test", "--no-config"], stderr=subprocess.DEVNULL)
        self.addCleanup(weston.wait)
        self.addCleanup(weston.terminate)
        while not (self.folder / "test").exists():
            self.assertIsNone(weston.poll(), "Weston did not start")
            time.sleep(0.05)
        return variables

    @needs_option("wayland")
    @needs_program("weston")
    def test_wayland_windows_that_change_size(self):
        variables = self.start_weston()
        for way in ("platform", "guess"):
            with self.subTest(way):
                process = self.python("wayland_window.py", way, **variables)
                self.assertRegex(self.output_of(process), f"^{DRIVER} ")


if __name__ == "__main__":
    unittest.main()
