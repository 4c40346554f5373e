//! The check for constraints that no trace meets.

use bisat_check::bmc::{Vacuity, VacuityCheck};
use bisat_presets::{Limits, Solver};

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

#[test]
fn a_solver_that_gives_up_is_reported() {
    let found = reports(&fuse(9), 5, |solver| solver.interrupter().interrupt());
    assert_eq!(found, [(0, Vacuity::UndecidedFrom(0))]);
}

#[test]
fn a_model_without_constraints_needs_no_solver() {
    let mut solvers = 0;
    let found = reports(&Circuit { constraints: vec![], ..fuse(3) }, 20, |_| solvers += 1);
    assert_eq!((found, solvers), (vec![], 0));
}
