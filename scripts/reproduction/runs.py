"""The runs of an experiment, read from the CSV files of its result folder."""

import csv
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path


class BadFolder(Exception):
    """The folder lacks something that the analysis needs."""


@dataclass
class Run:
    """One solver on one circuit."""

    row: dict[str, str]
    answered_at: list[float] = field(default_factory=list)

    @property
    def solved(self) -> int:
        return len(self.answered_at)

    def solved_by(self, seconds: float) -> int:
        return bisect_right(self.answered_at, seconds)

    def statistic(self, name: str) -> float:
        return float(self.row.get(name) or 0)


# By circuit in alphabetical order, then by solver.
Runs = dict[str, dict[str, Run]]
# A line of a table that the analysis prints.
Row = list[str | int | float]


def read(folder: Path, solvers: list[str]) -> Runs:
    """The runs of these solvers, each of which must have run on every circuit."""
    runs: Runs = {}
    for row in _rows(folder / "results.csv", "status"):
        by_solver = runs.setdefault(row["benchmark"], {})
        if row["solver"] in solvers and row["status"] != "pending":
            by_solver[row["solver"]] = Run(row)
    for circuit, by_solver in runs.items():
        for solver in solvers:
            if solver not in by_solver:
                raise BadFolder(f"{folder}: `{solver}` has not run on {circuit}")
    for row in _rows(folder / "queries.csv", "at"):
        if row["solver"] in solvers:
            runs[row["benchmark"]][row["solver"]].answered_at.append(float(row["at"]))
    return dict(sorted(runs.items()))


def _rows(path: Path, column: str) -> Iterator[dict[str, str]]:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            reader = csv.DictReader(file)
            for name in ["benchmark", "solver", column]:
                if name not in (reader.fieldnames or []):
                    raise BadFolder(f"{path}:1: there is no column `{name}`")
            yield from reader
    except (OSError, UnicodeError) as error:
        raise BadFolder(f"{path}: {error}; `bisat experiment report` writes this file") from error
