# SPDX-License-Identifier: MIT
"""Runs a program on inkpipe and on llvmpipe, and compares the two pictures.

The pictures stay in the build folder's apps/, to be looked at.
"""
import sys
import time
from pathlib import Path

from PIL import Image, ImageChops, ImageFilter, ImageStat

from harness import COMMAND, Case, inkpipe, needs_option

DRIVERS = ("inkpipe", "llvmpipe")
PICTURES = COMMAND.parent / "apps"
WITH_X = ("xvfb-run", "-a", "-s", "-noreset -screen 0 1280x1024x24")


def script(name):
    return sys.executable, "-B", Path(__file__).with_name(name)


@needs_option("peers")
class Comparison(Case):
    def setUp(self):
        super().setUp()
        PICTURES.mkdir(exist_ok=True)

    def run_on(self, driver, *command, **environment):
        environment["MESA_SHADER_CACHE_DIR"] = str(self.folder / "cache")
        process = inkpipe("run", "--driver", driver, *command, env=environment)
        self.output_of(process)
        return process

    def check_pictures(self, paths, levels):
        """`levels` bounds the mean difference, after a blur that hides which pixel a tie chose."""
        ours, theirs = (Image.open(path).convert("RGB").filter(ImageFilter.BoxBlur(1))
                        for path in paths)
        self.assertGreater(max(ImageStat.Stat(ours).stddev), 10, "the picture is nearly blank")
        difference = max(ImageStat.Stat(ImageChops.difference(ours, theirs)).mean)
        print(f"the pictures differ by {difference:.3f} levels", flush=True)
        self.assertLessEqual(difference, levels)

    def compare(self, name, command, levels, **environment):
        """The command gets the picture's path, and prints the renderer."""
        paths = [PICTURES / f"{name}-{driver}.png" for driver in DRIVERS]
        print(f"\n{name}:", end=" ")
        for driver, path in zip(DRIVERS, paths):
            start = time.monotonic()
            process = self.run_on(driver, *command, path, **environment)
            print(f"{driver} {time.monotonic() - start:.2f} s,", end=" ")
            self.assertRegex(process.stdout, f"^{driver} ")
        self.check_pictures(paths, levels)
