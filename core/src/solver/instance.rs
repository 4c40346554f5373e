//! One whole CDCL solver: an engine, its search and its inprocessing.
//!
//! A [`Solver`](crate::Solver) has one for the clauses as they are, and one more for each context.

use crate::engine::Engine;
use crate::engine::clause::Header;
use crate::engine::slots::Slot;
use crate::inprocessor::Inprocessor;
use crate::search::{Outcome, Query, SearchState};
use crate::{Answer, Backtrackable, Config, Level, Lit};

pub struct Instance {
    pub engine: Engine,
    pub search: SearchState,
    pub inprocessor: Inprocessor,
    /// After an unsatisfiable answer: the assumptions that failed.
    pub failed: Vec<i32>,
    /// Those of the last query, whose levels the trail may still have.
    assumptions: Vec<i32>,
    /// Variables that have to be in the search for their phases to count.
    newly_phased: Vec<i32>,
    premise_batches: u64,
}

impl Instance {
    pub fn new(config: &Config) -> Self {
        let mut engine = Engine::default();
        if config.audit() {
            engine.proof.start_audit();
        }
        let inprocessor = Inprocessor::new(config, &mut engine.statistics);
        let search = SearchState::new(config.search(), config.seed());
        let (failed, assumptions, newly_phased) = Default::default();
        Self { engine, search, inprocessor, failed, assumptions, newly_phased, premise_batches: 0 }
    }

    /// A copy with new plugins. It must [take over](Self::take_over) before it does anything.
    pub fn fork(&mut self, config: &Config) -> Self {
        let mut engine = self.engine.fork();
        engine.statistics.ticks += self.words() as u64 / 16;
        engine.statistics.inprocessing_ticks += self.words() as u64 / 16;
        Self {
            engine,
            search: self.search.clone(),
            inprocessor: self.inprocessor.fork(config),
            failed: Vec::new(),
            assumptions: self.assumptions.clone(),
            newly_phased: self.newly_phased.clone(),
            premise_batches: 0,
        }
    }

    /// Takes the limits, the proof and the callbacks, of which there is one set for all instances.
    pub fn take_over(&mut self, last: &mut Self) {
        self.engine.take_over(&mut last.engine);
        self.search.observers.take_over(&mut last.search.observers);
    }

    /// What a fork costs, with the collection that applies its new units.
    #[inline]
    pub fn copy_ticks(&self) -> u64 {
        self.words() as u64 / 16 + self.engine.collection_cost()
    }

    /// Roughly, with the watches and the tables of the search.
    #[inline]
    fn words(&self) -> usize {
        let Engine { clauses, variables, .. } = &self.engine;
        let in_search = 2 * clauses.arena.words() + 32 * variables.count();
        in_search + variables.slots.words() + self.inprocessor.words()
    }

    #[inline]
    pub fn add_clause(&mut self, clause: &[i32]) {
        self.engine.statistics.clauses += 1;
        self.inprocessor.add_clause(&mut self.engine, clause);
    }

    /// Makes assumptions unit clauses, for the rest of this instance's life.
    pub fn add_premises(&mut self, lits: &[i32]) {
        self.query().backtrack(Level::ROOT);
        self.assumptions.clear();
        self.engine.proof.add_premises(lits);
        self.search.observers.premises.extend(lits);
        // The first premises have clauses that came before them. Later ones seldom repay the walk.
        self.premise_batches += 1;
        let thorough = self.premise_batches <= 2;
        self.inprocessor.add_premises(&mut self.engine, lits, thorough);
    }

    /// Keeps techniques from setting the new selector aside, or eliminating it.
    pub fn open_scope(&mut self, selector: i32) {
        self.engine.variables.slots.set(selector, Slot::Idle);
        self.set_frozen(selector, true);
    }

    /// Satisfies the clauses of a scope, and sees to it that they are freed.
    pub fn close_scope(&mut self, selector: i32, clauses: usize, literals: usize) {
        // While the last query has it true, it cannot be fixed to false, and nothing could be freed.
        let Engine { variables, trail, .. } = &self.engine;
        if let Some(lit) = variables.import(selector).filter(|&lit| trail.is_true(lit)) {
            let below = Level::new(trail.level_of(lit).index().saturating_sub(1));
            self.query().backtrack(below);
        }
        self.engine.variables.slots.set_frozen(selector, false);
        self.inprocessor.add_clause(&mut self.engine, &[-selector]);
        let words = Header::WORDS * clauses + literals;
        self.search.collector.note_pop(words);
        self.inprocessor.pop(&mut self.engine, words);
    }

    pub fn set_frozen(&mut self, lit: i32, frozen: bool) {
        let variables = &mut self.engine.variables;
        variables.slots.set_frozen(lit, frozen);
        if let Some(thawed) = variables.import(lit).filter(|_| !frozen) {
            variables.touched.insert(thawed.var());
        }
    }

    pub fn set_phase(&mut self, var: i32, value: Option<bool>) {
        if value.is_some() {
            self.set_frozen(var, true);
            self.newly_phased.push(var);
        }
        self.search.phases.force(var, value, &self.engine.variables);
    }

    pub fn solve(&mut self, assumptions: &[i32]) -> Answer {
        self.engine.statistics.queries += 1;
        self.start_query(assumptions);
        self.query().greet_propagator();
        self.inprocessor.screen(&mut self.engine);
        let outcome = self.query().solve();
        self.note(outcome)
    }

    /// For a search of the solver's own, after a query. No round eliminates what that query assumed.
    pub fn solve_without_strategy(&mut self, assumptions: &[i32]) -> Answer {
        self.start_query(assumptions);
        let outcome = self.query().without_strategy().solve();
        self.note(outcome)
    }

    /// Keeps the levels of the first assumptions, as far as they repeat those of the last query.
    fn start_query(&mut self, assumptions: &[i32]) {
        self.engine.limiter.start_query(&self.engine.statistics);
        self.failed.clear();
        let shared = self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new);
        let shared = Level::new(shared.count());
        self.query().backtrack(shared);
        self.search.held.repeated = shared;
        self.assume(assumptions);
    }

    fn note(&mut self, outcome: Outcome) -> Answer {
        match outcome {
            Outcome::Satisfiable => {
                self.inprocessor.start_model();
                Answer::Satisfiable
            }
            Outcome::Unsatisfiable(failed) => {
                self.failed.extend(self.engine.variables.export_all(&failed));
                Answer::Unsatisfiable
            }
            Outcome::Unknown => Answer::Unknown,
        }
    }

    /// Goes to level 0, where the clauses of the search then have the user's models over `variables`.
    pub fn bring_back(&mut self, variables: &[i32]) {
        self.query().backtrack(Level::ROOT);
        self.assumptions.clear();
        let Self { engine, inprocessor, .. } = self;
        for &var in variables {
            inprocessor.assume(engine, var);
        }
        // Repair runs even if no clause waits, since a new unit may undo a witness. Each call takes
        // in at least one batch of clauses, even if it is stopped.
        while engine.check_health().is_ok() {
            inprocessor.repair(engine);
            if !inprocessor.needs_repair() {
                break;
            }
        }
        self.query().grow_for_new_variables();
    }

    /// After a satisfiable answer, until the next change.
    #[inline]
    pub fn value(&self, lit: i32) -> bool {
        self.inprocessor.value(&self.engine, &self.search.model, lit)
    }

    fn query(&mut self) -> Query<'_, Inprocessor> {
        Query::new(&mut self.engine, &mut self.search, &mut self.inprocessor)
    }

    fn assume(&mut self, assumptions: &[i32]) {
        let Self { engine, inprocessor, .. } = self;
        for lit in std::mem::take(&mut self.newly_phased) {
            inprocessor.assume(engine, lit);
        }
        let lits: Vec<Lit> =
            assumptions.iter().map(|&lit| inprocessor.assume(engine, lit)).collect();
        engine.stop_if_full();
        self.search.held.assume(lits.into_iter(), &mut engine.variables);
        assumptions.clone_into(&mut self.assumptions);
    }
}
