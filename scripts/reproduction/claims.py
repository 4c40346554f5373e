"""The figures behind the paper's claims that the experiment's own report does not give."""

from collections.abc import Iterator
from statistics import median

from runs import Row, Run, Runs
from samples import needs_search

STRATEGIES = ["base", "al", "comb", "dyn", "default"]
STATIC = ["al", "base", "comb"]


def over_time(runs: Runs, moments: list[float]) -> Iterator[Row]:
    """Extra bounds over `vanilla` at some moments of the runs."""
    yield ["seconds", *STRATEGIES]
    for seconds in moments:
        solved = [
            sum(by_solver[solver].solved_by(seconds) for by_solver in runs.values())
            for solver in ["vanilla", *STRATEGIES]
        ]
        yield [seconds, *(count - solved[0] for count in solved[1:])]


def by_kind(runs: Runs) -> Iterator[Row]:
    """Extra bounds, apart for the circuits on which `vanilla` has to search."""
    yield ["conflicts of vanilla", "circuits", *STRATEGIES]
    for label, is_searched in [("under 10,000", False), ("10,000 or more", True)]:
        group = [it for it in runs.values() if needs_search(it["vanilla"]) == is_searched]
        extra = [
            sum(it[solver].solved - it["vanilla"].solved for it in group) for solver in STRATEGIES
        ]
        yield [label, len(group), *extra]


def choices(runs: Runs, gaps: list[int]) -> Iterator[Row]:
    """How often `dyn` chooses a best strategy, beside the choices that ignore the circuit."""
    yield ["least gap", "circuits", "decided", "dyn", *(f"always {name}" for name in STATIC)]
    for least in gaps:
        contested = [by_solver for by_solver in runs.values() if _gap(by_solver) >= least]
        decided = sum(has_decided(it["dyn"]) for it in contested)
        chosen = sum(is_best(it, choice(it["dyn"])) for it in contested)
        always = [sum(is_best(it, name) for it in contested) for name in STATIC]
        yield [least, len(contested), decided, chosen, *always]


def simplification(runs: Runs) -> Iterator[Row]:
    """Medians over the circuits on which both `al` and `base` have eliminated something."""
    yield ["measure", "circuits", "base", "al", "higher under al"]
    both = [
        it for it in runs.values() if all(it[name].statistic("eliminated") for name in STATIC[:2])
    ]
    for label, counts, size in [
        ("eliminations per variable", ["eliminated"], "variables"),
        ("sumptions per clause", ["subsumptions", "selfsumptions"], "clauses"),
    ]:
        base, al = (
            [sum(map(it[name].statistic, counts)) / it[name].statistic(size) for it in both]
            for name in ["base", "al"]
        )
        if both:
            higher = sum(a > b for a, b in zip(al, base, strict=True))
            yield [label, len(both), round(median(base), 3), round(median(al), 3), higher]


def has_decided(dyn: Run) -> bool:
    return dyn.row.get("strategy.choice") in STATIC


def choice(dyn: Run) -> str:
    """Until it decides, `dyn` is `al`."""
    return dyn.row["strategy.choice"] if has_decided(dyn) else "al"


def is_best(by_solver: dict[str, Run], strategy: str) -> bool:
    return all(by_solver[strategy].solved >= by_solver[other].solved for other in STATIC)


def _gap(by_solver: dict[str, Run]) -> int:
    solved = [by_solver[name].solved for name in STATIC]
    return max(solved) - min(solved)
