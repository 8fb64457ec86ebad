# SPDX-License-Identifier: MIT
"""Chooses the tests of a run by their names."""
import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass

POINTS_AND_LINES = re.compile(
    r"(?<!end)point(?!er)|(?<!pipe)(?<!in)line(?!ar)|sprite|stipple|polygon.?mode|edge.?flag"
    r"|unfilled"
)

# One in so many of the other tests joins the quick set.
SAMPLE_PERIOD = 40


@dataclass(frozen=True)
class Shard:
    index: int = 1
    count: int = 1

    @staticmethod
    def parse(text: str) -> "Shard":
        numbers = re.fullmatch(r"(\d+)/(\d+)", text)
        if not numbers or not 1 <= int(numbers[1]) <= int(numbers[2]):
            raise ValueError(f"'{text}' is not I/N with I from 1 to N")
        return Shard(int(numbers[1]), int(numbers[2]))


def is_quick(name: str) -> bool:
    """Hashes the name, so that the sample stays put when piglit gains other tests."""
    return bool(POINTS_AND_LINES.search(name)) or zlib.crc32(name.encode()) % SAMPLE_PERIOD == 0


def select(
    names: Iterable[str], full: bool, patterns: list[re.Pattern[str]], shard: Shard
) -> list[str]:
    if patterns:
        names = (name for name in names if any(pattern.search(name) for pattern in patterns))
    elif not full:
        names = filter(is_quick, names)
    return sorted(names)[shard.index - 1::shard.count]
