"""Scopes, constraints, and cores that are read late or never."""

import random

import pytest
from pysat.solvers import Cadical195
from test_solver import PRESETS, random_literals

import bisat


def is_satisfiable(clauses, assumptions):
    with Cadical195(bootstrap_with=clauses) as judge:
        return judge.solve(assumptions)


@pytest.mark.parametrize("preset", PRESETS)
def test_random_scopes_and_constraints_get_cadicals_answers(preset):
    answers = []
    for seed in range(15):
        rng = random.Random(f"{preset}{seed}")
        solver, scopes = bisat.Solver(config=preset), [[]]
        lasting = random_literals(rng, 12, 2)
        for _ in range(30):
            if len(scopes) > 1 and rng.random() < 0.4:
                solver.pop()
                scopes.pop()
            elif rng.random() < 0.5:
                solver.push()
                scopes.append([])
            constraint = [random_literals(rng, 12, 2)] if rng.random() < 0.3 else []
            if constraint:
                solver.constrain(constraint[0])
            clauses = sum(scopes, [])
            assumptions = lasting + random_literals(rng, 12, rng.randint(0, 2))
            answers.append(solver.solve(assumptions))
            assert answers[-1] is is_satisfiable(clauses + constraint, assumptions)
            if answers[-1]:
                model = set(solver.get_model())
                assert len(model) == solver.nof_vars() <= 12
                assert all(model & set(clause) for clause in clauses + constraint)
            new = [random_literals(rng, 12, rng.randint(2, 3)) for _ in range(rng.randint(0, 4))]
            solver.append_formula(new)
            scopes[-1] += new
            if not answers[-1] and rng.random() < 0.2:
                core = solver.get_core() or []
                assert set(core) <= set(assumptions)
                assert not is_satisfiable(clauses + constraint * solver.constraint_failed(), core)
    assert 60 < sum(answers) < len(answers) - 60


def test_a_scope_is_closed_with_those_inside_even_by_an_exception():
    solver = bisat.Solver()

    def fail_in_a_scope():
        with solver.scope():
            solver.add_clause([1])
            solver.push()
            assert not solver.solve([-1])
            raise KeyError

    with pytest.raises(KeyError):
        fail_in_a_scope()
    assert (solver.get_status(), solver.get_core()) == (None, None)
    assert solver.solve([-1])


def test_a_pop_without_a_push_raises_and_changes_nothing():
    solver = bisat.Solver(bootstrap_with=[[1]])
    assert not solver.solve([-1])
    with pytest.raises(RuntimeError, match="no scope to pop"):
        solver.pop()
    assert solver.get_core() == [-1]
    solver.push()
    solver.add_clause([2])
    with pytest.raises(RuntimeError, match="already been popped"), solver.scope():
        solver.pop()
    assert not solver.solve([-2])


def test_models_are_forbidden_only_in_their_scope():
    solver = bisat.Solver(bootstrap_with=[[1, 2]])
    with solver.scope():
        solver.add_clause([-1, -2])
        assert sorted(solver.enum_models()) == [[-1, 2], [1, -2]]
    with solver.scope():
        solver.constrain([1])
        assert sorted(solver.enum_models()) == [[1, -2], [1, 2]]
    assert len(list(solver.enum_models())) == 3


def test_a_check_of_consistency_sees_scopes_and_is_no_query():
    solver = bisat.Solver()
    solver.constrain([-1])
    assert solver.add_clause([1], no_return=False) is True
    assert (solver.get_status(), solver.get_model()) == (None, None)
    with solver.scope():
        assert solver.append_formula([[2, 3], [-2]], no_return=False) is True
        assert solver.add_clause([-3], no_return=False) is False
    assert solver.add_clause([-3], no_return=False) is True
    assert (solver.solve(), solver.constraint_failed(), solver.get_core()) == (False, True, None)
    assert (solver.solve(), solver.constraint_failed()) == (True, False)


def test_a_core_outlasts_new_clauses_and_owes_them_nothing():
    solver = bisat.Solver(bootstrap_with=[[-1, -2]])
    assert not solver.solve([1, 2])
    solver.append_formula([[-1], [9]])
    assert (solver.nof_vars(), solver.nof_clauses()) == (9, 3)
    assert solver.accum_stats()["clauses"] == 3
    assert solver.get_core() == [1, 2]
    assert not solver.solve([1])


@pytest.mark.parametrize("expects_cores", [False, True])
def test_assumptions_become_units_until_a_core_is_read(expects_cores):
    solver = bisat.Solver()
    if expects_cores:
        solver.expect_cores()
    for step in range(2, 40):
        solver.add_clause([-step, step + 1])
        assert not solver.solve([1, 2, -step - 1])
    counters = solver.accum_stats()
    assert (counters["context_queries"] == 0, counters["refined_cores"]) == (expects_cores, 0)
    solver.add_clause([-2])
    assert solver.get_core() == [-40, 2]
