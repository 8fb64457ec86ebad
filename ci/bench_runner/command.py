# SPDX-License-Identifier: MIT
"""Chooses the workloads, runs them on each driver in turn, and hands out the results."""
import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from piglit_runner import Refusal

from . import GROWN, GROWTH, ONE_THREAD, OURS, RIVAL, reports
from .arguments import Arguments, parse_arguments
from .chart import chart
from .program import Driver, Workload, list_workloads
from .results import Row

USUAL_FAMILIES = ["points", "lines", "everyday", "gl4", "other"]
SCALING_WORKLOADS = ["*-points-2to3", "*-lines-3to8", "meshes", "fine-meshes", "quad-lines"]


def select(names: list[str], seed: int) -> list[Workload]:
    workloads = list_workloads(seed)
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


def time_all(workloads: list[Workload], drivers: list[Driver], arguments: Arguments) -> list[Row]:
    measure = Driver.time_job if arguments.cold else Driver.time_frames
    rows = {each: Row(each.family, each.name, each.about) for each in workloads}
    for workload, driver in turns(workloads, drivers, arguments.rounds):
        rows[workload].add(driver.name, measure(driver, workload))
    return list(rows.values())


def choose_drivers(arguments: Arguments) -> list[Driver]:
    if not arguments.scaling:
        return [Driver(name, arguments) for name in arguments.drivers]
    return [Driver(OURS, arguments),
            Driver(OURS, replace(arguments, threads=1), ONE_THREAD),
            Driver(OURS, replace(arguments, scale=arguments.scale * GROWTH), GROWN)]


def cpu_name() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return model[1] if model else platform.machine()


def report(rows: list[Row], drivers: list[Driver], arguments: Arguments) -> None:
    conditions: dict[str, object] = {"threads": arguments.threads, "rounds": arguments.rounds,
                                     "seed": arguments.seed}
    if arguments.lanes:
        conditions["lanes"] = arguments.lanes
    if arguments.avx2:
        conditions["instructions"] = "AVX2"
    conditions |= {"size": arguments.size, "scale": arguments.scale}
    caption = ", ".join([cpu_name(), *(f"{name} {value}" for name, value in conditions.items())])
    conditions |= {"cpu": cpu_name(), "renderers": [driver.renderer for driver in drivers]}

    if arguments.scaling:
        name, subject, tables = "scaling", "", reports.scaling_table(rows, arguments.threads)
    elif arguments.cold:
        name, subject, tables = "cold", "Cold jobs", reports.job_table(rows, arguments.drivers)
    else:
        name, subject, tables = "frames", "Frames", reports.frame_tables(rows, arguments.drivers)

    files = {f"{name}.md": f"{caption}\n\n{tables}\n",
             f"{name}.json": reports.to_json(rows, conditions)}
    if subject:
        files[f"{name}.svg"] = chart(
            rows, f"{subject}: inkpipe's speed as a multiple of {RIVAL}'s", caption)
    print(files[f"{name}.md"])
    for file, content in files.items():
        (arguments.results / file).write_text(content, encoding="utf-8")
    print(f"Wrote {', '.join(files)} in {arguments.results}")


def run_benchmark(arguments: Arguments) -> int:
    if arguments.list_only:
        for workload in select(arguments.names or ["*"], arguments.seed):
            print(f"{workload.family:12}{workload.name:30}{workload.about}".rstrip())
        return 0

    usual = (["jobs"] if arguments.cold
             else SCALING_WORKLOADS if arguments.scaling else USUAL_FAMILIES)
    workloads = select(arguments.names or usual, arguments.seed)
    if arguments.cold and any(workload.family != "jobs" for workload in workloads):
        raise Refusal("--cold times only jobs; ci/bench --list jobs names them")
    drivers = choose_drivers(arguments)
    arguments.results.mkdir(parents=True, exist_ok=True)
    rows = time_all(workloads, drivers, arguments)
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
