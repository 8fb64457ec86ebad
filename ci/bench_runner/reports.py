# SPDX-License-Identifier: MIT
"""The results as a table and as JSON."""
import dataclasses
import json

from . import OURS, RIVAL
from .results import Row, by_family, cost_over_base, summarise


def cell(value: float | None, pattern: str) -> str:
    return "-" if value is None else pattern.format(value)


def table(rows: list[Row], drivers: list[str]) -> str:
    columns = {f"{driver} ms": [cell(row.milliseconds(driver), "{:.2f}") for row in rows]
               for driver in drivers}
    columns["ratio"] = [cell(row.ratio, "{:.2f}×") for row in rows]
    if any(costs := [cost_over_base(row, rows) for row in rows]):
        columns["over base"] = [cell(cost, "{:.2f}×") for cost in costs]
    for driver in (OURS, RIVAL):
        columns[f"{driver} MiB"] = [cell(row.peak_mib(driver), "{:.0f}") for row in rows]
    columns["pictures"] = [cell(row.difference, "{:.0%} DIFFER" if row.pictures_differ
                                else "{:.1%}") for row in rows]

    name_width = max(len(row.name) for row in rows) + 2
    widths = [max(map(len, [title, *cells])) + 2 for title, cells in columns.items()]

    def line(name: str, cells: list[str]) -> str:
        return name.ljust(name_width) + "".join(map(str.rjust, cells, widths))

    lines = [line("", list(columns))]
    for family, members in by_family(rows).items():
        lines.append(f"{family}: {summarise(members) or 'no ratio'}")
        lines += [line("  " + row.name, [cells[rows.index(row)] for cells in columns.values()])
                  for row in members]
    return "\n".join(lines)


def to_json(rows: list[Row], conditions: dict[str, object]) -> str:
    summaries = {family: summarise(members) for family, members in by_family(rows).items()}
    return json.dumps({
        "conditions": conditions,
        "families": {family: dataclasses.asdict(summary)
                     for family, summary in summaries.items() if summary},
        "workloads": [{
            "family": row.family,
            "name": row.name,
            "ratio": row.ratio,
            "picture_difference": row.difference,
            "pictures_differ": row.pictures_differ,
            "drivers": {driver: {"milliseconds": row.milliseconds(driver),
                                 "each_run": [1000 * run.seconds for run in runs],
                                 "peak_mib": row.peak_mib(driver)}
                        for driver, runs in row.runs.items()},
        } for row in rows],
    }, indent=1) + "\n"
