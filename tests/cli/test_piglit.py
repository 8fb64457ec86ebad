# SPDX-License-Identifier: MIT
"""ci/piglit: its choice of tests, its verdicts and the files that it leaves."""
import bz2
import json
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import COMMAND, Case, execute, needs_option, needs_program

SCRIPT = Path(__file__).resolve().parents[2] / "ci" / "piglit"

# These run on llvmpipe, whose results do not move with inkpipe's.
PASSING = "spec@!opengl 1.1@point-line-no-cull"
FAILING = "spec@!opengl 1.1@line-flat-clip-color"
SKIPPING = "spec@amd_performance_monitor@api"
ATTENUATION = "spec@arb_point_parameters@arb_point_parameters-point-attenuation"


class PiglitCase(Case):
    def piglit(self, *arguments):
        return execute(SCRIPT, "--results", self.folder, *arguments,
                       env={"BUILD_DIR": str(COMMAND.parent)})

    def listing(self, text):
        path = self.folder / "expected.txt"
        path.write_text(text)
        return f"--expected={path}"


@needs_program("piglit")
class Selection(PiglitCase):
    def names(self, *arguments):
        return self.output_of(self.piglit("--list", *arguments)).splitlines()

    def test_quick_set_is_points_lines_and_a_sample(self):
        quick, full = set(self.names()), self.names("--full")
        self.assertLess(len(quick), len(full) / 20)
        for word in ("stipple", "sprite", "polygon-mode", "lineloop", "point-attenuation"):
            named = {name for name in full if word in name}
            self.assertTrue(named and named <= quick, word)
        self.assertTrue(any("built-in-functions" in name for name in quick))

    def test_shards_hold_each_test_once(self):
        self.assertEqual(sorted(self.names("--shard=1/2") + self.names("--shard=2/2")),
                         self.names())

    def test_bad_arguments_are_explained(self):
        for argument, message in [
            ("--shard=3/2", "I from 1 to N"),
            ("--match=(", "no regular expression"),
            ("--match=^nothing$", "no test is selected"),
            ("--jobs=0", "above 0"),
            ("--driver=zink", "no driver 'zink'"),
        ]:
            with self.subTest(argument):
                self.assert_refused(self.piglit(argument), 2, message)

    def test_bad_expectations_are_explained(self):
        for text, message in [
            (f"# comment\nfail {FAILING}\n", ":2: an entry is"),
            ("fail nothing # reason\n", ":1: piglit has no test"),
            (f"fail {FAILING} # reason\n" * 2, "listed twice"),
        ]:
            with self.subTest(text):
                self.assert_refused(self.piglit(self.listing(text)), 2, message)


@needs_program("piglit")
@needs_option("peers")
@needs_option("x11")
class Runs(PiglitCase):
    def run_tests(self, names, *arguments):
        return self.piglit("--driver=llvmpipe", *(f"--match=^{name}$" for name in names),
                           *arguments)

    def assert_ends(self, process, status, line):
        self.assertEqual(process.returncode, status, process.stdout + process.stderr)
        self.assertEqual(process.stdout.splitlines()[-1], line)

    def records(self):
        return json.loads(bz2.decompress((self.folder / "results.json.bz2").read_bytes()))["tests"]

    def test_new_failure_reaches_every_report(self):
        self.assert_ends(self.run_tests([PASSING, FAILING]), 1, "1 passed, 1 failed, 0 skipped")
        self.assertEqual({name: record["result"] for name, record in self.records().items()},
                         {PASSING: "pass", FAILING: "fail"})
        failed = ElementTree.parse(self.folder / "junit.xml").findall(".//testcase[failure]")
        self.assertEqual([case.get("name") for case in failed], ["line-flat-clip-color"])
        for report in ("piglit-html/problems.html", "failures.txt"):
            self.assertIn("line-flat-clip-color", (self.folder / report).read_text())

    def test_verdicts_follow_the_list(self):
        for name, listed, status, line in [
            (FAILING, "fail", 0, "0 passed, 0 failed, 1 skipped"),
            (FAILING, "flaky", 0, "0 passed, 0 failed, 1 skipped"),
            (FAILING, "crash", 1, "0 passed, 1 failed, 0 skipped"),
            (PASSING, "fail", 1, "0 passed, 1 failed, 0 skipped"),
            (PASSING, "flaky", 0, "1 passed, 0 failed, 0 skipped"),
        ]:
            with self.subTest(name=name, listed=listed):
                listing = self.listing(f"{listed} {name} # reason\n")
                self.assert_ends(self.run_tests([name], listing, "--no-html"), status, line)

    @needs_program("dpkg-query")
    def test_a_heading_keeps_entries_to_one_piglit(self):
        version = self.output_of(execute("dpkg-query", "--show", "piglit"))
        for date, status, line in [
            (version.partition("git")[2][:8], 0, "0 passed, 0 failed, 1 skipped"),
            ("19990101", 1, "0 passed, 1 failed, 0 skipped"),
        ]:
            with self.subTest(date):
                listing = self.listing(f"[piglit {date}]\nfail {FAILING} # reason\n")
                self.assert_ends(self.run_tests([FAILING], listing, "--no-html"), status, line)

    def test_skips_and_extensions_are_held_to_the_record(self):
        def judge(*arguments):
            return self.run_tests([PASSING, SKIPPING], self.listing(""), "--no-html", *arguments)

        self.assert_refused(judge("--judge"), 2, "2 of the 2 tests have no result")
        self.assert_ends(judge("--record"), 0, "1 passed, 0 failed, 1 skipped")
        first = self.records()
        skips, = self.folder.glob("expected-skips-*.txt")
        self.assertEqual(skips.read_text().splitlines()[2:], [SKIPPING])

        skips.write_text("spec@{nv_*|amd_*}\n")
        self.assert_ends(judge("--judge"), 0, "1 passed, 0 failed, 1 skipped")
        skips.write_text("spec@arb_*\n")
        self.assert_ends(judge("--judge"), 1, "1 passed, 1 failed, 0 skipped")
        self.assert_ends(judge("--judge", "--record"), 0, "1 passed, 0 failed, 1 skipped")
        self.assertEqual(skips.read_text().splitlines()[2:], [SKIPPING, "spec@arb_*"])

        extensions = self.folder / "expected-extensions.txt"
        self.assertIn("\nGL_OES_point_sprite es1\n", extensions.read_text())
        extensions.write_text(extensions.read_text() + "GL_NEW_thing core\n")
        process = judge("--judge")
        self.assert_ends(process, 1, "1 passed, 1 failed, 1 skipped")
        self.assertIn("lost GL_NEW_thing core", process.stdout)
        self.assertEqual(self.records(), first)

    def test_resume_and_retry_keep_what_is_done(self):
        self.run_tests([FAILING])
        first = self.records()
        with (self.folder / "journal.jsonl").open("a") as journal:
            journal.write('["cut off')

        process = self.run_tests([PASSING, FAILING], "--resume")
        self.assert_ends(process, 1, "1 passed, 1 failed, 0 skipped")
        second = self.records()
        self.assertEqual(second[FAILING], first[FAILING])

        self.run_tests([PASSING, FAILING], "--retry")
        self.assertEqual(self.records()[PASSING], second[PASSING])
        self.assertNotEqual(self.records()[FAILING]["time"], second[FAILING]["time"])

    def test_only_attenuation_gets_mesas_distance(self):
        self.run_tests([PASSING, ATTENUATION])
        records = self.records()
        self.assertIn('INKPIPE_POINT_DISTANCE="z"', records[ATTENUATION]["environment"])
        self.assertNotIn("INKPIPE_POINT_DISTANCE", records[PASSING]["environment"])


if __name__ == "__main__":
    unittest.main()
