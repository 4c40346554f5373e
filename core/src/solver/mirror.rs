//! A second copy of the clauses, which nothing simplifies: for propagation and for flips.
//!
//! The search cannot tell what the user's clauses imply, since many of them are stashed or saved, and
//! to bring them back would undo its work. So the first call that needs them all copies them from
//! wherever the root has them, and later clauses are copied as they come. Together they have exactly
//! the user's models, but for hidden variables. Between two calls the trail is at level 0.

use super::instance::Instance;
use crate::engine::Engine;
use crate::names::Aliases;
use crate::{ClauseRef, Level, Lit, LitMap, Propagation, Rank};

#[derive(Default)]
pub struct Mirror {
    pub engine: Engine,
    aliases: Aliases,
    /// In the user's numbers: the `fixed_count` literals of level 0, then those of the last propagation.
    implied: Vec<i32>,
    fixed_count: usize,
    /// How many of the trail's fixed literals `implied` has.
    listed_units: usize,
    /// The root's collections and fixed literals when its units were last copied.
    root_stamp: (u64, usize),
    /// Of the clauses before `unlisted`. Only flips fill it.
    occurrences: LitMap<Vec<ClauseRef>>,
    unlisted: ClauseRef,
    /// The size of the arena after the last collection.
    kept_words: usize,
}

impl Mirror {
    /// An arena of fewer words is not worth a collection.
    const SMALL_ARENA: usize = 256;

    pub fn of(root: &Instance) -> Self {
        let Engine { clauses, variables, .. } = &root.engine;
        let mut mirror = Self { aliases: variables.aliases.clone(), ..Self::default() };
        mirror.copy_values(&root.engine, variables.slots.used_variables());
        for clause in clauses.arena.iter() {
            let header = clauses.arena.header(clause);
            if !header.is_garbage() && !header.is_temporary() {
                mirror.add_clause(variables.export_all(clauses.arena.lits(clause)));
            }
        }
        root.inprocessor.for_each_absent_clause(|clause| mirror.add_clause(clause.iter().copied()));
        mirror
    }

    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = i32>) {
        let mut lits = Vec::new();
        for lit in clause {
            match self.engine.fixed_value(lit) {
                Some(true) => return,
                Some(false) => {}
                None => lits.push(self.link(lit)),
            }
        }
        lits.sort_unstable();
        lits.dedup();
        if let Some(fault) = self.engine.overflow(0, lits.len()) {
            self.engine.fail(fault);
        } else if !self.engine.is_refuted() && lits.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.engine.add_clause(&lits, Rank::PERVASIVE);
            if self.engine.clauses.arena.words() > 2 * self.kept_words + Self::SMALL_ARENA {
                self.collect();
            }
        }
    }

    /// Takes the units that the root's search has found since the last call, and propagates level 0.
    pub fn follow(&mut self, root: &Engine) {
        let stamp = (root.statistics.collections, root.trail.fixed().len());
        let (collections, seen) = std::mem::replace(&mut self.root_stamp, stamp);
        // A collection takes the fixed literals off the root's trail.
        let candidates = if collections == stamp.0 {
            root.variables.export_all(&root.trail.fixed()[seen..]).collect()
        } else {
            let variables = &self.engine.variables;
            variables.all().map(|var| variables.export(var.lit(true))).collect()
        };
        self.copy_values(root, candidates);
        self.settle();
        if root.is_refuted() {
            self.engine.refute();
        }
    }

    /// Assigns the selectors and then the assumptions, one by one, up to the first conflict.
    pub fn propagate(&mut self, selectors: &[i32], assumptions: &[i32]) -> Propagation<'_> {
        let mut conflict = self.engine.is_refuted() || !self.assume(selectors);
        let unconditional = self.implied.len();
        conflict = conflict || !self.assume(assumptions);
        self.engine.backtrack(Level::ROOT, |_| {});
        Propagation {
            conflict,
            literals: &self.implied,
            by_assumptions: &self.implied[unconditional..],
        }
    }

    /// Lists the new clauses for [`is_needed`](Self::is_needed).
    pub fn list_occurrences(&mut self) {
        let arena = &self.engine.clauses.arena;
        self.occurrences.grow(self.engine.variables.count());
        while self.unlisted < arena.end() {
            let clause = self.unlisted;
            arena.lits(clause).iter().for_each(|&lit| self.occurrences[lit].push(clause));
            self.unlisted = arena.after(clause);
        }
    }

    /// Whether `lit` is fixed, or some clause has no other true literal. `is_true` knows the user's
    /// literals. The others count only if they are fixed, so the answer may be yes without need.
    pub fn is_needed(&self, lit: i32, is_true: impl Fn(i32) -> bool) -> bool {
        let Engine { variables, clauses, trail, .. } = &self.engine;
        let holds = |lit: Lit| {
            trail.is_true(lit)
                || self.aliases.user_literal(variables.export(lit)).is_some_and(&is_true)
        };
        let has_no_other = |lit: Lit, clause: ClauseRef| {
            !clauses.arena.lits(clause).iter().any(|&other| other != lit && holds(other))
        };
        self.engine.fixed_value(lit).is_some()
            || variables.import(lit).is_some_and(|lit| {
                self.occurrences[lit].iter().any(|&clause| has_no_other(lit, clause))
            })
    }

    fn copy_values(&mut self, root: &Engine, candidates: Vec<i32>) {
        for lit in candidates {
            if let Some(value) = root.fixed_value(lit) {
                self.add_clause([if value { lit } else { -lit }]);
            }
        }
    }

    /// The variable must not be fixed.
    fn link(&mut self, lit: i32) -> Lit {
        if self.engine.variables.import(lit).is_none() {
            self.engine.add_variables(&[lit]);
        }
        self.engine.variables.import(lit).expect("it has just been linked")
    }

    /// Propagates level 0, and leaves `implied` with its literals.
    fn settle(&mut self) {
        if !self.engine.is_refuted() && self.engine.propagate().is_some() {
            self.engine.refute();
        }
        let Engine { trail, variables, .. } = &self.engine;
        let units = variables.export_all(&trail.fixed()[self.listed_units..]);
        self.implied.truncate(self.fixed_count);
        self.implied.extend(units.filter_map(|lit| self.aliases.user_literal(lit)));
        (self.fixed_count, self.listed_units) = (self.implied.len(), trail.fixed().len());
    }

    /// Adds what gets assigned to `implied`. Fails at a conflict.
    fn assume(&mut self, lits: &[i32]) -> bool {
        let start = self.engine.trail.lits().len();
        let is_consistent = lits.iter().all(|&lit| {
            self.engine.fixed_value(lit).unwrap_or_else(|| {
                let lit = self.link(lit);
                !self.engine.trail.is_false(lit) && {
                    self.engine.trail.decide(lit);
                    self.engine.propagate().is_none()
                }
            })
        });
        let assigned = self.engine.variables.export_all(&self.engine.trail.lits()[start..]);
        self.implied.extend(assigned.filter_map(|lit| self.aliases.user_literal(lit)));
        is_consistent
    }

    /// Frees the satisfied clauses, above all those of popped scopes.
    fn collect(&mut self) {
        self.settle();
        if self.listed_units > 0 && !self.engine.is_refuted() {
            self.engine.collect();
            (self.listed_units, self.occurrences, self.unlisted) = Default::default();
        }
        self.kept_words = self.engine.clauses.arena.words();
    }
}
