//! What the library promises besides the right number.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bisat_core::{Answer, Error, Limits, Solver};
use bisat_count::{BigUint, Ending, Query};
use bisat_presets::preset;

fn solver(clauses: impl IntoIterator<Item = Vec<i32>>) -> Solver {
    let mut solver = Solver::new(&preset("count").unwrap());
    clauses.into_iter().for_each(|clause| solver.add_clause(&clause).unwrap());
    solver
}

/// No two neighbours are both true.
fn chain(variables: i32) -> Solver {
    solver((1..variables).map(|var| vec![-var, -var - 1]))
}

#[test]
fn a_long_chain_has_a_fibonacci_number_of_models() {
    let step = |(last, next): (BigUint, BigUint), _| (next.clone(), last + next);
    let (expected, _) = (0..400).fold((1u32.into(), 2u32.into()), step);
    assert_eq!(Query::new().count(&mut chain(400)).unwrap(), Some(expected));
}

#[test]
fn a_technique_that_finds_a_model_does_not_end_the_simplification() {
    let mut config = preset("count").unwrap();
    config.set("techniques", "walk,bve").unwrap();
    let mut solver = Solver::new(&config);
    solver.add_clause(&[1, 2, 3]).unwrap();
    assert_eq!(Query::new().showing(&[1, 2]).count(&mut solver).unwrap(), Some(4u32.into()));
    assert_eq!(solver.statistics().eliminated, 1);
}

#[test]
fn a_unit_against_a_witness_brings_its_clause_back_for_a_count() {
    let mut config = preset("base").unwrap();
    config.set("techniques", "blocked").unwrap();
    let mut solver = Solver::new(&config);
    solver.freeze(1);
    solver.add_clause(&[1, 2]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.statistics().witnessed, 1);
    solver.add_clause(&[-2]).unwrap();
    assert_eq!(Query::new().showing(&[1]).count(&mut solver).unwrap(), Some(1u32.into()));
}

#[test]
fn variables_may_have_any_number() {
    let (high, hidden) = (i32::MAX, 1 << 30);
    let mut solver = solver([]);
    solver.push().unwrap();
    solver.add_clause(&[7, hidden]).unwrap();
    let query = Query::new().showing(&[high, -hidden, 7, hidden]);
    assert_eq!(query.count(&mut solver).unwrap(), Some(6u32.into()));
    let mut models = query.assuming(&[-high, -7]).models(&mut solver).unwrap();
    assert_eq!(models.next_model().unwrap(), Some(&[-high, hidden, -7][..]));
    assert_eq!(models.next_model().unwrap(), None);
    assert!(matches!(Query::new().count(&mut solver), Err(Error::Capacity(_))));
}

#[test]
fn what_is_no_literal_is_refused() {
    let mut solver = chain(3);
    for query in [Query::new().showing(&[0]), Query::new().assuming(&[i32::MIN])] {
        assert!(matches!(query.count(&mut solver), Err(Error::InvalidLiteral(_))));
    }
    assert_eq!(Query::new().count(&mut solver).unwrap(), Some(5u32.into()));
}

#[test]
fn a_stopped_count_has_no_number_and_the_callback_returns_to_the_solver() {
    let mut solver = chain(100);
    let stop = Arc::new(AtomicBool::new(true));
    let flag = Arc::clone(&stop);
    solver.set_terminate(Some(Box::new(move || flag.load(Ordering::Relaxed))));
    assert_eq!(Query::new().count(&mut solver).unwrap(), None);
    let ending = Query::new().for_each_model(&mut solver, |_| ControlFlow::Continue(()));
    assert_eq!(ending.unwrap(), Ending::Stopped);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
    stop.store(false, Ordering::Relaxed);
    assert!(Query::new().count(&mut solver).unwrap().is_some());
}

#[test]
fn a_limit_also_ends_the_models_of_one_huge_cube() {
    let mut solver = solver([vec![1, 100]]);
    solver.set_limits(Limits::default().ticks(10_000));
    let ending = Query::new().for_each_model(&mut solver, |_| ControlFlow::Continue(()));
    assert_eq!(ending.unwrap(), Ending::Stopped);
}

#[test]
fn an_iterator_keeps_the_clauses_that_it_began_with() {
    let mut solver = chain(4);
    let models = Query::new().models(&mut solver).unwrap();
    solver.add_clause(&[]).unwrap();
    assert_eq!(models.count(), 8);
}

#[test]
fn later_models_cost_no_more_than_the_first() {
    let ticks = |mut left: u32| {
        let mut solver = chain(60);
        let ending = Query::new().cubes(true).for_each_model(&mut solver, |_| {
            left -= 1;
            if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!(ending.unwrap(), Ending::Abandoned);
        solver.statistics().ticks
    };
    assert!(ticks(10_000) < 11 * ticks(1000));
}
