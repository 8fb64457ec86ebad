# SPDX-License-Identifier: MIT
"""Runs tests side by side, each worker on an X server of its own."""
import queue
import re
import threading
from collections.abc import Callable
from concurrent import futures

from .results import Result
from .suite import Suite

# These take gigabytes, so no two of them run at once.
MEMORY_HUNGRY = re.compile(r"max.*size|large-tex|texture-leak")


def run_all(suite: Suite, names: list[str], displays: list[str], timeout: int,
            finished: Callable[[Result], None]) -> None:
    """Calls `finished` on this thread.

    piglit runs tests that open a window one at a time, lest the windows overlap. On separate
    servers they cannot.
    """
    free_displays: queue.SimpleQueue[str] = queue.SimpleQueue()
    for display in displays:
        free_displays.put(display)
    memory = threading.Lock()

    def run(name: str) -> Result:
        display = free_displays.get()
        try:
            if not MEMORY_HUNGRY.search(name):
                return suite.run(name, display, timeout)
            with memory:
                return suite.run(name, display, timeout)
        finally:
            free_displays.put(display)

    pool = futures.ThreadPoolExecutor(len(displays))
    jobs: list[futures.Future[Result]] = []
    try:
        for name in names:
            jobs.append(pool.submit(run, name))
        for job in futures.as_completed(jobs):
            finished(job.result())
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        # Repeat, as a worker may have been just about to start its test.
        while running := [job for job in jobs if job.running()]:
            suite.kill_running()
            futures.wait(running, timeout=0.1)
