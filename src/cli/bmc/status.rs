//! What a person watching `bmc` reads on standard error: a line with the bound, the time and the
//! memory while it runs (on a terminal), and plain sentences at the end.

use std::fmt;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::aiger::Model;
use crate::bmc::{Property, Vacuity, Witness};
use crate::cli::console::{Failure, remark};
use crate::cli::session::{Output, Session, lock};
use crate::system::peak_memory_mb;

const REDRAW: Duration = Duration::from_millis(200);

pub struct Status<'a> {
    last_bound: usize,
    session: &'a Session<'a>,
    line: ProgressBar,
    has_failures: bool,
    /// The step from which no trace meets the constraints.
    empty_from: Option<usize>,
    conclusion: Arc<Mutex<Conclusion>>,
}

/// The closing sentences, kept current, since the watchdog may have to say them at any moment.
struct Conclusion {
    /// What each starts with, which is `c ` under `-v`. `None` if they are not to be said: under
    /// `-q`, or because they have been.
    prefix: Option<&'static str>,
    failures: Vec<String>,
    rest: Option<String>,
}

impl Conclusion {
    fn say(&mut self) {
        let Some(prefix) = self.prefix.take() else { return };
        for sentence in self.failures.iter().chain(&self.rest) {
            remark(format_args!("{prefix}{sentence}"));
        }
    }
}

impl<'a> Status<'a> {
    pub fn new(last_bound: usize, session: &'a Session<'a>) -> Self {
        let is_drawn = !session.is_quiet() && !session.is_verbose();
        let line = if is_drawn { progress_line(last_bound) } else { ProgressBar::hidden() };
        let conclusion = Arc::new(Mutex::new(Conclusion {
            prefix: if session.is_verbose() { Some("c ") } else { is_drawn.then_some("") },
            failures: Vec::new(),
            rest: Some("Stopped before bound 0: nothing is decided.".into()),
        }));
        // Weak, so that a run that ends in an error clears the line and concludes nothing.
        let watched = (line.downgrade(), Arc::downgrade(&conclusion));
        session.on_cut_short(move || {
            if let (Some(line), Some(conclusion)) = (watched.0.upgrade(), watched.1.upgrade()) {
                line.finish_and_clear();
                lock(&conclusion).say();
            }
        });
        Self { last_bound, session, line, has_failures: false, empty_from: None, conclusion }
    }

    pub fn start_bound(&self, bound: usize) {
        self.line.set_position(bound as u64);
        self.session.comment(format_args!("bound {bound}"));
    }

    /// Prints a result without breaking into the progress line. A closed pipe is no failure.
    pub fn print(&self, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
        self.line.suspend(|| self.session.offer(write))
    }

    pub fn has_failures(&self) -> bool {
        self.has_failures
    }

    pub fn note_failure(&mut self, model: &Model, witness: &Witness) {
        let (property, depth) = (witness.property().describe(model), witness.depth());
        self.has_failures = true;
        lock(&self.conclusion).failures.push(match witness.loop_start() {
            Some(start) => {
                format!("Property {property} fails in a loop of steps {start} to {depth}.")
            }
            None => format!("Property {property} fails at step {depth}."),
        });
    }

    pub fn note_vacuity(&mut self, vacuity: Vacuity) {
        self.line.suspend(|| self.session.warn(vacuity));
        if let Vacuity::From(step) = vacuity {
            self.empty_from = Some(step);
        }
    }

    /// The `open` properties are safe at each bound below `next`. The closing sentence says that the
    /// run was stopped until this has been called for the last bound.
    pub fn note_open(
        &self,
        model: &Model,
        mut open: impl ExactSizeIterator<Item = Property>,
        next: usize,
    ) {
        let count = open.len();
        let subject = open.next().map(|first| match count {
            1 => format!("Property {} is", first.describe(model)),
            _ if self.has_failures => format!("The other {count} properties are"),
            _ => format!("All {count} properties are"),
        });
        let caveat =
            self.empty_from.map(|step| format!(", but the check is empty from step {step} on"));
        let caveat = caveat.unwrap_or_default();
        lock(&self.conclusion).rest = subject.map(|subject| {
            let verdict = match next.checked_sub(1) {
                None => format!("{subject} undecided."),
                Some(done) => format!("{subject} safe up to bound {done}{caveat}."),
            };
            if next > self.last_bound {
                return verdict;
            }
            let (initial, rest) = verdict.split_at(1);
            format!(
                "Stopped at bound {next} of {}: {}{rest}",
                self.last_bound,
                initial.to_lowercase()
            )
        });
    }

    /// Says what became of the properties.
    pub fn conclude(self) {
        self.line.finish_and_clear();
        lock(&self.conclusion).say();
    }
}

fn progress_line(last_bound: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("bound {pos} of {len}, {usage}")
        .expect("the template is well formed")
        .with_key("usage", |state: &ProgressState, out: &mut dyn fmt::Write| {
            let seconds = state.elapsed().as_secs_f64();
            // It writes to a string.
            let _ = write!(out, "{seconds:.1} s, {:.0} MB", peak_memory_mb());
        });
    let line = ProgressBar::new(last_bound as u64).with_style(style);
    if !line.is_hidden() {
        line.enable_steady_tick(REDRAW);
    }
    line.with_finish(ProgressFinish::AndClear)
}
