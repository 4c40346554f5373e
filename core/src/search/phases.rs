//! The value that a decision gives its variable: saved, target and best phases, and rephasing
//! (Pipatsrisawat and Darwiche, SAT 2007; Biere and Fleury, POS 2020).

use hashbrown::HashMap;

use crate::config::SearchOptions;
use crate::engine::Variables;
use crate::literal::Renumbering;
use crate::{Lit, Var, VarMap};

#[derive(Clone, Copy, Default)]
struct Phase {
    /// The last value.
    saved: Option<bool>,
    /// The value in the longest conflict-free trail of this stretch.
    target: Option<bool>,
    /// The same, since the best phases were last used.
    best: Option<bool>,
    /// The user's choice.
    forced: Option<bool>,
}

#[derive(Clone)]
pub struct Phases {
    phases: VarMap<Phase>,
    /// By the user's variable, since a `Var` does not outlive elimination.
    forced: HashMap<i32, bool>,
    initial: bool,
    target_length: usize,
    best_length: usize,
    interval: u64,
    rephasings: u64,
    next_rephasing: u64,
    /// A technique has set the phases to a model, at this number of conflicts.
    followed_at: Option<u64>,
}

impl Phases {
    pub fn new(options: &SearchOptions) -> Self {
        Self {
            phases: VarMap::default(),
            forced: HashMap::new(),
            initial: options.initial_phase,
            target_length: 0,
            best_length: 0,
            interval: options.rephase_interval,
            rephasings: 0,
            next_rephasing: 0,
            followed_at: None,
        }
    }

    pub fn count(&self) -> usize {
        self.phases.as_slice().len()
    }

    pub fn grow(&mut self, variables: &Variables) {
        let known = self.count();
        self.phases.grow(variables.count());
        if !self.forced.is_empty() {
            for var in (known..variables.count()).map(Var::new) {
                self.phases[var].forced =
                    self.forced.get(&variables.export(var.lit(true))).copied();
            }
        }
    }

    pub fn force(&mut self, var: i32, value: Option<bool>, variables: &Variables) {
        match value {
            Some(value) => self.forced.insert(var, value),
            None => self.forced.remove(&var),
        };
        if let Some(known) =
            variables.import(var).filter(|known| known.var().index() < self.count())
        {
            self.phases[known.var()].forced = value;
        }
    }

    pub fn is_any_forced(&self) -> bool {
        !self.forced.is_empty()
    }

    pub fn start_query(&mut self, conflicts: u64) {
        (self.target_length, self.best_length, self.rephasings) = (0, 0, 0);
        self.next_rephasing = conflicts + self.interval;
        self.followed_at = None;
    }

    #[inline]
    pub fn save(&mut self, lit: Lit) {
        self.phases[lit.var()].saved = Some(lit.is_positive());
    }

    #[inline]
    pub fn pick(&self, var: Var, is_stable: bool) -> Lit {
        let Phase { saved, target, forced, .. } = self.phases[var];
        var.lit(forced.or(target.filter(|_| is_stable)).or(saved).unwrap_or(self.initial))
    }

    /// The literal, unless the user has chosen its negation.
    pub fn unless_forced(&self, lit: Lit) -> Lit {
        self.phases[lit.var()].forced.map_or(lit, |value| lit.var().lit(value))
    }

    /// A variable that is new in a round has no entry yet.
    fn get(&self, var: Var) -> Phase {
        self.phases.as_slice().get(var.index()).copied().unwrap_or_default()
    }

    pub fn saved(&self, var: Var) -> Lit {
        var.lit(self.get(var).saved.unwrap_or(self.initial))
    }

    pub fn best(&self, var: Var) -> Lit {
        self.get(var).best.map_or(self.saved(var), |value| var.lit(value))
    }

    /// Sets the phase for both modes, and starts a new stretch for the targets.
    pub fn set(&mut self, lit: Lit) {
        if let Some(phase) = self.phases.as_mut_slice().get_mut(lit.var().index()) {
            (phase.saved, phase.target) = (Some(lit.is_positive()), None);
            self.target_length = 0;
        }
    }

    pub fn follow_at(&mut self, conflicts: u64) {
        self.followed_at = Some(conflicts);
    }

    /// Whether the phases are said to be a model, and no conflict has shown otherwise.
    #[inline]
    pub fn are_followed(&self, conflicts: u64) -> bool {
        self.followed_at == Some(conflicts)
    }

    /// Offers a part of the trail that propagated without a conflict.
    #[inline]
    pub fn offer(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.target_length {
            self.target_length = consistent.len();
            consistent
                .iter()
                .for_each(|lit| self.phases[lit.var()].target = Some(lit.is_positive()));
        }
        if consistent.len() > self.best_length {
            self.best_length = consistent.len();
            consistent.iter().for_each(|lit| self.phases[lit.var()].best = Some(lit.is_positive()));
        }
    }

    #[inline]
    pub fn is_rephasing_due(&self, conflicts: u64) -> bool {
        conflicts >= self.next_rephasing && !self.are_followed(conflicts)
    }

    /// Resets the saved phases: to the best, the initial, the best and the inverted ones in turn.
    pub fn rephase(&mut self, conflicts: u64) {
        let constant = [None, Some(self.initial), None, Some(!self.initial)];
        let constant = constant[(self.rephasings % 4) as usize];
        for phase in self.phases.as_mut_slice() {
            phase.saved = constant.or(phase.best).or(phase.saved);
            phase.target = None;
        }
        self.target_length = 0;
        if constant.is_none() {
            self.best_length = 0;
        }
        self.rephasings += 1;
        self.next_rephasing = conflicts + self.interval * (self.rephasings + 1);
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        self.phases.renumber(renumbering);
    }
}
