//! What a person watching `bmc` reads on standard error: a line with the bound, the time and the
//! memory while it runs (on a terminal), and plain sentences at the end.

use std::fmt;
use std::io;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::aiger::Model;
use crate::bmc::{Property, Witness};
use crate::cli::console::{Failure, remark};
use crate::cli::session::{Output, Session};
use crate::system::peak_memory_mb;

const REDRAW: Duration = Duration::from_millis(200);

pub struct Status<'a> {
    model: &'a Model,
    last_bound: usize,
    session: &'a Session<'a>,
    line: ProgressBar,
    failures: Vec<String>,
}

impl<'a> Status<'a> {
    pub fn new(model: &'a Model, last_bound: usize, session: &'a Session<'a>) -> Self {
        let is_drawn = !session.is_quiet() && !session.is_verbose();
        let line = if is_drawn { progress_line(last_bound) } else { ProgressBar::hidden() };
        Self { model, last_bound, session, line, failures: Vec::new() }
    }

    pub fn start_bound(&self, bound: usize) {
        self.line.set_position(bound as u64);
        self.session.comment(format_args!("bound {bound}"));
    }

    /// Prints a result without breaking into the progress line.
    pub fn print(&self, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
        self.line.suspend(|| self.session.print(write))
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }

    pub fn note_failure(&mut self, witness: &Witness) {
        let (property, depth) = (witness.property().describe(self.model), witness.depth());
        self.failures.push(match witness.loop_start() {
            Some(start) => {
                format!("Property {property} fails in a loop of steps {start} to {depth}.")
            }
            None => format!("Property {property} fails at step {depth}."),
        });
    }

    /// Says what became of the properties. The `open` ones are safe at each bound below `next`.
    pub fn conclude(self, open: &[Property], next: usize) {
        self.line.finish_and_clear();
        self.failures.iter().for_each(|failure| self.say(failure));
        let subject = match open {
            [] => return,
            [only] => format!("Property {} is", only.describe(self.model)),
            _ if self.has_failures() => format!("The other {} properties are", open.len()),
            _ => format!("All {} properties are", open.len()),
        };
        self.say(&match next.checked_sub(1) {
            None => format!("{subject} undecided: the run was stopped at bound 0."),
            Some(done) if done == self.last_bound => format!("{subject} safe up to bound {done}."),
            Some(done) => format!("{subject} safe up to bound {done}, where the run was stopped."),
        });
    }

    /// With `-v` it is a comment, like all the rest.
    fn say(&self, sentence: &str) {
        if self.session.is_verbose() {
            self.session.comment(sentence);
        } else if !self.session.is_quiet() {
            remark(sentence);
        }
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
