# SPDX-License-Identifier: MIT
"""`inkpipe run`: the program's status, and each way in which it can load the driver."""
import glob
import os
import signal
import sys
import unittest

from harness import BARE_GL, COMMAND, DRIVER, XVFB_RUN, Case, inkpipe, needs_option, needs_program

GBM_PROGRAM = """
import ctypes, os
ctypes.CDLL("libgbm.so.1")
ctypes.CDLL(os.environ["GBM_BACKENDS_PATH"] + "/dri_gbm.so")
print(open("/proc/self/maps").read())
"""


class Process(Case):
    def test_status_passes_through_in_silence(self):
        process = inkpipe("run", "sh", "-c", "exit 42")
        self.assertEqual((process.returncode, process.stdout, process.stderr), (42, "", ""))

    def test_signal_passes_through(self):
        self.assertEqual(inkpipe("run", "sh", "-c", "kill -TERM $$").returncode, -signal.SIGTERM)

    def test_arguments_and_input_are_the_programs(self):
        process = inkpipe("run", "--", "sh", "-c", 'printf "%s|" "$@"; cat', "sh", "--help", "",
                          "a b", input="in")
        self.assertEqual(self.output_of(process), "--help||a b|in")

    def test_missing_program(self):
        self.assert_refused(inkpipe("run", "no-such-program"), 127, "'no-such-program': not on")

    def test_file_that_is_no_program(self):
        (self.folder / "text").touch()
        self.assert_refused(inkpipe("run", self.folder / "text"), 126, "Permission denied")


class LibraryPath(Case):
    def path_after(self, before, *wrapper):
        process = inkpipe("run", *wrapper, "printenv", "LD_LIBRARY_PATH",
                          env={"LD_LIBRARY_PATH": before})
        return self.output_of(process).rstrip("\n").split(":")

    def test_users_folders_follow_ours(self):
        self.assertEqual(self.path_after("/a:/b"), self.path_after("") + ["/a", "/b"])

    def test_has_no_empty_entry(self):
        self.assertNotIn("", self.path_after(""))

    def test_does_not_grow_when_nested(self):
        self.assertEqual(self.path_after("/a", COMMAND, "run"), self.path_after("/a"))


class WaysIn(Case):
    def output(self, *command):
        return self.output_of(inkpipe("run", "--driver", DRIVER, *command))

    @needs_program("wflinfo")
    def test_egl_with_each_api(self):
        for api in ("gl", "gles1", "gles2"):
            with self.subTest(api):
                text = self.output("wflinfo", "--platform", "surfaceless_egl", "--api", api)
                self.assertIn(f"renderer string: {DRIVER}", text)

    @needs_option("x11")
    @needs_program("xvfb-run")
    @needs_program("glxinfo")
    def test_glx_around_xvfb_run(self):
        self.assertIn(f"renderer string: {DRIVER}", self.output(*XVFB_RUN, "glxinfo", "-B"))

    @needs_option("osmesa")
    def test_osmesa(self):
        self.assertRegex(self.output(sys.executable, BARE_GL, "osmesa"), f"^{DRIVER} ")

    def test_gbm(self):
        devices = [path for path in glob.glob("/dev/dri/card*") if os.access(path, os.W_OK)]
        if not devices:
            self.skipTest("there is no DRM device to write to")
        self.assertRegex(self.output(sys.executable, BARE_GL, "gbm", devices[0]), f"^{DRIVER} ")

    def test_gbm_libraries_are_this_builds(self):
        maps = self.output(sys.executable, "-c", GBM_PROGRAM).splitlines()
        for library in ("/libgbm.so", "/dri_gbm.so", "/libgallium"):
            self.assertIn(str(COMMAND.parent), next(line for line in maps if library in line))


if __name__ == "__main__":
    unittest.main()
