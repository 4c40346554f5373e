"""bisat.Solver beside PySAT's own CaDiCaL."""

import os
import random
import signal
import threading

import pytest
from pysat.examples.genhard import PHP
from pysat.formula import CNF, CNFPlus
from pysat.solvers import Cadical195

import bisat

PRESETS = ["default", "vanilla", "base", "al", "comb", "dyn", "stress"]
CROWDED = 1000


def random_literals(rng, variables, count):
    return [rng.choice([1, -1]) * var for var in rng.sample(range(1, variables + 1), count)]


@pytest.fixture
def hard():
    """Far too hard to refute under CROWDED, and easy without."""
    with bisat.Solver(bootstrap_with=([-CROWDED, *clause] for clause in PHP(16))) as solver:
        yield solver


@pytest.mark.parametrize("preset", PRESETS)
def test_random_incremental_problems_get_cadicals_answers(preset):
    answers = []
    for seed in range(25):
        rng = random.Random(f"{preset}{seed}")
        variables, clauses = rng.randint(6, 50), []
        with bisat.Solver(config=preset) as ours, Cadical195() as theirs:
            for _ in range(16):
                count = rng.randint(1, variables // 2)
                new = [random_literals(rng, variables, rng.randint(2, 4)) for _ in range(count)]
                clauses += new
                ours.append_formula(new)
                theirs.append_formula(new)
                if rng.random() < 0.1:
                    ours.set_phases(random_literals(rng, variables, 2))
                assumptions = random_literals(rng, variables, rng.randint(0, 5))
                answers.append(ours.solve(assumptions=assumptions))
                assert answers[-1] is theirs.solve(assumptions=assumptions) is ours.get_status()
                if answers[-1]:
                    model = ours.get_model()
                    assert [abs(lit) for lit in model] == list(range(1, ours.nof_vars() + 1))
                    assert all(set(clause) & set(model) for clause in clauses)
                    assert set(assumptions) <= set(model)
                    assert ours.get_core() is None
                else:
                    core = ours.get_core() or []
                    assert set(core) <= set(assumptions)
                    assert theirs.solve(assumptions=core) is False
                    assert ours.get_model() is None
    assert 80 < sum(answers) < len(answers) - 80


@pytest.mark.parametrize("preset", PRESETS)
def test_the_same_models_are_enumerated(preset):
    total = 0
    for seed in range(20):
        rng = random.Random(seed)
        formula = CNF(from_clauses=[random_literals(rng, 9, 3) for _ in range(20)] + [[9, -9]])
        assumptions = random_literals(rng, 9, seed % 3)
        ours = bisat.Solver(bootstrap_with=formula, config=preset).enum_models(assumptions)
        theirs = sorted(Cadical195(bootstrap_with=formula).enum_models(assumptions))
        assert sorted(ours) == theirs
        total += len(theirs)
    assert total > 100


@pytest.mark.parametrize("make", [bisat.Solver, Cadical195])
def test_the_conventions_are_those_of_pysat(make):
    solver = make()
    assert (solver.get_status(), solver.get_model(), solver.get_core()) == (None, None, None)
    assert solver.solve() is True
    assert solver.get_model() == []
    assert solver.add_clause((1, 2)) is None
    solver.append_formula([(-1,), [-2]])
    assert solver.solve() is False
    assert solver.get_core() is None
    assert {"restarts", "conflicts", "decisions", "propagations"} <= set(solver.accum_stats())


def test_add_clause_can_tell_of_a_contradiction():
    solver = bisat.Solver(bootstrap_with=[[-1, 2], [-1, -2]])
    assert solver.add_clause([1, 3], no_return=False) is True
    assert solver.add_clause([1], no_return=False) is False
    assert solver.nof_clauses() == 4


def test_phases_choose_the_model():
    solver = bisat.Solver(bootstrap_with=[[1, 2], [-2, 3]])
    for wanted in [[1, 2, 3], [1, -2, -3], [-1, 2, 3]]:
        solver.set_phases(literals=wanted)
        assert solver.solve()
        assert solver.get_model() == wanted


@pytest.mark.parametrize(
    ("method", "counter"),
    [("conf_budget", "conflicts"), ("prop_budget", "propagations"), ("dec_budget", "decisions")],
)
def test_a_budget_stops_the_next_limited_query(hard, method, counter):
    getattr(hard, method)(500)
    assert hard.solve_limited([CROWDED]) is None
    assert 500 <= hard.accum_stats()[counter] < 800
    assert hard.solve_limited([-CROWDED]) is True


def test_another_thread_runs_during_a_query_and_can_interrupt_it(hard):
    def interrupt_once_busy():
        while True:
            try:
                hard.nof_vars()
            except RuntimeError:
                return hard.interrupt()

    other = threading.Thread(target=interrupt_once_busy)
    other.start()
    assert hard.solve_limited([CROWDED], expect_interrupt=True) is None
    other.join()
    with pytest.raises(InterruptedError):
        hard.solve([CROWDED])
    hard.clear_interrupt()
    assert hard.solve([-CROWDED])


def test_ctrl_c_interrupts_and_leaves_the_solver_usable(hard):
    # A shell starts its background jobs with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        hard.solve([CROWDED])
    assert hard.solve([-CROWDED])


@pytest.mark.parametrize("bad", [0, 2**31, -(2**31), 10**30, 1.5, "1", None, True])
def test_a_bad_literal_is_a_value_error_and_changes_nothing(bad):
    solver = bisat.Solver()
    for method in [solver.add_clause, solver.solve, solver.set_phases, solver.enum_models]:
        with pytest.raises(ValueError, match="is not a literal"):
            method([1, bad])
    assert solver.solve([-1])


def test_constraints_that_are_no_clauses_are_refused():
    formula = CNFPlus()
    formula.append([[1, 2, 3], 1], is_atmost=True)
    with pytest.raises(NotImplementedError):
        bisat.Solver(bootstrap_with=formula)


def test_a_deleted_solver_gives_no_answer():
    with bisat.Solver() as solver:
        assert solver.solve()
    solver.delete()
    with pytest.raises(RuntimeError, match="deleted"):
        solver.solve()


def test_a_configuration_is_a_preset_or_a_file_with_settings(tmp_path):
    def eliminated(**arguments):
        solver = bisat.Solver(bootstrap_with=PHP(3), **arguments)
        assert not solver.solve()
        return solver.accum_stats()["eliminated"]

    file = tmp_path / "my.toml"
    file.write_text("strategy.name = 'base'\n[[technique]]\nname = 'bve'", encoding="utf-16")
    assert eliminated(config=file, settings={"audit": True, "seed": 3}) > 0
    assert eliminated(config=file, settings={"strategy": "none"}) == 0
    file.write_text("seed = 1\nsede = 2")
    with pytest.raises(ValueError, match=r"my\.toml:2: "):
        bisat.Solver(config=file)
    with pytest.raises(ValueError, match="the presets are"):
        bisat.Solver(config="dny")
