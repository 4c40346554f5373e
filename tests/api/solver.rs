//! What the API promises beyond right answers: stopping, errors, threads and repeatable runs.

use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use bisat::{Answer, Error, Limits, Solver, Statistics, preset, preset_names};

/// True: there is one pigeon more than holes. False: anything goes.
const CROWDED: i32 = 1_000;

fn pigeons(preset_name: &str, holes: i32, seed: u64) -> Solver {
    let mut config = preset(preset_name).unwrap();
    config.set("seed", &seed.to_string()).unwrap();
    let mut solver = Solver::new(&config);
    let sits = |pigeon, hole| 1 + pigeon * holes + hole;
    for pigeon in 0..=holes {
        let somewhere: Vec<_> =
            (0..holes).map(|hole| sits(pigeon, hole)).chain([-CROWDED]).collect();
        solver.add_clause(&somewhere).unwrap();
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            solver.add_clause(&[-sits(pigeon, hole), -sits(other, hole)]).unwrap();
        }
    }
    solver
}

fn refutation_work(preset_name: &str, seed: u64) -> Statistics {
    let mut solver = pigeons(preset_name, 6, seed);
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
        let mut solver = pigeons(name, 14, 0);
        let interrupter = solver.interrupter();
        let (searching, wait) = mpsc::channel();
        solver.set_learn(usize::MAX, Some(Box::new(move |_| searching.send(()).unwrap_or(()))));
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
    let mut solver = pigeons("default", 14, 0);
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
