# SPDX-License-Identifier: MIT
"""The Python package. INK_TEST_PYTHON names an interpreter in which it is installed; without that,
it is put together from the build.
"""
import os
import shutil
import signal
import sys
import unittest

from harness import (BARE_GL, COMMAND, DRIVER, WAYS_IN, XVFB_RUN, Case, execute, needs_library,
                     needs_module, needs_option, needs_program)

INSTALLED_IN = os.environ.get("INK_TEST_PYTHON")
RENDERER_LINES = rf"\A({DRIVER} .*\n)+\Z"

PYOPENGL = """
from OpenGL import GL, arrays, osmesa
context = osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None)
pixels = arrays.GLubyteArray.zeros((4, 4, 4))
assert osmesa.OSMesaMakeCurrent(context, pixels, GL.GL_UNSIGNED_BYTE, 4, 4)
GL.glClearColor(0, 1, 0, 1), GL.glClear(GL.GL_COLOR_BUFFER_BIT), GL.glFinish()
assert bytes(pixels) == bytes([0, 255, 0, 255]) * 16
print(GL.glGetString(GL.GL_RENDERER).decode())
"""

TOO_LATE = """
import ctypes, os
ctypes.CDLL(os.environ["FIRST"])
before = dict(os.environ)
try:
    inkpipe.activate()
except inkpipe.Error as error:
    print(error)
assert os.environ == before
"""


class Package(Case):
    def setUp(self):
        super().setUp()
        shutil.copy(BARE_GL, self.folder)
        if not INSTALLED_IN:
            package = shutil.copytree(BARE_GL.parents[2] / "python/inkpipe",
                                      self.folder / "inkpipe")
            (package / "native").symlink_to(COMMAND.parent / "packaging/inkpipe")

    def python(self, *arguments, **options):
        return execute(INSTALLED_IN or sys.executable, "-B", *arguments, cwd=self.folder, **options)

    def script(self, text, **options):
        return self.output_of(self.python("-c", f"import inkpipe, bare_gl\n{text}", **options))

    def pytest(self, *arguments):
        (self.folder / "conftest.py").write_text("import bare_gl\nbare_gl.render('egl')\n")
        (self.folder / "test_it.py").write_text(
            f"import bare_gl\ndef test(): assert bare_gl.render('egl').startswith('{DRIVER} ')\n")
        plugin = [] if INSTALLED_IN else ["-p", "inkpipe.pytest_plugin"]
        return self.python("-m", "pytest", *plugin, "test_it.py", *arguments)

    def test_activate(self):
        for way in WAYS_IN:
            with self.subTest(way):
                self.assertRegex(self.script(f"inkpipe.activate()\nprint(bare_gl.render('{way}'))"),
                                 RENDERER_LINES)

    def test_activate_again_after_rendering(self):
        twice = "inkpipe.activate()\nprint(bare_gl.render('egl'))\n" * 2
        self.assertRegex(self.script(twice), RENDERER_LINES)

    def test_activate_under_the_command(self):
        program = "import inkpipe, bare_gl\nprint(bare_gl.render('egl'))\ninkpipe.activate()"
        process = self.python("-m", "inkpipe", "run", INSTALLED_IN or sys.executable, "-c", program)
        self.assertRegex(self.output_of(process), RENDERER_LINES)

    @needs_library("EGL")
    def test_activate_too_late(self):
        said = self.script(TOO_LATE, env={"FIRST": "libEGL.so.1"})
        self.assertRegex(said, "too late.*libEGL.so.1.*before importing")

    @needs_program("cc")
    def test_activate_beside_another_libgallium(self):
        other = self.folder / "libgallium-25.0.7.so"
        self.output_of(execute("cc", "-shared", f"-Wl,-soname,{other.name}", "-o", other, "-xc",
                               os.devnull))
        said = self.script(f"import ctypes\nctypes.CDLL('{other}')\n"
                           "inkpipe.activate()\nprint(bare_gl.render('egl'))")
        self.assertRegex(said, RENDERER_LINES)

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_activate_for_glx(self):
        shutil.copy(BARE_GL.with_name("resized_window.py"), self.folder)
        program = "import inkpipe, resized_window\ninkpipe.activate()\nresized_window.main('glx')"
        process = execute(*XVFB_RUN, INSTALLED_IN or sys.executable, "-B", "-c", program,
                          cwd=self.folder)
        self.assertRegex(self.output_of(process), RENDERER_LINES)

    @needs_library("EGL")
    def test_child_without_the_library_path(self):
        said = self.script(
            "import os, subprocess, sys\ninkpipe.activate()\ndel os.environ['LD_LIBRARY_PATH']\n"
            "subprocess.run([sys.executable, 'bare_gl.py', 'egl'])")
        self.assertRegex(said, RENDERER_LINES)

    def test_environ_is_for_children_only(self):
        said = self.script(
            "import os, subprocess, sys\n"
            "subprocess.run([sys.executable, 'bare_gl.py', 'egl'], env=inkpipe.environ())\n"
            "assert 'GALLIUM_DRIVER' not in os.environ\n"
            "assert inkpipe.environ()['LD_LIBRARY_PATH'].endswith(\":/it's; here\")",
            env={"LD_LIBRARY_PATH": "/it's; here"})
        self.assertRegex(said, RENDERER_LINES)

    def test_command_passes_status_and_default_signals(self):
        process = self.python("-m", "inkpipe", "run", "sh", "-c", "kill -PIPE $$")
        self.assertEqual(process.returncode, -signal.SIGPIPE)

    @needs_option("osmesa")
    @needs_module("OpenGL")
    def test_pyopengl_on_osmesa(self):
        said = self.script("inkpipe.activate()" + PYOPENGL, env={"PYOPENGL_PLATFORM": "osmesa"})
        self.assertRegex(said, RENDERER_LINES)

    @needs_module("pytest")
    def test_pytest_option(self):
        self.assertRegex(self.output_of(self.pytest("--inkpipe")),
                         rf"(?s)\nOpenGL renderer: {DRIVER} .* 1 passed")

    @needs_module("pytest")
    def test_pytest_is_left_alone_without_the_option(self):
        process = self.pytest("--noconftest")
        self.assertIn("1 failed", process.stdout)
        self.assertNotIn("OpenGL renderer", process.stdout)


if __name__ == "__main__":
    unittest.main()
