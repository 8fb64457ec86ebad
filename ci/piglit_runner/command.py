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
from .lists import Lists
from .offer import query_offer, read_offer, write_offer
from .results import Journal, Result, read_journal
from .selection import select
from .suite import Suite

JOURNAL = "journal.jsonl"
RESULTS = "results.json.bz2"
JUNIT = "junit.xml"
FAILURES = "failures.txt"
EXTENSIONS = "extensions.txt"
RENDERER = "renderer.txt"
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
        self.results: dict[str, Result] = {}
        self.lists = Lists(arguments.expectations_file, suite)

    def recall(self) -> None:
        """Takes over the results of the last run in this folder."""
        journal = self.folder / JOURNAL
        if not journal.exists():
            print(f"{self.folder} holds no earlier run.", file=sys.stderr)
            return
        try:
            earlier = read_journal(journal)
        except (ValueError, TypeError):
            raise Refusal(f"{journal} is damaged; run without --resume and --retry") from None
        for result in earlier:
            if not (self.arguments.retry and self.lists.judge(result).verdict.fails_run):
                self.results[result.name] = result

    @property
    def left(self) -> list[str]:
        return [name for name in self.names if name not in self.results]

    def print_earlier_failures(self) -> None:
        for name in self.names:
            if name in self.results:
                judgement = self.lists.judge(self.results[name])
                if judgement.verdict.fails_run:
                    print(judgement.describe())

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
        journal = Journal(self.folder / JOURNAL, self.results.values())
        progress = reports.Progress(len(names))

        def finished(result: Result) -> None:
            journal.add(result)
            self.results[result.name] = result
            progress.add(self.lists.judge(result))

        with contextlib.closing(journal):
            workers.run_all(self.suite, names, displays, self.arguments.timeout, finished)

    def complete(self) -> None:
        """Runs the tests that have no result yet."""
        left = self.left
        with contextlib.ExitStack() as stack:
            displays = self.start_machine(stack, len(left))
            renderer = machine.check_renderer(self.arguments.driver, START_TIMEOUT)
            (self.folder / RENDERER).write_text(renderer)
            write_offer(self.folder / EXTENSIONS, query_offer(START_TIMEOUT))
            print(f"piglit on {renderer}: {len(left)} of {len(self.names)} tests to run",
                  flush=True)
            self.print_earlier_failures()
            self.run_tests(left, displays)

    def review(self) -> None:
        if self.left:
            raise Refusal(f"{len(self.left)} of the {len(self.names)} tests have no result in"
                          f" {self.folder}; --resume runs them")
        self.print_earlier_failures()

    def report(self) -> int:
        results = [self.results[name] for name in self.names]
        offer = read_offer(self.folder / EXTENSIONS)
        if self.arguments.record:
            self.lists.record(results, offer)
        self.lists.warn_of_gaps()
        judgements = [self.lists.judge(result) for result in results]
        for judgement in self.lists.judge_offer(offer):
            print(judgement.describe())
            judgements.append(judgement)

        text = self.suite.results_json(self.arguments.run_name,
                                       (self.folder / RENDERER).read_text(), results)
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

    if arguments.record and not arguments.expectations_file:
        raise Refusal(f"{arguments.driver} has no lists to record; name a place with --expected")
    run = Run(arguments, suite, names)
    with claim(run.folder):
        if arguments.resume or arguments.retry or arguments.judge:
            run.recall()
        if arguments.judge:
            run.review()
        else:
            run.complete()
        return run.report()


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
