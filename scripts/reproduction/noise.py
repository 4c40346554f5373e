"""How far the count of solved bounds moves between two runs that should be alike."""

from collections.abc import Iterator
from math import sqrt

from claims import choice
from runs import Row, Runs

HEADER: Row = ["repeat", "circuits", "first", "second", "differ", "most", "deviation of the sum"]


def of_the_machine(runs: Runs) -> Iterator[Row]:
    """Where `dyn` stays `al`, the two take the same steps, and only the clock differs."""
    alike = [it for it in runs.values() if choice(it["dyn"]) == "al"]
    yield HEADER
    yield _row("al as dyn", [(it["al"].solved, it["dyn"].solved) for it in alike])


def of_the_seed(first: Runs, second: Runs, solvers: list[str], seconds: float) -> Iterator[Row]:
    """The circuits that both experiments have, up to a time that both allow."""
    shared = [(first[name], second[name]) for name in first if name in second]
    yield HEADER
    for solver in solvers:
        pairs = [(a[solver].solved_by(seconds), b[solver].solved_by(seconds)) for a, b in shared]
        yield _row(solver, pairs)


def _row(label: str, pairs: list[tuple[int, int]]) -> Row:
    changes = [abs(a - b) for a, b in pairs]
    # Circuits are independent, and a difference has twice the variance of one run.
    deviation = sqrt(sum(change**2 for change in changes) / 2)
    totals = [sum(pair[side] for pair in pairs) for side in (0, 1)]
    differ = sum(change > 0 for change in changes)
    return [label, len(pairs), *totals, differ, max(changes, default=0), round(deviation, 1)]
