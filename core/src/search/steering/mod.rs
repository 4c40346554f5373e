//! A search whose decisions another crate makes, such as a model counter.
//!
//! It has an engine and plugins of its own, on a copy of a solver's clauses. The caller decides,
//! backtracks and reads; propagation, learning, garbage collection and the undoing of
//! simplifications happen behind those calls. `cdcl.rs` completes the trail to a model, and
//! `simplify.rs` runs the plugins under it.

mod cdcl;
mod simplify;

use super::analyze::Analyzer;
use super::collect::Collector;
use super::observers::Observers;
use super::order::{DecisionOrder, Vsids};
use super::phases::Phases;
use super::reduce::Reducer;
use crate::engine::Engine;
use crate::engine::slots::Slot;
use crate::inprocessor::Inprocessor;
use crate::proof::ProofStep;
use crate::{Backtrackable, Config, Error, Level, Statistics, Terminate};

/// What the caller of a [`Steering`] needs of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is frozen: under any trail, the clauses keep their models over the shown variables.
    Shown,
    /// It may be eliminated. For as long as the clauses have it, it counts as shown.
    Decidable,
    /// It is never decided by the caller, and the techniques may do with it what they like.
    Hidden,
}

/// A search that its caller steers. [`Solver::steer`](crate::Solver::steer) makes one.
///
/// Literals are `i32`s that keep their meaning for as long as the search lives. It never restarts
/// or backjumps below the caller's last decision, unless that decision is refuted.
///
/// ```
/// use bisat_core::{Answer, Config, Level, Solver};
///
/// let mut solver = Solver::new(&Config::default());
/// solver.add_clause(&[10, 20])?;
/// let (mut steering, names) = solver.steer(&[], &[10, 20])?;
/// assert!(steering.decide(-names[0]));
/// assert_eq!(steering.value(names[1]), Some(true));
/// steering.backtrack(Level::ROOT);
/// assert_eq!(steering.search(&names), Answer::Satisfiable);
/// # Ok::<(), bisat_core::Error>(())
/// ```
pub struct Steering {
    pub(crate) engine: Engine,
    /// The counters that the solver has been told of.
    pub(crate) reported: Statistics,
    inprocessor: Inprocessor,
    analyzer: Analyzer,
    reducer: Reducer,
    collector: Collector,
    order: Vsids,
    phases: Phases,
    observers: Observers,
    /// The search ticks at which the strategy wants to be asked next.
    checkpoint: u64,
    revision: u64,
    /// The levels above 0 at which a round has changed the clauses, in order.
    simplified: Vec<Level>,
}

impl Steering {
    /// Each of the `clauses` ends with 0.
    pub(crate) fn new(config: &Config, clauses: &[i32]) -> Self {
        let options = config.search();
        let mut engine = Engine::default();
        if config.audit() {
            engine.proof.start_audit();
        }
        let mut inprocessor = Inprocessor::new(config, &mut engine.statistics);
        for clause in clauses.split_inclusive(|&lit| lit == 0) {
            let clause = &clause[..clause.len() - 1];
            engine.proof.log(ProofStep::Input, clause.iter().copied());
            inprocessor.add_clause(&mut engine, clause);
        }
        Self {
            engine,
            reported: Statistics::default(),
            inprocessor,
            analyzer: Analyzer::new(&options),
            reducer: Reducer::new(&options),
            collector: Collector::new(options.collect_words),
            order: Vsids::new(options.score_decay),
            phases: Phases::new(&options),
            observers: Observers::default(),
            checkpoint: 0,
            revision: 0,
            simplified: Vec::new(),
        }
    }

    /// The number of levels that are open.
    #[inline]
    pub fn level(&self) -> Level {
        self.engine.trail.level()
    }

    /// The value under the trail. An eliminated variable has none.
    #[inline]
    pub fn value(&self, lit: i32) -> Option<bool> {
        match self.engine.variables.slots.get(lit) {
            Slot::Live(var) => self.engine.trail.value(var.lit(lit > 0)),
            Slot::Fixed(value) => Some(value == (lit > 0)),
            _ => None,
        }
    }

    /// How much the variable has taken part in conflicts: 1 for the last, and less for each before.
    #[inline]
    pub fn activity(&self, var: i32) -> f64 {
        self.engine.variables.import(var).map_or(0.0, |lit| self.order.activity(lit.var()))
    }

    /// Opens a level on which `lit` is true, and propagates. Its variable must not be hidden.
    ///
    /// Returns false if that leaves no model. Then a clause may have been learnt, and the level is
    /// closed again, along with any below it that had no model either.
    pub fn decide(&mut self, lit: i32) -> bool {
        self.tidy();
        let linked = self.inprocessor.assume(&mut self.engine, lit);
        if !self.propagate() || self.engine.trail.is_false(linked) {
            return false;
        }
        self.engine.statistics.decisions += 1;
        self.engine.trail.decide(linked);
        self.propagate()
    }

    /// Opens a level without a decision, so that what is simplified next can be undone by itself.
    /// Returns false as [`decide`](Self::decide) does.
    pub fn open_level(&mut self) -> bool {
        let is_consistent = self.propagate();
        if is_consistent {
            self.engine.trail.open_level();
        }
        is_consistent
    }

    /// Undoes the levels above `level`, and what has been simplified on them.
    pub fn backtrack(&mut self, level: Level) {
        let phases = &mut self.phases;
        self.engine.backtrack(level, |lit| phases.save(lit));
        self.undo_simplifications();
    }

    /// Draws all consequences of the trail, which after a backtrack may be more than before.
    /// Returns false as [`decide`](Self::decide) does.
    pub fn propagate(&mut self) -> bool {
        self.next_conflict().is_none_or(|conflict| {
            self.refute_level(conflict);
            false
        }) && !self.engine.is_refuted()
    }

    /// Shows each irredundant clause, with all its literals. The trail must be propagated.
    ///
    /// Under this trail and any that extends it, these clauses have the right models over the
    /// variables that are not hidden. That stays so whatever is simplified later.
    pub fn visit_clauses(&mut self, mut visit: impl FnMut(&Self, &[i32])) {
        let Engine { clauses, variables, .. } = &self.engine;
        let mut lits = Vec::new();
        for clause in clauses.arena.iter() {
            let header = clauses.arena.header(clause);
            if header.is_active() && !header.is_temporary() {
                lits.clear();
                lits.extend(variables.export_all(clauses.arena.lits(clause)));
                visit(self, &lits);
            }
        }
        self.engine.statistics.ticks += self.engine.collection_cost();
        self.engine.statistics.inprocessing_ticks += self.engine.collection_cost();
    }

    /// Charges for the caller's own work. It counts as search, and so earns the techniques ticks.
    #[inline]
    pub fn spend(&mut self, ticks: usize) {
        self.engine.statistics.ticks += ticks as u64;
    }

    /// The counters since this search was made.
    #[inline]
    pub fn statistics(&self) -> &Statistics {
        &self.engine.statistics
    }

    /// Whether a limit, an interrupt or a fault has ended the search. If so, it stays so, and
    /// nothing that was read since the last call can be relied on.
    #[inline]
    pub fn is_stopped(&mut self) -> bool {
        self.engine.should_stop()
            || self.engine.limiter.is_out_of_decisions(&self.engine.statistics)
    }

    /// The fault that has stopped the search, if any.
    pub fn check_health(&mut self) -> Result<(), Error> {
        self.engine.check_health()
    }

    /// As [`Solver::set_terminate`](crate::Solver::set_terminate).
    pub fn set_terminate(&mut self, callback: Option<Terminate>) {
        self.engine.limiter.terminate = callback;
    }

    /// Thins out the learnt clauses and collects garbage, if either is due.
    #[inline]
    fn tidy(&mut self) {
        if self.reducer.is_due(&self.engine) {
            self.reducer.reduce(&mut self.engine);
        }
        if self.collector.is_due(&self.engine) {
            self.collect();
        }
    }

    fn collect(&mut self) {
        self.engine.stop_if_full();
        self.grow();
        self.inprocessor.make_way();
        let collection = self.engine.collect();
        self.inprocessor.relocate(&collection);
        if !collection.variables.drops_none() {
            self.order.renumber(&collection.variables);
            self.phases.renumber(&collection.variables);
        }
        self.collector.note_collection(&self.engine);
    }

    #[inline]
    fn grow(&mut self) {
        let variables = self.engine.variables.count();
        if self.phases.count() < variables {
            self.phases.grow(&self.engine.variables);
            self.order.grow(variables);
        }
    }
}
