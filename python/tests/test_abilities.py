"""What bisat.Solver offers beyond clauses and queries."""

import gc
import random
import re
import weakref

import pytest
from pysat.examples.genhard import PHP
from pysat.solvers import Glucose4
from test_solver import PRESETS, random_literals

import bisat


def test_pysats_arguments_are_taken_by_position_and_by_name():
    assert not bisat.Solver([[1], [-1]], True, False, False, False).solve()
    solver = bisat.Solver(name="g3", bootstrap_with=[[1]], incr=1, warm_start=True)
    assert solver.solve()
    assert (solver.time(), solver.time_accum(), solver.get_proof()) == (0, 0, None)


def test_a_subclass_chooses_its_own_arguments():
    class Counting(bisat.Solver):
        def __init__(self, label, *, units):
            super().__init__([[unit] for unit in units])
            self.label, self.queries = label, 0

        def solve(self, assumptions=None):
            self.queries += 1
            return super().solve(assumptions)

    with Counting("mine", units=[1, -2]) as solver:
        assert solver.solve()
        assert (solver.label, solver.queries, solver.get_model()) == ("mine", 1, [1, -2])


def test_the_timer_adds_up_the_queries():
    solver = bisat.Solver([[-99, *clause] for clause in PHP(5)], use_timer=True)
    solver.solve([99])
    first = solver.time()
    solver.solve()
    assert solver.time_accum() == first + solver.time() > first > 0


@pytest.mark.parametrize("make", [bisat.Solver, Glucose4])
def test_a_check_of_consistency_keeps_the_last_answer(make):
    solver = make([[-1, -2]])
    assert solver.solve()
    assert solver.add_clause([3, 4], no_return=False) is True
    assert solver.get_status() is True
    assert not solver.solve([1, 2])
    assert solver.append_formula([[-1], [5]], no_return=False) is True
    assert (solver.get_status(), sorted(solver.get_core())) == (False, [1, 2])


def test_a_check_of_consistency_is_no_query():
    solver = bisat.Solver(PHP(3))
    assert solver.add_clause([1], no_return=False) is True
    assert solver.accum_stats()["queries"] == 0


def test_the_model_can_be_read_during_an_enumeration():
    solver = bisat.Solver([[1, 2]])
    assert [solver.get_model() == model for model in solver.enum_models()] == [True] * 3
    assert solver.get_model() is None


def test_a_clause_ends_the_model():
    solver = bisat.Solver([[1, 2]])
    assert solver.solve()
    solver.add_clause([3])
    assert solver.get_model() is None


@pytest.mark.parametrize("preset", PRESETS)
def test_propagation_finds_what_glucose_finds(preset):
    conflicts = 0
    for seed in range(40):
        rng = random.Random(seed)
        clauses = [random_literals(rng, 20, rng.randint(2, 3)) for _ in range(35)]
        ours, theirs = bisat.Solver(clauses, config=preset), Glucose4(clauses)
        assumptions = random_literals(rng, 20, 3)
        (status, implied), expected = ours.propagate(assumptions), theirs.propagate(assumptions)
        assert status is expected[0]
        assert not status or sorted(implied) == sorted(expected[1])
        conflicts += not status
    assert 5 < conflicts < 35


@pytest.mark.parametrize("make", [bisat.Solver, Glucose4])
def test_propagation_leaves_out_fixed_literals_and_keeps_the_model(make):
    solver = make([[1], [-1, 4], [-2, 3]])
    assert solver.solve([-2, -3])
    assert solver.propagate(assumptions=[1, 2], phase_saving=2) == (True, [2, 3])
    assert solver.get_model() == [1, -2, -3, 4]


def test_frozen_variables_stay_and_fixed_ones_are_known():
    def eliminated(thawed):
        solver = bisat.Solver(PHP(3), config="base")
        solver.freeze(range(1, 13))
        solver.thaw(thawed)
        assert solver.is_frozen(-1) is not bool(thawed)
        assert not solver.solve()
        return solver.accum_stats()["eliminated"]

    assert eliminated([]) == 0 < eliminated(range(1, 13))
    solver = bisat.Solver([[1, 2]])
    assert not solver.solve([-1, -2])
    solver.add_clause([-3])
    assert [solver.fixed(lit) for lit in (3, -3, 1)] == [False, True, None]
    assert solver.get_core() == [-2, -1]


def test_a_value_is_flipped_where_the_model_allows_it():
    solver = bisat.Solver([[1, 2, 3]])
    solver.set_phases([1, 2])
    assert solver.solve([-3])
    assert [solver.flip(lit) for lit in (1, 2, 3)] == [True, False, False]
    assert solver.get_model() == [-1, 2, -3]


def test_a_phase_can_be_taken_back():
    solver = bisat.Solver([[1, 2]], config="vanilla")
    solver.set_phases([1, 2])
    solver.unset_phases([1])
    assert solver.solve([-1])
    assert solver.solve()
    assert solver.get_model() == [-1, 2]


def test_a_kept_proof_refutes_the_formula_by_propagation():
    solver = bisat.Solver(PHP(4), with_proof=True, config="vanilla")
    assert not solver.solve()
    lines = [line.split() for line in solver.get_proof()]
    lemmas = [[int(word) for word in words[:-1]] for words in lines if words[0] != "d"]
    assert lemmas.pop() == []
    checker = Glucose4(PHP(4))
    for lemma in lemmas:
        assert not checker.propagate([-lit for lit in lemma])[0]
        checker.add_clause(lemma)
    assert not checker.propagate()[0]


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        ({}, rb"\n0\n"),
        ({"binary_proof": True}, rb"a\0"),
        ({"proof_format": "lrat"}, rb"\n\d+ 0( \d+)+ 0\n"),
        ({"proof_format": "lrat", "binary_proof": True}, rb"a[^\0]+\0[^\0]+\0"),
        ({"proof_format": "idrup"}, rb"s UNSATISFIABLE\nu 0\n"),
    ],
)
def test_a_proof_goes_to_a_file(tmp_path, options, ending):
    with bisat.Solver(PHP(3), config="vanilla", proof_file=tmp_path / "p", **options) as solver:
        assert not solver.solve()
    assert re.search(ending + rb"\Z", (tmp_path / "p").read_bytes())


def test_a_limit_on_the_variables_lets_a_proof_define_new_ones():
    formula = PHP(10)
    solver = bisat.Solver(formula, with_proof=True)
    solver.limit_variables()
    assert not solver.solve()
    words = {word for line in solver.get_proof() for word in line.split()}
    assert str(formula.nv + 1) in words

    solver = bisat.Solver([[1]])
    solver.limit_variables(2)
    assert solver.solve([2])
    with pytest.raises(RuntimeError, match="3"):
        solver.solve([3])


def test_a_proof_that_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        bisat.Solver(proof_file=tmp_path / "missing" / "p")
    for options in [
        {"proof_format": "frat"},
        {"proof_format": "idrup", "binary_proof": True},
        {"binary_proof": True},
        {"proof_file": tmp_path / "p"},
    ]:
        with pytest.raises(ValueError, match="proof|binary"):
            bisat.Solver(with_proof=True, **options)


def test_callbacks_see_learnt_clauses_and_stop_the_query():
    solver, learnt = bisat.Solver(PHP(6), config="vanilla"), []
    solver.set_learn(12, learnt.append)
    solver.set_terminate(lambda: len(learnt) >= 5)
    assert solver.solve_limited() is None
    assert 5 <= len(learnt) < 50
    assert all(0 < len(clause) <= 12 for clause in learnt)
    solver.set_terminate(None)
    assert solver.solve() is False


@pytest.mark.parametrize(("method", "arguments"), [("set_terminate", []), ("set_learn", [99])])
def test_an_exception_in_a_callback_reaches_the_caller(method, arguments):
    solver = bisat.Solver(PHP(6), config="vanilla")
    getattr(solver, method)(*arguments, lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solver.solve()
    with pytest.raises(TypeError, match="not callable"):
        getattr(solver, method)(*arguments, 7)
    getattr(solver, method)(*arguments, None)
    assert solver.solve() is False


def test_a_solver_that_its_callback_refers_to_is_freed():
    class Stopping(bisat.Solver):
        def should_stop(self):
            return True

    solver = Stopping()
    solver.set_terminate(solver.should_stop)
    fields = weakref.ref(vars(solver).setdefault("marker", set()))
    del solver
    gc.collect()
    assert fields() is None
