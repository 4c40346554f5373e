//! The model checker: its encodings against explicit search, its API and its command.

mod api;
#[cfg(feature = "cli")]
mod command;
mod encodings;
mod explicit;
mod random;
#[cfg(feature = "cli")]
mod verilog;
mod waveform;

use bisat::Solver;
use bisat::aiger::{self, Model};
use bisat::bmc::{Backend, Checker, Options, Step, Witness};

fn model(text: &str) -> Model {
    aiger::parse(text.as_bytes()).unwrap()
}

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn solver(preset: &str) -> Solver {
    Solver::new(&bisat::preset(preset).unwrap())
}

/// Checks up to a bound, and returns the witnesses and the solver.
fn check<B: Backend>(
    model: &Model,
    solver: B,
    options: &Options,
    bound: usize,
) -> (Vec<Witness>, B) {
    let mut checker = Checker::new(model, solver, options).unwrap();
    let mut witnesses = Vec::new();
    while checker.bound() <= bound && checker.open().len() > 0 {
        match checker.step().unwrap() {
            Step::Failed(witness) => witnesses.push(witness),
            step => assert_eq!(step, Step::Safe(checker.bound() - 1)),
        }
    }
    (witnesses, checker.into_solver())
}
