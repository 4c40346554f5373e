//! The step case of k-induction: after k steps without a hit, from any state, no hit follows (Sheeran,
//! Singh and Stålmarck, FMCAD 2000). The base case is what the other engines have shown to be safe.
//!
//! The path grows at its start, so the query about its end stays the same and what the solver has
//! learnt stays useful. Two steps are required to differ only once a path has repeated a state in
//! them (Eén and Sörensson, BMC 2003).

use std::sync::Arc;

use bisat_core::{Answer, Solver, Statistics};
use hashbrown::HashMap;

use super::{Engine, Finding, Setting, Turn};
use crate::check::goal::{Goal, Problem};
use crate::check::proof::{Proof, SimplePath};
use crate::encoding::Variables;
use crate::error::Error;

/// What it costs to copy a cell, beside the solver's ticks.
const TICKS_PER_CELL: u64 = 40;

pub(super) struct Induction {
    goal: Arc<Goal>,
    problem: Arc<Problem>,
    solver: Solver,
    variables: Variables,
    /// For each step, counted back from the hit, the solver's literal for each variable, or 0.
    steps: Vec<Vec<i32>>,
    /// The latches that the earliest step has got literals for, and that still lack their logic.
    loose: Vec<i32>,
    /// The steps that must differ, counted back.
    pairs: Vec<[usize; 2]>,
    /// Whether a path of the present length hits the target.
    is_too_short: bool,
    ticks: u64,
}

impl Induction {
    pub fn new(goal: &Arc<Goal>, setting: &Setting) -> Self {
        Self {
            goal: Arc::clone(goal),
            problem: goal.problem(),
            solver: setting.solver(&setting.config),
            variables: Variables::default(),
            steps: Vec::new(),
            loose: Vec::new(),
            pairs: Vec::new(),
            is_too_short: true,
            ticks: 0,
        }
    }

    /// Puts one more step before the others.
    fn lengthen(&mut self) -> Result<(), Error> {
        let problem = Arc::clone(&self.problem);
        let (cells, step) = (&problem.cells, self.steps.len());
        self.steps.push(vec![0; cells.definitions.variables() as usize + 1]);
        self.ticks += cells.definitions.variables() as u64 / 16;
        for latch in std::mem::take(&mut self.loose) {
            self.connect(step - 1, latch)?;
        }
        let target = if step == 0 { problem.target() } else { -problem.target() };
        let proved = cells.targets[1..].iter().map(|&target| -target);
        for fact in cells.constraints.iter().copied().chain(proved).chain([target]) {
            self.add_clause(step, &[fact])?;
        }
        problem.lemmas.iter().try_for_each(|lemma| self.add_clause(step, lemma))
    }

    fn add_clause(&mut self, step: usize, clause: &[i32]) -> Result<(), Error> {
        let clause = clause.iter().map(|&literal| self.load(step, literal));
        let clause = clause.collect::<Result<Vec<_>, _>>()?;
        Ok(self.solver.add_clause(&clause)?)
    }

    /// Makes a latch equal to its next literal in the step before.
    fn connect(&mut self, step: usize, latch: i32) -> Result<(), Error> {
        let next = self.problem.cells.next(latch).expect("it is a latch");
        let (own, next) = (self.steps[step][latch as usize], self.load(step + 1, next)?);
        self.solver.add_clause(&[-own, next])?;
        self.solver.add_clause(&[own, -next])?;
        self.solver.thaw(own);
        Ok(())
    }

    /// The solver's literal for one in a step. Copies its cone, as far back as there are steps.
    fn load(&mut self, step: usize, root: i32) -> Result<i32, Error> {
        let problem = Arc::clone(&self.problem);
        let (cells, definitions) = (&problem.cells, &problem.cells.definitions);
        let (mut stack, mut numbers) = (vec![(step, root.abs())], Vec::new());
        while let Some(&(step, variable)) = stack.last() {
            let is_missing = |&(step, one): &(usize, i32)| self.steps[step][one as usize] == 0;
            if !is_missing(&(step, variable)) {
                stack.pop();
                continue;
            }
            let next = cells.next(variable).filter(|_| step + 1 < self.steps.len());
            let reads = definitions.inputs(variable).map(|input| (step, input));
            let height = stack.len();
            stack.extend(reads.chain(next.map(|next| (step + 1, next.abs()))).filter(is_missing));
            if stack.len() > height {
                continue;
            }
            self.ticks += TICKS_PER_CELL;
            let own = match next {
                Some(next) => self.get(step + 1, next),
                None => self.variables.fresh()?,
            };
            self.steps[step][variable as usize] = own;
            if next.is_none() && cells.next(variable).is_some() {
                self.loose.push(variable);
                self.solver.freeze(own);
            }
            for clause in definitions.clauses(variable) {
                numbers.clear();
                numbers.extend(clause.map(|literal| self.get(step, literal)));
                self.solver.add_clause(&numbers)?;
            }
        }
        Ok(self.get(step, root))
    }

    fn get(&self, step: usize, literal: i32) -> i32 {
        self.steps[step][literal.unsigned_abs() as usize] * literal.signum()
    }

    /// The steps in which the solver's path has the same state. A latch that is loaded in
    /// neither of two steps counts as equal.
    fn repeats(&mut self) -> Vec<[usize; 2]> {
        let latches: Vec<i32> = self.problem.cells.latches().collect();
        self.ticks += (latches.len() * self.steps.len()) as u64;
        let mut seen = HashMap::new();
        let repeat = |step| {
            let value = |&latch: &i32| self.solver.value(self.get(step, latch));
            let state: Vec<Option<bool>> = latches.iter().map(value).collect();
            Some([seen.insert(state, step)?, step])
        };
        (1..self.steps.len()).filter_map(repeat).collect()
    }

    fn separate(&mut self, pair: [usize; 2]) -> Result<(), Error> {
        let mut some_differs = Vec::new();
        for latch in Arc::clone(&self.problem).cells.latches() {
            let (one, two) = (self.load(pair[0], latch)?, self.load(pair[1], latch)?);
            let differs = self.variables.fresh()?;
            self.solver.add_clause(&[-differs, one, two])?;
            self.solver.add_clause(&[-differs, -one, -two])?;
            some_differs.push(differs);
        }
        self.ticks += TICKS_PER_CELL * some_differs.len() as u64;
        self.pairs.push(pair);
        Ok(self.solver.add_clause(&some_differs)?)
    }

    fn proof(&self) -> Proof {
        let depth = self.steps.len() - 1;
        let simple_path = (!self.pairs.is_empty()).then(|| SimplePath {
            latches: self.problem.cells.latches().map(|one| self.problem.origin(one)).collect(),
            pairs: self.pairs.iter().map(|pair| pair.map(|back| depth - back)).collect(),
        });
        Proof { depth, simple_path, ..self.goal.proof() }
    }
}

impl Engine for Induction {
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error> {
        while let Some(limits) = turn.limits(&self.statistics()) {
            if self.is_too_short {
                if self.steps.len() > turn.all_safe_steps() {
                    return Ok(Finding::Waiting(self.steps.len()));
                } else if self.steps.len() > turn.setting.bound.saturating_add(1) {
                    return Ok(Finding::Exhausted);
                }
                self.lengthen()?;
                self.is_too_short = false;
            }
            self.solver.set_limits(limits);
            match self.solver.solve(&[])? {
                Answer::Unknown => break,
                Answer::Unsatisfiable
                    if turn.setting.needs_certificate && !self.pairs.is_empty() =>
                {
                    return Ok(Finding::Uncertifiable);
                }
                Answer::Unsatisfiable => {
                    return Ok(Finding::Proved(self.proof(), self.steps.len() - 1));
                }
                Answer::Satisfiable => {
                    let repeats = self.repeats();
                    self.is_too_short = repeats.is_empty();
                    repeats.into_iter().try_for_each(|pair| self.separate(pair))?;
                }
            }
        }
        Ok(Finding::Open)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.solver.statistics();
        statistics.ticks += self.ticks;
        statistics
    }
}
