//! A propagator that keeps some clauses to itself, and lets each out in its own way.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use bisat_core::{Control, ExternalClause, Propagator};
use fastrand::Rng;

use super::stack::Stack;

/// How a hidden clause takes effect. Any that a model falsifies is given as a clause.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// It is given at a random moment.
    Unprompted,
    /// It is given once it is unit or false.
    Eager,
    /// It propagates, and is given only as a reason.
    Lazy,
    ModelsOnly,
    /// It has been given for good, so only the solver sees to it now.
    Given,
}

pub const MANNERS: [Manner; 4] =
    [Manner::Unprompted, Manner::Eager, Manner::Lazy, Manner::ModelsOnly];

/// How often each thing has happened.
pub type Tally = BTreeMap<&'static str, u64>;

pub struct Hider {
    pub clauses: Vec<(Vec<i32>, Manner)>,
    pub observed: BTreeSet<i32>,
    pub stack: Stack,
    /// The last model that it has accepted.
    pub accepted: Option<Vec<i32>>,
    /// How many more needless requests it may make.
    pub whims: u32,
    pub tally: Tally,
    /// For each propagated literal, its level and its clause.
    reasons: HashMap<i32, (usize, usize)>,
    falsified: Option<usize>,
    has_failed: bool,
    decides: bool,
    forgets: bool,
    rng: Rng,
}

impl Hider {
    pub fn new(mut rng: Rng) -> Self {
        let (clauses, observed, stack, accepted, whims, tally, reasons, falsified) =
            Default::default();
        let (decides, forgets) = (rng.bool(), rng.bool());
        Self {
            clauses,
            observed,
            stack,
            accepted,
            whims,
            tally,
            reasons,
            falsified,
            has_failed: false,
            decides,
            forgets,
            rng,
        }
    }

    fn count(&mut self, event: &'static str) {
        *self.tally.entry(event).or_default() += 1;
    }

    /// The first clause of this manner that is unit or false, with the literal that it asks for.
    fn find_unit(&self, manner: Manner) -> Option<(usize, i32)> {
        let mut of_manner = self.clauses.iter().enumerate().filter(|(_, it)| it.1 == manner);
        of_manner.find_map(|(at, (lits, _))| {
            let mut open = lits.iter().filter(|&&lit| self.stack.value(lit) != Some(false));
            let unit = *open.next().or(lits.first())?;
            (self.stack.value(unit) != Some(true)
                && self.observed.contains(&unit.abs())
                && open.all(|&lit| lit == unit))
            .then_some((at, unit))
        })
    }

    /// Tells whether one of the clause's variables was not observed yet.
    fn observe(&mut self, control: &mut Control, clause: usize) -> bool {
        let known = self.observed.len();
        for &lit in &self.clauses[clause].0 {
            self.observed.insert(lit.abs());
            control.observe(lit);
        }
        let is_any_new = self.observed.len() > known;
        if is_any_new {
            self.count("variable observed in a query");
        }
        is_any_new
    }

    /// Now and then makes a request that nothing calls for. Any callback may.
    fn act_on_whim(&mut self, control: &mut Control) {
        if self.whims == 0 || self.rng.u8(..16) > 0 {
            return;
        }
        self.whims -= 1;
        match self.rng.u8(..8) {
            0 => {
                self.has_failed = true;
                control.fail("on a whim");
            }
            1..4 => {
                let var = self.rng.i32(1..30);
                self.observed.insert(var);
                control.observe(var);
            }
            _ => {
                self.count("forced backtrack");
                control.backtrack(self.rng.usize(..=self.stack.level()));
            }
        }
    }
}

impl Propagator for Hider {
    fn on_assignments(&mut self, control: &mut Control, lits: &[i32]) {
        for &lit in lits {
            assert!(self.observed.contains(&lit.abs()), "{lit} was told, but is not observed");
            self.stack.assign(control, lit);
        }
        self.act_on_whim(control);
    }

    fn on_new_level(&mut self, control: &mut Control) {
        self.stack.open_level();
        self.act_on_whim(control);
    }

    fn on_backtrack(&mut self, control: &mut Control, level: usize) {
        self.stack.backtrack(level);
        self.reasons.retain(|_, reason| reason.0 <= level);
        self.act_on_whim(control);
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        self.act_on_whim(control);
        let (clause, unit) = self.find_unit(Manner::Lazy)?;
        self.count("propagation");
        self.reasons.insert(unit, (self.stack.level(), clause));
        Some(unit)
    }

    fn reason(&mut self, control: &mut Control, lit: i32) -> Vec<i32> {
        self.act_on_whim(control);
        let (_, clause) = *self.reasons.get(&lit).expect("it was propagated, and still stands");
        self.count(if self.stack.value(lit) == Some(true) { "late reason" } else { "reason" });
        self.clauses[clause].0.clone()
    }

    fn are_reasons_forgettable(&self) -> bool {
        self.forgets
    }

    fn next_clause(&mut self, control: &mut Control) -> Option<ExternalClause> {
        self.act_on_whim(control);
        let unprompted = self.clauses.iter().position(|it| it.1 == Manner::Unprompted);
        let unprompted = unprompted.filter(|_| self.rng.u8(..4) == 0);
        let due = self.falsified.take().or(unprompted);
        let due = due.or_else(|| Some(self.find_unit(Manner::Eager)?.0));
        // The solver would drop it.
        let clause = due.filter(|_| !self.has_failed)?;
        self.observe(control, clause);
        self.count(if self.stack.level() > 0 { "clause above level 0" } else { "clause" });
        let is_forgettable = self.forgets && self.rng.bool();
        self.clauses[clause].1 = if is_forgettable { Manner::Eager } else { Manner::Given };
        Some(ExternalClause { lits: self.clauses[clause].0.clone(), is_forgettable })
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        assert!(self.find_unit(Manner::Lazy).is_none(), "it was not asked to propagate");
        self.act_on_whim(control);
        let place = self.rng.usize(..=2 * self.observed.len());
        let var = *self.observed.iter().nth(place).filter(|_| self.decides)?;
        self.count("decision");
        Some(if self.rng.bool() { var } else { -var })
    }

    fn check_model(&mut self, control: &mut Control, model: &[i32]) -> bool {
        let mut told = self.stack.lits.clone();
        told.sort_unstable_by_key(|lit| lit.abs());
        assert_eq!(model, told, "the model is not what was told");
        assert!(model.iter().map(|lit| lit.abs()).eq(self.observed.iter().copied()));
        self.act_on_whim(control);
        let is_open = |(lits, manner): &(Vec<i32>, Manner)| {
            *manner != Manner::Given && !lits.iter().any(|lit| model.contains(lit))
        };
        let Some(clause) = self.clauses.iter().position(is_open) else {
            self.accepted = Some(model.to_vec());
            return true;
        };
        self.count("rejected model");
        self.falsified = (!self.observe(control, clause)).then_some(clause);
        false
    }
}
