//! Finds disjoint cubes without blocking clauses (Spallitta, Sebastiani and Biere, AAAI 2024).
//!
//! The decisions are on shown variables, and form a path in a binary tree. The engine finds a model
//! under them. Then shown literals of that model are decided until every clause is satisfied, by
//! the trail or by a hidden literal of the model, and the shown part of the trail is a cube. After
//! it, the last decision that has had only one value gets the other. No backjump or restart undoes
//! a decision of the path, so no cube comes twice, and the path is all that has to be remembered.

use bisat_core::{Answer, Level, Plan, Steering};

use crate::Ending;
use crate::formula::{Formula, Lit, Part, Var, var_of};

/// How many variables and clauses are still open on a level. They stand first in their lists, so a
/// cube costs only as much as is left of the formula.
#[derive(Clone, Copy)]
struct Rest {
    level: Level,
    variables: usize,
    clauses: usize,
}

pub struct Cubes {
    pub steering: Steering,
    formula: Formula,
    /// Its lists are in no order.
    whole: Part,
    /// The engine's revision when `whole` was read.
    revision: u64,
    /// For the level of that reading, and for some of the path's levels since.
    rests: Vec<Rest>,
    names: Vec<i32>,
    /// By literal: true in the last model.
    model: Vec<bool>,
    /// The decision of each level, if its other value is still to come.
    path: Vec<Option<i32>>,
    has_started: bool,
}

impl Cubes {
    pub fn new(steering: Steering, shown: &[i32]) -> Self {
        let (whole, revision, rests, names, model, path, has_started) = Default::default();
        let formula = Formula::new(shown);
        Self { steering, formula, whole, revision, rests, names, model, path, has_started }
    }

    /// The value that the cube gives the shown variable at this place.
    #[inline]
    pub fn value(&self, place: usize) -> Option<bool> {
        self.steering.value(self.formula.name(place as Var))
    }

    /// Puts the next cube on the trail.
    pub fn advance(&mut self) -> Result<(), Ending> {
        loop {
            let answer =
                if self.enter_next_branch()? { self.search() } else { Answer::Unsatisfiable };
            if answer == Answer::Satisfiable {
                self.satisfy_clauses();
            }
            if self.steering.is_stopped() {
                return Err(Ending::Stopped);
            } else if answer == Answer::Satisfiable {
                return Ok(());
            }
        }
    }

    /// Tells whether propagation leaves the branch a chance.
    fn enter_next_branch(&mut self) -> Result<bool, Ending> {
        let steering = &mut self.steering;
        if !std::mem::replace(&mut self.has_started, true) {
            return Ok(steering.simplify(&Plan::at(Level::ROOT)));
        }
        let level = self.path.iter().rposition(Option::is_some).ok_or(Ending::Complete)?;
        self.path.truncate(level + 1);
        steering.backtrack(Level::new(level));
        Ok(self.path[level].take().is_some_and(|lit| steering.decide(-lit))
            && steering.advice(self.whole.ticks()).is_none_or(|plan| steering.simplify(&plan)))
    }

    /// Looks for a model under the path, and comes back to the path's level with it.
    fn search(&mut self) -> Answer {
        let (level, rest) = (self.steering.level(), self.rest_below());
        let variables = &self.whole.variables[..rest.variables];
        self.names.clear();
        self.names.extend(variables.iter().map(|&var| self.formula.name(var)));
        let answer = self.steering.search(&self.names);
        if answer == Answer::Satisfiable {
            for (&var, &name) in variables.iter().zip(&self.names) {
                let value = self.steering.value(name) == Some(true);
                self.model[2 * var as usize..][..2].copy_from_slice(&[value, !value]);
            }
            self.steering.backtrack(level);
            self.narrow(rest);
        }
        answer
    }

    /// What was open on the highest level that still stands. The clauses are read anew if they
    /// have changed, or if the last reading lacks what a level has satisfied that is gone.
    fn rest_below(&mut self) -> Rest {
        let (revision, level) = (self.steering.revision(), self.steering.level());
        self.rests.truncate(self.rests.partition_point(|rest| rest.level < level));
        if let Some(&rest) = self.rests.last().filter(|_| revision == self.revision) {
            return rest;
        }
        (self.whole, self.revision) = (self.formula.read_anew(&mut self.steering), revision);
        self.model.resize(2 * self.formula.variable_count(), false);
        self.rests.clear();
        Rest { level, variables: self.whole.variables.len(), clauses: self.whole.clauses.len() }
    }

    /// Notes what is left of `rest` on the current level.
    fn narrow(&mut self, rest: Rest) {
        let Self { steering, formula, whole, model, .. } = self;
        steering.spend(rest.variables + rest.clauses);
        let is_open = |var: Var| steering.value(formula.name(var)).is_none();
        // The model agrees with the trail, and is quicker to read.
        let is_true = |&lit: &Lit| model[lit as usize] && !is_open(var_of(lit));
        self.rests.push(Rest {
            level: steering.level(),
            variables: move_to_front(&mut whole.variables[..rest.variables], is_open),
            clauses: move_to_front(&mut whole.clauses[..rest.clauses], |clause| {
                !formula.lits(clause).iter().any(is_true)
            }),
        });
    }

    fn satisfy_clauses(&mut self) {
        let Self { steering, formula, whole, rests, model, path, .. } = self;
        for &clause in &whole.clauses[..rests.last().map_or(0, |rest| rest.clauses)] {
            let is_settled = |&lit: &Lit| {
                !formula.is_shown(var_of(lit)) || steering.value(formula.export(lit)).is_some()
            };
            let modelled = formula.lits(clause).iter().copied().filter(|&lit| model[lit as usize]);
            if !modelled.clone().any(|lit| is_settled(&lit))
                && let Some(lit) = modelled.map(|lit| formula.export(lit)).next()
            {
                let agrees = steering.decide(lit);
                debug_assert!(agrees || steering.is_stopped(), "the model has this literal");
                path.push(Some(lit));
            }
        }
    }
}

/// Returns how many are wanted. They keep their order.
fn move_to_front(items: &mut [u32], is_wanted: impl Fn(u32) -> bool) -> usize {
    let mut wanted = 0;
    for at in 0..items.len() {
        if is_wanted(items[at]) {
            items.swap(wanted, at);
            wanted += 1;
        }
    }
    wanted
}
