# SPDX-License-Identifier: MIT
"""A test's result, and the journal from which a run resumes."""
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Result:
    name: str
    record: dict[str, Any]  # as in piglit's results.json

    @property
    def status(self) -> str:
        status = str(self.record["result"])
        if status in ("pass", "skip", "notrun") and self.record["returncode"]:
            # piglit looks only at the subtests of a program that gave up between two of them.
            return "fail"
        return "skip" if status == "notrun" else status

    @property
    def seconds(self) -> float:
        return float(self.record["time"]["end"] - self.record["time"]["start"])

    @property
    def output(self) -> str:
        return f"{self.record['command']}\n{self.record['out']}{self.record['err']}"


def read_journal(path: Path) -> list[Result]:
    """Leaves out a last line that a killed run did not finish."""
    lines = path.read_text().split("\n")[:-1]
    return [Result(*json.loads(line)) for line in lines]


class Journal:
    """One line of JSON for each finished test."""

    def __init__(self, path: Path, earlier: Iterable[Result]) -> None:
        # Replace the old journal only when the new one holds what is to be kept.
        fresh = path.with_suffix(".new")
        self._file = fresh.open("w", buffering=1)
        for result in earlier:
            self.add(result)
        fresh.replace(path)

    def add(self, result: Result) -> None:
        self._file.write(json.dumps([result.name, result.record]) + "\n")

    def close(self) -> None:
        self._file.close()
