//! The garbage collector: compacts the arena and renumbers the variables, at any level.
//!
//! On the way it drops the clauses and literals that level 0 has decided, and with them the fixed
//! variables and those without clauses. A deleted clause that is still a reason is kept. This is also
//! the only place where a clause of the arena is deleted in the proof, which therefore always has
//! every reason.

use super::clause::{Arena, Census, ClauseRef, Header, Relocation, State};
use super::{Engine, Reason};
use crate::literal::Renumbering;
use crate::{Level, Lit, VarMap};

/// What everyone who holds clauses or variables must apply after a collection.
pub struct Collection {
    pub clauses: Relocation,
    pub variables: Renumbering,
    /// The fixed literals that the trail had, by the user's names.
    pub units: Vec<i32>,
}

impl Engine {
    pub fn collect(&mut self) -> Collection {
        debug_assert!(self.conflict.is_none());
        self.statistics.collections += 1;
        self.statistics.ticks += self.collection_cost();
        // The proof needs them as units before their reasons go. The count starts again, as the
        // trail is about to lose most of them.
        self.log_fixed_literals();
        self.units_logged = 0;
        let units = self.variables.export_all(self.trail.fixed()).collect();

        // They are laid out afresh below, and their holes need not stand beside two arenas.
        self.watches.lists = Default::default();
        let mut in_use = VarMap::default();
        in_use.grow(self.variables.count());
        let (clauses, shortened) = self.copy_clauses(&mut in_use);
        let variables = self.choose_variables(in_use);
        if !variables.drops_none() {
            let mut clause = ClauseRef::default();
            while clause < self.clauses.arena.end() {
                for lit in self.clauses.arena.lits_mut(clause) {
                    *lit = variables.lit(*lit).expect("the variables of clauses are kept");
                }
                clause = self.clauses.arena.after(clause);
            }
        }
        self.variables.renumber(&variables, |var| self.trail.value(var.lit(true)));
        self.trail.relocate(&variables, &clauses);
        self.watches.rebuild(&self.clauses.arena, self.variables.count(), &clauses);
        self.watches.waiting.extend(shortened);
        self.clauses.relocate(&clauses);
        Collection { clauses, variables, units }
    }

    /// Whether a round should make way for a collection. A small arena is not worth the stop.
    pub fn is_mostly_garbage(&self) -> bool {
        let garbage = self.clauses.census.garbage_words;
        garbage > 1 << 18 && garbage > self.clauses.arena.words() / 2
    }

    /// In ticks.
    pub fn collection_cost(&self) -> u64 {
        (self.clauses.arena.words() / 4 + self.variables.count()) as u64
    }

    /// Fills a new arena, and marks the variables of its clauses as `in_use`. Also returns the active
    /// clauses that have lost a literal, and need new watches.
    fn copy_clauses(&mut self, in_use: &mut VarMap<bool>) -> (Relocation, Vec<ClauseRef>) {
        let live_words = self.clauses.arena.words() - self.clauses.census.garbage_words;
        let new = Arena::with_capacity(live_words + live_words / 2);
        let mut relocation = Relocation::new(std::mem::replace(&mut self.clauses.arena, new));
        self.clauses.census = Census::default();
        let (mut open, mut shortened) = (Vec::new(), Vec::new());
        let mut old = ClauseRef::default();
        while old < relocation.old().end() {
            let (header, lits) = (relocation.old().header(old), relocation.old().lits(old));
            let new = self.survivor(old, header, lits, &mut open).map(|header| {
                open.iter().for_each(|lit| in_use[lit.var()] = true);
                self.clauses.census.add(header);
                self.clauses.arena.push(header, &open)
            });
            if open.len() < lits.len() && header.is_active() {
                shortened.extend(new);
            }
            relocation.place(old, new);
            old = relocation.old().after(old);
        }
        // The room was made without knowing how many clauses are satisfied.
        self.clauses.arena.release_spare_memory();
        (relocation, shortened)
    }

    /// The new header of a clause that is kept, with its literals that are not fixed in `open`.
    fn survivor(
        &mut self,
        clause: ClauseRef,
        mut header: Header,
        lits: &[Lit],
        open: &mut Vec<Lit>,
    ) -> Option<Header> {
        let is_satisfied = || lits.iter().any(|&lit| self.trail.fixed_value(lit) == Some(true));
        let is_dropped =
            if header.is_garbage() { !self.is_reason(clause, lits) } else { is_satisfied() };
        if is_dropped {
            if !header.is_garbage() && !header.is_temporary() {
                self.variables.touch_all(lits);
            }
            // A moved clause lives on outside the arena.
            if header.state() != State::Moved {
                self.proof.delete(self.variables.export_all(lits));
            }
            return None;
        }
        open.clear();
        open.extend(lits.iter().filter(|&&lit| self.trail.fixed_value(lit).is_none()));
        if open.len() < lits.len() {
            self.proof.hint(self.variables.export_all(lits));
            self.proof.lemma(self.variables.export_all(open));
            self.proof.delete(self.variables.export_all(lits));
            header.set_len(open.len());
            header.set_glue(header.glue().min(open.len() as u32));
            header.set_watched(false);
            // To the techniques it is a new clause.
            header.set_indexed(false);
        }
        Some(header)
    }

    fn is_reason(&self, clause: ClauseRef, lits: &[Lit]) -> bool {
        self.trail.level() > Level::ROOT
            && lits.iter().any(|&lit| self.is_reason_of(clause, lits, lit))
    }

    /// Keeps the variables of clauses and of reasons, and the *pinned*: those that are held or observed.
    fn choose_variables(&self, mut in_use: VarMap<bool>) -> Renumbering {
        for lit in self.trail.lits() {
            if let Reason::Binary(other) = self.trail.assignment(lit.var()).reason() {
                in_use[other.var()] = true;
            }
        }
        Renumbering::keeping(self.variables.all().map(|var| {
            // A dead variable is one that has been eliminated.
            let is_closed =
                self.variables.is_dead(var) || self.trail.fixed_value(var.lit(true)).is_some();
            // Without clauses, a variable matters only if it is on the trail or may have a phase.
            let matters =
                || !is_closed && (self.trail.is_assigned(var) || self.variables.must_stay(var));
            in_use[var] || self.variables.is_pinned(var) || matters()
        }))
    }
}
