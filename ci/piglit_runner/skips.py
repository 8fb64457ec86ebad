# SPDX-License-Identifier: MIT
"""Reads and writes the list of tests that may skip."""
import bisect
import itertools
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

HEADING = """\
# The piglit tests that may skip. {a|b} stands for each of its words, and a final * for any ending.
# ci/piglit --record writes this.
"""
WORD = re.compile(r"([^@ =-]+)")
WORD_START = re.compile(r"(?<=[@ _-])")


def starting_with(names: list[str], start: str) -> list[str]:
    """`names` is sorted."""
    return names[bisect.bisect_left(names, start):bisect.bisect_left(names, start + "\U0010ffff")]


def unfold(line: str) -> Iterator[str]:
    choices = [part.split("|") for part in re.split(r"[{}]", line)]
    return map("".join, itertools.product(*choices))


def fold(lines: Iterable[str]) -> list[str]:
    """Joins lines that differ in one word, for each place of a word from the last to the first."""
    rows = [WORD.split(line) for line in lines]
    for place in reversed(range(1, max(map(len, rows), default=0), 2)):
        words: dict[tuple[tuple[str, ...], tuple[str, ...]], list[str]] = {}
        for row in rows:
            rest = (tuple(row[:place]), tuple(row[place + 1:]))
            words.setdefault(rest, []).extend(row[place:place + 1])
        rows = [[*before, *(["{" + "|".join(each) + "}"] if len(each) > 1 else each), *after]
                for (before, after), each in words.items()]
    return ["".join(row) for row in rows]


def read_skips(path: Path, known_tests: Collection[str]) -> set[str]:
    names = sorted(known_tests)
    skips: set[str] = set()
    for line in path.read_text().splitlines():
        if line and not line.startswith("#"):
            for name in unfold(line):
                skips.update(starting_with(names, name[:-1]) if name.endswith("*") else [name])
    return skips


def shorten(skips: set[str], known_tests: Collection[str]) -> Iterator[str]:
    """A line stands for several tests only where every test that it matches is in `skips`."""
    names = sorted(known_tests)
    listed: set[str] = set()
    for name in sorted(skips):
        if name in listed:
            continue
        for word in WORD_START.finditer(name):
            group = starting_with(names, name[:word.start()])
            if len(group) > 1 and skips.issuperset(group):
                listed.update(group)
                yield name[:word.start()] + "*"
                break
        else:
            yield name


def write_skips(path: Path, skips: set[str], known_tests: Collection[str]) -> None:
    path.write_text(HEADING + "".join(f"{line}\n" for line in fold(shorten(skips, known_tests))))
