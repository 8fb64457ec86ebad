# SPDX-License-Identifier: MIT
"""Runs gl-bench, the program that draws: a process for each measurement."""
import json
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from typing import Any

from piglit_runner import Refusal
from piglit_runner.arguments import BUILD_FOLDER
from piglit_runner.machine import driver_environment

from . import OURS
from .arguments import Arguments

PROGRAM = BUILD_FOLDER / "tests" / "bench" / "gl-bench"
NOT_OFFERED = 77
SEED_LIMIT = 10 ** 9

# A job is one process unless it is listed here. Each process has a seed of its own.
PROCESSES = {"processes": 24}
SIZE_IN_MANY_PROCESSES = "256x256"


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
    wrong_pixels: float | None = None  # the share that the reference rasterizer does not allow
    cpu_seconds: float | None = None


def list_workloads(seed: int) -> list[Workload]:
    if not PROGRAM.is_file():
        raise Refusal(f"{PROGRAM} is missing; run ci/build")
    listed = subprocess.run([str(PROGRAM), "--seed", str(seed), "--list"], stdout=subprocess.PIPE,
                            text=True, check=True)
    return [Workload(*line.split(" ", 2)) for line in listed.stdout.splitlines()]


def cpu_time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Driver:
    def __init__(self, name: str, arguments: Arguments, label: str = "") -> None:
        self.name = label or name
        self.seed = arguments.seed
        self.renderer = name
        self.frame = ["--scale", str(arguments.scale), "--size", arguments.size]
        self.environment = driver_environment(BUILD_FOLDER / "inkpipe", name)
        self.environment["INKPIPE_THREADS"] = str(arguments.threads)
        self.environment["LP_NUM_THREADS"] = str(arguments.threads)
        self.audited: set[Workload] = set()
        if arguments.avx2 and name == OURS:
            # Mesa's name for everything below AVX-512, AVX2 included.
            self.environment |= {"GALLIUM_OVERRIDE_CPU_CAPS": "avx", "INKPIPE_LANES": "8"}
        if arguments.lanes:
            self.environment["INKPIPE_LANES"] = str(arguments.lanes)

    def time_frames(self, workload: Workload) -> Measurement | None:
        """The median frame. The first run of a workload on inkpipe audits its picture too."""
        audit = self.name == OURS and workload not in self.audited
        self.audited.add(workload)
        report = self.run(workload, self.seed, self.frame + ["--audit"] * audit,
                          {"MESA_SHADER_CACHE_DISABLE": "true"})
        if not report:
            return None
        return Measurement(statistics.median(report["seconds"]), report["peak_kib"] / 1024,
                           report["blocks"], report.get("wrong_pixels"))

    def time_job(self, workload: Workload) -> Measurement | None:
        """From the start of its first process to the end of its last. They share one new cache."""
        count = PROCESSES.get(workload.name, 1)
        options = [*self.frame, "--frames", "0"] + ["--size", SIZE_IN_MANY_PROCESSES] * (count > 1)
        with tempfile.TemporaryDirectory(prefix="inkpipe-bench-") as cache:
            settings = {"MESA_SHADER_CACHE_DISABLE": "false", "MESA_SHADER_CACHE_DIR": cache}
            started, cpu_before = time.monotonic(), cpu_time_of_children()
            reports = [self.run(workload, (self.seed * count + i) % SEED_LIMIT, options, settings)
                       for i in range(count)]
            seconds, cpu_seconds = time.monotonic() - started, cpu_time_of_children() - cpu_before
        if not all(reports):
            return None
        return Measurement(seconds, max(report["peak_kib"] for report in reports) / 1024,
                           [block for report in reports for block in report["blocks"]],
                           cpu_seconds=cpu_seconds)

    def run(self, workload: Workload, seed: int, options: list[str],
            settings: dict[str, str]) -> dict[str, Any]:
        """gl-bench's report, which is empty if the driver skips the workload."""
        ended = subprocess.run([str(PROGRAM), "--seed", str(seed), *options, workload.name],
                               stdout=subprocess.PIPE, text=True, env=self.environment | settings)
        if ended.returncode == NOT_OFFERED:
            return {}
        if ended.returncode:
            raise Refusal(f"{workload.name} ended with status {ended.returncode} on {self.name}: "
                          + ended.stdout.strip().rpartition("\n")[2][-300:])
        report: dict[str, Any] = json.loads(ended.stdout)
        self.renderer = report["renderer"]
        return report
