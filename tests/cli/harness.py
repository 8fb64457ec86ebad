# SPDX-License-Identifier: MIT
"""Starts the command in a clean environment. Meson describes the build in INK_TEST_*."""
import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = Path(os.environ["INK_TEST_COMMAND"]).resolve()
BARE_GL = Path(__file__).resolve().with_name("bare_gl.py")
# A server that resets signals xvfb-run again, which can then fail while it cleans up.
XVFB_RUN = ("xvfb-run", "-a", "-s", "-noreset -screen 0 1280x1024x24")
DRIVER = "inkpipe"

DRAW_AND_LIST_MAPS = """
import sys, bare_gl
context = bare_gl.WAYS_IN[sys.argv[1]]()
print(bare_gl.draw_and_check(context.gl))
print(open("/proc/self/maps").read())
"""


def built_with(option):
    return os.environ[f"INK_TEST_{option.upper()}"] == "true"


WAYS_IN = ["egl"] + ["osmesa"] * built_with("osmesa")


def needs_option(option):
    return unittest.skipUnless(built_with(option), f"built with -D{option}=false")


def needs_program(name):
    return unittest.skipUnless(shutil.which(name), f"{name} is not installed")


def needs_module(name):
    return unittest.skipUnless(importlib.util.find_spec(name), f"Python's {name} is not installed")


def needs_library(name):
    return unittest.skipUnless(ctypes.util.find_library(name), f"lib{name} is not installed")


def execute(*argv, env=None, **options):
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "TMPDIR") if name in os.environ}
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([str(word) for word in argv], env=kept | (env or {}), text=True,
                          stderr=subprocess.PIPE, **options)


def inkpipe(*arguments, **options):
    return execute(COMMAND, *arguments, **options)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def break_library(self, *names):
        """Returns the variables under which these libraries fail to load."""
        for name in names:
            if Path(sys.prefix, "conda-meta").exists() and Path(sys.prefix, "lib", name).exists():
                self.skipTest(f"conda's Python finds its own {name} first")
            (self.folder / name).write_text("not a library")
        return {"LD_LIBRARY_PATH": str(self.folder)}

    def output_of(self, process):
        self.assertEqual(process.returncode, 0, f"{process.stdout}{process.stderr}")
        return process.stdout

    def assert_refused(self, process, status, message):
        self.assertEqual(process.returncode, status, process.stderr)
        self.assertIn(message, process.stderr)
        self.assertFalse(process.stdout)
