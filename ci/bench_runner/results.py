# SPDX-License-Identifier: MIT
"""Turns measurements into medians, ratios and a verdict on the pictures."""
import statistics
from dataclasses import dataclass, field

from . import GROWN, ONE_THREAD, OURS, RIVAL
from .program import Measurement

MOST_DIFFERENCE = 0.02


@dataclass
class Row:
    family: str
    name: str
    about: str
    runs: dict[str, list[Measurement]] = field(default_factory=dict)

    def add(self, driver: str, measurement: Measurement | None) -> None:
        if measurement:
            self.runs.setdefault(driver, []).append(measurement)

    def milliseconds(self, driver: str) -> float | None:
        runs = self.runs.get(driver)
        return 1000 * statistics.median(run.seconds for run in runs) if runs else None

    def cpu_milliseconds(self, driver: str) -> float | None:
        times = [run.cpu_seconds for run in self.runs.get(driver, []) if run.cpu_seconds]
        return 1000 * statistics.median(times) if times else None

    def peak_mib(self, driver: str) -> float | None:
        return max((run.peak_mib for run in self.runs.get(driver, [])), default=None)

    @property
    def ratio(self) -> float | None:
        return quotient(self.milliseconds(RIVAL), self.milliseconds(OURS))

    @property
    def cpu_ratio(self) -> float | None:
        return quotient(self.cpu_milliseconds(RIVAL), self.cpu_milliseconds(OURS))

    @property
    def gain_from_threads(self) -> float | None:
        return quotient(self.milliseconds(ONE_THREAD), self.milliseconds(OURS))

    @property
    def growth(self) -> float | None:
        return quotient(self.milliseconds(GROWN), self.milliseconds(OURS))

    @property
    def wrong_pixels(self) -> float | None:
        return self.runs[OURS][0].wrong_pixels if OURS in self.runs else None

    @property
    def difference(self) -> float | None:
        """How far inkpipe's picture is from the reference rasterizer's, or else from llvmpipe's.

        The second is between the pictures' blocks: 0 if they are equal, 1 if none is lit in both.
        """
        if self.wrong_pixels is not None:
            return self.wrong_pixels
        if OURS not in self.runs or RIVAL not in self.runs:
            return None
        pairs = list(zip(self.runs[OURS][0].blocks, self.runs[RIVAL][0].blocks))
        return sum(abs(a - b) for a, b in pairs) / sum(max(pair) for pair in pairs)

    @property
    def pictures_differ(self) -> bool:
        return self.difference is not None and self.difference > MOST_DIFFERENCE


@dataclass(frozen=True)
class Summary:
    geometric_mean: float
    worst: float
    worst_name: str

    def __str__(self) -> str:
        return (f"geometric mean {self.geometric_mean:.2f}×,"
                f" worst {self.worst:.2f}× ({self.worst_name})")


def quotient(above: float | None, below: float | None) -> float | None:
    return above / below if above and below else None


def by_family(rows: list[Row]) -> dict[str, list[Row]]:
    return {row.family: [other for other in rows if other.family == row.family] for row in rows}


def summarise(rows: list[Row]) -> Summary | None:
    ratios = [(row.ratio, row.name) for row in rows if row.ratio]
    if not ratios:
        return None
    return Summary(statistics.geometric_mean(ratio for ratio, _ in ratios), *min(ratios))


def cost_over_base(row: Row, rows: list[Row]) -> float | None:
    """inkpipe's time for BASE+CHANGE over its time for BASE."""
    for base in rows:
        if row.name.startswith(base.name + "+"):
            return quotient(row.milliseconds(OURS), base.milliseconds(OURS))
    return None
