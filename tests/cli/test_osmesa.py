# SPDX-License-Identifier: MIT
"""OSMesa's own functions."""
import sys
import unittest

from harness import BARE_GL, DRIVER, Case, inkpipe, needs_option


@needs_option("osmesa")
class Buffers(Case):
    def test_buffers_that_change_size(self) -> None:
        process = inkpipe("run", sys.executable, "-B", BARE_GL.with_name("osmesa_buffers.py"))
        self.assertRegex(self.output_of(process), f"^{DRIVER} ")


if __name__ == "__main__":
    unittest.main()
