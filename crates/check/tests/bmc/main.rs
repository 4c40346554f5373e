//! The model checker: its encodings and transformations against explicit search, and its API.

mod api;
mod certificates;
mod encodings;
mod engines;
mod explicit;
mod random;
mod systems;
mod vacuity;
mod waveform;

use bisat_check::bmc::{Backend, Checker, Options, Step, Witness};
use bisat_circuit::aiger::{self, Model};
use bisat_presets::Solver;

fn model(text: &str) -> Model {
    aiger::parse(text.as_bytes()).unwrap()
}

fn example(name: &str) -> String {
    format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn solver(preset: &str) -> Solver {
    Solver::new(&bisat_presets::preset(preset).unwrap())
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
