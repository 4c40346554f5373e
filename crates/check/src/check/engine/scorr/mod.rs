//! Signal correspondence (van Eijk, *Sequential equivalence checking based on structural
//! similarities*, 2000): the largest set of equalities between nodes that is inductive.
//!
//! Simulation from the initial state suggests [classes] of equal nodes. A [round] asks whether they
//! hold in the first step, or in the step after one in which they hold. Each counterexample is
//! simulated and splits classes, and the rounds go on until one has none. The constraints are not
//! used, so the result holds with or without them.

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

pub(super) struct Scorr {
    system: Arc<TransitionSystem>,
    /// None before the first simulation.
    classes: Option<Classes>,
    round: Option<Round>,
    case: Case,
    /// Whether the present round has split a class, and how often it has failed to.
    has_split: bool,
    stale: usize,
    /// Those of the finished rounds.
    statistics: Statistics,
}

impl Scorr {
    pub fn new(goal: &Goal) -> Self {
        let (system, statistics) = (Arc::clone(&goal.base), Statistics::default());
        let (classes, round) = (None, None);
        Self { system, classes, round, case: Case::Base, has_split: false, stale: 0, statistics }
    }
}

impl Engine for Scorr {
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error> {
        while let Some(limits) = turn.limits(&self.statistics()) {
            let system = &*self.system;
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
                (false, Case::Base) => self.case = Case::Step,
                (false, Case::Step) => {
                    return Ok(Finding::Simplified(system.clone().merge(&classes.equals())));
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
