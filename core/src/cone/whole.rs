//! Hands a hard query to an ordinary [`Solver`], with its strategy and its techniques.
//!
//! That is made when it is first needed, and is given only what its queries have needed. Each layer
//! has a selector, which implies that of the next.

use std::collections::BTreeMap;

use super::ConeSolver;
use super::definitions::{export, import};
use super::search::Search;
use super::store::Offset;
use super::trail::OPEN;
use crate::{Answer, Config, Error, Solver, Statistics, VarMap};

pub struct Whole {
    config: Config,
    solver: Option<Box<Solver>>,
    is_defined: VarMap<bool>,
    /// For each given clause, the layers below this have it here.
    sent_below: Vec<u32>,
    selectors: BTreeMap<u32, i32>,
    /// Without the queries and the clauses, which the confined search has counted.
    pub statistics: Statistics,
}

impl Whole {
    pub fn new(config: &Config) -> Self {
        let (is_defined, sent_below, selectors, statistics) = Default::default();
        Self { config: config.clone(), solver: None, is_defined, sent_below, selectors, statistics }
    }

    /// Leaves the model or the failed assumptions in `search`, which has been confined to this query.
    pub fn solve(
        &mut self,
        search: &mut Search,
        layer: u32,
        assumptions: &[i32],
        constraint: Option<&[i32]>,
    ) -> Result<Answer, Error> {
        let mut solver = self.solver.take().unwrap_or_else(|| Box::new(Solver::new(&self.config)));
        solver.expect_cores();
        solver.set_limits(search.limiter.limits);
        solver.set_interrupter(search.limiter.interrupter.clone());
        self.send_definitions(search, &mut solver)?;
        self.send_clauses(search, &mut solver)?;
        constraint.map_or(Ok(()), |clause| solver.constrain(clause))?;
        let selector = self.selector(layer, search, &mut solver)?;
        let answer = solver.solve(&[selector.as_slice(), assumptions].concat())?;

        search.backtrack(0);
        search.assumed.clear();
        if answer == Answer::Satisfiable {
            search.trail.open_level();
            for var in &search.domain.variables {
                let lit = var.lit(solver.value(export(var.lit(true))) == Some(true));
                if search.trail.values[lit] == OPEN {
                    search.trail.assign(lit, Offset::NONE);
                }
            }
        }
        for &failed in assumptions.iter().filter(|&&lit| solver.failed(lit)) {
            search.analyzer.fail(import(failed));
        }
        self.statistics = Statistics { queries: 0, clauses: 0, ..solver.statistics() };
        self.solver = Some(solver);
        Ok(answer)
    }

    fn send_definitions(&mut self, search: &Search, solver: &mut Solver) -> Result<(), Error> {
        self.is_defined.grow(search.definitions.variables() as usize + 1);
        let mut new = search.domain.variables.clone();
        new.retain(|&var| !std::mem::replace(&mut self.is_defined[var], true));
        new.sort_unstable();
        for var in new {
            if search.given.is_rest[var.lit(true)] || search.given.is_rest[var.lit(false)] {
                solver.freeze(export(var.lit(true)));
            }
            for clause in search.definitions.clauses_of(var) {
                solver.add_clause(&clause.iter().copied().map(export).collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }

    fn send_clauses(&mut self, search: &Search, solver: &mut Solver) -> Result<(), Error> {
        self.sent_below.resize(search.given.clauses.len(), 0);
        for (id, clause) in search.given.clauses.iter().enumerate() {
            if let Some(clause) = clause.as_ref().filter(|it| it.layer >= self.sent_below[id]) {
                self.sent_below[id] = clause.layer + 1;
                let off = self.selector(clause.layer, search, solver)?.map(|selector| -selector);
                let lits: Vec<i32> = clause.lits.iter().copied().map(export).chain(off).collect();
                solver.add_clause(&lits)?;
            }
        }
        Ok(())
    }

    /// The top layer needs none.
    fn selector(
        &mut self,
        layer: u32,
        search: &Search,
        solver: &mut Solver,
    ) -> Result<Option<i32>, Error> {
        if layer != ConeSolver::TOP && !self.selectors.contains_key(&layer) {
            let new = search.definitions.variables() + 1 + self.selectors.len() as i32;
            solver.freeze(new);
            if let Some((_, below)) = self.selectors.range(..layer).next_back() {
                solver.add_clause(&[-below, new])?;
            }
            if let Some((_, &above)) = self.selectors.range(layer..).next() {
                solver.add_clause(&[-new, above])?;
            }
            self.selectors.insert(layer, new);
        }
        Ok(self.selectors.get(&layer).copied())
    }
}
