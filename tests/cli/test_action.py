# SPDX-License-Identifier: MIT
"""The composite action's script, run as GitHub's runner would. ci/wheel runs this."""
import sys
import unittest

import yaml

from harness import BARE_GL, DRIVER, Case, execute

TOP = BARE_GL.parents[2]


class Action(Case):
    def run_action(self, wheel):
        action = yaml.safe_load((TOP / ".github/actions/setup-inkpipe/action.yml").read_text())
        step, _ = action["runs"]["steps"]
        return execute("bash", "-eo", "pipefail", "-c", step["run"], cwd=TOP, env={
            "WHEEL": wheel, "PYTHON": str(self.folder / "bin/python"),
            "CACHE": "true", "RUNNER_TEMP": str(self.folder),
            "GITHUB_OUTPUT": str(self.folder / "outputs"),
            "GITHUB_ENV": str(self.folder / "variables")})

    def test_later_steps_get_the_driver(self):
        self.output_of(execute(sys.executable, "-m", "venv", "--system-site-packages",
                               "--without-pip", self.folder))
        self.output_of(self.run_action("dist/inkpipe-*.whl"))
        rows = (self.folder / "variables").read_text().splitlines()
        variables = dict(row.split("=", 1) for row in rows) | {"INKPIPE_DEBUG": "tier2"}
        later = execute(sys.executable, BARE_GL, "egl", env=variables)
        self.assertRegex(self.output_of(later), f"^{DRIVER} ")

        cache = self.folder / "inkpipe-cache"
        self.assertRegex((self.folder / "outputs").read_text(), f"^folder={cache}\nbuild=\\w+\n")
        self.assertTrue(any(path.is_file() for path in cache.rglob("*")))

    def test_pattern_without_a_wheel(self):
        process = self.run_action("absent-*.whl")
        self.assertEqual(process.returncode, 1)
        self.assertIn("names 0 files", process.stdout)


if __name__ == "__main__":
    unittest.main()
