//! Takes each verdict as it comes. For AIGER and BTOR2 it goes to standard output at once, in the
//! model's own format. The [`Summary`] is kept current, since the watchdog may have to publish it.

use std::io::Write;
use std::sync::{Arc, Mutex};

use bisat_core::Config;

use super::assumptions::Assumptions;
use super::export::Exports;
use super::shorten::shorter_than;
use super::subject::Subject;
use super::summary::{Fate, Row, Summary};
use super::traces::Traces;
use crate::check::{Method, Property, Report, Verdict, Witness};
use crate::cli::console::{Failure, Outcome, remark};
use crate::cli::session::{Session, lock};
use crate::design::Finding;

pub struct Results<'a> {
    subject: &'a Subject,
    config: &'a Config,
    session: &'a Session<'a>,
    traces: Traces<'a>,
    assumptions: Assumptions<'a>,
    summary: Arc<Mutex<Summary>>,
    has_failure: bool,
}

impl<'a> Results<'a> {
    /// The `properties` are sorted.
    pub fn new(
        subject: &'a Subject,
        properties: &[Property],
        traces: Traces<'a>,
        exports: Exports,
        config: &'a Config,
        session: &'a Session<'a>,
    ) -> Result<Self, Failure> {
        let summary = Summary::new(subject, properties, exports, session.is_quiet());
        let summary = Arc::new(Mutex::new(summary));
        // Weak, so that a run that ends in an error publishes nothing.
        let watched = Arc::downgrade(&summary);
        session.on_cut_short(move || {
            if let Some(Err(failure)) = watched.upgrade().map(|it| lock(&it).publish()) {
                failure.report();
            }
        });
        let assumptions = Assumptions::new(subject.design.model(), session.interrupter());
        let results =
            Self { subject, config, session, traces, assumptions, summary, has_failure: false };
        results.update(|_| String::new()).map(|()| results)
    }

    pub fn has_failure(&self) -> bool {
        self.has_failure
    }

    pub fn note_safe(&mut self, step: usize) -> Result<(), Failure> {
        lock(&self.summary).safe = Some(step);
        let known = self.assumptions.vacuity;
        self.assumptions.follow(step)?;
        if self.assumptions.vacuity == known { Ok(()) } else { self.update(|_| String::new()) }
    }

    pub fn record(&mut self, report: &Report) -> Result<(), Failure> {
        let Report { property, verdict, depth, .. } = report;
        let is_cover = self.subject.is_cover(*property);
        let (fate, finding) = match verdict {
            Verdict::Failed(witness) => {
                let fate = if is_cover { Fate::Covered } else { Fate::Failed };
                (fate, Finding::Failed(witness.trace()))
            }
            // A proof of Verilog counts only once it is known whether it is vacuous.
            Verdict::Proved
                if !self.subject.is_verilog()
                    || self.assumptions.catch_up(depth.unwrap_or(0))? =>
            {
                (if is_cover { Fate::Unreachable } else { Fate::Proved }, Finding::Proved)
            }
            _ => (Fate::Open, Finding::Open),
        };
        let is_shown = !self.subject.is_verilog() && fate != Fate::Open;
        let answer = is_shown.then(|| self.subject.design.answer(&property.to_string(), finding));
        self.update(|summary| {
            summary.row(*property).fill(fate, report);
            answer.unwrap_or_default()
        })?;
        if let Verdict::Failed(witness) = verdict {
            self.write_trace(witness, report.engine)?;
        }
        self.announce(*property);
        Ok(())
    }

    /// Takes the last word on each property, and publishes the summary.
    pub fn conclude(mut self, reports: &[Report]) -> Outcome {
        for report in reports {
            if report.verdict == Verdict::Open {
                lock(&self.summary).row(report.property).fill(Fate::Open, report);
            } else if lock(&self.summary).row(report.property).fate == Fate::Open {
                self.record(report)?;
            }
        }
        let unbroken = reports.iter().filter(|it| !matches!(it.verdict, Verdict::Failed(_)));
        if let Some(depth) = unbroken.map(|report| report.depth.unwrap_or(0)).max() {
            self.assumptions.catch_up(depth)?;
        }
        self.update(|_| String::new())?;
        let (open, status) = self.ending(&lock(&self.summary));
        let outcome = self.session.conclude(&open, status)?;
        lock(&self.summary).publish().map(|()| outcome)
    }

    /// The witness of a model is printed already, but that of Verilog can still be made shorter.
    fn write_trace(&self, witness: &Witness, engine: Option<Method>) -> Result<(), Failure> {
        let is_shortest = matches!(engine, Some(Method::Bmc | Method::Induction));
        let (model, interrupter) = (self.subject.design.model(), self.session.interrupter());
        let shorter = match self.subject.is_verilog() && !is_shortest {
            true => shorter_than(witness, model, self.config, interrupter)?,
            false => None,
        };
        let witness = shorter.as_ref().unwrap_or(witness);
        let files = self.traces.write(witness, self.session)?;
        let mut summary = lock(&self.summary);
        let row = summary.row(witness.property());
        (row.files, row.depth, row.loop_start) =
            (files, Some(witness.depth()), witness.loop_start());
        Ok(())
    }

    /// A failure is news at once, since other properties may take long.
    fn announce(&mut self, property: Property) {
        let mut summary = lock(&self.summary);
        let row = summary.row(property).clone();
        if summary.fate(&row).is_failure() {
            self.has_failure = true;
            if self.subject.is_verilog() && !self.session.is_quiet() {
                remark(summary.sentence(&row));
            }
        }
    }

    /// What to print and to exit with if the run ends now.
    fn ending(&self, summary: &Summary) -> (String, u8) {
        let is_due = |row: &&Row| row.fate == Fate::Open && !self.subject.is_verilog();
        let open = |row: &Row| self.subject.design.answer(&row.property.to_string(), Finding::Open);
        (summary.rows.iter().filter(is_due).map(open).collect(), summary.exit_status())
    }

    /// Changes the summary, and prints the text that `change` returns.
    ///
    /// The watchdog may end the run at any moment. So the change, the vacuity and the exit status
    /// take effect in one step, or it could publish a proof that is known to be vacuous.
    fn update(&self, change: impl FnOnce(&mut Summary) -> String) -> Result<(), Failure> {
        self.session.offer(|out| {
            let mut summary = lock(&self.summary);
            summary.vacuity = self.assumptions.vacuity;
            let text = change(&mut summary);
            let (ending, status) = self.ending(&summary);
            drop(summary);
            out.set_ending(ending, status);
            out.write_all(text.as_bytes())
        })
    }
}
