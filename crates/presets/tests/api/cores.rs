//! Failed assumptions are as small with contexts as without, whenever they are first read.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bisat_presets::{Answer, Error, Limits, Solver};

use crate::policies::{LASTING, eager, hasty};

/// Of the assumptions 1 to 50, only 7 and 30 contradict 100. No core has been read.
fn refuted_late(mut solver: Solver) -> Solver {
    solver.add_clause(&[-7, 101, 102]).unwrap();
    solver.add_clause(&[-7, 101, -102]).unwrap();
    let mut assumptions: Vec<i32> = (1..=50).collect();
    (0..5).for_each(|_| assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Satisfiable));
    solver.add_clause(&[-30, -100, -101]).unwrap();
    assumptions.push(100);
    assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Unsatisfiable);
    solver
}

#[test]
fn a_late_first_core_is_as_small_as_without_contexts_and_only_it_costs_a_second_solve() {
    let plain = refuted_late(eager("default", &[("search.max_contexts", "0")]));
    let mut solver = refuted_late(eager("default", &[]));
    assert_eq!(plain.failed_assumptions(), [7, 30, 100]);
    let before = solver.statistics();
    assert!(before.context_queries > 0 && before.refined_cores == 0);
    assert_eq!(solver.failed_assumptions(), plain.failed_assumptions());

    let assumptions: Vec<i32> = (1..=50).chain([100]).collect();
    for _ in 0..10 {
        assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Unsatisfiable);
        assert_eq!(solver.failed_assumptions(), plain.failed_assumptions());
    }
    assert_eq!(solver.statistics().refined_cores, 1);
}

/// Propagation blames 1 for 4, which 2 implies as well, though only by a case split.
fn refuted_with_a_needless_assumption(effort: &str, is_scoped: bool) -> Solver {
    let mut solver = eager("default", &[("search.core_effort", effort), ("audit", "true")]);
    if is_scoped {
        solver.push().unwrap();
    }
    for clause in [&[-1, 4][..], &[-2, 4, 5], &[-2, 4, -5], &[-2, -4, 6], &[-3, 7], &[-6, -7]] {
        solver.add_clause(clause).unwrap();
    }
    (0..5).for_each(|_| assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable));
    assert_eq!(solver.solve(&[1, 2, 3]).unwrap(), Answer::Unsatisfiable);
    solver
}

#[test]
fn a_core_is_minimized_on_request_without_callbacks_or_queries() {
    assert_eq!(refuted_with_a_needless_assumption("0", false).failed_assumptions(), [1, 2, 3]);
    for is_scoped in [false, true] {
        let mut solver = refuted_with_a_needless_assumption("20", is_scoped);
        solver.set_terminate(Some(Box::new(|| panic!("a callback has run"))));
        solver.set_limits(Limits::default().ticks(0));
        assert_eq!(solver.failed_assumptions(), [2, 3]);
        assert_eq!(solver.statistics().queries, 6);
        solver.set_terminate(None);
        assert_eq!(solver.solve(&[1, 3]).unwrap(), Answer::Unknown);
    }
}

#[test]
fn a_caller_who_expects_cores_pays_for_no_second_solve() {
    let mut solver = eager("default", &[]);
    solver.expect_cores();
    let solver = refuted_late(solver);
    assert_eq!(solver.failed_assumptions(), [7, 30, 100]);
    assert_eq!(solver.statistics().refined_cores, 0);
}

#[test]
fn reading_a_core_runs_no_callback_and_leaves_callbacks_and_limits_in_place() {
    let mut solver = refuted_late(eager("default", &[]));
    let calls = Arc::new(AtomicU64::new(0));
    let counter = calls.clone();
    solver.set_terminate(Some(Box::new(move || counter.fetch_add(1, Ordering::Relaxed) == 0)));
    solver.set_limits(Limits::default().ticks(0));
    assert_eq!(solver.failed_assumptions(), [7, 30, 100]);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    solver.set_limits(Limits::default());
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
}

#[test]
fn a_panic_in_the_read_of_a_core_poisons_the_solver() {
    let mut solver = hasty::<true>("");
    solver.add_clause(&[-1, -2]).unwrap();
    assert_eq!(solver.solve(&[1, 2, 3]).unwrap(), Answer::Unsatisfiable);
    let panic = catch_unwind(AssertUnwindSafe(|| solver.failed(1))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"planted"));
    assert_eq!(solver.failed_assumptions(), [1, 2, 3]);
    assert!(matches!(solver.solve(&[]), Err(Error::Poisoned)));
    assert!(matches!(solver.add_clause(&[1]), Err(Error::Poisoned)));
    assert!(matches!(solver.push(), Err(Error::Poisoned)));
}

#[test]
fn a_core_is_refined_in_a_scope_inside_a_context() {
    let mut solver = hasty::<false>("");
    assert_eq!(solver.solve(&[1, LASTING]).unwrap(), Answer::Satisfiable);
    solver.push().unwrap();
    solver.add_clause(&[-1]).unwrap();
    assert_eq!(solver.solve(&[1, LASTING]).unwrap(), Answer::Unsatisfiable);
    assert_eq!((solver.statistics().contexts, solver.failed_assumptions()), (2, &[1][..]));
}
