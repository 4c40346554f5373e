"""The rules that choose circuits. None of them looks at a strategy that inprocesses."""

import re

from runs import Run, Runs


def needs_search(vanilla: Run) -> bool:
    return vanilla.statistic("conflicts") >= 10_000


def is_hard_but_advancing(vanilla: Run) -> bool:
    """Far from the last bound, held up by the search, and still solving late in the run."""
    return (
        vanilla.row["status"] == "timeout"
        and vanilla.solved <= 50
        and needs_search(vanilla)
        and vanilla.solved > vanilla.solved_by(vanilla.statistic("seconds") / 2)
    )


def hard(runs: Runs) -> list[str]:
    return [name for name, by_solver in runs.items() if is_hard_but_advancing(by_solver["vanilla"])]


def evenly_spaced(names: list[str], count: int) -> list[str]:
    """In an alphabetical list, this gives each family its share."""
    count = min(count, len(names))
    return [names[(2 * index + 1) * len(names) // (2 * count)] for index in range(count)]


def family(circuit: str) -> str:
    """The first three letters of a name, or fewer up to a digit: `6s`, `bob`, `oc`, `pdt`."""
    start = re.match(r"\d*\D{1,3}", circuit)
    return start.group() if start else circuit


def halves(circuits: list[str]) -> tuple[list[str], list[str]]:
    """Whole families, largest first, each to the half that has fewer circuits so far."""
    families: dict[str, list[str]] = {}
    for circuit in sorted(circuits):
        families.setdefault(family(circuit), []).append(circuit)
    parts: tuple[list[str], list[str]] = ([], [])
    for members in sorted(families.values(), key=len, reverse=True):
        min(parts, key=len).extend(members)
    return parts
