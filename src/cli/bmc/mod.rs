//! `bisat bmc`: checks a model bound by bound.
//!
//! Standard output follows the Hardware Model Checking Competition: `u<k>` for each bound up to
//! which nothing fails, then a witness for each property that does, or `2` if none did.

mod check;
mod files;
mod solver;
mod status;

use std::path::PathBuf;

use bisat_core::Registry;

use super::console::{Failure, Outcome};
use super::proof::ProofArgs;
use super::session::{Job, SolverArgs};
use crate::aiger::Model;
use crate::bmc::{Encoding, Error, Options, Property, Sweeping};
use crate::design;
use crate::input::Input;
use check::Ending;
use status::Status;

/// The arguments of `bisat bmc`.
#[derive(clap::Args)]
pub struct Args {
    /// An AIGER or BTOR2 model, perhaps compressed; - is standard input
    model: PathBuf,
    /// Check steps 0 to K
    #[arg(long, value_name = "K", default_value_t = 100, allow_negative_numbers = true)]
    bound: usize,
    /// If the run is stopped before its bound, print no 2 and exit with 30. Use it in scripts
    #[arg(long)]
    strict: bool,
    /// How the circuit becomes clauses
    #[arg(long, value_enum, default_value_t)]
    encoding: Encoding,
    /// How hard the mapped encoding looks for equal nodes to merge
    #[arg(long, value_name = "EFFORT", value_enum, default_value_t)]
    sweep: Sweeping,
    /// Check only this property: a name, an index, or a label such as b2 or j0 (may be repeated)
    #[arg(long, value_name = "NAME|INDEX")]
    property: Vec<String>,
    /// Also write the witnesses to this file, with nothing else, for aigsim, btorsim or Yosys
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
    if let Some(name) = args.proof.format(true)?.and_then(super::proof::name_of_refutation) {
        let message = format_args!("{name} proves a single query, and bmc asks many; use IDRUP");
        return Err(Failure::new(message));
    }
    if bisat_verilog::is_source(&args.model) {
        return Err(Failure::new(
            "bmc reads AIGER and BTOR2; for Verilog, use `bisat check --engine bmc`",
        ));
    }
    let [witness, vcd, dump] = [&args.witness, &args.vcd, &args.dump].map(Option::as_deref);
    let outputs = [witness, vcd, dump, args.proof.path()];
    let job =
        Job { input: &args.model, outputs: &outputs, ending: Ending::Stopped.output(args.strict) };
    args.solver.run(registry, &job, |solver, session| {
        let status = Status::new(args.bound, session);
        let input = Input::open(&args.model)?;
        let name = input.name().to_owned();
        let design = design::read(input)?;
        let options =
            args.options(design.model()).map_err(|why| Failure::new(format!("{name}: {why}")))?;
        check::run(args, &design, &options.audit(session.is_audited()), solver, session, status)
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
