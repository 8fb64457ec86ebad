# SPDX-License-Identifier: MIT
"""One scene gives one image, whatever the options and the CPU.

INK_TEST_FRAMES sets the number of random frames, and INK_TEST_SEED the first of them.
"""
import functools
import json
import os
import platform
import re
import unittest

from harness import COMMAND, Case, inkpipe, needs_program

FRAMES = int(os.environ.get("INK_TEST_FRAMES", "12"))
SEED = os.environ.get("INK_TEST_SEED", "1")
FUZZ = [COMMAND.parent / "tests/fuzz/gl-fuzz", "--seed", SEED, "--count"]
BENCH = [COMMAND.parent / "tests/bench/gl-bench", "--scale", "0.005", "--size", "192x108",
         "--frames", "0"]
on_x86 = unittest.skipUnless(platform.machine() == "x86_64", "the CPU is not an x86-64")


def run(*command, debug="", **variables):
    process = inkpipe("run", *command, env={"INKPIPE_DEBUG": f"nocache,{debug}", **variables})
    assert process.returncode == 0, process.stdout + process.stderr
    return process


@functools.cache
def workloads():
    """A sample of the generated cases, and some of the others."""
    rows = [line.split()[:2] for line in run(*BENCH, "--list").stdout.splitlines()]
    generated = [name for family, name in rows if family in ("points", "lines")]
    return generated[::3] + [name for family, name in rows if family == "other"] + [
        "particles", "faded", "meshes-4-samples", "ground-anisotropic", "interface"]


@functools.cache
def digests(*emulator, frames=FRAMES, **settings):
    """Each frame's digest, by its seed or by its workload."""
    lines = run(*emulator, *FUZZ, frames, **settings).stdout.splitlines()
    found = dict(line.split() for line in lines)
    names = workloads()[::6] if emulator else workloads()
    for result in map(json.loads, run(*emulator, *BENCH, *names, **settings).stdout.splitlines()):
        found[result["name"]] = result["digest"]
    assert len(found) == frames + len(names)
    return found


class Determinism(Case):
    def check(self, *emulator, **settings):
        with self.subTest(emulator, **settings):
            usual = digests()
            different = [name for name, digest in digests(*emulator, **settings).items()
                         if digest != usual[name]]
            self.assertEqual(different, [])

    def test_lanes_threads_and_tiers(self):
        self.check(INKPIPE_LANES="4", INKPIPE_THREADS="0", debug="tier1")
        self.check(INKPIPE_LANES="8", INKPIPE_THREADS="2", debug="tier1,interpret")
        self.check(INKPIPE_LANES="8", INKPIPE_THREADS="5", debug="tier2")
        self.check(INKPIPE_LANES="16", INKPIPE_THREADS="3", debug="tier2")

    def test_filters_ignore_the_other_lanes(self):
        """These frames have a cube's corners, anisotropy, and two filters at once."""
        for seed in (18, 200, 282):
            command = *FUZZ, 1, "--seed", seed
            self.assertEqual(run(*command, INKPIPE_LANES="4").stdout,
                             run(*command, INKPIPE_LANES="16", debug="tier2").stdout)

    def test_without_any_fast_path(self):
        table = run(COMMAND, "info", debug="help").stderr
        flags = re.findall(r"^\| *(no\w+) ", table, re.MULTILINE)
        self.assertGreater(len(flags), 10)
        self.check(debug=",".join(flags))

    @on_x86
    def test_masked_cpu_features(self):
        self.check(GALLIUM_OVERRIDE_CPU_CAPS="sse4.1", INKPIPE_LANES="4", debug="tier2")
        self.check(GALLIUM_OVERRIDE_CPU_CAPS="avx", INKPIPE_LANES="8")  # leaves AVX2

    @on_x86
    @needs_program("qemu-x86_64")
    def test_emulated_intel_and_amd(self):
        for model, debug in (("Nehalem", ""), ("SandyBridge", ""), ("Haswell", ""),
                             ("EPYC", "tier2")):
            self.check("qemu-x86_64", "-cpu", model, frames=max(FRAMES // 12, 1), debug=debug)

    @on_x86
    def test_no_instruction_is_approximate_or_fused(self):
        assembly = run(*FUZZ, FRAMES // 2, debug="asm,tier2").stderr
        self.assertRegex(assembly, r"\sv?divps")
        self.assertEqual(set(re.findall(r"^\s+v?(?:rcp|rsqrt|fn?m(?:add|sub))\w+", assembly,
                                        re.MULTILINE)), set())


if __name__ == "__main__":
    unittest.main()
