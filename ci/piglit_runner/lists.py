# SPDX-License-Identifier: MIT
"""What a run is held to: the expected failures, and beside them the skips and the extensions."""
from pathlib import Path

from .expectations import Expectation, Judgement, Verdict, read_expectations, verdict_of
from .offer import Offer, changes, read_offer, write_offer
from .results import Result
from .skips import read_skips, write_skips
from .suite import Suite


class Lists:
    """A list that does not exist holds nothing back: there is none for a peer, for example."""

    def __init__(self, failures_file: Path | None, suite: Suite) -> None:
        self._suite = suite
        self._failures_file = failures_file
        self._failures: dict[str, Expectation] = {}
        self._skips: set[str] | None = None
        self._offer: Offer | None = None
        if not failures_file:
            return
        self._failures = read_expectations(failures_file, suite.tests, suite.snapshot)
        if self._skips_file.exists():
            self._skips = read_skips(self._skips_file, suite.tests)
        if self._offer_file.exists():
            self._offer = read_offer(self._offer_file)

    def _beside_failures(self, suffix: str) -> Path:
        assert self._failures_file
        return self._failures_file.with_stem(f"{self._failures_file.stem}-{suffix}")

    @property
    def _skips_file(self) -> Path:
        return self._beside_failures(f"skips-{self._suite.snapshot or 'unknown'}")

    @property
    def _offer_file(self) -> Path:
        return self._beside_failures("extensions")

    def warn_of_gaps(self) -> None:
        if self._offer is not None and self._skips is None:
            print(f"Any test may skip until ci/piglit --full --record writes {self._skips_file}")

    def judge(self, result: Result) -> Judgement:
        expectation = self._failures.get(result.name)
        may_skip = self._skips is None or result.name in self._skips
        return Judgement(result, verdict_of(result.status, expectation, may_skip), expectation)

    def judge_offer(self, offer: Offer) -> list[Judgement]:
        """A difference counts as one more test that failed."""
        if self._offer is None or offer == self._offer:
            return []
        result = Result("driver@extensions: " + ", ".join(changes(self._offer, offer)[:3]), {
            "result": "fail", "time": {"start": 0, "end": 0}, "command": "wflinfo --verbose",
            "out": "\n".join(changes(self._offer, offer)), "err": ""})
        return [Judgement(result, Verdict.NEW_FAILURE, None)]

    def record(self, results: list[Result], offer: Offer) -> None:
        """A test that is not among `results` keeps its entry."""
        before = self._skips or set()
        skips = before - {result.name for result in results}
        skips |= {result.name for result in results if result.status == "skip"}
        write_skips(self._skips_file, skips, self._suite.tests)
        write_offer(self._offer_file, offer)
        print(f"Recorded {len(skips)} skips in {self._skips_file}:"
              f" {len(skips - before)} are new, and {len(before - skips)} are gone")
        self._skips, self._offer = skips, offer
