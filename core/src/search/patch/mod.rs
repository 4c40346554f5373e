//! Answers a short query by patching the last model, instead of assigning every variable again.
//!
//! The patcher proposes the decisions, and conflicts are analysed as ever. This file says when to
//! try and when to give up: an attempt may cost a few times what the last model cost without it.

mod draft;

use self::draft::Draft;
use super::Model;
use crate::Lit;
use crate::engine::Engine;

/// After giving up, at most this many models are found the usual way before the next attempt.
const LONGEST_PAUSE: u64 = 256;
/// A tick of patching takes about a quarter of the time of one of the search.
const TICKS_PER_SEARCH_TICK: u64 = 4;

pub enum Patch {
    Complete,
    Decide(Lit),
    /// The decision order has to choose.
    Unavailable,
}

/// Where the running query stands.
#[derive(Clone, Copy)]
enum State {
    /// It has not needed a decision yet.
    Waiting {
        may_patch: bool,
    },
    Patching {
        last_tick: u64,
    },
    /// The decision order has been in charge since these search ticks.
    Searching {
        since: u64,
    },
}

#[derive(Clone)]
pub struct Patcher {
    draft: Draft,
    /// There is a last model, and the draft knows every clause that it falsifies.
    is_draft_usable: bool,
    state: State,
    conflict_limit: u64,
    last_conflict: u64,
    /// The ticks that the decision order took for its last model.
    usual_ticks: u64,
    /// In models.
    pause: u64,
    pause_left: u64,
}

impl Patcher {
    pub fn new(conflict_limit: u64) -> Self {
        Self {
            draft: Draft::default(),
            is_draft_usable: false,
            state: State::Waiting { may_patch: false },
            conflict_limit,
            last_conflict: 0,
            usual_ticks: 0,
            pause: 0,
            pause_left: 0,
        }
    }

    /// A patched model leaves variables unassigned, and so would ignore the user's phases and propagator.
    pub fn start_query(&mut self, engine: &Engine, needs_all_values: bool) {
        let may_patch = self.pause_left == 0 && self.conflict_limit > 0 && !needs_all_values;
        self.state = State::Waiting { may_patch };
        self.last_conflict = engine.statistics.conflicts + self.conflict_limit;
    }

    /// The trail is about to be cut here.
    #[inline]
    pub fn backtrack(&mut self, position: usize) {
        self.draft.backtrack(position);
    }

    /// Clauses may have moved, come back or become irredundant.
    pub fn notice_changed_clauses(&mut self) {
        self.is_draft_usable = false;
        self.draft.forget_clauses();
    }

    /// Also frees the occurrence lists, as the formula may have become much smaller.
    pub fn notice_collection(&mut self) {
        self.notice_changed_clauses();
        self.draft.free_occurrences();
    }

    /// The decision order has assigned every variable, and that is the model now.
    pub fn notice_model(&mut self, engine: &Engine) {
        if let State::Searching { since } = self.state {
            self.usual_ticks = engine.statistics.search_ticks() - since;
        }
        self.draft.start(engine);
        self.is_draft_usable = true;
        self.pause_left = self.pause_left.saturating_sub(1);
    }

    /// The next step, on a trail that has all held literals and is propagated without conflict.
    #[inline]
    pub fn next(&mut self, engine: &mut Engine, model: &mut Model) -> Patch {
        match self.state {
            State::Searching { .. } => Patch::Unavailable,
            State::Waiting { may_patch: true } | State::Patching { .. } if self.is_draft_usable => {
                self.attempt(engine, model)
            }
            _ => self.hand_over(engine),
        }
    }

    fn attempt(&mut self, engine: &mut Engine, model: &mut Model) -> Patch {
        self.draft.enter_new_clauses(engine, model);
        let last_tick = match self.state {
            State::Patching { last_tick } => last_tick,
            _ => engine.statistics.ticks + self.budget(engine),
        };
        self.state = State::Patching { last_tick };
        self.is_draft_usable = self.draft.follow_trail(engine, model, last_tick);
        if self.is_draft_usable && engine.statistics.conflicts < self.last_conflict {
            match self.draft.mend(engine, model, last_tick) {
                Patch::Unavailable => {}
                Patch::Decide(lit) => return Patch::Decide(lit),
                Patch::Complete => {
                    self.pause /= 2;
                    return Patch::Complete;
                }
            }
        }
        self.pause_left = self.pause;
        self.pause = (2 * self.pause + 1).min(LONGEST_PAUSE);
        self.hand_over(engine)
    }

    /// The last model may have been a lucky one, but none takes less than a step for each variable.
    fn budget(&self, engine: &Engine) -> u64 {
        let usual = self.usual_ticks + engine.variables.count() as u64;
        TICKS_PER_SEARCH_TICK * usual.min(engine.collection_cost())
    }

    fn hand_over(&mut self, engine: &Engine) -> Patch {
        self.state = State::Searching { since: engine.statistics.search_ticks() };
        Patch::Unavailable
    }
}
