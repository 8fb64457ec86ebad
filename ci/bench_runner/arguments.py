# SPDX-License-Identifier: MIT
"""The command line of ci/bench."""
import argparse
import os
import re
from dataclasses import dataclass
from pathlib import Path

from piglit_runner.arguments import BUILD_FOLDER, positive

from . import GROWTH, OURS, RIVAL

MAX_SCALE = 100
FRAME_SIZE, JOB_SIZE = "1920x1080", "1024x1024"


@dataclass(frozen=True)
class Arguments:
    names: list[str]
    seed: int
    rounds: int
    scale: float
    size: str
    threads: int
    lanes: int | None
    avx2: bool
    softpipe: bool
    cold: bool
    scaling: bool
    list_only: bool
    results: Path

    @property
    def drivers(self) -> list[str]:
        return [OURS, RIVAL] + ["softpipe"] * self.softpipe


def seed(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is no whole number of at most nine digits")
    return int(text)


def scale(text: str) -> float:
    if not 0 < float(text) <= MAX_SCALE:
        raise argparse.ArgumentTypeError(f"'{text}' is not above 0 and at most {MAX_SCALE}")
    return float(text)


def size(text: str) -> str:
    if not re.fullmatch(r"[1-9][0-9]{0,4}x[1-9][0-9]{0,4}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is no size such as 1280x720")
    return text


def threads(text: str) -> int:
    # With more, llvmpipe would use fewer than inkpipe and not say so.
    if positive(text) > 32:
        raise argparse.ArgumentTypeError(f"{RIVAL} uses at most 32 threads")
    return int(text)


def parse_arguments() -> Arguments:
    parser = argparse.ArgumentParser(
        prog="ci/bench",
        description="Times frames on inkpipe and llvmpipe, turn about, and checks their"
        " pictures. Prints Markdown tables, and writes JSON and an SVG chart.")
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME",
        help="a workload, a family, or a pattern such as '*+fog'"
        " (default: points lines everyday gl4 other)")
    add("--seed", type=seed, default=1, metavar="N",
        help="of the generated points, lines and jobs (default: %(default)s)")
    add("--rounds", type=positive, default=1, metavar="N", help="take the median of N runs")
    add("--scale", type=scale, default=1.0, metavar="X", help="multiply the amount drawn")
    add("--size", type=size, metavar="WxH",
        help=f"of the frame (default: {FRAME_SIZE}; with --cold, {JOB_SIZE})")
    add("--threads", type=threads, default=min(len(os.sched_getaffinity(0)), 32), metavar="N",
        help="for each driver (default: %(default)s)")
    add("--lanes", type=int, choices=(4, 8, 16), help="for inkpipe (default: the CPU's widest)")
    add("--avx2", action="store_true", help="keep inkpipe to AVX2 on a CPU that has AVX-512")
    add("--softpipe", action="store_true", help="time softpipe too")
    add_mode = parser.add_mutually_exclusive_group().add_argument
    add_mode("--cold", action="store_true",
             help="time whole short jobs from an empty disk cache instead (default: jobs)")
    add_mode("--scaling", action="store_true",
             help=f"time inkpipe against itself instead: on one thread, and at {GROWTH} times the"
             " scale")
    add("--list", dest="list_only", action="store_true", help="say what each workload is")
    add("--results", type=Path, default=BUILD_FOLDER / "bench", metavar="FOLDER",
        help="default: build/bench")
    parsed = parser.parse_intermixed_args()
    parsed.size = parsed.size or (JOB_SIZE if parsed.cold else FRAME_SIZE)
    arguments = Arguments(**vars(parsed))
    if arguments.scaling and arguments.scale * GROWTH > MAX_SCALE:
        parser.error(f"with --scaling, --scale is at most {MAX_SCALE // GROWTH}")
    return arguments
