//! The check for constraints that no trace meets.

use bisat_check::bmc::{Vacuity, VacuityCheck};
use bisat_presets::{Interrupter, Limits, Solver};

use crate::random::Circuit;
use crate::{explicit, model};

/// All that a check up to `bound` reports, each with the bound at which it does.
fn reports(
    circuit: &Circuit,
    bound: usize,
    prepare: impl FnMut(&mut Solver),
) -> Vec<(usize, Vacuity)> {
    let model = model(&circuit.to_string());
    let mut check = VacuityCheck::new(&model, bound, Limits::default(), prepare);
    (0..=bound).filter_map(|bound| Some((bound, check.next_bound().unwrap()?))).collect()
}

/// Its constraint fails in step `length - 1`, when a 1 has gone through a shift register.
fn fuse(length: usize) -> Circuit {
    let latches = (0..length).map(|index| (2 * index, Some(index == 0))).collect();
    Circuit { latches, constraints: vec![2 * length + 1], ..Circuit::default() }
}

#[test]
fn random_circuits_run_out_of_traces_where_explicit_search_does() {
    let (mut late, mut never) = (0, 0);
    for seed in 0..1500 {
        let (circuit, bound) = (Circuit::random(seed), seed as usize % 8);
        let expected = explicit::dead_end(&circuit, bound);
        let found: Vec<_> =
            reports(&circuit, bound, |_| ()).iter().map(|report| report.1).collect();
        assert_eq!(found, expected.map(Vacuity::From).as_slice(), "seed {seed}:\n{circuit}");
        late += usize::from(expected > Some(0));
        never += usize::from(expected.is_none() && !circuit.constraints.is_empty());
    }
    assert!(late > 5 && never > 100, "dull circuits: {late} {never}");
}

#[test]
fn the_first_empty_step_is_named_long_before_a_distant_bound() {
    for step in 0..70 {
        let [(bound, vacuity)] = reports(&fuse(step + 1), 1000, |_| ())[..] else { panic!() };
        assert!(vacuity == Vacuity::From(step) && bound <= 4 * step, "{vacuity:?} at {bound}");
    }
}

/// A constraint wants 40 inputs to spell a word, in the first step or in all. No walk guesses it.
fn lock(is_first_step_only: bool) -> Circuit {
    let mut circuit = Circuit { inputs: 40, latches: vec![(0, Some(true))], ..Circuit::default() };
    let letters = (1..=40).map(|input| 2 * input + usize::from(input % 3 == 0));
    let word = letters.fold(1, |word, letter| circuit.and(word, letter));
    let is_wanted = if is_first_step_only { circuit.latch(0) } else { 1 };
    circuit.constraints = vec![circuit.and(is_wanted, word ^ 1) ^ 1];
    circuit
}

#[test]
fn a_solver_that_gives_up_is_reported() {
    let found = reports(&lock(false), 5, |solver| solver.interrupter().interrupt());
    assert_eq!(found, [(0, Vacuity::UndecidedFrom(0))]);
}

#[test]
fn constraints_that_are_absent_or_easy_need_no_solver() {
    for circuit in [Circuit::default(), fuse(30)] {
        assert_eq!(reports(&circuit, 20, |_| panic!("a solver was made")), []);
    }
}

#[test]
fn the_walk_goes_on_from_the_trace_of_the_solver() {
    for is_first_step_only in [false, true] {
        let (model, interrupter) =
            (model(&lock(is_first_step_only).to_string()), Interrupter::default());
        let prepare = |solver: &mut Solver| solver.set_interrupter(interrupter.clone());
        let mut check = VacuityCheck::new(&model, 50, Limits::default(), prepare);
        for _ in 0..=50 {
            assert_eq!(check.next_bound().unwrap(), None);
            interrupter.interrupt(); // any further query would be undecided
        }
    }
}
