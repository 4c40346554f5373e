"""Whether a measure predicts the best strategy, and which thresholds suit it.

A pair of thresholds is scored by the bounds of the static strategies that it would choose, on the
circuits where `dyn` came to a decision. That leaves out the cost of starting as `al`.
"""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, pairwise
from math import inf

from claims import STATIC, has_decided
from runs import Row, Run, Runs
from samples import halves

Measure = Callable[[dict[str, Run]], float]
Thresholds = tuple[float, float]

PAPER: Thresholds = (200, 3000)
GRID = [inf, 3000, 1000, 500, 200, 100, 50, 20, 10, 5, 2, 1, 0]


def selfsumptions(by_solver: dict[str, Run]) -> float:
    return by_solver["dyn"].statistic("strategy.measure")


def restorations(by_solver: dict[str, Run]) -> float:
    """Over the whole run of `al`, since `dyn` records only the measure that it uses."""
    return by_solver["al"].statistic("restored") / max(1, by_solver["al"].statistic("conflicts"))


def by_range(runs: Runs, measure: Measure, edges: list[float]) -> Iterator[Row]:
    """Who solves the most in each range of a measure, and by how much."""
    yield ["from", "below", "circuits", "al ahead", "base ahead", "base - al", "comb - al"]
    for low, high in pairwise([0, *edges, inf]):
        group = [it for it in _decided(runs, list(runs)) if low <= measure(it) < high]
        lead = [it["base"].solved - it["al"].solved for it in group]
        yield [
            low,
            high,
            len(group),
            sum(bounds < 0 for bounds in lead),
            sum(bounds > 0 for bounds in lead),
            sum(lead),
            sum(it["comb"].solved - it["al"].solved for it in group),
        ]


def cross_validate(runs: Runs) -> Iterator[Row]:
    """Fits on one half of the families and judges on the other, in bounds beyond `al`."""
    yield ["measure", "half", "base from", "comb from", "fitted", "judged", "paper's", "oracle"]
    parts = [_decided(runs, half) for half in halves(list(runs))]
    for measure in [selfsumptions, restorations]:
        for number, (seen, unseen) in enumerate([parts, parts[::-1]], start=1):
            best = fit(seen, measure)
            yield [
                measure.__name__,
                number,
                *best,
                gain(seen, measure, best),
                gain(unseen, measure, best),
                gain(unseen, selfsumptions, PAPER),
                sum(max(it[name].solved for name in STATIC) - it["al"].solved for it in unseen),
            ]


def fit(circuits: list[dict[str, Run]], measure: Measure) -> Thresholds:
    """Of equally good pairs the highest, which switches least."""
    pairs = [(base, comb) for comb, base in combinations_with_replacement(GRID, 2)]
    return max(pairs, key=lambda pair: gain(circuits, measure, pair))


def gain(circuits: list[dict[str, Run]], measure: Measure, thresholds: Thresholds) -> int:
    def chosen(by_solver: dict[str, Run]) -> Run:
        return by_solver[STATIC[sum(measure(by_solver) >= least for least in thresholds)]]

    return sum(chosen(it).solved - it["al"].solved for it in circuits)


def _decided(runs: Runs, names: list[str]) -> list[dict[str, Run]]:
    return [runs[name] for name in names if has_decided(runs[name]["dyn"])]
