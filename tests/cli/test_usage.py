# SPDX-License-Identifier: MIT
"""Help, the version, and wrong command lines."""
import os
import shutil
import unittest

from harness import COMMAND, Case, built_with, execute, inkpipe


class Usage(Case):
    def test_help_names_every_subcommand(self):
        for arguments in (["--help"], ["-h"], ["gallery", "--help"]):
            text = self.output_of(inkpipe(*arguments))
            for subcommand in ("run", "env", "info", "gallery"):
                self.assertIn(f"inkpipe {subcommand} [", text)

    def test_version_is_the_projects(self):
        words = self.output_of(inkpipe("--version")).split()
        self.assertEqual(words[:2], ["inkpipe", os.environ["INK_TEST_VERSION"]])

    def test_wrong_command_lines_are_explained(self):
        for arguments, message in [
            ([], "Usage:"),
            (["paint"], "no subcommand 'paint'"),
            (["run"], "needs a command"),
            (["run", "--compare", "true"], "no option '--compare'"),
            (["run", "--driver", "zink", "true"], "no driver 'zink'"),
            (["env", "--driver"], "no driver ''"),
            (["info", "extra"], "does not expect 'extra'"),
            (["gallery"], "needs the name"),
            (["gallery", ""], "needs the name"),
            (["gallery", "a.png", "b.png"], "does not expect 'b.png'"),
            (["gallery", "--compare", "--driver=llvmpipe", "a.png"], "llvmpipe"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(inkpipe(*arguments, cwd=self.folder), 2, message)

    def test_a_peer_is_accepted_only_if_built(self):
        process = inkpipe("run", "--driver=softpipe", "printenv", "GALLIUM_DRIVER")
        if built_with("peers"):
            self.assertEqual(self.output_of(process), "softpipe\n")
        else:
            self.assert_refused(process, 2, "-Dpeers=true")

    def test_a_link_finds_the_libraries(self):
        link = self.folder / "link"
        link.symlink_to(COMMAND)
        self.assertEqual(self.output_of(execute(link, "env")), inkpipe("env").stdout)

    def test_a_copy_says_that_it_has_no_libraries(self):
        copy = shutil.copy(COMMAND, self.folder)
        self.assert_refused(execute(copy, "run", "true"), 1, "libraries are not under")

    def test_lost_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            self.assert_refused(inkpipe("env", stdout=full), 1, "cannot write")


if __name__ == "__main__":
    unittest.main()
