# SPDX-License-Identifier: MIT
"""What a process loads, and when."""
import sys
import unittest

from harness import BARE_GL, WAYS_IN, Case, inkpipe, needs_option

RENDER = """
import sys, bare_gl
print(bare_gl.render(sys.argv[1]))
print(open("/proc/self/maps").read())
"""


class Loading(Case):
    def python(self, program, *arguments, wrapper=(), **variables):
        variables["MESA_SHADER_CACHE_DIR"] = str(self.folder / "cache")
        return inkpipe("run", *wrapper, sys.executable, "-B", "-c", program, *arguments,
                       cwd=BARE_GL.parent, env=variables)

    def render(self, way, driver, **variables):
        return self.python(RENDER, way, wrapper=("env", f"GALLIUM_DRIVER={driver}"), **variables)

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


if __name__ == "__main__":
    unittest.main()
