# SPDX-License-Identifier: MIT
"""When code is made and compiled, as the statistics tell it."""
import re
import sys
import unittest
from pathlib import Path

from harness import BARE_GL, Case, inkpipe

START = """
import ctypes, sys, bare_gl
context = bare_gl.Egl()
gl, frames = context.gl, int(sys.argv[1])
bare_gl.draw_and_check(gl)
"""

PROGRAM = """
def program(number):
    source = ctypes.c_char_p(b"void main() { gl_FragColor = gl_FragCoord / %d.5; }" % number)
    return gl.glCreateShaderProgramv(0x8B30, 1, ctypes.byref(source))
"""

MANY_PROGRAMS = PROGRAM + """
programs = [program(number) for number in range(400)]
for frame in range(frames):
    for name in programs:
        gl.glUseProgram(name)
        for mode in (0, 1, 4):
            gl.glBegin(mode)
            for x, y in ((0, 0), (1, 0), (0, 1)):
                gl.glVertex2i(x, y)
            gl.glEnd()
    gl.glFinish()
assert gl.glGetError() == 0
"""

BUSY_PROGRAMS = PROGRAM + """
gl.glEnable(0x0BE2)
gl.glBlendFunc(1, 1)
gl.glEnableClientState(0x8074)
gl.glVertexPointer(2, 0x1406, 0, corners := (ctypes.c_float * 6)(-1, -1, 3, -1, -1, 3))
programs = [program(number) for number in range(8)]
for frame in range(frames):
    for name in programs:
        gl.glUseProgram(name)
        gl.glDrawArraysInstanced(4, 0, 3, 1500)
    gl.glFinish()
assert gl.glGetError() == 0
"""

LARGE_DRAWS = """
count = 110000
positions = (ctypes.c_float * (2 * count))(*[1e6] * (2 * count))
gl.glEnableClientState(0x8074)
gl.glVertexPointer(2, 0x1406, 0, positions)
for frame in range(frames):
    gl.glDrawArrays(0, 0, count)
    gl.glFinish()
"""


class Tiers(Case):
    def statistics(self, program="", frames=1, debug=""):
        process = inkpipe("run", sys.executable, "-B", "-c", START + program, frames,
                          cwd=BARE_GL.parent, env={"INKPIPE_DEBUG": f"stats,nocache,{debug}"})
        self.output_of(process)
        rows = re.findall(r"^  (functions \w.*?|\w+ tier \d) +([\d.]+)( ms of CPU time)?$",
                          process.stderr, re.MULTILINE)
        self.assertEqual(len(rows), 7, process.stderr)
        return {name: float(number) for name, number, _ in rows}

    def used(self, **options):
        # A smaller draw's time may be printed as zero.
        return {name for name, number in self.statistics(LARGE_DRAWS, **options).items() if number}

    def test_each_tier_has_its_own_times(self):
        first = {"functions in tier 1", "making tier 1", "running tier 1"}
        self.assertEqual(self.used(), first)
        self.assertEqual(self.used(debug="tier1,interpret"), first)
        self.assertEqual(self.used(debug="tier2"),
                         {"functions compiled", "compiling tier 2", "running tier 2"})

    def test_many_programs_are_made_once(self):
        one, three = (self.statistics(MANY_PROGRAMS, frames, "tier1") for frames in (1, 3))
        self.assertGreater(one["functions in tier 1"], 1200)
        self.assertEqual(three["functions in tier 1"], one["functions in tier 1"])

    @unittest.skipUnless("avx2" in Path("/proc/cpuinfo").read_text(), "the interpreter waits less")
    def test_compiling_takes_a_share_of_the_running_time(self):
        rows = self.statistics(BUSY_PROGRAMS, 12)
        running = rows["running tier 1"] + rows["running tier 2"]
        self.assertGreater(rows["functions compiled"], 0)
        self.assertLess(rows["compiling tier 2"], 500 + running / 3, rows)

    def test_a_large_draw_is_compiled_when_it_keeps_coming(self):
        self.assertEqual(self.statistics(LARGE_DRAWS, 1)["functions compiled"], 0)
        self.assertGreater(self.statistics(LARGE_DRAWS, 4)["functions compiled"], 0)
        self.assertEqual(self.statistics(LARGE_DRAWS, 4, "tier1")["functions compiled"], 0)


if __name__ == "__main__":
    unittest.main()
