//! `bisat bmc`: checks an AIGER model bound by bound.
//!
//! Standard output follows the Hardware Model Checking Competition: `u<k>` for each bound up to
//! which nothing fails, then a witness for each property that does, or `2` if none did.

mod files;
mod solver;
mod status;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use bisat_core::{ProofFormat, Registry, Solver};

use super::console::{Failure, Outcome};
use super::proof::ProofArgs;
use super::session::{Job, Session, SolverArgs};
use crate::aiger::{self, Model};
use crate::bmc::{Checker, Encoding, Error, Options, Property, Step, Sweeping};
use crate::input::Input;
use files::WitnessFiles;
use solver::SessionSolver;
use status::Status;

/// What is printed if no property has failed: "unknown", since a later bound may yet.
const NO_WITNESS: &str = "2\n";
const EXIT_WITH_WITNESS: u8 = 10;

/// The arguments of `bisat bmc`.
#[derive(clap::Args)]
pub struct Args {
    /// An AIGER model, ASCII or binary, perhaps compressed; - is standard input
    model: PathBuf,
    /// Check steps 0 to K
    #[arg(long, value_name = "K", default_value_t = 100, allow_negative_numbers = true)]
    bound: usize,
    /// How the circuit becomes clauses
    #[arg(long, value_enum, default_value_t)]
    encoding: Encoding,
    /// How hard the mapped encoding looks for equal nodes to merge
    #[arg(long, value_name = "EFFORT", value_enum, default_value_t)]
    sweep: Sweeping,
    /// Check only this property: a name, an index, or a label such as b2 or j0 (may be repeated)
    #[arg(long, value_name = "NAME|INDEX")]
    property: Vec<String>,
    /// Also write the witnesses to this file, with nothing else, for aigsim or Yosys
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Write the first counterexample to this file as a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Write the clauses and queries to this file, for `bisat solve` or a proof checker
    #[arg(long, value_name = "FILE")]
    dump: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    if args.proof.format(true)?.is_some_and(|format| format != ProofFormat::Idrup) {
        return Err(Failure::new("DRAT proves a single query, and bmc asks many; use IDRUP"));
    }
    let [witness, vcd, dump] = [&args.witness, &args.vcd, &args.dump].map(Option::as_deref);
    let outputs = [witness, vcd, dump, args.proof.path()];
    let job = Job { input: &args.model, outputs: &outputs, ending: NO_WITNESS };
    args.solver.run(registry, &job, |solver, session| {
        let input = Input::open(&args.model)?;
        let name = input.name().to_owned();
        let model = aiger::read(input)?;
        let options = args.options(&model).map_err(|why| Failure::new(format!("{name}: {why}")))?;
        check(args, &model, &options, solver, session)
    })
}

impl Args {
    fn options(&self, model: &Model) -> Result<Options, Error> {
        Property::all(model).next().ok_or(Error::NoProperty)?;
        let found = self.property.iter().map(|wanted| Property::find(model, wanted));
        let properties = found.collect::<Result<Vec<_>, _>>()?.concat();
        Ok(Options::default().encoding(self.encoding).sweeping(self.sweep).properties(properties))
    }
}

fn check(
    args: &Args,
    model: &Model,
    options: &Options,
    solver: &mut Solver,
    session: &Session,
) -> Outcome {
    let mut status = Status::new(model, args.bound, session);
    args.proof.attach(solver, true)?;
    let mut files = WitnessFiles::create(args.witness.as_deref(), args.vcd.as_deref())?;
    let solver = SessionSolver::new(solver, session, args.dump.as_deref())?;
    let mut checker = Checker::new(model, solver, options)?;
    while checker.bound() <= args.bound && checker.open().len() > 0 {
        status.note_open(checker.open(), checker.bound());
        status.start_bound(checker.bound());
        let step = if session.interrupter().is_set() { Step::Unknown } else { checker.step()? };
        match step {
            Step::Safe(_) if status.has_failures() => {}
            Step::Safe(bound) => status.print(|out| writeln!(out, "u{bound}"))?,
            Step::Failed(witness) => {
                files.write(model, &witness)?;
                status.note_failure(&witness);
                status.note_open(checker.open(), checker.bound());
                status.print(|out| {
                    out.set_ending("", EXIT_WITH_WITNESS);
                    write!(out, "{witness}")
                })?;
            }
            _ => break,
        }
    }
    status.note_open(checker.open(), checker.bound());
    checker.solver_mut().flush()?;
    let has_failures = status.has_failures();
    status.print(|out| {
        out.set_ending("", if has_failures { EXIT_WITH_WITNESS } else { 0 });
        out.write_all(if has_failures { "" } else { NO_WITNESS }.as_bytes())
    })?;
    status.conclude();
    Ok(if has_failures { EXIT_WITH_WITNESS.into() } else { ExitCode::SUCCESS })
}
