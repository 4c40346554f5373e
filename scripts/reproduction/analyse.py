"""Prints the tables of docs/reproduction.md that an experiment's report does not have."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

import claims
import noise
import samples
import thresholds
from runs import BadFolder, Row, Runs, read

SOLVERS = ["vanilla", *claims.STRATEGIES]


def show(title: str, table: Iterable[Row]) -> None:
    header, *rows = ([str(cell) for cell in row] for row in table)
    print(f"## {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|")
    print()


def time_limit(runs: Runs) -> float:
    """The longest run, which ends just past the limit."""
    return round(max(run.statistic("seconds") for it in runs.values() for run in it.values()))


def analyse(folder: Path, repeats: list[Path]) -> None:
    runs = read(folder, SOLVERS)
    limit = time_limit(runs)
    show("Extra bounds", claims.over_time(runs, [limit / part for part in (100, 10, 4, 2, 1)]))
    show("Extra bounds by kind of circuit", claims.by_kind(runs))
    show("Best choices", claims.choices(runs, [1, 2, 5, 10, 20, 50]))
    show("Simplification", claims.simplification(runs))
    show("M", thresholds.by_range(runs, thresholds.selfsumptions, [20, *thresholds.PAPER]))
    show("Thresholds", thresholds.cross_validate(runs))
    show("Noise of the machine", noise.of_the_machine(runs))
    for repeat in repeats:
        show(f"Against {repeat}", noise.of_the_seed(runs, read(repeat, SOLVERS), SOLVERS, limit))
    hard = samples.hard(runs)
    print(f"Hard but advancing: {len(hard)} circuits. Up to twelve, at equal spacing:")
    print(*samples.evenly_spaced(hard, 12))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the result folder of an experiment")
    parser.add_argument("repeats", type=Path, nargs="*", help="folders with other seeds")
    arguments = parser.parse_args()
    try:
        analyse(arguments.folder, arguments.repeats)
    except BadFolder as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
