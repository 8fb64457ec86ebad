# SPDX-License-Identifier: MIT
"""ci/setup on other systems, which stand-ins for the package tools imitate."""
import shutil
import unittest

from harness import BARE_GL, Case, execute

SETUP = BARE_GL.parents[2] / "ci/setup"
BASIC_TOOLS = ("bash", "env", "dirname", "mktemp", "chmod", "rm", "awk", "grep", "sed", "sort")
APT = {
    "id": "echo 0",
    "dpkg-query": 'case " $ABSENT " in *" $4 "*) exit 1 ;; esac; echo installed',
    "apt-cache": 'case " $UNKNOWN " in *" $2 "*) exit ;; esac; echo "  Candidate: 1.0"',
    "apt-get": 'echo "apt-get $*"',
}


class Setup(Case):
    def set_up(self, group, stand_ins, **variables):
        for name in BASIC_TOOLS:
            (self.folder / name).symlink_to(shutil.which(name))
        for name, script in stand_ins.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)
        process = execute(SETUP, group, env={"PATH": str(self.folder), **variables})
        return self.output_of(process), process.stderr

    def test_installs_what_apt_has_and_names_the_rest(self):
        done, left = self.set_up("lint", APT, ABSENT="clang-tidy-19 mypy", UNKNOWN="clang-tidy-19")
        self.assertRegex(done, r"apt-get update.*\n(.*\n)*apt-get install .*recommends mypy\n")
        self.assertRegex(left, "left for you.*\n  clang-tidy-19, which apt does not have\n$")

    def test_optional_package_that_the_release_lacks(self):
        said = self.set_up("test", APT, ABSENT="libllvm14", UNKNOWN="libllvm14")
        self.assertEqual(said, ("", ""))

    def test_optional_package_that_the_release_has(self):
        self.assertIn("recommends libllvm14\n", self.set_up("test", APT, ABSENT="libllvm14")[0])

    def test_without_apt(self):
        _, left = self.set_up("build", {"flex": "", "pkg-config": '[ "$2" != libdrm ]'})
        self.assertIn("the program bison", left)
        self.assertIn("the development files of libdrm", left)
        self.assertNotRegex(left, "flex|expat")


if __name__ == "__main__":
    unittest.main()
