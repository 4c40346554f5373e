"""PySAT's own programs, on bisat and on Glucose. They are imported before bisat is registered."""

import random
import subprocess
import sys
import threading

import pytest
from pysat.examples.fm import FM
from pysat.examples.genhard import PHP
from pysat.examples.hitman import Hitman
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.mcsls import MCSls
from pysat.examples.models import enumerate_models
from pysat.examples.musx import MUSX
from pysat.examples.optux import OptUx
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus
from pysat.solvers import NoSuchSolverError, Solver
from test_solver import CROWDED, random_literals

import bisat

NAMES = ["bisat", "bisat-stress"]
SEEDS = range(12)

bisat.register_with_pysat()
bisat.register_with_pysat("bisat-stress", config="stress")


def problem(seed, heaviest=1, variables=16, soft=40):
    """The hard clauses have a model, and the soft ones next to never share one."""
    rng, formula = random.Random(seed), WCNF()
    planted = set(random_literals(rng, variables, variables))
    while len(formula.hard) < 2 * variables:
        if planted & set(clause := random_literals(rng, variables, rng.randint(2, 3))):
            formula.append(clause)
    for _ in range(soft):
        clause = random_literals(rng, variables, rng.randint(1, 2))
        formula.append(clause, weight=rng.randint(1, heaviest))
    return formula


def cost_of(model, formula):
    true = set(model)
    assert all(true & set(clause) for clause in formula.hard)
    soft = zip(formula.soft, formula.wght, strict=True)
    return sum(weight for clause, weight in soft if not true & set(clause))


def optimum(formula):
    with RC2(formula.copy(), solver="g4") as rc2:
        rc2.compute()
        assert rc2.cost > 0
        return rc2.cost


def sorted_sets(sets):
    return sorted(map(sorted, sets))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", [RC2, RC2Stratified])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"adapt": True},
        {"exhaust": True},
        {"minz": True},
        {"incr": True},
        {"trim": 3},
        {"process": 1},
        {"adapt": True, "exhaust": True, "minz": True, "incr": True, "trim": 3},
    ],
    ids="+".join,
)
def test_rc2_finds_the_optimum(name, kind, options):
    for seed in SEEDS:
        formula = problem(seed, heaviest=9)
        with kind(formula.copy(), solver=name, **options) as rc2:
            assert cost_of(rc2.compute(), formula) == rc2.cost == optimum(formula)
            assert rc2.oracle_time() > 0


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("block", [-1, 0, 1])
def test_rc2_enumerates_in_the_order_of_cost(name, block):
    def costs(solver, seed):
        with RC2(problem(seed, 5, variables=7, soft=8), solver=solver) as rc2:
            return [rc2.cost for _ in rc2.enumerate(block=block)]

    for seed in SEEDS:
        assert costs(name, seed) == costs("g4", seed)


def test_rc2_tells_when_the_hard_clauses_have_no_model():
    formula = problem(0)
    formula.extend(PHP(3).clauses)
    assert RC2(formula, solver="bisat", adapt=True, minz=True).compute() is None


@pytest.mark.parametrize("name", NAMES)
def test_fm_and_lsu_find_the_optimum(name):
    for seed in SEEDS:
        formula = problem(seed, heaviest=3, soft=25)
        with FM(formula.copy(), solver=name, verbose=0) as fm:
            assert fm.compute()
            assert cost_of(fm.model, formula) == fm.cost == optimum(formula)
        formula = problem(seed)
        with LSU(formula.copy(), solver=name) as lsu:
            assert lsu.solve()
            assert lsu.found_optimum()
            assert cost_of(lsu.get_model(), formula) == lsu.cost == optimum(formula)


def test_lsu_and_rc2_can_be_interrupted():
    # The default preset would count the pigeons.
    bisat.register_with_pysat("bisat-vanilla", config="vanilla")
    formula = WCNF()
    formula.extend([-CROWDED, *clause] for clause in PHP(16))
    formula.append([CROWDED], weight=1)
    with LSU(formula.copy(), solver="bisat-vanilla", expect_interrupt=True) as lsu:
        threading.Timer(0.05, lsu.interrupt).start()
        lsu.solve()
        assert not lsu.found_optimum()
    with RC2(formula, solver="bisat-vanilla") as rc2:
        threading.Timer(0.05, rc2.interrupt).start()
        assert rc2.compute(expect_interrupt=True) is None
        assert rc2.oracle.get_status() is None


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", [LBX, MCSls])
@pytest.mark.parametrize("use_cld", [False, True])
def test_the_same_correction_sets_are_enumerated(name, kind, use_cld):
    def correction_sets(solver, seed):
        found = []
        with kind(problem(seed, soft=20), use_cld=use_cld, solver_name=solver) as program:
            for mcs in program.enumerate():
                program.block(mcs)
                found.append(mcs)
        return sorted_sets(found)

    for seed in SEEDS:
        assert correction_sets(name, seed) == correction_sets("g4", seed) != []


@pytest.mark.parametrize("name", NAMES)
def test_musx_and_optux_find_minimal_unsatisfiable_sets(name):
    def has_model(formula, numbers):
        clauses = formula.hard + [formula.soft[number - 1] for number in numbers]
        return Solver("g4", clauses).solve()

    for seed in SEEDS:
        formula = problem(seed, soft=25)
        with MUSX(formula.copy(), solver=name, verbosity=0) as musx:
            mus = set(musx.compute())
        assert not has_model(formula, mus)
        assert all(has_model(formula, mus - {number}) for number in mus)
        smallest = [OptUx(formula.copy(), solver=it).compute() for it in (name, "g4")]
        assert len(smallest[0]) == len(smallest[1]) <= len(mus)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("htype", ["sorted", "rc2", "maxsat", "lbx", "mcs", "mcsls", "sat"])
def test_hitman_enumerates_the_minimal_hitting_sets(name, htype):
    def hitting_sets(solver, htype, sets):
        with Hitman(sets[:5], solver=solver, htype=htype) as hitman:
            assert hitman.get()
            for more in sets[5:]:
                hitman.hit(more)
            return sorted_sets(hitman.enumerate())

    for seed in SEEDS:
        rng = random.Random(seed)
        sets = [rng.sample("abcdefghijkl", rng.randint(2, 4)) for _ in range(9)]
        assert hitting_sets(name, htype, sets) == hitting_sets("g4", "sorted", sets)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("warm", [False, True])
def test_models_prints_the_same_models(name, warm, capsys):
    def printed(solver):
        formula = CNFPlus()
        formula.extend(problem(1, variables=12).hard)
        enumerate_models(formula, -1, solver, warm)
        return sorted(line for line in capsys.readouterr().out.splitlines() if line[0] == "v")

    assert printed(name) == printed("g4") != []


def test_a_projection_has_pysats_meaning():
    def models(name):
        with Solver(name, problem(1, variables=12).hard) as solver:
            return sorted(solver.enum_models([], [9, 2, 11])), solver.solve()

    assert models("bisat") == models("g4")
    with pytest.raises(ValueError, match="projection"), Solver("bisat", [[1, 2]]) as solver:
        next(solver.enum_models([], [3]))


def test_a_program_can_be_imported_after_the_call():
    program = """
import sys, bisat
assert "pysat" not in sys.modules
bisat.register_with_pysat()
bisat.register_with_pysat()
from pysat.examples.hitman import Hitman
hitman = Hitman([[1, 2], [2, 3], [2]], solver="bisat", htype="sat")
assert hitman.get() == [2] and isinstance(hitman.oracle.solver, bisat.Solver)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_cores_are_minimized_unless_that_is_turned_off():
    def core(**options):
        with Solver("bisat", [[-1, 4], [-2, 4], [-2, -4, 5], [-3, -5]], **options) as solver:
            assert not solver.solve([1, 2, 3])
            return solver.get_core()

    assert (core(), core(settings={"search.core_effort": 0})) == ([2, 3], [1, 2, 3])


def test_a_core_that_is_assumed_again_is_never_lost():
    with Solver("bisat", [[-1, -2]]) as solver:
        assert not solver.solve([1, 2])
        core = solver.get_core()
        solver.append_formula([[3], [-3]])
        assert (solver.solve_limited(core), solver.get_core()) == (False, [1, 2])
        assert (solver.solve([2]), solver.get_core()) == (False, None)


def test_a_budget_holds_until_it_is_changed():
    with Solver(name="BISAT", bootstrap_with=PHP(7), settings={"strategy": "none"}) as solver:
        solver.conf_budget(20)
        assert [solver.solve_limited() for _ in range(3)] == [None] * 3
        assert 60 <= solver.accum_stats()["conflicts"] < 70
        solver.conf_budget(-1)
        assert solver.solve_limited() is False


@pytest.mark.parametrize("name", ["bisat", "g4"])
def test_an_answer_outlasts_clauses_and_propagation(name):
    with Solver(name, [[1], [-1, -2]]) as solver:
        assert solver.solve()
        solver.add_clause([3, 4])
        assert solver.get_model() == [1, -2]
        assert solver.add_clause([-3, 5], no_return=False) is True
        assert solver.propagate([3]) == (True, [3, 5])
        assert (solver.get_status(), solver.get_model()) == (True, [1, -2])
        assert not solver.solve([-3, -4])
        assert solver.get_model() is None


def test_mistakes_are_reported_as_for_other_solvers():
    with pytest.raises(NoSuchSolverError):
        Solver(name="bisat2")
    with pytest.raises(TypeError):
        Solver(name="bisat", colour="red")
    with pytest.raises(NotImplementedError):
        Solver(name="bisat").add_atmost([1, 2], 1)
    with pytest.raises(NotImplementedError):
        Solver(name="g4").observe(1)
    with pytest.raises(ValueError, match="the presets are"):
        bisat.register_with_pysat("other", config="dny")
