//! Shows how far an experiment is: a bar on a terminal, and a line for each run elsewhere. The time
//! left is the mean time of the finished runs, or at first their limit, for each run to come.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::store::{Answer, Record, Status};

pub struct Progress {
    bar: ProgressBar,
    quiet: bool,
    estimate: Mutex<Estimate>,
}

struct Estimate {
    limit: f64,
    left: usize,
    width: usize,
    finished: usize,
    seconds: f64,
}

impl Estimate {
    fn describe(&self) -> String {
        if self.width == 0 {
            return "waiting in the queue".to_owned();
        }
        let rounds = self.left.div_ceil(self.width) as f64;
        match self.finished {
            0 => format!("at most {} left", duration(rounds * self.limit)),
            runs => format!("about {} left", duration(rounds * self.seconds / runs as f64)),
        }
    }
}

impl Progress {
    /// For `total` runs of at most `limit` seconds, of which `left` are still to be made.
    pub fn new(total: usize, left: usize, limit: f64, quiet: bool) -> Self {
        let target =
            if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len}, {msg}");
        let bar = ProgressBar::with_draw_target(Some(total as u64), target)
            .with_style(style.expect("the template is well formed"))
            .with_position((total - left) as u64);
        bar.enable_steady_tick(Duration::from_millis(500));
        let estimate = Estimate { limit, left, width: 0, finished: 0, seconds: 0.0 };
        Self { bar, quiet, estimate: Mutex::new(estimate) }
    }

    /// Tells how many runs are under way at once.
    pub fn set_width(&self, width: usize) {
        let mut estimate = self.estimate();
        estimate.width = width;
        self.bar.set_message(estimate.describe());
    }

    pub fn finished(&self, record: &Record) {
        let mut estimate = self.estimate();
        estimate.left = estimate.left.saturating_sub(1);
        estimate.finished += 1;
        estimate.seconds += record.seconds;
        estimate.width = estimate.width.max(1);
        self.bar.inc(1);
        self.bar.set_message(estimate.describe());

        let Record { job, status, seconds, message, .. } = record;
        let run = format!("{:?} on {:?}", job.solver.name, job.benchmark.name);
        if self.bar.is_hidden() {
            let (done, total) = (self.bar.position(), self.bar.length().unwrap_or(0));
            let solved = match record.finding.map(|finding| finding.query.answer) {
                Some(Answer::Sat) => "a counterexample".to_owned(),
                Some(Answer::Unsat) => "a proof".to_owned(),
                None => format!("{} solved", record.queries.len()),
            };
            let outcome = format!("{status}, {solved} in {seconds:.2} s");
            self.say(&format!("[{done}/{total}] {run}: {outcome}; {}", estimate.describe()));
        }
        if matches!(status, Status::Crash | Status::Error | Status::Wrong) {
            self.warn(&format!("{run}: {status}: {message}"));
        }
    }

    pub fn say(&self, line: &str) {
        if !self.quiet {
            self.print(line);
        }
    }

    pub fn warn(&self, line: &str) {
        self.print(&format!("warning: {line}"));
    }

    fn print(&self, line: &str) {
        use std::io::Write;
        // A closed terminal is no reason to end an experiment.
        self.bar.suspend(|| writeln!(std::io::stderr(), "{line}").ok());
    }

    fn estimate(&self) -> MutexGuard<'_, Estimate> {
        self.estimate.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A length of time in its two largest units.
pub fn duration(seconds: f64) -> String {
    let seconds = seconds.ceil() as u64;
    match (seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60) {
        (0, 0, 0, s) => format!("{s} s"),
        (0, 0, m, s) => format!("{m} min {s} s"),
        (0, h, m, _) => format!("{h} h {m} min"),
        (d, h, _, _) => format!("{d} d {h} h"),
    }
}
