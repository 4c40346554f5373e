//! A technique's access to the formula, for the length of one call.

use crate::engine::{Engine, Fault};
use crate::index::{Index, signature};
use crate::ownership::Ownership;
use crate::search::Heuristics;
use crate::{ClauseRef, Level, Lit, LitMap, Sumption, Var};

/// What rounds work on, besides the engine.
pub(crate) struct Workspace {
    pub ownership: Ownership,
    pub index: Index,
    pub marks: LitMap<bool>,
    /// The search ticks of the running query, in walks over the formula.
    pub query_walks: f64,
    /// The clauses of the variable that is being eliminated, by sign.
    pub sides: [Vec<ClauseRef>; 2],
}

/// The formula under the trail, as a technique sees it.
///
/// This page has the ways to read it and to probe it. It is changed through
/// [`ClauseOwner`](crate::ClauseOwner).
///
/// ```
/// use bisat_core::{ClauseOwner, Round};
///
/// /// Derives the negation of each variable that propagates to a conflict.
/// fn probe_variables(round: &mut Round) {
///     round.visit_touched_variables(|round, var| {
///         if round.propagate() && round.is_open(var) && !round.probe(var.lit(true)) {
///             let clause = round.explain_conflict().expect("the probe has failed");
///             round.derive(&clause);
///         }
///     });
/// }
/// # use bisat_core::{Advice, Event, Plan, Plugin, Registry, Solver, Strategy, Technique, View};
/// # bisat_core::options! { struct Options {} }
/// # struct Demo;
/// # impl Plugin for Demo {
/// #     const NAME: &'static str = "demo";
/// #     const DESCRIPTION: &'static str = "Probes at the start of a query";
/// #     type Options = Options;
/// #     fn new(_: Options, _: u64) -> Self { Self }
/// # }
/// # impl Technique for Demo {
/// #     fn run(&mut self, round: &mut Round) { probe_variables(round) }
/// # }
/// # impl Strategy for Demo {
/// #     fn advise(&mut self, event: Event, view: &View) -> Advice {
/// #         if event != Event::QueryStarted { return Advice::Search; }
/// #         Advice::Inprocess(Plan::at(view.level()))
/// #     }
/// # }
/// # let mut registry = Registry::new();
/// # registry.add_technique::<Demo>().add_strategy::<Demo>();
/// # let text = "audit = true\n[strategy]\nname = 'demo'\n[[technique]]\nname = 'demo'";
/// # let mut solver = Solver::new(&registry.parse(text, "example")?);
/// # solver.add_clause(&[-1, 2])?;
/// # solver.add_clause(&[-1, -2])?;
/// # solver.solve(&[])?;
/// # assert_eq!(solver.fixed(1), Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Round<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) space: &'a mut Workspace,
    pub(super) heuristics: Heuristics<'a>,
    pub(super) technique: usize,
    pub(super) level: Level,
    last_tick: u64,
    /// The false clause that the last probe ran into.
    pub(super) probe_conflict: Option<ClauseRef>,
}

impl<'a> Round<'a> {
    pub(crate) fn new(
        engine: &'a mut Engine,
        space: &'a mut Workspace,
        heuristics: Heuristics<'a>,
        technique: usize,
        budget: u64,
    ) -> Self {
        let (level, last_tick) =
            (engine.trail.level(), engine.statistics.ticks.saturating_add(budget));
        space.index.catch_up_with_clauses(engine);
        space.marks.grow(engine.variables.count());
        Self { engine, space, heuristics, technique, level, last_tick, probe_conflict: None }
    }

    /// The decision level of this round.
    #[inline]
    pub fn level(&self) -> Level {
        self.level
    }

    /// How large a [`VarMap`](crate::VarMap) or a [`LitMap`] has to grow.
    pub fn variable_count(&self) -> usize {
        self.engine.variables.count()
    }

    /// The user's name for a literal, which unlike a [`Lit`] never changes.
    #[inline]
    pub fn external(&self, lit: Lit) -> i32 {
        self.engine.variables.export(lit)
    }

    /// The literal that has this name, if its variable is part of the search.
    pub fn internal(&self, lit: i32) -> Option<Lit> {
        self.engine.variables.import(lit)
    }

    /// The value under the trail.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.engine.trail.value(lit)
    }

    /// The level at which the literal got a value, if it has one.
    #[inline]
    pub fn level_of(&self, lit: Lit) -> Option<Level> {
        self.value(lit).map(|_| self.engine.trail.level_of(lit))
    }

    /// All literals of a clause, assigned or not. Propagation changes their order.
    #[inline]
    pub fn literals(&self, clause: ClauseRef) -> &[Lit] {
        self.engine.clauses.arena.lits(clause)
    }

    /// The literals of a clause that have no value.
    #[inline]
    pub fn open_literals(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> + Clone {
        self.literals(clause).iter().copied().filter(|&lit| self.value(lit).is_none())
    }

    /// The lowest level at which the clause has a true literal.
    #[inline]
    pub fn satisfaction_level(&self, clause: ClauseRef) -> Option<Level> {
        self.engine.trail.satisfaction_level(self.literals(clause))
    }

    /// The number of open literals of an active clause that has no true one.
    #[inline]
    pub fn open_size(&self, clause: ClauseRef) -> Option<usize> {
        let count = |size, &lit| match self.value(lit) {
            Some(true) => None,
            value => Some(size + usize::from(value.is_none())),
        };
        self.literals(clause).iter().try_fold(0, count).filter(|_| self.is_active(clause))
    }

    /// Whether the clause is still part of the search.
    #[inline]
    pub fn is_active(&self, clause: ClauseRef) -> bool {
        self.engine.clauses.arena.header(clause).is_active()
    }

    /// The fewest decision levels that a learnt clause was seen to span. Otherwise its size.
    pub fn glue(&self, clause: ClauseRef) -> u32 {
        self.engine.clauses.arena.header(clause).glue()
    }

    /// A mark that lasts across rounds, for probing each clause once. Techniques share it.
    pub fn is_tried(&self, clause: ClauseRef) -> bool {
        self.engine.clauses.arena.header(clause).is_tried()
    }

    /// Sets or clears the mark of [`is_tried`](Self::is_tried).
    pub fn set_tried(&mut self, clause: ClauseRef, tried: bool) {
        self.space.index.assert_current(clause);
        self.engine.clauses.set_tried(clause, tried);
    }

    /// Whether the variable is open, not assumed or frozen, and has not come back too often lately.
    #[inline]
    pub fn can_eliminate(&self, var: Var) -> bool {
        self.is_open(var) && !self.engine.variables.must_stay(var)
    }

    /// Whether the variable is neither assigned nor eliminated.
    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        self.engine.is_open(var)
    }

    /// Fills `clauses` with the active clauses that have `lit`: all irredundant ones, and the
    /// temporaries of up to `search.indexed_size` literals.
    #[inline]
    pub fn occurrences(&mut self, lit: Lit, clauses: &mut Vec<ClauseRef>) {
        clauses.clear();
        self.space.index.gather(self.engine, lit, clauses);
    }

    /// The same, but skips most clauses that lack one of the variables of `lits`, at little cost.
    #[inline]
    pub fn occurrences_covering(&mut self, lit: Lit, lits: &[Lit], clauses: &mut Vec<ClauseRef>) {
        clauses.clear();
        self.space.index.gather_covering(self.engine, lit, signature(lits), clauses);
    }

    /// A cheap upper bound on the number of [`occurrences`](Self::occurrences).
    #[inline]
    pub fn occurrence_bound(&self, lit: Lit) -> usize {
        self.space.index.estimate(lit)
    }

    /// All active temporaries, oldest first.
    pub fn temporaries(&mut self) -> Vec<ClauseRef> {
        self.space.index.purge_temporaries(self.engine);
        self.spend(self.engine.clauses.census.temporaries);
        self.engine.clauses.temporaries()
    }

    /// The clauses in the occurrence lists that are new, restored or have a newly assigned literal
    /// since this technique last asked, oldest first. The first call gives all of them.
    pub fn take_touched_clauses(&mut self) -> Vec<ClauseRef> {
        self.unprobe(0);
        self.space.index.distribute(self.engine);
        self.space.index.agendas[self.technique].take_clauses(self.engine)
    }

    /// The open variables, in order, of which an irredundant clause has come, gone or got an
    /// assigned literal since this technique last asked. The first call gives all of them.
    pub fn take_touched_variables(&mut self) -> Vec<Var> {
        self.unprobe(0);
        self.space.index.distribute(self.engine);
        self.space.index.agendas[self.technique].take_variables(self.engine)
    }

    /// Puts clauses back for the next [`take_touched_clauses`](Self::take_touched_clauses).
    pub fn postpone_clauses(&mut self, clauses: &[ClauseRef]) {
        self.space.index.agendas[self.technique].add_clauses(clauses, self.engine);
    }

    /// Puts variables back for the next [`take_touched_variables`](Self::take_touched_variables).
    pub fn postpone_variables(&mut self, variables: &[Var]) {
        self.space.index.agendas[self.technique].add_variables(variables);
    }

    /// Calls `visit` on the touched clauses until the round should stop, and postpones the rest.
    pub fn visit_touched_clauses(&mut self, mut visit: impl FnMut(&mut Self, ClauseRef)) {
        let clauses = self.take_touched_clauses();
        for (at, &clause) in clauses.iter().enumerate() {
            if self.should_stop() {
                return self.postpone_clauses(&clauses[at..]);
            }
            self.spend(1);
            if self.is_active(clause) {
                visit(self, clause);
                self.unprobe(0);
            }
        }
    }

    /// Calls `visit` on the touched variables until the round should stop, and postpones the rest.
    pub fn visit_touched_variables(&mut self, mut visit: impl FnMut(&mut Self, Var)) {
        let variables = self.take_touched_variables();
        for (at, &var) in variables.iter().enumerate() {
            if self.should_stop() {
                return self.postpone_variables(&variables[at..]);
            }
            if self.is_open(var) {
                visit(self, var);
                self.unprobe(0);
            }
        }
    }

    /// Charges for work of the technique's own, at about one tick for each clause read.
    #[inline]
    pub fn spend(&mut self, ticks: usize) {
        self.engine.statistics.ticks += ticks as u64;
    }

    /// The ticks that are left of the budget.
    #[inline]
    pub fn remaining_ticks(&self) -> u64 {
        self.last_tick.saturating_sub(self.engine.statistics.ticks)
    }

    /// Whether the budget is spent, the trail is in conflict or the query has been stopped.
    #[inline]
    pub fn should_stop(&mut self) -> bool {
        self.engine.stop_if_full();
        self.remaining_ticks() == 0 || self.engine.has_conflict() || self.engine.should_stop()
    }

    /// Counts a sumption that holds from `level` on, for the statistics.
    pub fn count(&mut self, sumption: Sumption, level: Level) {
        self.engine.statistics.count(sumption, level);
    }

    /// Propagates what has been derived. On a conflict it returns false, and the round is over.
    pub fn propagate(&mut self) -> bool {
        self.unprobe(0);
        self.space.index.purge_temporaries(self.engine);
        self.engine.propagate_and_keep_conflict()
    }

    pub(super) fn gain(&mut self) {
        self.engine.statistics.plugins[self.technique].gain += 1;
    }

    pub(super) fn reject(&mut self, fault: String) {
        let name = &self.engine.statistics.plugins[self.technique].name;
        self.engine.fail(Fault::Unsound(format!("plugin `{name}` {fault}")));
    }
}
