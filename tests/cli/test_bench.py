# SPDX-License-Identifier: MIT
"""ci/bench: what its generator covers, and what it reports. No time is judged."""
import json
import statistics
import unittest
from pathlib import Path

from harness import COMMAND, Case, execute, inkpipe, needs_option

BENCH = Path(__file__).resolve().parents[2] / "ci" / "bench"
SMALL = ["--scale", "0.005", "--size", "192x108", "--threads", "2"]
COMMON_TRAITS = ["along curves", "in no order", "zoom", "opaque", "depth test", "blended",
                 "additive", "fixed functions", "one colour", "vertex colours", "colour map", "fog",
                 "discard", "lit by derivatives"]
TRAITS = {"points": COMMON_TRAITS + ["sizes vary", "disc", "ring", "splat", "texture", "sphere"],
          "lines": COMMON_TRAITS + ["stippled"]}


def bench(*arguments):
    return execute(BENCH, *arguments, env={"BUILD_DIR": str(COMMAND.parent),
                                           "PYTHONDONTWRITEBYTECODE": "1"})


class Bench(Case):
    def listed(self, *arguments):
        lines = self.output_of(bench("--list", *arguments)).splitlines()
        return {line.split()[1]: " ".join(line.split()[2:]) for line in lines}

    def results(self, name, *arguments):
        printed = self.output_of(bench(*SMALL, "--results", self.folder, *arguments))
        self.assertIn((self.folder / f"{name}.md").read_text(encoding="utf-8"), printed)
        return json.loads((self.folder / f"{name}.json").read_text())

    def test_a_seed_changes_the_cases_but_not_their_names(self):
        first, second = (self.listed("points", "lines", "--seed", seed) for seed in (1, 2))
        self.assertEqual(first, self.listed("points", "lines"))
        self.assertEqual(list(first), list(second))
        self.assertGreater(sum(first[name] != second[name] for name in first), 40)

    def test_every_seed_has_every_trait(self):
        for seed in (0, 7, 999999999):
            for family, traits in TRAITS.items():
                cases = " ".join(self.listed(family, "--seed", seed).values())
                self.assertEqual([trait for trait in traits if trait not in cases], [], seed)

    def test_short_names(self):
        names = ("cloud scan markers particles smooth-points faded series wireframe edges wide"
                 " stippled smooth-lines multisampled outlines mesh fill small-draws").split()
        self.assertCountEqual(self.listed(*names), names)

    def test_bad_arguments(self):
        self.assert_refused(bench("--seed", "x"), 2, "no whole number")
        self.assert_refused(bench("--scaling", "--scale", "11"), 2, "at most 10")
        self.assert_refused(bench("--scaling", "--cold"), 2, "not allowed with")
        self.assert_refused(bench("--cold", "cloud"), 2, "times only jobs")
        self.assert_refused(bench("nothing"), 2, "no workload or family")

    @needs_option("peers")
    def test_summary_leaves_out_what_llvmpipe_lacks(self):
        results = self.results("frames", "meshes", "meshes-8-samples", "interface")
        ratios = {row["name"]: row["ratio"] for row in results["workloads"]}
        self.assertIsNone(ratios.pop("meshes-8-samples"))
        summary = results["families"]["everyday"]
        self.assertAlmostEqual(summary["geometric_mean"],
                               statistics.geometric_mean(ratios.values()))
        self.assertEqual(summary["worst"], min(ratios.values()))

    @needs_option("peers")
    def test_cold_jobs(self):
        row, = self.results("cold", "--cold", "--avx2", "materials")["workloads"]
        ours, rival = (row["drivers"][name]["cpu_milliseconds"] for name in ("inkpipe", "llvmpipe"))
        self.assertAlmostEqual(row["cpu_ratio"], rival / ours)

    @needs_option("peers")
    def test_the_audit_tells_other_rules(self):
        for name in ("smooth-points-2to3", "multisampled-points-4to8", "smooth-lines-3to8"):
            with self.subTest(name):
                process = inkpipe("run", "--driver", "llvmpipe",
                                  COMMAND.parent / "tests/bench/gl-bench", *SMALL[:4], "--frames",
                                  "0", "--audit", name)
                self.assertEqual(process.returncode, 1)
                self.assertIn("differ from the reference's", process.stdout)

    def test_scaling(self):
        row, = self.results("scaling", "--scaling", "thin-lines-3to8")["workloads"]
        self.assertEqual(len(row["drivers"]), 3)


if __name__ == "__main__":
    unittest.main()
