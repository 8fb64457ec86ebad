# SPDX-License-Identifier: MIT
"""Runs gl-bench, the program that draws: a process for each measurement."""
import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from piglit_runner import Refusal
from piglit_runner.arguments import BUILD_FOLDER
from piglit_runner.machine import driver_environment

from .arguments import Arguments

PROGRAM = BUILD_FOLDER / "tests" / "bench" / "gl-bench"
NOT_OFFERED = 77
STARTUP_FRAME = ["--scale", "0.001", "--size", "256x256", "--frames", "0"]


@dataclass(frozen=True)
class Workload:
    family: str
    name: str
    about: str


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_mib: float
    blocks: list[int]
    tolerance: float


def list_workloads(seed: int) -> list[Workload]:
    if not PROGRAM.is_file():
        raise Refusal(f"{PROGRAM} is missing; run ci/build")
    listed = subprocess.run([str(PROGRAM), "--seed", str(seed), "--list"], stdout=subprocess.PIPE,
                            text=True, check=True)
    return [Workload(*line.split(" ", 2)) for line in listed.stdout.splitlines()]


class Driver:
    def __init__(self, name: str, arguments: Arguments, label: str = "") -> None:
        self.name = label or name
        self.seed = arguments.seed
        self.renderer = name
        self.frame = ["--scale", str(arguments.scale), "--size", arguments.size]
        self.environment = driver_environment(BUILD_FOLDER / "inkpipe", name)
        self.environment["INKPIPE_THREADS"] = str(arguments.threads)
        self.environment["LP_NUM_THREADS"] = str(arguments.threads)
        if arguments.lanes:
            self.environment["INKPIPE_LANES"] = str(arguments.lanes)

    def time_frames(self, workload: Workload) -> Measurement | None:
        return self.run(workload, self.frame, {"MESA_SHADER_CACHE_DISABLE": "true"})

    def time_startup(self, workload: Workload, cache: Path) -> Measurement | None:
        return self.run(workload, STARTUP_FRAME,
                        {"MESA_SHADER_CACHE_DISABLE": "false", "MESA_SHADER_CACHE_DIR": str(cache)})

    def run(self, workload: Workload, options: list[str],
            settings: dict[str, str]) -> Measurement | None:
        """The median frame, or else the time to the first one. None if the driver skips it."""
        started = time.clock_gettime(time.CLOCK_MONOTONIC)
        ended = subprocess.run([str(PROGRAM), "--seed", str(self.seed), *options, workload.name],
                               stdout=subprocess.PIPE, text=True, env=self.environment | settings)
        if ended.returncode == NOT_OFFERED:
            return None
        if ended.returncode:
            raise Refusal(f"{workload.name} ended with status {ended.returncode} on {self.name}: "
                          + ended.stdout.strip().rpartition("\n")[2][-300:])
        report = json.loads(ended.stdout)
        self.renderer = report["renderer"]
        seconds = statistics.median(report["seconds"] or [report["first_frame_at"] - started])
        return Measurement(seconds, report["peak_kib"] / 1024, report["blocks"],
                           report["tolerance"])
