# SPDX-License-Identifier: MIT
"""Real programs that take a few seconds."""
import unittest

from comparison import DRIVERS, PICTURES, WITH_X, Comparison, script
from harness import needs_module, needs_option, needs_program


class QuickPrograms(Comparison):
    @needs_module("moderngl")
    def test_moderngl(self):
        self.compare("moderngl", script("moderngl_scene.py"), 0.5)

    @needs_option("osmesa")
    @needs_module("OpenGL")
    def test_pyopengl_through_osmesa(self):
        self.compare("osmesa", script("osmesa_scene.py"), 0.1, PYOPENGL_PLATFORM="osmesa")

    @needs_option("x11")
    @needs_module("OpenGL")
    def test_objects_are_shared_between_two_displays(self):
        process = self.run_on("inkpipe", *WITH_X, *script("two_displays.py"), MALLOC_PERTURB_="85")
        self.assertRegex(process.stdout, "^inkpipe ")

    @needs_option("x11")
    @needs_module("OpenGL")
    def test_glx_gives_a_robust_context(self):
        process = self.run_on("inkpipe", *WITH_X, *script("robust_glx.py"))
        self.assertRegex(process.stdout, "^inkpipe ")

    @needs_module("vispy")
    def test_vispy(self):
        for scene, levels in {"markers": 0.2, "lines": 0.1}.items():
            with self.subTest(scene):
                self.compare(f"vispy-{scene}", (*script("vispy_scene.py"), scene), levels,
                             EGL_PLATFORM="surfaceless")

    @needs_option("x11")
    @needs_program("apitrace")
    @needs_program("glxgears")
    def test_a_recording_made_on_llvmpipe_replays(self):
        trace = self.folder / "gears.trace"
        # glxgears never ends, so it is stopped once the recording holds some frames.
        record = ('apitrace trace -o "$0" timeout 100 glxgears & '
                  'until [ "$(apitrace dump "$0" | grep -c glXSwapBuffers)" -ge 9 ]; '
                  'do sleep 0.3; kill -0 $! || exit; done')
        self.run_on("llvmpipe", *WITH_X, "sh", "-c", record, trace, FLUSH_EVERY_MS="100")

        paths = []
        for driver in DRIVERS:
            replay = self.run_on(driver, *WITH_X, "glretrace", "-s", self.folder / driver, "-S",
                                 "0-1600/frame", trace, INKPIPE_DEBUG="stats")
            self.assertEqual("inkpipe: statistics" in replay.stderr, driver == "inkpipe")
            paths.append(PICTURES / f"apitrace-{driver}.png")
            paths[-1].write_bytes(max(self.folder.glob(f"{driver}*.png")).read_bytes())
        self.check_pictures(paths, 0.1)


if __name__ == "__main__":
    unittest.main()
