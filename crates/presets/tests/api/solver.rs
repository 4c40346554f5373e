//! What the API promises beyond right answers: stopping, errors, threads and repeatable runs.

use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use bisat_presets::{Answer, Error, Limits, Solver, Statistics, preset, preset_names};

use crate::pigeons::{CROWDED, pigeons};

fn refutation_work(preset_name: &str, seed: u64) -> Statistics {
    let mut solver = pigeons(preset_name, 6, &[("seed", &seed.to_string())]);
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unsatisfiable);
    let mut statistics = solver.statistics();
    statistics.plugins.iter_mut().for_each(|plugin| plugin.seconds = 0.0);
    statistics
}

#[test]
fn a_run_repeats_exactly_whatever_other_threads_do() {
    for name in preset_names() {
        let beside = thread::spawn(move || refutation_work(name, 1));
        assert_eq!(refutation_work(name, 1), beside.join().unwrap(), "{name}");
    }
    assert_ne!(refutation_work("stress", 1), refutation_work("stress", 2));
}

#[test]
fn an_interrupt_from_another_thread_leaves_the_solver_usable() {
    for name in preset_names() {
        let mut solver = pigeons(name, 14, &[]);
        let interrupter = solver.interrupter();
        let (searching, wait) = mpsc::channel();
        solver.set_terminate(Some(Box::new(move || {
            searching.send(()).unwrap_or(());
            false
        })));
        let search = thread::spawn(move || (solver.solve(&[CROWDED]).unwrap(), solver));
        wait.recv().unwrap();
        interrupter.interrupt();
        let (answer, mut solver) = search.join().unwrap();
        assert_eq!((answer, solver.value(1)), (Answer::Unknown, None), "{name}");
        assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown, "{name}");
        interrupter.clear();
        assert_eq!(solver.solve(&[1]).unwrap(), Answer::Satisfiable, "{name}");
        assert_eq!(solver.value(CROWDED), Some(false), "{name}");
    }
}

#[test]
fn each_limit_stops_a_query() {
    let none = Limits::default();
    let mut solver = pigeons("default", 14, &[]);
    for query in 1..=3 {
        solver.set_limits(none.conflicts(100));
        assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
        let conflicts = solver.statistics().conflicts;
        assert!((100 * query..110 * query).contains(&conflicts), "{conflicts}");
    }
    for limits in [none.ticks(10_000), none.deadline(Instant::now())] {
        solver.set_limits(limits);
        assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
    }
    solver.set_limits(none);
    assert_eq!(solver.solve(&[-CROWDED]).unwrap(), Answer::Satisfiable);
}

#[test]
fn an_invalid_literal_is_refused_and_changes_nothing() {
    let mut solver = Solver::new(&preset("default").unwrap());
    for bad in [0, i32::MIN] {
        assert!(
            matches!(solver.add_clause(&[1, bad]), Err(Error::InvalidLiteral(it)) if it == bad)
        );
        assert!(matches!(solver.solve(&[1, bad]), Err(Error::InvalidLiteral(it)) if it == bad));
        assert_eq!(solver.solve(&[-1]).unwrap(), Answer::Satisfiable);
        assert_eq!((solver.value(bad), solver.fixed(bad), solver.failed(bad)), (None, None, false));
    }
}

#[test]
fn a_model_lasts_until_the_formula_changes() {
    let mut solver = Solver::new(&preset("default").unwrap());
    solver.add_clause(&[-i32::MAX]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.value(i32::MAX), Some(false));
    assert_eq!(solver.value(7).map(|value| !value), Some(solver.value(-7).unwrap()));
    solver.add_clause(&[1, 2]).unwrap();
    assert_eq!((solver.value(i32::MAX), solver.fixed(i32::MAX)), (None, Some(false)));
}

#[test]
fn decisions_and_propagations_can_be_limited() {
    let mut solver = pigeons("vanilla", 14, &[]);
    solver.set_limits(Limits::default().decisions(7));
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
    assert_eq!(solver.statistics().decisions, 7);
    solver.set_limits(Limits::default().decisions(7).decisions(None).propagations(1000));
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
    assert!((1000..1500).contains(&solver.statistics().propagations));
}

#[test]
fn phases_choose_the_model_whatever_was_simplified() {
    for name in preset_names().filter(|&name| name != "stress") {
        let mut solver = Solver::new(&preset(name).unwrap());
        [[1, 2], [-2, 3]].iter().for_each(|clause| solver.add_clause(clause).unwrap());
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        for wanted in [[1, 2, 3, 4], [1, -2, -3, -4], [-1, 2, 3, 4], [1, -2, 3, -4]] {
            wanted.into_iter().for_each(|lit| solver.set_phase(lit));
            assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
            assert!(wanted.iter().all(|&lit| solver.value(lit) == Some(true)), "{name} {wanted:?}");
        }
    }
}

#[test]
fn a_random_decision_follows_the_users_phase() {
    let mut config = preset("vanilla").unwrap();
    config.set("seed", "1").unwrap();
    let mut solver = Solver::new(&config);
    solver.add_clause(&[1, 2]).unwrap();
    [1, 2].into_iter().for_each(|lit| solver.set_phase(lit));
    for _ in 0..20 {
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        assert_eq!((solver.value(1), solver.value(2)), (Some(true), Some(true)));
    }
}

#[test]
fn a_short_query_patches_the_last_model() {
    let decisions_of_second_query = |patch_conflicts| {
        let mut config = preset("vanilla").unwrap();
        config.set("search.patch_conflicts", patch_conflicts).unwrap();
        let mut solver = Solver::new(&config);
        (1..=1000).for_each(|pair| solver.add_clause(&[2 * pair - 1, 2 * pair]).unwrap());
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        let before = solver.statistics().decisions;
        assert_eq!(solver.solve(&[-1, -4]).unwrap(), Answer::Satisfiable);
        assert_eq!((solver.value(2), solver.value(3)), (Some(true), Some(true)));
        solver.statistics().decisions - before
    };
    assert_eq!(decisions_of_second_query("100"), 0);
    assert!(decisions_of_second_query("0") > 900);
}

#[test]
fn the_tightest_limit_still_lets_new_clauses_in() {
    let mut solver = Solver::new(&preset("default").unwrap());
    [[1, 2], [1, -2], [-1, 3], [-3, -1]].iter().for_each(|it| solver.add_clause(it).unwrap());
    solver.add_clause(&[1]).unwrap();
    solver.set_limits(Limits::default().ticks(1));
    assert!((0..10).any(|_| solver.solve(&[]).unwrap() == Answer::Unsatisfiable));
}

#[test]
fn long_clauses_cost_inprocessing_no_more_than_a_few_passes() {
    const LENGTH: i32 = 20_000;
    for name in preset_names().filter(|&name| name != "stress") {
        let mut solver = Solver::new(&preset(name).unwrap());
        for sign in [1, -1] {
            solver.add_clause(&(1..=LENGTH).map(|var| sign * var).collect::<Vec<_>>()).unwrap();
        }
        assert_eq!(solver.solve(&[1]).unwrap(), Answer::Satisfiable);
        let ticks = solver.statistics().inprocessing_ticks;
        assert!(ticks < 100 * LENGTH as u64, "{name}: {ticks}");
    }
}

#[test]
fn a_limit_of_0_still_lets_propagation_refute_the_assumptions() {
    for limits in [Limits::default().decisions(0), Limits::default().conflicts(0)] {
        for name in preset_names() {
            let mut solver = pigeons(name, 5, &[]);
            solver.set_limits(limits);
            // Two pigeons in the first hole.
            assert_eq!(solver.solve(&[1, 6]).unwrap(), Answer::Unsatisfiable, "{name}");
        }
        let mut solver = pigeons("vanilla", 5, &[]);
        solver.set_limits(limits);
        assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
        assert_eq!(solver.statistics().decisions, 0);
    }
}
