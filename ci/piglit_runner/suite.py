# SPDX-License-Identifier: MIT
"""The one place that calls piglit's own Python framework."""
import contextlib
import functools
import gzip
import importlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from . import Refusal
from .results import Result

PROFILES = ("quick_gl", "quick_shader")
PLATFORM = "mixed_glx_egl"

TEST_ENVIRONMENTS = {
    # It expects |z| as the distance of points off the axis; the specification's is Euclidean.
    "spec@arb_point_parameters@arb_point_parameters-point-attenuation": {
        "INKPIPE_POINT_DISTANCE": "z",
    },
}

# In GiB. These fill the largest textures that they can get, which would take most of the memory.
ADDRESS_SPACES = {
    "spec@!opengl 1.1@max-texture-size": 3,  # of which 1 is an array that it only reads
    "spec@!opengl 1.2@tex3d-maxsize": 2,
}


def find_piglit() -> Path:
    for framework in sorted(Path("/usr/lib").glob("*/piglit/framework")):
        return framework.parent
    raise Refusal("piglit is not installed; run ci/setup test")


def find_snapshot() -> str | None:
    """piglit has no releases. Debian's version holds the date of its commit, as YYYYMMDD."""
    if not shutil.which("dpkg-query"):
        return None
    query = subprocess.run(["dpkg-query", "--show", "piglit"], capture_output=True, text=True)
    date = re.search(r"git(\d{8})", query.stdout)
    return date[1] if date else None


class Suite:
    """piglit's tests. Its framework starts each one and reads its result."""

    def __init__(self) -> None:
        root = find_piglit()
        self.snapshot = find_snapshot()
        sys.path.insert(0, str(root))
        self._profile = importlib.import_module("framework.profile")
        self._base = importlib.import_module("framework.test.base")
        self._json = importlib.import_module("framework.backends.json")
        self._profile.OPTIONS.env["PIGLIT_PLATFORM"] = PLATFORM
        self._lock = threading.Lock()
        self._running: dict[str, Any] = {}

        # Making a test takes far longer than parsing it, so that waits until it runs.
        self.tests: dict[str, ElementTree.Element] = {}
        for profile in PROFILES:
            with gzip.open(root / "tests" / f"{profile}.xml.gz") as text:
                for element in ElementTree.parse(text).getroot():
                    self.tests[element.attrib["name"]] = element

    def run(self, name: str, display: str, timeout: int) -> Result:
        test = self._profile.make_test(self.tests[name])
        test.env.update(TEST_ENVIRONMENTS.get(name, {}), DISPLAY=display)
        type(test).timeout = timeout
        if name in ADDRESS_SPACES:
            limited = ["prlimit", f"--as={ADDRESS_SPACES[name] << 30}", *test.command]
            test._run_command = functools.partial(test._run_command, _command=limited)
        # The first check asks wflinfo and keeps the answer, which is not safe on two threads.
        with self._lock, contextlib.suppress(self._base.TestIsSkip):
            self._running[name] = test
            test.is_skip()

        test.result.time.start = time.time()
        try:
            test.run()
        except Exception as error:  # garbled output, say: it must fail this test alone
            test.result.subtests.clear()
            test.result.result = "fail"
            test.result.exception = repr(error)
        test.result.time.end = time.time()
        with self._lock:
            del self._running[name]
        return Result(name, json.loads(json.dumps(test.result, default=self._json.piglit_encoder)))

    def kill_running(self) -> None:
        """Each test has a session of its own, which no signal from the terminal reaches."""
        with self._lock:
            for test in self._running.values():
                for pid in test.result.pid[-1:]:
                    with contextlib.suppress(ProcessLookupError):
                        os.killpg(pid, signal.SIGKILL)

    def results_json(self, name: str, renderer: str, results: list[Result]) -> str:
        return json.dumps({
            "__type__": "TestrunResult",
            "results_version": self._json.CURRENT_JSON_VERSION,
            "name": name,
            "info": {"system": {"renderer": renderer}},
            "options": {"profile": PROFILES, "platform": PLATFORM},
            "time_elapsed": {
                "__type__": "TimeAttribute",
                "start": min(result.record["time"]["start"] for result in results),
                "end": max(result.record["time"]["end"] for result in results),
            },
            "tests": {result.name: result.record for result in results},
        })

    def write_html(self, results_file: Path, folder: Path) -> None:
        """Only a test that neither passed nor was skipped gets a page of its own."""
        status = importlib.import_module("framework.status")
        summary = importlib.import_module("framework.summary")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        summary.html([str(results_file)], str(folder), {status.PASS, status.SKIP})
