//! The search that counts: decides a variable of a component, splits what is left, and goes on.
//!
//! Learnt clauses propagate, but belong to no component. Where the trail has no model at all, they
//! can make a component look smaller than it is, and the cache would spread that (Sang et al., SAT
//! 2004). So the search enters a branch only once all its components are known to have a model, as
//! d4 does (Lagniez and Marquis, IJCAI 2017). Every count that it then finds is that of the
//! component's own clauses, whatever has been learnt or simplified, and none is ever taken back.

use bisat_core::{Answer, Level, Role, Steering};

use super::Options;
use super::cache::{Cache, Key};
use super::reread::reread;
use super::split::{Component, Splitter};
use crate::BigUint;
use crate::formula::{Formula, Lit, Part, lit_of, var_of};

pub enum Outcome {
    Counted(BigUint),
    /// The trail is back at level 0.
    OutOfTicks,
    Stopped,
}

/// A component that is being counted, as the sum of one or two branches.
#[derive(Default)]
struct Frame {
    key: Key,
    /// The level below its branches.
    level: Level,
    /// The decision of the second branch, until that begins, and what it will split.
    second: Option<(Lit, Part)>,
    /// It has one branch, which was simplified rather than decided.
    is_simplified: bool,
    /// The count of the branch that is done.
    sum: BigUint,
    /// The counts of this branch's components that are done, multiplied, and the components that are not.
    product: BigUint,
    pending: Vec<Component>,
}

pub struct Search<'a> {
    steering: &'a mut Steering,
    formula: &'a mut Formula,
    /// By variable: what its place in the tree decomposition is worth.
    scores: Vec<f64>,
    splitter: Splitter,
    cache: Cache,
    /// No more clauses are read once the formula has this size.
    most_formula_bytes: usize,
    /// The engine's revision when the whole formula was read.
    first_revision: u64,
    /// The variables that the engine is asked to find values for.
    names: Vec<i32>,
}

impl<'a> Search<'a> {
    pub fn new(
        steering: &'a mut Steering,
        formula: &'a mut Formula,
        scores: Vec<f64>,
        Options { cache_bytes, table_variables, .. }: Options,
    ) -> Self {
        let mut splitter = Splitter::new(table_variables);
        splitter.grow(formula.variable_count());
        Self {
            most_formula_bytes: formula.bytes() + (cache_bytes / 8).max(1 << 20),
            first_revision: steering.revision(),
            steering,
            formula,
            scores,
            splitter,
            cache: Cache::new(cache_bytes),
            names: Vec::new(),
        }
    }

    pub fn run(mut self, whole: Part, ticks: u64) -> Outcome {
        let last_tick = self.steering.statistics().ticks.saturating_add(ticks);
        let mut stack = vec![Frame::default()];
        self.begin_branch(&mut stack[0], &whole);
        while let Some(frame) = stack.last_mut() {
            if self.steering.is_stopped() {
                break;
            } else if self.steering.statistics().ticks > last_tick {
                self.steering.backtrack(Level::ROOT);
                return Outcome::OutOfTicks;
            } else if let Some(component) = frame.pending.pop() {
                let next = self.enter(component, !frame.is_simplified);
                stack.push(next);
            } else if let Some(count) = self.end_branch(frame) {
                stack.pop();
                match stack.last_mut() {
                    Some(parent) => parent.product *= count,
                    None => return Outcome::Counted(count),
                }
            }
        }
        Outcome::Stopped
    }

    /// Begins the first branch of a component, which has a model.
    fn enter(&mut self, Component { part, key, .. }: Component, may_simplify: bool) -> Frame {
        let mut frame = Frame { key, level: self.steering.level(), ..Frame::default() };
        if may_simplify && let Some(simpler) = self.simplify(&part) {
            frame.is_simplified = true;
            self.begin_branch(&mut frame, &simpler);
        } else {
            let lit = self.choose(&part);
            self.decide(&mut frame, lit, &part);
            frame.second = Some((lit ^ 1, part));
        }
        frame
    }

    /// Returns the component's count, or begins its second branch.
    fn end_branch(&mut self, frame: &mut Frame) -> Option<BigUint> {
        self.steering.backtrack(frame.level);
        frame.sum += std::mem::take(&mut frame.product);
        if let Some((lit, part)) = frame.second.take() {
            self.decide(frame, lit, &part);
            return None;
        }
        self.cache.insert(&frame.key, &frame.sum);
        Some(std::mem::take(&mut frame.sum))
    }

    /// The most frequent, most active and most central variable, with its value in the last model.
    fn choose(&self, part: &Part) -> Lit {
        let mut best = (f64::MIN, 0);
        for &var in part.variables.iter().filter(|&&var| self.formula.role(var) != Role::Hidden) {
            let score = f64::from(self.splitter.occurrences[var as usize])
                + self.steering.activity(self.formula.name(var))
                + self.scores.get(var as usize).unwrap_or(&0.0);
            if score > best.0 {
                best = (score, var);
            }
        }
        lit_of(best.1, self.splitter.model[best.1 as usize])
    }

    fn decide(&mut self, frame: &mut Frame, lit: Lit, part: &Part) {
        if self.steering.decide(self.formula.export(lit)) {
            self.begin_branch(frame, part);
        }
    }

    /// Leaves the product 0, and nothing pending, if the trail has no model.
    fn begin_branch(&mut self, frame: &mut Frame, part: &Part) {
        let Self { steering, formula, splitter, cache, .. } = self;
        let pending = &mut frame.pending;
        let product = splitter.split(steering, formula, part, cache, pending);
        if product == BigUint::ZERO || !self.find_model(pending) {
            return pending.clear();
        }
        for hidden in pending.extract_if(.., |component| !component.has_shown) {
            self.cache.insert(&hidden.key, &1u32.into());
        }
        frame.product = product;
    }

    /// Whether all these components have a model. Those of other branches are known to have one.
    fn find_model(&mut self, components: &[Component]) -> bool {
        let unsure = || components.iter().filter(|it| !it.is_modelled).map(|it| &it.part);
        let variables = || unsure().flat_map(|part| &part.variables).copied();
        self.names.clear();
        self.names.extend(variables().map(|var| self.formula.name(var)));
        if self.names.is_empty() {
            return true;
        }
        let level = self.steering.level();
        let mut answer = self.steering.search(&self.names);
        // After a round, the engine may have other clauses on other variables than these.
        if answer == Answer::Satisfiable
            && self.steering.revision() != self.first_revision
            && !unsure().all(|part| self.is_satisfied(part))
        {
            self.steering.backtrack(level);
            answer = self.steering.solve();
        }
        if answer == Answer::Satisfiable {
            for (var, &name) in variables().zip(&self.names) {
                self.splitter.model[var as usize] = self.steering.value(name) == Some(true);
            }
            self.steering.backtrack(level);
        }
        answer == Answer::Satisfiable
    }

    fn is_satisfied(&self, part: &Part) -> bool {
        let is_true = |&lit: &Lit| self.steering.value(self.formula.export(lit)) == Some(true);
        part.clauses.iter().all(|&clause| self.formula.lits(clause).iter().any(is_true))
    }

    /// If the strategy wants a round here and it gains anything, returns what is left of the part,
    /// with the trail on a level of its own.
    fn simplify(&mut self, part: &Part) -> Option<Part> {
        let plan = self.steering.advice(part.ticks())?;
        let (level, revision) = (self.steering.level(), self.steering.revision());
        let has_gained = self.formula.bytes() <= self.most_formula_bytes
            && self.steering.open_level()
            && self.steering.simplify(&plan)
            && self.steering.revision() != revision;
        let simpler = has_gained.then(|| reread(self.steering, self.formula, part)).flatten();
        self.splitter.grow(self.formula.variable_count());
        let Some(simpler) = simpler else {
            self.steering.backtrack(level);
            return None;
        };
        // Some of its false literals may be new to the splitter.
        let lits = simpler.clauses.iter().flat_map(|&clause| self.formula.lits(clause));
        for var in lits.map(|&lit| var_of(lit)) {
            self.splitter.load(self.steering, self.formula, var);
        }
        Some(simpler)
    }
}
