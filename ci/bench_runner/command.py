# SPDX-License-Identifier: MIT
"""Chooses the workloads, runs them on each driver in turn, and hands out the results."""
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from piglit_runner import Refusal

from . import RIVAL, reports
from .arguments import Arguments, parse_arguments
from .chart import chart
from .program import Driver, Workload, list_workloads
from .results import Row

USUAL_FAMILIES = ["points", "lines", "other"]
STARTUP_WORKLOADS = ["cloud", "smooth-lines", "fill"]
STARTUP_RUNS_PER_ROUND = 5


def select(names: list[str]) -> list[Workload]:
    workloads = list_workloads()
    chosen: set[Workload] = set()
    for name in names:
        matches = {each for each in workloads
                   if each.family == name or fnmatchcase(each.name, name)}
        if not matches:
            raise Refusal(f"no workload or family '{name}'; ci/bench --list names them")
        chosen |= matches
    return [each for each in workloads if each in chosen]


def turns(workloads: list[Workload], drivers: list[Driver],
          rounds: int) -> Iterator[tuple[Workload, Driver]]:
    """Shows progress. The drivers swap places each round, so that drift favours neither."""
    order = [(workload, driver) for number in range(rounds) for workload in workloads
             for driver in (drivers[::-1] if number % 2 else drivers)]
    ending = "\033[K\r" if sys.stderr.isatty() else "\n"
    for step, (workload, driver) in enumerate(order, 1):
        print(f"[{step}/{len(order)}] {workload.name} on {driver.name}", end=ending,
              file=sys.stderr, flush=True)
        yield workload, driver
    print(end=ending, file=sys.stderr, flush=True)


def time_frames(workloads: list[Workload], drivers: list[Driver], rounds: int) -> list[Row]:
    rows = {workload: Row(workload.family, workload.name) for workload in workloads}
    for workload, driver in turns(workloads, drivers, rounds):
        rows[workload].add(driver.name, driver.time_frames(workload))
    return list(rows.values())


def time_startup(workloads: list[Workload], drivers: list[Driver], rounds: int) -> list[Row]:
    caches = ("cold cache", "warm cache")
    rows = {(cache, each): Row(cache, each.name) for cache in caches for each in workloads}
    for workload, driver in turns(workloads, drivers, rounds * STARTUP_RUNS_PER_ROUND):
        with tempfile.TemporaryDirectory(prefix="inkpipe-bench-") as folder:
            for cache in caches:
                rows[cache, workload].add(driver.name, driver.time_startup(workload, Path(folder)))
    return list(rows.values())


def cpu_name() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return model[1] if model else platform.machine()


def report(rows: list[Row], drivers: list[Driver], arguments: Arguments) -> None:
    conditions: dict[str, object] = {"threads": arguments.threads, "rounds": arguments.rounds}
    if arguments.lanes:
        conditions["lanes"] = arguments.lanes
    if not arguments.startup:
        conditions |= {"size": arguments.size, "scale": arguments.scale}
    caption = ", ".join([cpu_name(), *(f"{name} {value}" for name, value in conditions.items())])
    conditions |= {"cpu": cpu_name(), "renderers": [driver.renderer for driver in drivers]}
    subject = "Start-up" if arguments.startup else "Frames"

    stem = arguments.results / ("startup" if arguments.startup else "frames")
    print(caption, reports.table(rows, arguments.drivers), sep="\n")
    stem.with_suffix(".json").write_text(reports.to_json(rows, conditions), encoding="utf-8")
    stem.with_suffix(".svg").write_text(
        chart(rows, f"{subject}: inkpipe's speed as a multiple of {RIVAL}'s", caption),
        encoding="utf-8")
    print(f"\nWrote {stem}.json and {stem}.svg")


def run_benchmark(arguments: Arguments) -> int:
    if arguments.list_only:
        for workload in select(arguments.names or ["*"]):
            print(f"{workload.family:12}{workload.name}")
        return 0

    usual = STARTUP_WORKLOADS if arguments.startup else USUAL_FAMILIES
    workloads = select(arguments.names or usual)
    drivers = [Driver(name, arguments) for name in arguments.drivers]
    arguments.results.mkdir(parents=True, exist_ok=True)
    time_all = time_startup if arguments.startup else time_frames
    rows = time_all(workloads, drivers, arguments.rounds)
    report(rows, drivers, arguments)

    if differing := [row.name for row in rows if row.pictures_differ]:
        print(f"ci/bench: the pictures differ in {', '.join(differing)}", file=sys.stderr)
    return int(bool(differing))


def main() -> int:
    try:
        return run_benchmark(parse_arguments())
    except (Refusal, OSError, subprocess.CalledProcessError) as error:
        print(f"\nci/bench: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nci/bench: stopped", file=sys.stderr)
        return 130
