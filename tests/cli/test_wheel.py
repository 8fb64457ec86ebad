# SPDX-License-Identifier: MIT
"""An installed wheel takes little from the system. ci/wheel runs this."""
import os
import re
import unittest
from pathlib import Path

from harness import (BARE_GL, DRAW_AND_LIST_MAPS, DRIVER, WAYS_IN, Case, execute, inkpipe,
                     needs_program)

PYTHON = Path(os.environ["INK_TEST_PYTHON"])
NATIVE = next(PYTHON.parents[1].resolve().glob("lib/*/site-packages/inkpipe/native"))


class Wheel(Case):
    def loaded_from_outside(self, process):
        renderer, *maps = self.output_of(process).splitlines()
        self.assertRegex(renderer, f"^{DRIVER} ")
        paths = {Path(row.split(maxsplit=5)[-1]) for row in maps if row}
        return " ".join(path.name for path in paths if NATIVE not in path.parents)

    def test_no_mesa_or_llvm_of_the_system_is_loaded(self):
        for way in WAYS_IN:
            process = inkpipe("run", PYTHON, "-B", "-c", DRAW_AND_LIST_MAPS, way,
                              cwd=BARE_GL.parent)
            self.assertNotRegex(self.loaded_from_outside(process), "(?i)mesa|gallium|gbm|llvm")

    def test_system_without_glvnd(self):
        options = {"cwd": BARE_GL.parent, "env": self.break_library("libEGL.so.1")}
        for process in (
            inkpipe("run", PYTHON, "-B", "-c", DRAW_AND_LIST_MAPS, "egl", **options),
            execute(PYTHON, "-B", "-c", f"import inkpipe; inkpipe.activate(){DRAW_AND_LIST_MAPS}",
                    "egl", **options),
        ):
            self.assertNotRegex(self.loaded_from_outside(process), "libEGL|libGL|libOpenGL")

    def test_libgl_serves_egl_without_x11(self):
        draw = ("import ctypes, bare_gl\ncontext = bare_gl.Egl()\n"
                "print(bare_gl.draw_and_check(ctypes.CDLL('libGL.so.1')))")
        options = {"cwd": BARE_GL.parent, "env": self.break_library("libEGL.so.1", "libX11.so.6")}
        for process in (
            inkpipe("run", PYTHON, "-B", "-c", draw, **options),
            execute(PYTHON, "-B", "-c", f"import inkpipe; inkpipe.activate()\n{draw}", **options),
        ):
            self.assertRegex(self.output_of(process), f"^{DRIVER} ")

    @needs_program("nm")
    def test_llvm_is_hidden_and_symbols_are_stripped(self):
        for library in NATIVE.glob("*.so*"):
            exported = self.output_of(execute("nm", "--dynamic", "--defined-only", library))
            self.assertEqual(re.findall(r"(?i)\S*llvm\S*", exported),
                             ["ink_llvm_compile"] * (library.name == "libinkpipe-llvm.so"), library)
            self.assertEqual(execute("nm", library).stdout, "", library)

    def test_gallery(self):
        self.output_of(inkpipe("gallery", self.folder / "sheet.png"))
        self.assertEqual((self.folder / "sheet.png").read_bytes()[1:4], b"PNG")

    def test_peers_are_left_out(self):
        self.assert_refused(inkpipe("info", "--driver", "llvmpipe"), 2, "not in this build")


if __name__ == "__main__":
    unittest.main()
