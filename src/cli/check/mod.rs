//! `bisat check`: proves the properties of a design, or finds counterexamples.

pub(super) mod assumptions;
pub(super) mod engines;
mod export;
mod results;
mod shorten;
mod subject;
mod summary;
mod table;
mod traces;

use std::path::PathBuf;
use std::sync::Arc;

use bisat_core::{Config, Registry};

use super::console::Outcome;
use super::session::{Job, Session, SolverArgs};
use crate::check::Event;
use engines::EngineArgs;
use export::Exports;
use results::Results;
use subject::SubjectArgs;
use summary::OPEN;
use traces::Traces;

/// The arguments of `bisat check`.
#[derive(clap::Args)]
pub struct Args {
    /// Check only this property: a name, FILE:LINE, an index, or a label such as b2 (may be repeated)
    #[arg(long, value_name = "NAME")]
    property: Vec<String>,
    /// End the run at the first failure
    #[arg(long)]
    stop_at_first: bool,
    /// Write a witness and a waveform for each trace into this folder [default for Verilog:
    /// TOP.traces]
    #[arg(long, value_name = "DIR")]
    traces: Option<PathBuf>,
    /// Write the table of verdicts to this file as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the table of verdicts to this file as JUnit XML, for CI
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the model to this file as AIGER: ASCII if the name ends in .aag, else binary
    #[arg(long, value_name = "FILE")]
    aiger: Option<PathBuf>,
    #[command(flatten)]
    subject: SubjectArgs,
    #[command(flatten)]
    engines: EngineArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    let [json, junit, aiger] = [&args.json, &args.junit, &args.aiger].map(Option::as_deref);
    let outputs = [json, junit, aiger, args.engines.certificate()];
    args.subject.inputs().try_for_each(|input| args.solver.protect(input, &outputs))?;
    let job = Job { input: &args.subject.files[0], outputs: &outputs, ending: ("", OPEN) };
    args.solver.run_with_config(registry, &job, |config, session| check(args, config, session))
}

fn check(args: &Args, config: &Config, session: &Session) -> Outcome {
    let exports = Exports::create(args.json.as_deref(), args.junit.as_deref())?;
    let Some(subject) = args.subject.load(session)? else {
        session.warn("stopped while Yosys was running: nothing is decided");
        return Ok(OPEN.into());
    };
    let properties = subject.select(&args.property)?;
    args.aiger.iter().try_for_each(|path| subject.write_aiger(path))?;
    let traces = Traces::prepare(args.traces.as_deref(), &subject, &properties)?;
    let mut results = Results::new(&subject, &properties, traces, exports, config, session)?;

    let model = Arc::new(subject.design.model().clone());
    let mut run = args.engines.start(&model, &properties, config, session)?;
    while let Some(event) = run.next_event()? {
        match event {
            Event::Decided(report) => run.without_progress(|| results.record(&report))?,
            Event::Safe(step) => results.note_safe(step)?,
            _ => {}
        }
        if args.stop_at_first && results.has_failure() {
            break;
        }
    }
    results.conclude(&run.finish()?)
}
