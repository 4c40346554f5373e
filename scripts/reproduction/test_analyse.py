"""Needs `bisat` on the PATH."""

import shutil
import subprocess
import sys
import tomllib
from math import inf
from pathlib import Path

import pytest

import claims
import noise
import samples
import thresholds
from analyse import SOLVERS
from runs import Run

HERE = Path(__file__).parent
PROJECT = HERE.parent.parent


def run(solved, **row):
    return Run({name: str(value) for name, value in row.items()}, list(range(1, solved + 1)))


def circuit(measure, al, base, comb, choice="al"):
    notes = {"strategy.measure": measure, "strategy.choice": choice}
    return {"al": run(al), "base": run(base), "comb": run(comb), "dyn": run(al, **notes)}


def command(*arguments):
    return subprocess.run(arguments, capture_output=True, text=True)


def test_a_hard_circuit_times_out_in_the_search_while_it_advances():
    def is_hard(solved=8, **changes):
        row = {"status": "timeout", "conflicts": 10_000, "seconds": 10} | changes
        return samples.is_hard_but_advancing(run(solved, **row))

    assert is_hard()
    assert not is_hard(status="done")
    assert not is_hard(conflicts=9_999)
    assert not is_hard(solved=5)
    assert not is_hard(solved=51)


def test_a_sample_is_spread_over_the_list():
    assert samples.evenly_spaced(list("abcdef"), 2) == ["b", "e"]
    assert samples.evenly_spaced(list("ab"), 12) == ["a", "b"]


def test_no_family_is_in_both_halves():
    names = ["6s0", "6s12r", "6s4", "bob2", "bobcount", "intel001"]
    assert samples.halves(names) == (names[:3], names[3:])


def test_the_fit_separates_the_winners_and_switches_least():
    circuits = [circuit(3, 9, 1, 1), circuit(70, 1, 9, 1), circuit(700, 1, 1, 9)]
    assert thresholds.fit(circuits, thresholds.selfsumptions) == (50, 500)
    assert thresholds.fit(circuits[:1], thresholds.selfsumptions) == (inf, inf)


def test_thresholds_are_judged_on_the_families_that_they_have_not_seen():
    runs = {"aaa": circuit(70, 1, 9, 1), "bbb": circuit(70, 5, 2, 1)}
    _, first, second, *_ = thresholds.cross_validate(runs)
    assert first == ["selfsumptions", 1, 50, inf, 8, -3, 0, 0]
    assert second == ["selfsumptions", 2, inf, inf, 0, 0, 0, 8]


def test_an_undecided_run_has_chosen_al():
    runs = {
        "a": circuit(900, 9, 1, 1, "undecided"),
        "b": circuit(900, 1, 3, 3, "base"),
        "c": circuit(0, 4, 4, 4),
    }
    assert list(claims.choices(runs, [1, 3]))[1:] == [[1, 2, 1, 2, 1, 1, 1], [3, 1, 0, 1, 1, 0, 0]]


def test_a_longer_repeat_is_cut_to_the_same_time():
    first = {"a": {"al": run(6)}, "b": {"al": run(1)}}
    _, row = noise.of_the_seed(first, {"a": {"al": run(30)}}, ["al"], 10)
    assert row == ["al", 1, 6, 10, 1, 4, 2.8]


def test_a_real_result_folder_is_analysed(tmp_path):
    shutil.copy(PROJECT / "examples/circuits/elevator.aag", tmp_path)
    solvers = "".join(f'[[solver]]\nname = "{name}"\n' for name in SOLVERS)
    file, folder = tmp_path / "e.toml", tmp_path / "out"
    file.write_text(f'[benchmarks]\nfiles = ["*.aag"]\n[limits]\nseconds = 600\n{solvers}')
    assert command("bisat", "experiment", "run", file, "--out", folder).returncode == 0
    printed = command(sys.executable, HERE / "analyse.py", folder).stdout
    assert "| al as dyn | 1 | 14 | 14 | 0 | 0 | 0.0 |" in printed


def test_a_folder_without_results_is_named(tmp_path):
    outcome = command(sys.executable, HERE / "analyse.py", tmp_path)
    assert outcome.returncode == 1
    assert outcome.stderr.startswith(f"error: {tmp_path / 'results.csv'}: ")


@pytest.mark.parametrize(
    ("name", "runs"),
    [
        ("all", 6),
        ("long", 72),
        ("noise", 120),
        ("thresholds", 64),
        ("techniques", 341),
        ("limits", 77),
    ],
)
def test_the_experiments_are_valid(tmp_path, name, runs):
    shutil.copytree(PROJECT / "configs/experiments/reproduction", tmp_path / "files")
    (tmp_path / "hwmcc17").mkdir()
    file = tmp_path / f"files/{name}.toml"
    for pattern in tomllib.loads(file.read_text())["benchmarks"]["files"]:
        (file.parent / pattern.replace("*", "toggle")).write_text("aig 1 0 1 1 0\n3\n2\n")
    outcome = command("bisat", "experiment", "run", file, "--out", tmp_path / "out", "--dry-run")
    assert f"{runs} of {runs} runs" in outcome.stdout + outcome.stderr
