# SPDX-License-Identifier: MIT
"""What `inkpipe run` says with --verbose, --profile and --pixel, and what Mesa's HUD counts."""
import json
import re
import signal
import sys
import unittest
from pathlib import Path

from harness import (BARE_GL, COMMAND, XVFB_RUN, Case, inkpipe, needs_module, needs_option,
                     needs_program)

SCENE = BARE_GL.with_name("known_scene.py")
FIXED = "fixed function, 0 textures"

HISTORY = f"""\
inkpipe: pixel 10,20 of stage (200x200)
  clear: -> 0 0 255 255
  draw 1 ({FIXED}), triangle 1: covers 1, passed; colour 0 0 255 255 -> 255 0 0 255
  draw 2 ({FIXED}), triangle 1: covers 1, stopped by the depth test; colour 255 0 0 255; \
depth 0.25 stencil 0
  draw 3 ({FIXED}), triangle 1: covers 1, stopped by the stencil test; colour 255 0 0 255; \
depth 0.25 stencil 0
  draw 4 ({FIXED}), triangle 1: covers 1, stopped by the alpha test; colour 255 0 0 255
  draw 5 ({FIXED}), triangle 1: covers 1, stopped by the scissor test; colour 255 0 0 255
  draw 6 ({FIXED}), line 0: covers 0.25, passed; colour 255 0 0 255 -> 255 50 0 255
  draw 7 (slow _sky_), triangle 1: covers 1, discarded by the shader; colour 255 50 0 255
  draw 8 (slow _sky_), triangle 1: covers 1, discarded by the shader; colour 255 50 0 255
  draw 9 (slow _sky_), triangle 1: covers 1, discarded by the shader; colour 255 50 0 255
  draw 10 (program 4), point 0: covers 1, passed; colour 255 50 0 255 -> 255 50 255 255
"""


@needs_module("OpenGL")
class KnownScene(Case):
    def run_scene(self, *options, arguments=(), **variables):
        return inkpipe("run", *options, sys.executable, "-B", SCENE, *arguments, cwd=self.folder,
                       env={"MESA_SHADER_CACHE_DISABLE": "true"} | variables)

    def test_history(self):
        watched = self.run_scene("--pixel", "10,20")
        self.assertEqual(self.output_of(watched), self.output_of(self.run_scene()))
        self.assertEqual(watched.stderr.splitlines(), HISTORY.splitlines())

    def test_profile(self):
        process = self.run_scene("--profile", INKPIPE_DEBUG="tier1")
        self.assertEqual(self.output_of(process), self.output_of(self.run_scene()))
        rows = re.findall(r"^ +(\d+) +([\d.]+) +([\d.]+) +(\S+)  (.*)", process.stderr, re.M)
        self.assertEqual(rows[0][4], "slow _sky_")
        self.assertGreater(float(rows[0][2]), 0)
        self.assertEqual({row[4]: (int(row[0]), row[3]) for row in rows if int(row[0])},
                         {"slow _sky_": (3, "1"), FIXED: (6, "1"), "program 4": (1, "1")})
        self.assertEqual(re.findall(r"^ +(\d+)  stage \(200x200\): (.*)", process.stderr, re.M),
                         [("8", "asked for"), ("1", "map")])

        events = json.loads((self.folder / "inkpipe-trace.json").read_text())
        self.assertIn("slow _sky_", [event["name"] for event in events if event["ph"] == "X"])
        self.assertEqual(sum(event["ph"] == "i" for event in events), 9)

    def test_profile_of_a_process_that_is_killed(self):
        process = self.run_scene("--profile=trace", arguments=["kill"], INKPIPE_DEBUG="tier2")
        self.assertEqual(process.returncode, -signal.SIGKILL)
        self.assertRegex(process.stderr, r"\n +3 .* 2  slow _sky_\n")
        self.assertTrue(json.loads((self.folder / "trace").read_text()))

    def test_dumps_have_the_same_names(self):
        self.assertRegex(self.run_scene(INKPIPE_DEBUG="ir").stderr, r"ink_tile_\w+ of slow _sky_")


class Command(Case):
    def test_history_changes_no_pixel_of_the_gallery(self):
        pictures = set()
        for options in [], ["--pixel", "90,90"], ["--pixel=333,201"]:
            self.output_of(inkpipe("run", *options, COMMAND, "gallery", self.folder / "sheet.png"))
            pictures.add((self.folder / "sheet.png").read_bytes())
        self.assertEqual(len(pictures), 1)

    def test_verbose_names_each_context(self):
        twice = f"{sys.executable} -B {BARE_GL} egl; {sys.executable} -B {BARE_GL} egl"
        lines = inkpipe("run", "--verbose", "sh", "-c", twice).stderr.splitlines()
        self.assertEqual(len(lines), 2)
        for number, line in enumerate(lines, 1):
            self.assertRegex(line, rf"^inkpipe: context {number}, in python.*, is on inkpipe \(")

    def test_verbose_says_if_there_was_none(self):
        self.assert_refused(inkpipe("run", "--verbose", "sh", "-c", "exit 7"), 7,
                            "'sh' made no context on inkpipe")

    def test_a_signal_reaches_the_program(self):
        script = "trap 'exit 9' TERM; kill -TERM $PPID; while :; do sleep 0.1; done"
        self.assertEqual(inkpipe("run", "--verbose", "sh", "-c", script, timeout=60).returncode, 9)

    def test_bad_options(self):
        for pixel in "", "3", "3,", "-1,2", "1,2,3", "1,9999999":
            self.assert_refused(inkpipe("run", "--pixel", pixel, "true"), 2, "--pixel takes X,Y")
        self.assert_refused(inkpipe("run", f"--profile={self.folder}/a/b", "echo", "ran"), 1,
                            "cannot write the trace")
        self.assert_refused(inkpipe("info", "--profile"), 2, "has no option")

    def test_variables_of_llvmpipe(self):
        process = inkpipe("run", "true", env={"LP_NUM_THREADS": "3"})
        self.assertRegex(process.stderr, "LP_NUM_THREADS .* ignored; set INKPIPE_THREADS")
        both = {"LP_NUM_THREADS": "3", "INKPIPE_THREADS": "3"}
        self.assertEqual(inkpipe("run", "true", env=both).stderr, "")

    @needs_option("x11")
    @needs_program("xvfb-run")
    @needs_program("glxgears")
    def test_hud_counts_the_pipeline(self):
        names = "ia-vertices", "ps-invocations", "samples-passed"
        script = (f"glxgears & until [ $(cat {self.folder}/* | wc -l) -gt 30 ]; do sleep 0.1; done;"
                  "kill $!")
        inkpipe("run", *XVFB_RUN, "sh", "-c", script, timeout=120, env={
            "GALLIUM_HUD": ",".join(names), "GALLIUM_HUD_PERIOD": "0",
            "GALLIUM_HUD_DUMP_DIR": str(self.folder)})
        vertices, fragments, samples = (
            float(Path(self.folder, name.replace("-", "_")).read_text().split()[2])
            for name in names)
        self.assertGreater(vertices, 1000)
        self.assertGreater(samples, 10000)
        self.assertAlmostEqual(fragments / samples, 1.5, delta=0.5)


if __name__ == "__main__":
    unittest.main()
