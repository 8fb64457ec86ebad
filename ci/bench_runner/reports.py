# SPDX-License-Identifier: MIT
"""The results as Markdown tables and as JSON."""
import dataclasses
import json
import statistics

from . import GROWTH, OURS, RIVAL
from .results import Row, by_family, cost_over_base, summarise

Columns = dict[str, list[str]]


def cell(value: float | None, pattern: str) -> str:
    return "-" if value is None else pattern.format(value)


def markdown(words: Columns, figures: Columns) -> str:
    """Padded, so that it reads well in a terminal too. Figures are aligned to the right."""
    columns = []
    for title, cells in (words | figures).items():
        width = max(map(len, [title, *cells, "---"]))
        pad, end = (str.ljust, "-") if title in words else (str.rjust, ":")
        columns.append([pad(text, width) for text in [title, end.rjust(width, "-"), *cells]])
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns))


def names(rows: list[Row]) -> Columns:
    return {"Family": [row.family for row in rows], "Workload": [row.name for row in rows]}


def times(rows: list[Row], drivers: list[str]) -> Columns:
    return {f"{driver} ms": [cell(row.milliseconds(driver), "{:.1f}") for row in rows]
            for driver in drivers}


def ratios(rows: list[Row]) -> Columns:
    return {"Ratio": [cell(row.ratio, "{:.2f}×") for row in rows]}


def pictures(rows: list[Row]) -> Columns:
    return {
        "Held to": ["-" if row.difference is None else RIVAL if row.wrong_pixels is None
                    else "reference" for row in rows],
        "Pictures": [cell(row.difference, "{:.0%} DIFFER" if row.pictures_differ else "{:.1%}")
                     for row in rows],
    }


def family_table(rows: list[Row]) -> str:
    families = by_family(rows)
    summaries = [summarise(members) for members in families.values()]
    return markdown({"Family": list(families)}, {
        "Compared": [str(sum(bool(row.ratio) for row in members)) for members in families.values()],
        "Geometric mean": [f"{each.geometric_mean:.2f}×" if each else "-" for each in summaries],
        "Worst": [f"{each.worst:.2f}×" if each else "-" for each in summaries],
        "Worst workload": [each.worst_name if each else "-" for each in summaries],
    })


def frame_tables(rows: list[Row], drivers: list[str]) -> str:
    figures = times(rows, drivers) | ratios(rows)
    if any(costs := [cost_over_base(row, rows) for row in rows]):
        figures["Over base"] = [cell(cost, "{:.2f}×") for cost in costs]
    for driver in (OURS, RIVAL):
        figures[f"{driver} MiB"] = [cell(row.peak_mib(driver), "{:.0f}") for row in rows]
    figures |= pictures(rows)
    return markdown(names(rows), figures) + "\n\n" + family_table(rows)


def job_table(rows: list[Row], drivers: list[str]) -> str:
    figures = {f"{driver} CPU ms": [cell(row.cpu_milliseconds(driver), "{:.0f}") for row in rows]
               for driver in drivers}
    figures["CPU ratio"] = [cell(row.cpu_ratio, "{:.2f}×") for row in rows]
    figures |= {f"{driver} wall ms": [cell(row.milliseconds(driver), "{:.0f}") for row in rows]
                for driver in drivers}
    figures["Wall ratio"] = ratios(rows)["Ratio"]
    table = markdown({"Job": [row.name for row in rows]}, figures | pictures(rows))

    pairs = [(row.cpu_ratio, row.ratio) for row in rows if row.cpu_ratio and row.ratio]
    if not pairs:
        return table
    cpu, wall = map(statistics.geometric_mean, zip(*pairs))
    return f"{table}\n\nGeometric mean: {cpu:.2f}× in CPU time, {wall:.2f}× in wall time"


def scaling_table(rows: list[Row], threads: int) -> str:
    return markdown(names(rows), times(rows, [OURS]) | {
        f"Speed, {threads} threads over 1": [cell(row.gain_from_threads, "{:.2f}×")
                                             for row in rows],
        f"Time at {GROWTH}× the scale": [cell(row.growth, "{:.1f}×") for row in rows],
    })


def to_json(rows: list[Row], conditions: dict[str, object]) -> str:
    summaries = {family: summarise(members) for family, members in by_family(rows).items()}
    return json.dumps({
        "conditions": conditions,
        "families": {family: dataclasses.asdict(summary)
                     for family, summary in summaries.items() if summary},
        "workloads": [{
            "family": row.family,
            "name": row.name,
            "about": row.about,
            "ratio": row.ratio,
            "cpu_ratio": row.cpu_ratio,
            "picture_difference": row.difference,
            "pictures_differ": row.pictures_differ,
            "drivers": {driver: {"milliseconds": row.milliseconds(driver),
                                 "cpu_milliseconds": row.cpu_milliseconds(driver),
                                 "each_run": [1000 * run.seconds for run in runs],
                                 "peak_mib": row.peak_mib(driver)}
                        for driver, runs in row.runs.items()},
        } for row in rows],
    }, indent=1) + "\n"
