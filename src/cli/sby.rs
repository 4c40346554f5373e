//! bisat as an engine of SymbiYosys, which knows its engines by name. Called as `aigbmc`, `rIC3` or
//! `suprove`, it takes the arguments that SymbiYosys gives that program, and answers as it does.
//!
//! SymbiYosys believes the first result that it reads, so there is one for the whole model: `1` with
//! a witness if any property fails, `0` if all are proved, and else `2`. In its mode `bmc`, `2` is a
//! pass, so a run that has not reached its bound prints none.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bisat_core::{Config, Registry};

use super::check::assumptions::Assumptions;
use super::check::engines::EngineArgs;
use super::console::{Failure, Outcome};
use super::session::{Job, Session, SolverArgs};
use crate::aiger;
use crate::check::{Engine, Event, Property, Report, Verdict};

/// A program that bisat stands in for.
#[derive(Clone, Copy, PartialEq)]
pub enum Alias {
    Aigbmc,
    Ric3,
    Suprove,
}

/// bisat, as an engine of SymbiYosys. Options of bisat may follow the engine's name in the .sby file.
#[derive(clap::Parser)]
#[command(version, args_override_self = true)]
pub struct Args {
    /// An AIGER model
    model: PathBuf,
    #[command(flatten)]
    engines: EngineArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

impl Alias {
    pub fn of(program: &OsString) -> Option<Self> {
        match Path::new(program).file_name()?.to_str()? {
            "aigbmc" => Some(Self::Aigbmc),
            "rIC3" => Some(Self::Ric3),
            "suprove" => Some(Self::Suprove),
            _ => None,
        }
    }

    /// Says the program's command line in the words of [`Args`].
    pub fn translate(self, given: impl Iterator<Item = OsString>) -> Vec<OsString> {
        let is_number = |word: &OsString| word.to_str().is_some_and(|it| it.parse::<u64>().is_ok());
        let mut given = given.peekable();
        let mut words = Vec::from_iter(given.next());
        if self == Self::Aigbmc {
            let bound = given.next_if(is_number).unwrap_or_else(|| "0".into());
            words.extend(["--engine=bmc".into(), "--bound".into(), bound]);
        }
        while let Some(word) = given.next() {
            match (self, word.to_str()) {
                (Self::Ric3, Some("--bmc-max-k")) => words.push("--bound".into()),
                (Self::Ric3, Some("-e")) => words.push("--engine".into()),
                (Self::Ric3, Some("-v")) if given.next_if(is_number).is_some() => {}
                (Self::Ric3, Some("--witness")) | (Self::Suprove, Some("+simple_liveness")) => {}
                _ => words.push(word),
            }
        }
        words
    }

    /// SymbiYosys takes any status but 0 for a crash, except from rIC3, which has those of `check`.
    fn exit_status(self, of_check: u8) -> u8 {
        if self == Self::Ric3 { of_check } else { 0 }
    }
}

pub fn run(alias: Alias, args: &Args, registry: &Registry) -> Outcome {
    let is_bounded = args.engines.engine == Engine::Bmc || args.engines.bound.is_some();
    let is_bounded = is_bounded && alias != Alias::Suprove;
    let stopped = if is_bounded { ("", 30) } else { ("2\n", alias.exit_status(30)) };
    let job = Job { input: &args.model, outputs: &[args.engines.certificate()], ending: stopped };
    args.solver.run_with_config(registry, &job, |config, session| {
        let reports = check(args, is_bounded, config, session)?;
        let is_proved = |report: &Report| report.verdict == Verdict::Proved;
        let is_at_bound =
            |report: &Report| args.engines.bound.is_some_and(|it| report.depth >= Some(it));
        let (text, status) =
            match reports.iter().find(|it| matches!(it.verdict, Verdict::Failed(_))) {
                Some(failed) => (failed.to_string(), alias.exit_status(10)),
                None if reports.iter().all(is_proved) => ("0\n".into(), alias.exit_status(20)),
                None if reports.iter().all(|it| is_proved(it) || is_at_bound(it)) => {
                    ("2\n".into(), alias.exit_status(30))
                }
                None => (stopped.0.into(), stopped.1),
            };
        session.conclude(&text, status)
    })
}

/// Checks until a property fails.
fn check(
    args: &Args,
    shows_steps: bool,
    config: &Config,
    session: &Session,
) -> Result<Vec<Report>, Failure> {
    let model = Arc::new(aiger::open(&args.model)?);
    let properties = Property::select(&model, &[])?;
    let mut assumptions = Assumptions::new(&model, session.interrupter());
    let mut run = args.engines.start(&model, &properties, config, session)?;
    while let Some(event) = run.next_event()? {
        match event {
            Event::Decided(Report { verdict: Verdict::Failed(_), .. }) => return run.finish(),
            Event::Safe(step) => {
                if shows_steps {
                    run.without_progress(|| session.print(|out| writeln!(out, "u{step}")))?;
                }
                assumptions.follow(step)?;
            }
            _ => {}
        }
    }
    let reports = run.finish()?;
    assumptions.catch_up(reports.iter().filter_map(|report| report.depth).max().unwrap_or(0))?;
    assumptions.vacuity.iter().for_each(|vacuity| session.warn(vacuity));
    Ok(reports)
}
