//! `bisat check`: proves the properties of a model, or finds counterexamples.

mod engines;
mod results;

use std::path::PathBuf;
use std::sync::Arc;

use bisat_core::Registry;

use super::console::{Failure, Outcome};
use super::session::{Job, SolverArgs};
use crate::aiger::{self, Model};
use crate::check::{Error, Event, Property};
use crate::input::Input;
use engines::EngineArgs;
use results::Results;

/// The arguments of `bisat check`.
#[derive(clap::Args)]
pub struct Args {
    /// An AIGER model, ASCII or binary, perhaps compressed; - is standard input
    model: PathBuf,
    /// Check only this property: a name, an index, or a label such as b2 or j0 (may be repeated)
    #[arg(long, value_name = "NAME|INDEX")]
    property: Vec<String>,
    #[command(flatten)]
    engines: EngineArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    let outputs = [args.engines.certificate()];
    let job = Job { input: &args.model, outputs: &outputs, ending: ("", results::OPEN) };
    args.solver.run_with_config(registry, &job, |config, session| {
        let input = Input::open(&args.model)?;
        let name = input.name().to_owned();
        let model = Arc::new(aiger::read(input)?);
        let properties =
            args.properties(&model).map_err(|why| Failure::new(format!("{name}: {why}")))?;
        let mut results = Results::new(&model, &properties, session)?;
        let mut run = args.engines.start(&model, &properties, config, session)?;
        while let Some(event) = run.next_event()? {
            if let Event::Decided(report) = event {
                run.without_progress(|| results.print(&report))?;
            }
        }
        results.conclude(&run.finish()?)
    })
}

impl Args {
    fn properties(&self, model: &Model) -> Result<Vec<Property>, Error> {
        let found = self.property.iter().map(|wanted| Property::find(model, wanted));
        Property::select(model, &found.collect::<Result<Vec<_>, _>>()?.concat())
    }
}
