# SPDX-License-Identifier: MIT
"""Real programs that are large or slow. ci/apps installs them and runs this."""
import ctypes.util
import re
import unittest
from pathlib import Path

from PIL import Image

from comparison import DRIVERS, PICTURES, WITH_X, Comparison, script
from harness import needs_module, needs_option, needs_program

# docs/conformance.md says why the pictures differ.
VTK_SCENES = {"cloud": 2.5, "spheres": 0.3, "wireframe": 2.5, "wide-lines": 1.2, "edges": 0.2,
              "translucency": 0.1}


@needs_option("x11")
class SlowPrograms(Comparison):
    @needs_module("vtkmodules")
    def test_vtk(self):
        for scene, levels in VTK_SCENES.items():
            with self.subTest(scene):
                self.compare(f"vtk-{scene}", (*WITH_X, *script("vtk_scene.py"), scene), levels)

    @needs_program("chromium")
    def test_webgl_in_chromium(self):
        self.compare("chromium", (*WITH_X, *script("chromium_scene.py")), 1.5)

    @needs_program("asy")
    def test_asymptote_sorts_translucent_fragments(self):
        for driver in DRIVERS:
            # Any other format than EPS needs TeX.
            eps = PICTURES / f"asymptote-{driver}.eps"
            process = self.run_on(driver, *WITH_X, "asy", "-vvv", "-noView", "-render=1",
                                  "-tex=none", "-outformat=eps", f"-outname={eps}",
                                  Path(__file__).with_name("surfaces.asy"),
                                  ASYMPTOTE_HOME=str(self.folder), INKPIPE_DEBUG="stats")
            # It names no renderer, and would go on without its storage buffers.
            self.assertEqual("inkpipe: statistics" in process.stderr, driver == "inkpipe")
            self.assertRegex(process.stdout, r"GLSL version 4\.[3-6]")
            self.assertNotIn("No SSBO support", process.stdout + process.stderr)
            with Image.open(eps) as picture:
                picture.save(eps.with_suffix(".png"))
        self.check_pictures([PICTURES / f"asymptote-{driver}.png" for driver in DRIVERS], 0.1)

    @needs_module("moderngl")
    def test_other_allocators(self):
        for name in ("jemalloc", "tcmalloc_minimal"):
            with self.subTest(name):
                library = ctypes.util.find_library(name)
                if not library:
                    self.skipTest(f"lib{name} is not installed")
                self.compare(f"moderngl-{name}", script("moderngl_scene.py"), 0.5,
                             LD_PRELOAD=library)

    def validate(self, driver, program):
        text = self.run_on(driver, *WITH_X, program, "--validate").stdout
        self.assertRegex(text, f"GL_RENDERER: +{driver} ")
        return re.findall(r"^(\[.*Validation: \w+)", text, re.MULTILINE)

    @needs_program("glmark2")
    @needs_program("glmark2-es2")
    def test_glmark2_validates_as_on_llvmpipe(self):
        for program in ("glmark2", "glmark2-es2"):
            with self.subTest(program):
                ours, theirs = (self.validate(driver, program) for driver in DRIVERS)
                self.assertGreater(sum(line.endswith("Success") for line in ours), 20)
                self.assertEqual(ours, theirs)


if __name__ == "__main__":
    unittest.main()
