# SPDX-License-Identifier: MIT
"""Reads a list of expected failures, and judges results by it and by the tests that may skip."""
import enum
import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path

from . import Refusal
from .results import Result

ENTRY = re.compile(r"(fail|warn|crash|timeout|flaky)\s+(\S.*?)\s+#\s+(\S.*)")
HEADING = re.compile(r"\[piglit (\d{8})\]")


class Verdict(enum.Enum):
    PASSED = "passed"
    SKIPPED = "skipped"
    EXPECTED = "failed as expected"
    NEW_FAILURE = "new failure"
    UNEXPECTED_PASS = "unexpected pass"
    UNEXPECTED_SKIP = "unexpected skip"

    @property
    def fails_run(self) -> bool:
        return self not in (Verdict.PASSED, Verdict.SKIPPED, Verdict.EXPECTED)


@dataclass(frozen=True)
class Expectation:
    status: str
    reason: str


@dataclass(frozen=True)
class Judgement:
    result: Result
    verdict: Verdict
    expectation: Expectation | None

    def describe(self) -> str:
        text = f"{self.verdict.value}: {self.result.status} {self.result.name}"
        if self.expectation:
            text += f" (listed as {self.expectation.status}: {self.expectation.reason})"
        return text


def read_expectations(path: Path, known_tests: Container[str],
                      snapshot: str | None) -> dict[str, Expectation]:
    """Entries under a heading count only for the piglit whose `snapshot` it names."""
    expectations: dict[str, Expectation] = {}
    applies = True
    for number, line in enumerate(map(str.strip, path.read_text().splitlines()), 1):
        heading = HEADING.fullmatch(line)
        if heading:
            applies = heading[1] == snapshot
        if heading or not applies or not line or line.startswith("#"):
            continue
        entry = ENTRY.fullmatch(line)
        if not entry:
            raise Refusal(f"{path}:{number}: an entry is 'STATUS NAME # REASON', where STATUS is"
                          " fail, warn, crash, timeout or flaky")
        status, name, reason = entry.groups()
        if name not in known_tests:
            raise Refusal(f"{path}:{number}: piglit has no test '{name}'")
        if name in expectations:
            raise Refusal(f"{path}:{number}: '{name}' is listed twice")
        expectations[name] = Expectation(status, reason)
    return expectations


def verdict_of(status: str, expectation: Expectation | None, may_skip: bool) -> Verdict:
    if expectation is None:
        skip = Verdict.SKIPPED if may_skip else Verdict.UNEXPECTED_SKIP
        return {"pass": Verdict.PASSED, "skip": skip}.get(status, Verdict.NEW_FAILURE)
    if expectation.status == "flaky":
        return {"pass": Verdict.PASSED, "skip": Verdict.SKIPPED}.get(status, Verdict.EXPECTED)
    return {
        expectation.status: Verdict.EXPECTED,
        "pass": Verdict.UNEXPECTED_PASS,
        "skip": Verdict.UNEXPECTED_SKIP,
    }.get(status, Verdict.NEW_FAILURE)
