# SPDX-License-Identifier: MIT
"""Reports a run: progress, the summary and JUnit XML."""
import re
import sys
import time
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from .expectations import Judgement, Verdict

NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Progress:
    """Rewrites one line on a terminal, and adds a line now and then to a log."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = self._failed = 0
        self._start = self._shown = time.monotonic()
        self._terminal = sys.stdout.isatty()

    def add(self, judgement: Judgement) -> None:
        self._done += 1
        if judgement.verdict.fails_run:
            self._failed += 1
            self._print(judgement.describe(), "\n")

        now = time.monotonic()
        last = self._done == self._total
        if last or now - self._shown > (0.2 if self._terminal else 20):
            self._shown = now
            line = f"[{self._done}/{self._total}] {self._failed} failed, {now - self._start:.0f} s"
            self._print(line, "" if self._terminal and not last else "\n")

    def _print(self, text: str, end: str) -> None:
        print(("\r\x1b[K" if self._terminal else "") + text, end=end, flush=True)


def count(judgements: list[Judgement]) -> tuple[int, int, int]:
    """Passed, failed and skipped. An expected failure counts as skipped, never as passed."""
    passed = sum(judgement.verdict is Verdict.PASSED for judgement in judgements)
    failed = sum(judgement.verdict.fails_run for judgement in judgements)
    return passed, failed, len(judgements) - passed - failed


def print_summary(judgements: list[Judgement], folder: Path) -> None:
    verdicts = Counter(judgement.verdict for judgement in judgements)
    print("; ".join(f"{verdict.value}: {verdicts[verdict]}" for verdict in Verdict
                    if verdicts[verdict]))
    print(f"The results are in {folder}")
    print("{} passed, {} failed, {} skipped".format(*count(judgements)))


def write_failures(judgements: list[Judgement], path: Path) -> None:
    path.write_text("".join(f"==== {judgement.describe()}\n{judgement.result.output}\n"
                            for judgement in judgements if judgement.verdict.fails_run))


def junit_case(judgement: Judgement) -> ElementTree.Element:
    result = judgement.result
    group, _, name = result.name.rpartition("@")
    case = ElementTree.Element("testcase", classname=group, name=name, time=f"{result.seconds:.3f}")
    if judgement.verdict.fails_run:
        failure = ElementTree.SubElement(case, "failure", message=judgement.describe())
        failure.text = NOT_IN_XML.sub("?", result.output)
    elif judgement.verdict is not Verdict.PASSED:
        ElementTree.SubElement(case, "skipped", message=judgement.describe())
    return case


def write_junit(judgements: list[Judgement], path: Path) -> None:
    _, failed, skipped = count(judgements)
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="piglit", tests=str(len(judgements)),
                                   failures=str(failed), skipped=str(skipped))
    suite.extend([junit_case(judgement) for judgement in judgements])
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
