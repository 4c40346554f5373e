//! A *lane* runs one engine at a time, and chooses the goals for it.

use std::sync::Arc;

use bisat_core::Statistics;
use hashbrown::HashSet;

use super::board::Board;
use crate::check::engine::Engine;
use crate::check::goal::Goal;
use crate::check::options::{self, Options};
use crate::check::report::Method;

/// The ticks that each property gets in the first round of a [`Scope::Each`].
const FIRST_ALLOWANCE: u64 = 1_000_000;
/// Threads that the engines leave idle get variants of IC3, up to this many in all.
const MAX_VARIANTS: usize = 8;

/// The properties that a lane works on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// All of them, each for itself, in one engine.
    All,
    /// The open bad states as one, since assertions often need each other to be inductive.
    Joint,
    /// One after another, each for a time that grows with the rounds, so that a hard property
    /// does not hold up the easy ones.
    Each,
}

pub(super) enum State {
    Ready,
    Running,
    /// Until the goal is safe for this many steps.
    Waiting(usize),
    /// Until there is another goal.
    Exhausted,
}

pub(super) struct Lane {
    /// That of the present engine.
    pub method: Method,
    /// That with which it starts on each goal.
    first_method: Method,
    pub variant: usize,
    pub scope: Scope,
    /// Its share of the time, relative to the others.
    pub weight: u64,
    /// The ticks of all its turns.
    pub ticks: u64,
    pub state: State,
    pub goal: Option<Arc<Goal>>,
    pub engine: Option<Box<dyn Engine>>,
    /// Those of the present engine.
    pub statistics: Statistics,
    /// Those of the earlier ones, by their method.
    retired: [Statistics; Method::ALL.len()],
    allowance: u64,
    /// The targets that it has given up on one by one.
    exhausted: HashSet<usize>,
}

impl Lane {
    /// The lanes of a check.
    pub fn all(options: &Options) -> Vec<Self> {
        use Method::*;
        let shares: &[(Method, u64)] = match options.engine {
            options::Engine::Auto => &[(Ic3, 10), (Bmc, 6), (Scorr, 2), (Induction, 1)],
            options::Engine::Bmc => &[(Bmc, 1)],
            options::Engine::Induction => &[(Bmc, 4), (Induction, 4), (Scorr, 3)],
            options::Engine::Ic3 => &[(Ic3, 10), (Scorr, 2)],
        };
        let mut lanes = Vec::new();
        let mut add = |method, variant, weight| {
            let scopes = match method {
                Scorr | Bmc => &[Scope::All][..],
                Induction | Ic3 => &[Scope::Joint, Scope::Each],
            };
            lanes.extend(scopes.iter().map(|&scope| Self::new(method, variant, scope, weight)));
        };
        shares.iter().for_each(|&(method, weight)| add(method, 0, weight));
        if let Some(&(_, weight)) = shares.iter().find(|share| share.0 == Ic3) {
            // A variant with part of a thread seldom wins, and bounded checking needs one too.
            let for_bmc = shares.iter().filter(|share| share.0 == Bmc).count();
            let variants = options.threads.saturating_sub(for_bmc).min(MAX_VARIANTS);
            (1..variants).for_each(|variant| add(Ic3, variant, weight));
        }
        lanes
    }

    fn new(method: Method, variant: usize, scope: Scope, weight: u64) -> Self {
        let (goal, engine, statistics, retired, exhausted) = Default::default();
        let (ticks, state, allowance) = (0, State::Ready, FIRST_ALLOWANCE);
        Self {
            method,
            first_method: method,
            variant,
            scope,
            weight,
            ticks,
            state,
            goal,
            engine,
            statistics,
            retired,
            allowance,
            exhausted,
        }
    }

    /// Brings its goal up to date, and tells whether it can take a turn. `joint` is the goal that all
    /// lanes of that scope share.
    pub fn prepare(&mut self, board: &Board, joint: Option<&Arc<Goal>>) -> bool {
        match (&self.state, self.scope) {
            (State::Running, _) => return false,
            (State::Exhausted, Scope::All) => self.retire_engine(),
            (_, Scope::All) if self.goal.as_ref().is_some_and(|it| is_current(it, board)) => {}
            (_, Scope::All) => self.set_goal(Some(board.goal(board.open_targets().collect()))),
            (_, Scope::Joint) if self.goal.as_ref().map(Arc::as_ptr) == joint.map(Arc::as_ptr) => {}
            (_, Scope::Joint) => self.set_goal(joint.cloned()),
            (_, Scope::Each) => self.rotate(board, joint),
        }
        self.goal.as_ref().is_some_and(|goal| match self.state {
            State::Ready => true,
            State::Waiting(steps) => {
                goal.targets.iter().filter_map(|&it| board.safe_steps(it)).all(|safe| safe >= steps)
            }
            State::Running | State::Exhausted => false,
        })
    }

    /// The statistics of all its engines, past and present.
    pub fn work(&self) -> impl Iterator<Item = (Method, &Statistics)> {
        Method::ALL.into_iter().zip(&self.retired).chain([(self.method, &self.statistics)])
    }

    fn rotate(&mut self, board: &Board, joint: Option<&Arc<Goal>>) {
        let present = self.goal.as_ref().map(|goal| goal.targets[0]);
        if let State::Exhausted = self.state {
            self.exhausted.extend(present);
        }
        let is_wanted = |&target: &usize| {
            board.is_open(target)
                && !self.exhausted.contains(&target)
                && joint.is_none_or(|joint| joint.targets != [target])
        };
        let can_stay = present.as_ref().is_some_and(is_wanted)
            && self.goal.as_ref().is_some_and(|goal| is_current(goal, board));
        if can_stay && self.statistics.ticks < self.allowance {
            return;
        }
        let wanted = || board.open_targets().filter(is_wanted);
        let next = match present {
            Some(present) => wanted().find(|&target| target > present).or_else(|| wanted().next()),
            None => wanted().nth(self.variant).or_else(|| wanted().next()),
        };
        if next.is_some() && next <= present {
            self.allowance = 3 * self.allowance.min(self.ticks).max(FIRST_ALLOWANCE);
        }
        if !can_stay || next != present {
            self.set_goal(next.map(|target| board.goal(vec![target])));
        }
    }

    fn set_goal(&mut self, goal: Option<Arc<Goal>>) {
        self.retire_engine();
        (self.goal, self.state, self.method) = (goal, State::Ready, self.first_method);
    }

    /// Lets another engine go on with the present goal.
    pub fn hand_over_to(&mut self, method: Method) {
        self.retire_engine();
        self.method = method;
    }

    fn retire_engine(&mut self) {
        self.engine = None;
        self.retired[self.method as usize].add(&std::mem::take(&mut self.statistics));
    }
}

/// Whether the goal is about the simplest system so far.
pub(super) fn is_current(goal: &Goal, board: &Board) -> bool {
    Arc::ptr_eq(&goal.base, &board.base)
}
