# SPDX-License-Identifier: MIT
"""What a process loads or asks for, and when."""
import sys
import unittest

from harness import BARE_GL, WAYS_IN, Case, inkpipe, needs_option, needs_program

RENDER = """
import sys, bare_gl
context = bare_gl.WAYS_IN[sys.argv[1]]()
print(bare_gl.draw_and_check(context.gl))
print(open("/proc/self/maps").read())
"""

LIST_CONFIGS = """
import ctypes, os
from bare_gl import handle
x11, gl = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libGL.so.1")
for name in ("DISPLAY", "DISPLAY", "OTHER", "OTHER", "DISPLAY"):
    display, count = handle(x11.XOpenDisplay, os.environb[name.encode()]), ctypes.c_int()
    configs = ctypes.cast(handle(gl.glXGetFBConfigs, display, 0, ctypes.byref(count)),
                          ctypes.POINTER(ctypes.c_void_p))
    assert count.value > 0
    for config in configs[:count.value]:
        for attribute in (0x8013, 0x800b, 2, 12):  # its ID, its visual's, colour and depth bits
            value = ctypes.c_int()
            gl.glXGetFBConfigAttrib(display, ctypes.c_void_p(config), attribute,
                                    ctypes.byref(value))
            print(value.value, end=" ")
    print()
    x11.XCloseDisplay(display)
"""


class Loading(Case):
    def python(self, program, *arguments, wrapper=(), **variables):
        variables["MESA_SHADER_CACHE_DIR"] = str(self.folder / "cache")
        return inkpipe("run", *wrapper, sys.executable, "-B", "-c", program, *arguments,
                       cwd=BARE_GL.parent, env=variables)

    def render(self, way, driver, *env_options, **variables):
        wrapper = ("env", *env_options, f"GALLIUM_DRIVER={driver}")
        return self.python(RENDER, way, wrapper=wrapper, **variables)

    def test_a_small_frame_needs_no_compiler(self):
        for way in WAYS_IN:
            with self.subTest(way):
                output = self.output_of(self.render(way, "inkpipe"))
                self.assertRegex(output, r"\Ainkpipe")
                self.assertNotRegex(output, r"libLLVM|libinkpipe-(llvm|gallivm)|libstdc\+\+")

    def test_the_compiler_is_found_without_a_search_path(self):
        for way in WAYS_IN:
            with self.subTest(way):
                process = self.render(way, "inkpipe", "-u", "LD_LIBRARY_PATH",
                                      INKPIPE_DEBUG="tier2,nocache", INKPIPE_REDIRECT="always")
                self.assertRegex(self.output_of(process), r"(?s)\Ainkpipe.*libinkpipe-llvm")

    @needs_option("peers")
    def test_only_llvmpipe_brings_gallivm(self):
        for way in WAYS_IN:
            for driver in ("llvmpipe", "softpipe"):
                with self.subTest(way=way, driver=driver):
                    output = self.output_of(self.render(way, driver))
                    self.assertRegex(output, rf"\A{driver}")
                    self.assertEqual("libLLVM" in output, driver == "llvmpipe")

    @needs_option("peers")
    def test_llvmpipe_says_why_it_does_not_load(self):
        process = self.render("egl", "llvmpipe", **self.break_library("libLLVM.so.19.1"))
        self.assertEqual(process.returncode, 1)
        self.assertRegex(process.stderr, "llvmpipe does not load: .*libLLVM")

    @needs_option("x11")
    def test_libgl_alone_brings_no_window_libraries(self):
        output = self.output_of(self.python(
            "import ctypes; ctypes.CDLL('libGL.so.1'); print(open('/proc/self/maps').read())"))
        self.assertIn("libGLX_inkpipe", output)
        self.assertNotIn("libxcb-glx", output)

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_each_x_server_keeps_its_own_configs(self):
        servers = ("xvfb-run", "-a", "-s", "-noreset -screen 0 64x64x16 -ac", "sh", "-c",
                   'OTHER=$DISPLAY exec xvfb-run -a -s "-noreset -screen 0 64x64x24" "$@"', "sh")
        lists = self.output_of(self.python(LIST_CONFIGS, wrapper=servers)).splitlines()
        self.assertEqual([lists.index(each) for each in lists], [0, 0, 2, 2, 0])


if __name__ == "__main__":
    unittest.main()
