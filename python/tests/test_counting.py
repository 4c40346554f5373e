"""Counts and projected enumerations."""

import itertools
import random

import pytest

import bisat


def projected_models(clauses, variables, projection):
    rows = itertools.product(*[(var, -var) for var in range(1, variables + 1)])
    models = (row for row in rows if all(set(clause) & set(row) for clause in clauses))
    return sorted({tuple(row[var - 1] for var in projection) for row in models})


@pytest.mark.parametrize("preset", ["default", "count", "stress"])
def test_counts_and_models_are_those_of_brute_force(preset):
    for seed in range(30):
        rng = random.Random(seed)
        literals = [sign * var for var in range(1, 9) for sign in (1, -1)]
        clauses = [rng.sample(literals, 3) for _ in range(14)]
        assumptions = rng.sample(literals, seed % 3)
        projection = rng.sample(range(1, 9), seed % 9)
        expected = projected_models(clauses + [[lit] for lit in assumptions], 8, projection)
        solver = bisat.Solver(bootstrap_with=clauses, config=preset)
        assert sorted(map(tuple, solver.enum_models(assumptions, projection))) == expected
        assert solver.count(assumptions, projection) == len(expected)


def test_a_count_is_an_int_of_any_size():
    assert bisat.Solver(bootstrap_with=[[1, 300]]).count() == 3 * 2**298


def test_scopes_and_a_constraint_apply_and_leave_nothing_behind():
    solver = bisat.Solver(bootstrap_with=[[1, 2, 3]])
    with solver.scope():
        solver.add_clause([-1])
        solver.constrain([-2])
        assert solver.count() == 1
        solver.constrain([-3])
        assert list(solver.enum_models(projection=[3, 2])) == [[-3, 2]]
        assert solver.count() == 3
    assert solver.count() == 7


def test_an_interrupt_never_looks_like_an_answer():
    solver = bisat.Solver(bootstrap_with=[[1, 60]])
    models = solver.enum_models(projection=range(1, 61))
    next(models)
    solver.interrupt()
    with pytest.raises(InterruptedError):
        solver.count()
    with pytest.raises(InterruptedError):
        list(models)
    solver.clear_interrupt()
    with pytest.raises(InterruptedError):
        next(models)
    assert solver.count(projection=[1]) == 2
