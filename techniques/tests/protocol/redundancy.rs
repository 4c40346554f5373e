//! `blocked` and `factor`, and what the user sees of witnesses and new variables.

use bisat_core::{Error, ProofFormat};

use crate::lab::Lab;
use crate::techniques::lab_of;

fn at_most_one(count: i32) -> Vec<Vec<i32>> {
    (1..=count).flat_map(|a| (1..a).map(move |b| vec![-a, -b])).collect()
}

/// Only variable 1 may be a witness.
fn blocking(clauses: &[&[i32]]) -> Lab {
    let mut lab = Lab::with("blocked", &[], clauses);
    (2..=5).for_each(|var| lab.solver.freeze(var));
    lab
}

#[test]
fn a_blocked_clause_returns_for_a_clause_that_its_witness_could_harm() {
    let mut lab = blocking(&[&[1, 2, 3], &[-1, -2, 4]]);
    lab.sat(&[]);
    assert_eq!(lab.solver.statistics().witnessed, 2);
    lab.sat(&[-2, -3]);
    lab.add(&[-1, 5]);
    lab.unsat(&[-2, -3, -5]);
    lab.agrees_with_input(5);
}

#[test]
fn a_clause_that_is_blocked_under_the_trail_returns_on_backtracking() {
    let mut lab = blocking(&[&[1, 2, 3], &[-1, 4, 5]]);
    lab.sat(&[]);
    assert_eq!(lab.solver.statistics().witnessed, 0);
    lab.sat(&[4]);
    assert!(lab.solver.statistics().witnessed > 0);
    lab.unsat(&[-2, -3, -4, -5]);
}

#[test]
fn a_new_variable_never_meets_one_of_the_user() {
    const FIRST: i32 = 1 << 30;
    let mut lab = lab_of("factor", &[], &at_most_one(8));
    lab.sat(&[FIRST]);
    assert!(lab.solver.statistics().defined > 0);
    for (var, other) in [9, FIRST, FIRST + 1, FIRST + 2].into_iter().flat_map(|v| [(v, 1), (v, 8)])
    {
        lab.sat(&[var, other]);
        lab.sat(&[-var, other]);
    }
    assert_eq!(lab.solver.statistics().variables, 12);
    lab.agrees_with_input(8);
}

#[test]
fn factor_needs_a_proof_that_can_number_its_variables() {
    let cases = [(ProofFormat::Drat, true), (ProofFormat::Drat, false), (ProofFormat::Idrup, true)];
    for (case, (format, is_limited)) in cases.into_iter().enumerate() {
        let mut lab = lab_of("factor", &[], &[]);
        lab.solver.set_proof(format, Box::new(std::io::sink())).unwrap();
        if is_limited {
            lab.solver.limit_variables(8);
            let refusal = lab.solver.add_clause(&[9]);
            assert!(matches!(refusal, Err(Error::BeyondLimit { variable: 9, limit: 8 })));
        }
        at_most_one(8).iter().for_each(|clause| lab.add(clause));
        lab.sat(&[]);
        let run = lab.solver.statistics();
        assert_eq!((run.defined > 0, run.plugins[1].stood_down), (case == 0, case > 0));
    }
}
