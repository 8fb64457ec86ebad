# SPDX-License-Identifier: MIT
"""Prints the time of a frame of real programs, beside llvmpipe's. No time fails a test.

APPS_PYTHON names a Python that has MuJoCo and PyVista. ci/apps installs one and runs this.
"""
import os
import re
import unittest
from pathlib import Path

from comparison import DRIVERS, WITH_X, Comparison
from harness import needs_option

PYTHON = os.environ.get("APPS_PYTHON")
GAME = Path("/usr/games/neverball")
REPLAY = "/usr/share/games/neverball/gui/demo2.nbr"
needs_python = unittest.skipUnless(PYTHON, "APPS_PYTHON is not set")


@needs_option("x11")
class FrameTimes(Comparison):
    def measure(self, name, *command, **environment):
        times = []
        for driver in DRIVERS:
            output = self.run_on(driver, *WITH_X, *command, **environment).stdout
            found = re.search(rf"^frame: (\S+) (\S+) {driver} ", output, re.MULTILINE)
            self.assertTrue(found, f"no frames on {driver}: {output}")
            times.append((float(found[1]), float(found[2])))
        for clock, ours, theirs in zip(("CPU", "wall"), *times):
            print(f"\n{name}, {clock} ms a frame: inkpipe {ours:.1f}, llvmpipe {theirs:.1f},",
                  f"ratio {theirs / ours:.2f}", end=" ", flush=True)

    @needs_python
    def test_mujoco(self):
        self.measure("MuJoCo", PYTHON, "-B", Path(__file__).with_name("mujoco_frames.py"),
                     MUJOCO_GL="egl")

    @needs_python
    def test_pyvista(self):
        self.measure("PyVista", PYTHON, "-B", Path(__file__).with_name("pyvista_frames.py"))

    @unittest.skipUnless(GAME.exists(), "Neverball is not installed")
    def test_neverball(self):
        self.measure("Neverball", "env", f"LD_PRELOAD={os.environ['GAME_CLOCK']}", GAME, "--replay",
                     REPLAY, HOME=str(self.folder), SDL_AUDIODRIVER="dummy")


if __name__ == "__main__":
    unittest.main()
