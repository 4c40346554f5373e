//! A panic in the user's code reaches the caller, and a caller who catches it gets no more answers.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use bisat_presets::{Advice, Arrivals, Error, Event, Plan, Plugin, ProofFormat, Round, Solver};
use bisat_presets::{Strategy, Technique, View, preset, registry};

use crate::pigeons::{CROWDED, add_pigeons, pigeons, pigeons_under};

#[track_caller]
fn assert_poisoned_by(mut solver: Solver, call: impl FnOnce(&mut Solver)) {
    let panic = catch_unwind(AssertUnwindSafe(|| call(&mut solver))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"planted"));
    assert_eq!((solver.value(1), solver.failed_assumptions()), (None, &[][..]));
    assert!(matches!(solver.solve(&[]), Err(Error::Poisoned)));
    assert!(matches!(solver.add_clause(&[1]), Err(Error::Poisoned)));
    assert!(matches!(solver.flush_proof(), Err(Error::Poisoned)));
}

fn refute(solver: &mut Solver) {
    solver.solve(&[CROWDED]).unwrap();
}

#[test]
fn in_a_callback() {
    let setups: [fn(&mut Solver); 4] = [
        |solver| solver.set_terminate(Some(Box::new(|| panic!("planted")))),
        |solver| solver.set_learn(100, Some(Box::new(|_| panic!("planted")))),
        |solver| solver.set_progress(Some(Box::new(|_| panic!("planted")))),
        |solver| solver.set_progress(Some(Box::new(|line| assert!(line.event != '0', "planted")))),
    ];
    for setup in setups {
        let mut solver = pigeons("default", 5, &[]);
        setup(&mut solver);
        assert_poisoned_by(solver, refute);
    }
}

#[test]
fn in_the_report_of_a_model() {
    let mut solver = pigeons("default", 3, &[]);
    solver.set_progress(Some(Box::new(|line| assert!(line.event != '1', "planted"))));
    assert_poisoned_by(solver, |solver| drop(solver.solve(&[])));
}

/// Panics in its write of this number, and in all later ones.
struct Brittle(u32);

impl Write for Brittle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.saturating_sub(1);
        assert!(self.0 > 0, "planted");
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn proving(writer: Brittle, holes: i32) -> Solver {
    let mut solver = Solver::new(&preset("stress").unwrap());
    solver.set_proof(ProofFormat::Idrup, Box::new(writer)).unwrap();
    add_pigeons(&mut solver, holes);
    solver
}

#[test]
fn in_the_proof_writer() {
    // Half of the proof is deletions, so some of these writes come from within a collection.
    for write in 1..=8 {
        assert_poisoned_by(proving(Brittle(write), 10), refute);
    }
    assert_poisoned_by(proving(Brittle(1), 2), |solver| drop(solver.flush_proof()));
    assert_poisoned_by(proving(Brittle(1), 2), |solver| add_pigeons(solver, 30));
}

bisat_presets::options! {
    /// Options of `faulty`.
    pub struct FaultyOptions {
        /// The method that panics: 0 for `screen`, 1 for `run` and 2 for `advise`.
        method: u32 = 3, 0..=3;
    }
}

struct Faulty(u32);

impl Plugin for Faulty {
    const NAME: &'static str = "faulty";
    const DESCRIPTION: &'static str = "Panics";
    type Options = FaultyOptions;

    fn new(options: FaultyOptions, _: u64) -> Self {
        Self(options.method)
    }
}

impl Technique for Faulty {
    fn screen(&mut self, _: &mut Arrivals) {
        assert!(self.0 != 0, "planted");
    }

    fn run(&mut self, round: &mut Round) {
        round.probe(round.internal(1).unwrap());
        assert!(self.0 != 1, "planted");
    }
}

impl Strategy for Faulty {
    fn advise(&mut self, _: Event, view: &View) -> Advice {
        assert!(self.0 != 2, "planted");
        Advice::Inprocess(Plan::at(view.level()))
    }
}

#[test]
fn in_a_plugin() {
    let mut registry = registry();
    registry.add_technique::<Faulty>().add_strategy::<Faulty>();
    for method in 0..3 {
        let table = format!("name = 'faulty'\nmethod = {method}");
        let config = registry.parse(&format!("[strategy]\n{table}\n[[technique]]\n{table}"), "");
        assert_poisoned_by(pigeons_under(&config.unwrap(), 3), refute);
    }
}
