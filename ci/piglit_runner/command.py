# SPDX-License-Identifier: MIT
"""The steps of a run, from the command line to the exit status."""
import bz2
import contextlib
import fcntl
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from . import Refusal, machine, reports, workers
from .arguments import BUILD_FOLDER, Arguments, parse_arguments
from .expectations import Expectation, Judgement, judge, read_expectations
from .results import Journal, Result, read_journal
from .selection import select
from .suite import Suite

JOURNAL = "journal.jsonl"
RESULTS = "results.json.bz2"
JUNIT = "junit.xml"
FAILURES = "failures.txt"
START_TIMEOUT = 60


@contextlib.contextmanager
def claim(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refusal(f"another run is using {folder}; name another with --results") from None
        yield


class Run:
    def __init__(self, arguments: Arguments, suite: Suite, names: list[str]) -> None:
        self.arguments = arguments
        self.suite = suite
        self.names = names
        self.folder = arguments.folder
        self.judgements: dict[str, Judgement] = {}
        self.expectations: dict[str, Expectation] = {}
        if arguments.expectations_file:
            self.expectations = read_expectations(arguments.expectations_file, suite.tests,
                                                  suite.snapshot)

    def recall(self) -> None:
        """Takes over the results of the last run in this folder."""
        journal = self.folder / JOURNAL
        if not journal.exists():
            print(f"{self.folder} holds no earlier run, so all tests run.")
            return
        try:
            earlier = read_journal(journal)
        except (ValueError, TypeError):
            raise Refusal(f"{journal} is damaged; run without --resume and --retry") from None
        for result in earlier:
            judgement = judge(result, self.expectations)
            if not (self.arguments.retry and judgement.verdict.fails_run):
                self.judgements[result.name] = judgement

    def start_machine(self, stack: contextlib.ExitStack, test_count: int) -> list[str]:
        """Returns a display for each worker."""
        inkpipe = BUILD_FOLDER / "inkpipe"
        machine.check_tools(inkpipe)
        environment = machine.driver_environment(inkpipe, self.arguments.driver)
        displays = [stack.enter_context(machine.x_server(self.folder / f"xvfb-{worker}.log"))
                    for worker in range(max(min(self.arguments.jobs, test_count), 1))]
        machine.enter(environment, displays[0])
        return displays

    def run_tests(self, names: list[str], displays: list[str]) -> None:
        for stale in (RESULTS, JUNIT, FAILURES):
            (self.folder / stale).unlink(missing_ok=True)
        journal = Journal(self.folder / JOURNAL, (j.result for j in self.judgements.values()))
        progress = reports.Progress(len(names))

        def finished(result: Result) -> None:
            journal.add(result)
            self.judgements[result.name] = judge(result, self.expectations)
            progress.add(self.judgements[result.name])

        with contextlib.closing(journal):
            workers.run_all(self.suite, names, displays, self.arguments.timeout, finished)

    def complete(self) -> str:
        """Runs the tests that have no result yet, and returns the renderer."""
        left = [name for name in self.names if name not in self.judgements]
        with contextlib.ExitStack() as stack:
            displays = self.start_machine(stack, len(left))
            renderer = machine.check_renderer(self.arguments.driver, START_TIMEOUT)
            print(f"piglit on {renderer}: {len(left)} of {len(self.names)} tests to run",
                  flush=True)
            for name in self.names:
                if name in self.judgements and self.judgements[name].verdict.fails_run:
                    print(self.judgements[name].describe())
            self.run_tests(left, displays)
        return renderer

    def report(self, renderer: str) -> int:
        judgements = [self.judgements[name] for name in self.names]
        text = self.suite.results_json(self.arguments.run_name, renderer,
                                       [judgement.result for judgement in judgements])
        (self.folder / RESULTS).write_bytes(bz2.compress(text.encode(), compresslevel=1))
        reports.write_junit(judgements, self.folder / JUNIT)
        reports.write_failures(judgements, self.folder / FAILURES)
        if self.arguments.html:
            self.suite.write_html(self.folder / RESULTS, self.folder / "piglit-html")
        reports.print_summary(judgements, self.folder)
        return int(any(judgement.verdict.fails_run for judgement in judgements))


def run_piglit(arguments: Arguments) -> int:
    suite = Suite()
    names = select(suite.tests, arguments.full, arguments.match, arguments.shard)
    if not names:
        raise Refusal("no test is selected; ci/piglit --full --list prints every name")
    if arguments.list_only:
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        print("\n".join(names))
        return 0

    run = Run(arguments, suite, names)
    with claim(run.folder):
        if arguments.resume or arguments.retry:
            run.recall()
        return run.report(run.complete())


def main() -> int:
    arguments = parse_arguments()
    # However the run is stopped, its tests and X servers must end with it.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)
    try:
        return run_piglit(arguments)
    except (Refusal, OSError, subprocess.TimeoutExpired) as error:
        print(f"ci/piglit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nci/piglit: stopped; add --resume to go on from here", file=sys.stderr)
        return 130
