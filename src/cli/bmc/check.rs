//! The loop of `bmc`, and the three ways it can end. Only what it has found decides the exit status:
//! the check goes on even if nobody reads its output any more.

use std::io::Write;

use bisat_core::{Limits, Solver};

use super::Args;
use super::files::WitnessFiles;
use super::solver::SessionSolver;
use super::status::Status;
use crate::bmc::{Checker, Options, Step, Vacuity, VacuityCheck, Witness};
use crate::cli::console::{Failure, Outcome};
use crate::cli::session::Session;
use crate::design::Design;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// Some property fails, whatever became of the others.
    Failed,
    /// All properties are safe up to the bound.
    Finished,
    /// A limit or a signal came before the bound, and before any failure.
    Stopped,
}

impl Ending {
    /// The last line and the exit status. `2` says "unknown", since a later bound may yet fail.
    pub fn output(self, is_strict: bool) -> (&'static str, u8) {
        match self {
            Self::Failed => ("", 10),
            Self::Stopped if is_strict => ("", 30),
            Self::Finished | Self::Stopped => ("2\n", 0),
        }
    }
}

pub fn run(
    args: &Args,
    design: &Design,
    options: &Options,
    solver: &mut Solver,
    session: &Session,
    mut status: Status,
) -> Outcome {
    let model = design.model();
    args.proof.attach(solver, true)?;
    let mut files = WitnessFiles::create(args.witness.as_deref(), args.vcd.as_deref())?;
    let solver = SessionSolver::new(solver, session, args.dump.as_deref())?;
    let mut checker = Checker::new(model, solver, options)?;
    let interrupter = session.interrupter();
    let mut vacuity = VacuityCheck::new(model, args.bound, Limits::default(), |solver| {
        solver.set_interrupter(interrupter.clone());
    });
    let is_finished = loop {
        status.note_open(model, checker.open(), checker.bound());
        if checker.bound() > args.bound || checker.open().len() == 0 {
            break true;
        }
        status.start_bound(checker.bound());
        match if interrupter.is_set() { Step::Unknown } else { checker.step()? } {
            Step::Safe(bound) => {
                match vacuity.next_bound()? {
                    Some(Vacuity::UndecidedFrom(_)) if interrupter.is_set() => break false,
                    Some(vacuity) => status.note_vacuity(vacuity),
                    None => {}
                }
                if !status.has_failures() {
                    status.print(|out| writeln!(out, "u{bound}"))?;
                }
            }
            Step::Failed(witness) => {
                status.note_failure(model, &witness);
                status.note_open(model, checker.open(), checker.bound());
                report(design, &witness, &mut files, &status)?;
            }
            _ => break false,
        }
    };
    checker.solver_mut().flush()?;
    let ending = match (status.has_failures(), is_finished) {
        (true, _) => Ending::Failed,
        (false, true) => Ending::Finished,
        (false, false) => Ending::Stopped,
    };
    if args.strict && ending == Ending::Finished {
        files.write_unknown(design, checker.open())?;
    }
    let (text, exit_status) = ending.output(args.strict);
    status.print(|out| {
        out.set_ending("", exit_status);
        out.write_all(text.as_bytes())
    })?;
    status.conclude();
    Ok(exit_status.into())
}

fn report(
    design: &Design,
    witness: &Witness,
    files: &mut WitnessFiles,
    status: &Status,
) -> Result<(), Failure> {
    let (text, (_, exit_status)) = (witness.answer(design), Ending::Failed.output(false));
    // A run that is cut short while it writes the files has failed all the same.
    status.print(|out| {
        out.set_ending(&text, exit_status);
        Ok(())
    })?;
    files.write(design, witness)?;
    status.print(|out| {
        out.set_ending("", exit_status);
        out.write_all(text.as_bytes())
    })
}
