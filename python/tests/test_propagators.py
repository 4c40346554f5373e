"""User propagators, with the protocol of PySAT."""

import gc
import itertools
import math
import random
import weakref

import pytest
from pysat.engines import BooleanEngine, Propagator
from pysat.solvers import Solver as PysatSolver
from test_solver import random_literals

import bisat

PRESETS = ["default", "vanilla", "base", "al", "comb", "dyn", "stress", "count", "global"]
VARIABLES = 9
ROWS = [
    {sign * var for var, sign in enumerate(signs, 1)}
    for signs in itertools.product([1, -1], repeat=VARIABLES)
]


def random_constraint(rng):
    """For a `BooleanEngine`, and as a test of a set of literals."""
    lits = random_literals(rng, VARIABLES, rng.randint(3, 6))
    if rng.random() < 0.3:
        lits, odd = [abs(lit) for lit in lits], rng.randint(0, 1)
        return ("parity", (lits, odd)), lambda row: len(row & set(lits)) % 2 == odd
    heaviest = rng.choice([1, 4])
    weights = {lit: rng.randint(1, heaviest) for lit in lits}
    bound = math.ceil(sum(weights.values()) / 2)
    return (
        ("linear", (lits, bound, weights)),
        lambda row: sum(weights.get(lit, 0) for lit in row) <= bound,
    )


def check_boolean_engine(make_solver, seeds):
    answers = []
    for seed in seeds:
        rng = random.Random(seed)
        constraints, tests = zip(*(random_constraint(rng) for _ in range(6)), strict=True)
        rows = [row for row in ROWS if all(test(row) for test in tests)]
        engine = BooleanEngine(constraints, adaptive=seed % 2 == 0)
        with make_solver() as solver:
            solver.connect_propagator(engine)
            engine.setup_observe(solver)
            solver.add_clause([VARIABLES, -VARIABLES])
            for _ in range(12):
                solver.add_clause(clause := random_literals(rng, VARIABLES, 3))
                rows = [row for row in rows if row & set(clause)]
                assumptions = random_literals(rng, VARIABLES, rng.randint(0, 4))
                answers.append(solver.solve(assumptions))
                if answers[-1]:
                    assert set(assumptions) <= set(solver.get_model()) in rows, seed
                else:
                    core = set(solver.get_core() or [])
                    assert core <= set(assumptions), seed
                    assert not any(core <= row for row in rows), seed
    assert min(answers.count(True), answers.count(False)) > len(seeds)


@pytest.mark.parametrize("preset", PRESETS)
def test_boolean_engine_of_pysat(preset):
    check_boolean_engine(lambda: bisat.Solver(config=preset, settings={"audit": True}), range(25))


def test_boolean_engine_on_the_solver_that_pysat_makes():
    bisat.register_with_pysat()
    check_boolean_engine(lambda: PysatSolver(name="bisat"), range(25))


class Diary(Propagator):
    """Decides the variables from 1 to 3, and notes what it is told."""

    def __init__(self, solver):
        self.solver, self.notes, self.levels = solver, [], [[]]
        solver.connect_propagator(self)
        for var in 1, 2, 3:
            solver.observe(var)

    def read(self):
        notes, self.notes = self.notes, []
        return " ".join(notes)

    def on_assignment(self, lit, fixed=False):
        self.levels[-1].append(abs(lit))
        self.notes.append(f"{lit}{'.' * fixed}{'!' * self.solver.is_decision(lit)}")

    def on_new_level(self):
        self.levels.append([])
        self.notes.append("|")

    def on_backtrack(self, to):
        del self.levels[to + 1 :]
        self.notes.append(f"<{to}")

    def decide(self):
        return min({1, 2, 3}.difference(*self.levels), default=0)

    def check_model(self, model):
        self.notes.append(str(model))
        return True


def test_notices_and_the_choice_of_variables():
    solver = bisat.Solver([[-3], [-1, -2]])
    diary = Diary(solver)
    assert solver.solve()
    assert diary.read() == "-3. | 1! -2 [1, -2, -3]"
    solver.ignore(2)
    diary.decide = lambda: 0
    assert solver.solve([2])
    assert diary.read() == "<0 | -1 [-1, -3]"
    solver.reset_observed()
    assert solver.solve([2])
    assert diary.read() == "<0 | []"
    solver.disconnect_propagator()
    assert solver.get_model() == [-1, 2, -3]
    assert solver.solve()
    assert diary.read() == ""


def test_a_disabled_propagator_hears_only_of_level_0_and_of_models():
    solver = bisat.Solver([[-3], [-1, -2], [2, 1, 4]])
    diary = Diary(solver)
    solver.disable_propagator()
    assert not solver.propagator_active()
    assert solver.solve([-4, 2])
    assert diary.read() == "-3. [-1, 2, -3]"
    solver.enable_propagator()
    assert not solver.propagator_active()
    assert solver.solve([-4])
    assert solver.propagator_active()
    assert diary.read() == "| | 1! -2 [1, -2, -3]"


def test_a_callback_can_observe_and_backtrack():
    class Restless(Diary):
        def check_model(self, model):
            if len(model) == 3:
                self.solver.observe(7)
                self.solver.force_backtrack(1)
            return super().check_model(model)

    solver = bisat.Solver()
    diary = Restless(solver)
    assert solver.solve()
    assert diary.read() == "| 1! | 2! | 3! [1, 2, 3] <1 | 2! | 3! | -7! [1, 2, 3, -7]"
    assert len(solver.get_model()) == 7
    with pytest.raises(RuntimeError, match="only a propagator's callback"):
        solver.force_backtrack(0)


def test_a_propagator_may_repeat_itself():
    solver = bisat.Solver()
    diary = Diary(solver)
    diary.propagate, diary.provide_reason = lambda: [-1, -2], lambda lit: [lit]
    assert solver.solve()
    assert diary.read() == "-1. -2. | 3! [-1, -2, 3]"


def test_the_empty_clause_needs_has_clause():
    solver = bisat.Solver()
    diary = Diary(solver)
    diary.add_clause = list
    assert solver.solve()
    diary.has_clause = lambda: True
    solver.connect_propagator(diary)
    assert not solver.solve()


ALWAYS_CALLED = "on_assignment", "on_new_level", "propagate", "add_clause", "decide", "check_model"


def planted(*_):
    raise KeyError("planted")


@pytest.mark.parametrize(
    ("methods", "error", "cause"),
    [
        *(({name: planted}, KeyError, "planted") for name in ALWAYS_CALLED),
        ({"propagate": lambda: [1], "provide_reason": planted}, KeyError, "planted"),
        ({"propagate": lambda: [1]}, RuntimeError, "as the reason of 1, but that clause lacks"),
        ({"propagate": lambda: [4]}, RuntimeError, "4, which is not an observed literal"),
        ({"propagate": lambda: 1}, TypeError, "not iterable"),
        ({"decide": lambda: "1"}, ValueError, "'1' is not a literal"),
        ({"add_clause": lambda: [1, 0]}, ValueError, "0 is not a literal"),
        ({"has_clause": lambda: True}, TypeError, "not iterable"),
        ({"check_model": lambda _: None}, RuntimeError, "rejected a model, and gave no clause"),
    ],
)
def test_misuse_raises_until_the_propagator_is_disconnected(methods, error, cause):
    solver = bisat.Solver([[1, 4]])
    type("Faulty", (Diary,), {name: staticmethod(it) for name, it in methods.items()})(solver)
    with pytest.raises(error, match=cause):
        solver.solve()
    with pytest.raises(RuntimeError, match="the propagator has failed"):
        solver.solve()
    assert solver.get_model() is None
    solver.disconnect_propagator()
    assert solver.solve([-1])
    assert not solver.solve([-1, -4])


def test_what_cannot_be_done_with_or_without_a_propagator():
    solver = bisat.Solver([[1, 2]])
    with pytest.raises(RuntimeError, match="no propagator is connected"):
        solver.observe(1)
    diary = Diary(solver)
    with pytest.raises(RuntimeError, match="cannot be combined with a propagator"):
        solver.count()
    diary.decide = lambda: solver.add_clause([1])
    with pytest.raises(RuntimeError, match="busy"):
        solver.solve()


def test_models_are_enumerated_under_the_propagator():
    engine = BooleanEngine([("linear", ([1, 2, 3, 4], 2))])
    with bisat.Solver([[1, 2, 3, 4]]) as solver:
        solver.connect_propagator(engine)
        engine.setup_observe(solver)
        assert len(list(solver.enum_models())) == 4 + 6


def test_a_propagator_that_holds_its_solver_is_collected():
    diary = weakref.ref(Diary(bisat.Solver()))
    gc.collect()
    assert diary() is None
