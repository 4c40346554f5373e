//! Makes a failing trial small, by delta debugging: it leaves out options, techniques, steps and
//! literals for as long as the trial still fails, then numbers the variables from 1.

use std::time::{Duration, Instant};

use super::problem::Step;
use super::setup::Setup;

/// A failure that is slow to reproduce is reported as far as it has shrunk by then.
const PATIENCE: Duration = Duration::from_secs(60);

/// A configuration and a problem to run under it.
#[derive(Clone)]
pub struct Trial {
    pub setup: Setup,
    pub steps: Vec<Step>,
}

struct Shrinker<F> {
    best: Trial,
    fault: String,
    find_fault: F,
    start: Instant,
    improved: bool,
}

/// The smallest failing trial found, with its fault.
pub fn shrink(
    trial: Trial,
    fault: String,
    find_fault: impl Fn(&Trial) -> Option<String>,
) -> (Trial, String) {
    let start = Instant::now();
    let mut shrinker = Shrinker { best: trial, fault, find_fault, start, improved: true };
    while std::mem::take(&mut shrinker.improved) {
        shrinker.thin(|trial| Some(&mut trial.setup.options));
        shrinker.thin(|trial| Some(&mut trial.setup.techniques));
        shrinker.thin(|trial| Some(&mut trial.steps));
        for index in 0..shrinker.best.steps.len() {
            shrinker.thin(|trial| match &mut trial.steps[index] {
                Step::Add(lits) | Step::Solve(lits) | Step::Constrain(lits) | Step::Count(lits) => {
                    Some(lits)
                }
                _ => None,
            });
        }
    }
    shrinker.attempt(renumber);
    (shrinker.best, shrinker.fault)
}

impl<F: Fn(&Trial) -> Option<String>> Shrinker<F> {
    /// Keeps `change` if the trial still fails.
    fn attempt(&mut self, change: impl FnOnce(&mut Trial)) {
        if self.start.elapsed() > PATIENCE {
            return;
        }
        let mut candidate = self.best.clone();
        change(&mut candidate);
        let Some(fault) = (self.find_fault)(&candidate) else { return };
        (self.best, self.fault, self.improved) = (candidate, fault, true);
    }

    /// Removes runs of items from one list, long runs first.
    fn thin<T>(&mut self, list: impl Fn(&mut Trial) -> Option<&mut Vec<T>>) {
        let length = |trial: &mut Trial| list(trial).map_or(0, |items| items.len());
        let mut run = length(&mut self.best);
        while run > 0 {
            let mut end = length(&mut self.best);
            while end > 0 {
                let start = end.saturating_sub(run);
                self.attempt(|trial| drop(list(trial).map(|items| items.drain(start..end))));
                end = start;
            }
            run /= 2;
        }
    }
}

fn renumber(trial: &mut Trial) {
    let mut lits: Vec<_> = trial.steps.iter_mut().flat_map(Step::literals_mut).collect();
    let mut variables: Vec<_> = lits.iter().map(|lit| lit.abs()).collect();
    variables.sort_unstable();
    variables.dedup();
    for lit in &mut lits {
        **lit = lit.signum() * variables.partition_point(|&var| var <= lit.abs()) as i32;
    }
}
