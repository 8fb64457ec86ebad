# SPDX-License-Identifier: MIT
"""The README's first picture."""
import re
import sys
import unittest
from pathlib import Path

from harness import DRIVER, Case, inkpipe, needs_module

README = Path(__file__).resolve().parents[2] / "README.md"


@needs_module("moderngl")
@needs_module("PIL")
class FirstPicture(Case):
    def test_draws_a_spiral(self):
        from PIL import Image

        program, = re.findall(r"```python\n(.*?)```", README.read_text(encoding="utf-8"), re.DOTALL)
        process = inkpipe("run", sys.executable, "-c", program + "print(gl.info['GL_RENDERER'])",
                          cwd=self.folder)
        self.assertRegex(self.output_of(process), f"^{DRIVER} ")

        # The radius is 4 pixels for each radian, so it crosses the axis every 8 pi pixels.
        with Image.open(self.folder / "spiral.png") as picture:
            lit = [x for x in range(10, 128) if picture.getpixel((128 + x, 128)) != (0, 0, 0)]
            self.assertEqual(lit, [25, 50, 75, 100])
            self.assertEqual(picture.getpixel((128 + 25, 128)), (255, 128, 0))


if __name__ == "__main__":
    unittest.main()
