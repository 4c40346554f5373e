//! Runs the engines for `check`: their options, the session's limits, progress, statistics and the
//! certificate.

use std::fmt;
use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bisat_core::Config;
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::aiger::Model;
use crate::check::{Checker, Engine, Event, Method, Options, Property, Report, Verdict};
use crate::cli::console::Failure;
use crate::cli::named::{Named, is_ascii_aiger};
use crate::cli::session::Session;
use crate::system::peak_memory_mb;

const REDRAW: Duration = Duration::from_millis(200);

/// How to look for proofs and counterexamples.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Engine options")]
pub struct EngineArgs {
    /// The engines to use
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,
    /// Let each engine give up after step K [default: never]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub bound: Option<usize>,
    /// Race the engines on N threads; with 1, every run is the same [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub threads: Option<NonZeroUsize>,
    /// Write a witness circuit for the proved bad states, which Certifaiger checks: ASCII if the name
    /// ends in .aag, else binary
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

/// A check that has been started.
pub struct Run<'a> {
    checker: Checker,
    session: &'a Session<'a>,
    /// The file, and whether it is to be ASCII.
    certificate: Option<(Named<'a, File>, bool)>,
    /// How many properties the model has, checked or not.
    properties: usize,
    line: ProgressBar,
}

impl EngineArgs {
    /// The file that the run will write.
    pub fn certificate(&self) -> Option<&Path> {
        self.certificate.as_deref()
    }

    /// Starts to check the `properties`. There is at least one.
    pub fn start<'a>(
        &'a self,
        model: &Arc<Model>,
        properties: &[Property],
        config: &Config,
        session: &'a Session<'a>,
    ) -> Result<Run<'a>, Failure> {
        let is_ascii = self.certificate().is_some_and(is_ascii_aiger);
        let certificate = Named::create(self.certificate(), Ok)?.map(|file| (file, is_ascii));
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let options = Options::default()
            .engine(self.engine)
            .properties(properties.iter().copied())
            .bound(self.bound)
            .threads(threads.map_or(1, NonZeroUsize::get))
            .certificate(certificate.is_some())
            .conflict_limit(session.conflict_limit())
            .interrupter(session.interrupter().clone());
        let is_drawn = !session.is_quiet() && !session.is_verbose();
        let line = if is_drawn { progress_line(properties.len()) } else { ProgressBar::hidden() };
        let checker = Checker::new(Arc::clone(model), config, &options)?;
        Ok(Run { checker, session, certificate, properties: Property::all(model).count(), line })
    }
}

impl Run<'_> {
    /// As [`Checker::next_event`], with the progress shown and the statistics noted.
    pub fn next_event(&mut self) -> Result<Option<Event>, Failure> {
        let event = self.checker.next_event();
        let parts = || Method::ALL.map(|it| (it.name(), self.checker.statistics_of(it))).into();
        self.session.note_statistics(parts);
        match &event {
            Ok(Some(Event::Safe(step))) => {
                self.line.set_message(format!(", safe up to step {step}"));
                self.session.comment(format_args!("safe up to step {step}"));
            }
            Ok(Some(Event::Decided(Report { property, verdict, engine, .. }))) => {
                self.line.inc(1);
                let (verdict, engine) = (verdict.word(), engine.map_or("", Method::name));
                self.session.comment(format_args!("{property} {verdict} by {engine}"));
            }
            _ => {}
        }
        Ok(event?)
    }

    /// Prints something without breaking into the progress line.
    pub fn without_progress<T>(&self, print: impl FnOnce() -> T) -> T {
        self.line.suspend(print)
    }

    /// Ends the check, also before its last event, and writes the certificate.
    pub fn finish(mut self) -> Result<Vec<Report>, Failure> {
        self.checker.stop();
        self.line.finish_and_clear();
        let reports = self.checker.reports();
        self.write_certificate(&reports)?;
        // Waiting for its threads and freeing its solvers takes longer than exiting.
        std::mem::forget(self.checker);
        Ok(reports)
    }

    fn write_certificate(&mut self, reports: &[Report]) -> Result<(), Failure> {
        let Some((file, is_ascii)) = &mut self.certificate else { return Ok(()) };
        let Some(certificate) = self.checker.certificate() else {
            self.session.warn("no bad state is proved, so the certificate is empty");
            return Ok(());
        };
        let is_covered =
            |it: &&Report| it.verdict == Verdict::Proved && matches!(it.property, Property::Bad(_));
        let covered = reports.iter().filter(is_covered).count();
        if covered < self.properties {
            self.session.warn(format_args!(
                "the certificate covers {covered} of the model's {} properties, \
                 so Certifaiger needs a model with only those",
                self.properties
            ));
        }
        Ok(file.with(|file| {
            if *is_ascii { certificate.write_ascii(file) } else { certificate.write_binary(file) }
        })?)
    }
}

fn progress_line(properties: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{pos} of {len} decided{msg}, {usage}")
        .expect("the template is well formed")
        .with_key("usage", |state: &ProgressState, out: &mut dyn fmt::Write| {
            let seconds = state.elapsed().as_secs_f64();
            // It writes to a string.
            let _ = write!(out, "{seconds:.1} s, {:.0} MB", peak_memory_mb());
        });
    let line = ProgressBar::new(properties as u64).with_style(style);
    if !line.is_hidden() {
        line.enable_steady_tick(REDRAW);
    }
    line.with_finish(ProgressFinish::AndClear)
}
