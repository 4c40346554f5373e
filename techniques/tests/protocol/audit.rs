//! Plugins that lie, and are caught.

use bisat_core::{ClauseOwner, Error, Round};

use crate::lab::{Lab, Named};

const CLAUSES: [&[i32]; 4] = [&[1, 2, 3], &[4, 2, 3], &[-3, 5], &[3, -5, 6]];

#[track_caller]
fn assert_caught(lab: &mut Lab, clause: &str) {
    let Err(Error::Audit(fault)) = lab.try_solve(&[-1]) else { panic!("not caught") };
    assert!(fault.contains("plugin `script`") && fault.contains(clause), "{fault}");
    assert!(matches!(lab.solver.solve(&[]), Err(Error::Audit(_))), "it must not answer again");
}

#[track_caller]
fn lie(step: impl FnOnce(&mut Round) + 'static, clause: &str) {
    assert_caught(Lab::new(&CLAUSES).first(step), clause);
}

#[test]
fn a_clause_that_needs_the_trail_is_not_derived() {
    lie(|round| _ = round.learn(&[2, 3]), "[2, 3]");
}

#[test]
fn a_clause_is_not_retired_below_the_level_it_needs() {
    lie(|round| round.retire_by(&[4, 2, 3], &[&[1, 2, 3]], 0), "[4, 2, 3]");
}

#[test]
fn a_clause_is_not_retired_without_its_witness() {
    lie(|round| round.retire_by(&[4, 2, 3], &[], 1), "[4, 2, 3]");
}

#[test]
fn a_clause_is_not_its_own_witness_even_without_the_audit() {
    let mut lab = Lab::with("", &[("audit", "false")], &CLAUSES);
    assert_caught(lab.first(|round| round.retire_by(&[-3, 5], &[&[-3, 5]], 0)), "[-3, 5]");
}

#[test]
fn a_definition_must_leave_no_choice() {
    let step = |round: &mut Round| {
        let definition = [&[-3, 5][..], &[3, -5, 6]].map(|names| round.find(names).unwrap());
        round.eliminate(round.lit(5).var(), &definition);
    };
    lie(step, "[-3, 5]");
}

#[test]
fn a_variable_with_resolvents_is_not_set_aside() {
    assert_caught(
        Lab::new(&CLAUSES).screening(|arrivals| arrivals.set_aside(3, &[0, 1, 2, 3])),
        "[-3, 5]",
    );
}

#[test]
fn a_probe_before_propagation_is_refused() {
    let mut lab = Lab::new(&[&[1, 2, 3], &[1, 2, -3], &[-2, 4], &[4, 5]]);
    let step = |round: &mut Round| {
        round.learn(&[1, 2]);
        round.probe(round.lit(5));
    };
    assert_caught(lab.first(step), "probed 5");
}

#[test]
#[should_panic = "a plugin kept a clause past its round"]
fn a_clause_from_before_a_collection_cannot_damage_the_arena() {
    let mut lab = Lab::new(&[&[1, 2], &[1, -2]]);
    (0..200).for_each(|_| lab.add(&[1, 10, 11]));
    lab.add(&[3, 4, 5]);
    let (keep, kept) = std::sync::mpsc::channel();
    lab.first(move |round| {
        keep.send(round.find(&[3, 4, 5]).unwrap()).unwrap();
        round.settle(1);
    })
    .sat(&[]);
    lab.first(move |round| round.set_tried(kept.recv().unwrap(), true)).sat(&[]);
}
