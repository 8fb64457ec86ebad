# SPDX-License-Identifier: MIT
"""The command line of ci/piglit."""
import argparse
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .selection import Shard

CI_FOLDER = Path(__file__).resolve().parent.parent
BUILD_FOLDER = CI_FOLDER.parent / os.environ.get("BUILD_DIR", "build")


@dataclass(frozen=True)
class Arguments:
    full: bool
    match: list[re.Pattern[str]]
    shard: Shard
    driver: str
    jobs: int
    timeout: int
    resume: bool
    retry: bool
    judge: bool
    record: bool
    list_only: bool
    html: bool
    results: Path | None
    expected: Path | None

    @property
    def run_name(self) -> str:
        kind = "match" if self.match else "full" if self.full else "quick"
        shard = f"-{self.shard.index}-of-{self.shard.count}" if self.shard.count > 1 else ""
        return f"{self.driver}-{kind}{shard}"

    @property
    def folder(self) -> Path:
        return self.results or BUILD_FOLDER / "piglit" / self.run_name

    @property
    def expectations_file(self) -> Path | None:
        own = CI_FOLDER / "piglit_expected" / f"{self.driver}.txt"
        return self.expected or (own if own.exists() else None)


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}' is no regular expression: {error}") from None


def shard(text: str) -> Shard:
    try:
        return Shard.parse(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def parse_arguments() -> Arguments:
    parser = argparse.ArgumentParser(
        prog="ci/piglit",
        description="Runs piglit under Xvfb on this build: by default the point and line tests"
        " and a fixed sample of the rest. Fails on a new failure, an unexpected pass or skip, and"
        " a change of extensions.")
    add = parser.add_argument
    add("--full", action="store_true", help="run all of quick_gl and quick_shader")
    add("--match", type=pattern, action="append", default=[], metavar="REGEX",
        help="run those of the full set whose names match; may be repeated")
    add("--shard", type=shard, default=Shard(), metavar="I/N", help="run part I of N, from 1")
    add("--driver", default="inkpipe", metavar="NAME", help="inkpipe, llvmpipe or softpipe")
    add("-j", "--jobs", type=positive, default=len(os.sched_getaffinity(0)), metavar="N",
        help="tests at once (default: %(default)s)")
    add("--timeout", type=positive, default=120, metavar="SECONDS",
        help="for each test (default: %(default)s)")
    add_mode = parser.add_mutually_exclusive_group().add_argument
    add_mode("--resume", action="store_true", help="keep the last run's results, and run the rest")
    add_mode("--retry", action="store_true", help="like --resume, but run its failures again too")
    add_mode("--judge", action="store_true",
             help="judge the last run's results by the present lists, and run nothing")
    add("--record", action="store_true",
        help="rewrite the lists of skips and extensions from the results")
    add("--list", dest="list_only", action="store_true", help="print the names and run nothing")
    add("--no-html", dest="html", action="store_false", help="write no HTML summary")
    add("--results", type=Path, metavar="FOLDER", help="default: one under build/piglit/")
    add("--expected", type=Path, metavar="FILE", help="default: ci/piglit_expected/DRIVER.txt")
    return Arguments(**vars(parser.parse_args()))
