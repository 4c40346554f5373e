//! The rules of `push`, `pop` and `constrain`. The conformance check has their answers at random.

use std::io;

use bisat_presets::{Answer, Error, ProofFormat};

use crate::pigeons::configured;

#[test]
fn a_pop_without_a_push_is_an_error_and_changes_nothing() {
    let mut solver = configured("default", &[]);
    solver.push().unwrap();
    solver.pop().unwrap();
    solver.add_clause(&[1]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert!(matches!(solver.pop(), Err(Error::NoScope)));
    assert_eq!((solver.scopes(), solver.value(1)), (0, Some(true)));
    assert_eq!(solver.solve(&[-1]).unwrap(), Answer::Unsatisfiable);
}

#[test]
fn drat_refuses_scopes_and_constraints_whichever_comes_first() {
    for format in [ProofFormat::Drat, ProofFormat::BinaryDrat] {
        let mut solver = configured("default", &[]);
        solver.set_proof(format, Box::new(io::sink())).unwrap();
        assert!(matches!(solver.push(), Err(Error::ScopeInDrat)));
        assert!(matches!(solver.constrain(&[]), Err(Error::ScopeInDrat)));
        assert_eq!((solver.scopes(), solver.solve(&[]).unwrap()), (0, Answer::Satisfiable));

        let [mut pushed, mut constrained] = [(); 2].map(|()| configured("default", &[]));
        pushed.push().unwrap();
        constrained.constrain(&[1]).unwrap();
        for mut solver in [pushed, constrained] {
            let refusal = solver.set_proof(format, Box::new(io::sink()));
            assert!(matches!(refusal, Err(Error::ScopeInDrat)));
        }
    }
}

#[test]
fn scopes_nest_deeply_and_an_empty_clause_goes_with_its_scope() {
    const DEPTH: i32 = 2000;
    let mut solver = configured("default", &[]);
    for var in 1..=DEPTH {
        solver.push().unwrap();
        solver.add_clause(&[-var, var + 1]).unwrap();
    }
    solver.push().unwrap();
    solver.add_clause(&[]).unwrap();
    assert_eq!(solver.solve(&[1]).unwrap(), Answer::Unsatisfiable);
    assert_eq!(solver.failed_assumptions(), []);
    solver.pop().unwrap();
    assert_eq!(solver.solve(&[1, -DEPTH - 1]).unwrap(), Answer::Unsatisfiable);
    solver.pop().unwrap();
    assert_eq!(solver.solve(&[1, -DEPTH - 1]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.max_variable(), DEPTH + 1);
}

#[test]
fn a_constraint_is_replaced_by_the_next_and_fails_only_if_it_is_needed() {
    let mut solver = configured("default", &[]);
    solver.add_clause(&[1, 2]).unwrap();
    solver.constrain(&[]).unwrap();
    solver.constrain(&[3]).unwrap();
    assert!(matches!(solver.constrain(&[0]), Err(Error::InvalidLiteral(0))));
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!((solver.value(3), solver.constraint_failed()), (Some(true), false));
    solver.constrain(&[3]).unwrap();
    assert_eq!(solver.solve(&[-1, -2]).unwrap(), Answer::Unsatisfiable);
    assert!(!solver.constraint_failed());
}
