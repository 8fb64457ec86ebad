# SPDX-License-Identifier: MIT
"""`inkpipe env`: a shell that evaluates it gets what `inkpipe run` sets."""
import unittest

from harness import COMMAND, Case, execute, inkpipe

SET_BY_SHELL = ("_", "PWD", "OLDPWD", "SHLVL")


class Env(Case):
    def variables(self, process):
        pairs = (entry.split("=", 1) for entry in self.output_of(process).split("\0") if entry)
        return {name: value for name, value in pairs if name not in SET_BY_SHELL}

    def assert_same_as_run(self, script, library_path):
        options = {"env": {"LD_LIBRARY_PATH": library_path}, "cwd": self.folder}
        evaluated = self.variables(execute("sh", "-c", f"{script}; env -0", COMMAND, **options))
        self.assertEqual(evaluated, self.variables(inkpipe("run", "env", "-0", **options)))
        self.assertEqual(evaluated["GALLIUM_DRIVER"], "inkpipe")

    def test_awkward_characters_survive(self):
        self.assert_same_as_run('eval "$("$0" env)"', "/it's $HOME/`pwd`/\\/\"a\nb\"/*")

    def test_unquoted_substitution(self):
        self.assert_same_as_run('eval $("$0" env)', "/a")

    def test_evaluating_twice_changes_nothing(self):
        self.assert_same_as_run('eval "$("$0" env)"; eval "$("$0" env)"', "/a")


if __name__ == "__main__":
    unittest.main()
