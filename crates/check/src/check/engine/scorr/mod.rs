//! Signal correspondence (van Eijk, *Sequential equivalence checking based on structural
//! similarities*, 2000): the largest set of equalities between nodes that is inductive.
//!
//! Simulation from the initial state suggests [classes] of equal nodes. A [round] asks whether they
//! hold in the first step, or in the step after one in which they hold. Each counterexample is
//! simulated and splits classes, and the rounds go on until one has none. The constraints are not
//! used, so the result holds with or without them.
//!
//! While that removes latches, all starts again with an induction over twice as many steps (Bjesse
//! and Claessen, FMCAD 2000). It finds equalities across logic that has been moved over latches.

mod classes;
mod round;

use std::sync::Arc;

use bisat_core::{Answer, Statistics};

use super::{Engine, Finding, Turn};
use crate::check::goal::Goal;
use crate::error::Error;
use crate::transition::TransitionSystem;
use classes::Classes;
use round::{Case, Round};

/// A simulation from the initial state ends after so many steps without a split, and one from a
/// counterexample after so many.
const QUIET_STEPS: [usize; 2] = [24, 2];
/// A pair that takes more conflicts counts as different.
const MAX_CONFLICTS: u64 = 1000;
/// A round ends early after so many counterexamples that only repeat what is known.
const MAX_STALE: usize = 8;
const MAX_DEPTH: usize = 8;

pub(super) struct Scorr {
    system: Arc<TransitionSystem>,
    /// None before the first simulation.
    classes: Option<Classes>,
    round: Option<Round>,
    case: Case,
    /// Whether the present round has split a class, and how often it has failed to.
    has_split: bool,
    stale: usize,
    is_done: bool,
    /// Those of the finished rounds.
    statistics: Statistics,
}

impl Scorr {
    pub fn new(goal: &Goal) -> Self {
        let (system, statistics) = (Arc::clone(&goal.base), Statistics::default());
        let (classes, round, has_split, stale, is_done) = Default::default();
        Self { system, classes, round, case: Case::Base(0), has_split, stale, is_done, statistics }
    }
}

impl Engine for Scorr {
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error> {
        while let Some(limits) = turn.limits(&self.statistics()) {
            let system = &*self.system;
            let depth = (2 * system.lifting().merge_depth()).max(1);
            if depth > MAX_DEPTH || self.is_done {
                return Ok(Finding::Exhausted);
            }
            let Some(classes) = &mut self.classes else {
                self.classes = Some(Classes::new(system, turn.setting.config.seed()));
                continue;
            };
            if classes.quiet_steps() < QUIET_STEPS[usize::from(classes.is_from_counterexample())] {
                classes.simulate_step(system);
                continue;
            }
            let start = || Round::new(system, classes, self.case, turn.setting);
            let round = self.round.get_or_insert_with(start);
            if let Some(node) = round.next_candidate(classes).filter(|_| self.stale < MAX_STALE) {
                match round.can_differ(limits.ticks(None).conflicts(MAX_CONFLICTS))? {
                    Answer::Unsatisfiable => continue,
                    Answer::Unknown => classes.isolate(node),
                    Answer::Satisfiable => {
                        let has_split = round.replay(system, classes);
                        self.stale += usize::from(!has_split);
                    }
                }
                self.has_split = true;
                continue;
            }
            self.statistics.add(&round.statistics());
            (self.round, self.stale) = (None, 0);
            match (std::mem::take(&mut self.has_split), self.case) {
                (true, _) => {}
                (false, Case::Base(step)) if step + 1 < depth => self.case = Case::Base(step + 1),
                (false, Case::Base(_)) => self.case = Case::Step(depth),
                (false, Case::Step(_)) => {
                    let merged = system.clone().merge(&classes.equals(), depth);
                    self.is_done = merged.latches() == system.latches();
                    self.system = Arc::new(merged);
                    self.statistics.ticks += classes.ticks;
                    (self.classes, self.case) = (None, Case::Base(0));
                    return Ok(Finding::Simplified(Arc::clone(&self.system)));
                }
            }
        }
        Ok(Finding::Open)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.statistics.clone();
        self.round.iter().for_each(|round| statistics.add(&round.statistics()));
        statistics.ticks += self.classes.as_ref().map_or(0, |classes| classes.ticks);
        statistics
    }
}
