//! The occurrence lists that all techniques share, and what has changed for each of them.
//!
//! The paper rebuilds its lists for every query. These are kept, and only catch up with the clauses
//! and assignments that are new, so a round pays for the change and not for the formula. They hold
//! the irredundant clauses and the short temporaries. An entry stays while its clause is stashed,
//! and is dropped when a reader finds that its clause is garbage.

mod agenda;

pub use agenda::Agenda;

use crate::engine::clause::State;
use crate::engine::pool::ListPool;
use crate::engine::{Collection, Engine};
use crate::{ClauseRef, Level, Lit, Var, VarMap};

#[derive(Clone, Copy, Default)]
struct Entry {
    clause: ClauseRef,
    /// Lets sumption pass over most clauses without reading them (Eén and Biere, SAT 2005).
    signature: u32,
}

/// One bit for each variable, by its number modulo 32.
#[inline]
pub fn signature(lits: &[Lit]) -> u32 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 32))
}

pub struct Index {
    /// One for each technique.
    pub agendas: Vec<Agenda>,
    lists: ListPool<Entry>,
    /// The clauses before this one have been seen.
    unseen: ClauseRef,
    /// One bit for each word of the arena, set where a clause starts.
    starts: Vec<u64>,
    longest_temporary: usize,
    /// The variable occurs in a temporary that is in no list.
    is_hidden: VarMap<bool>,
    /// Such a variable has been eliminated, and its temporaries are still active.
    has_stale_temporaries: bool,
}

impl Index {
    pub fn new(techniques: usize, longest_temporary: usize) -> Self {
        Self {
            agendas: vec![Agenda::default(); techniques],
            lists: ListPool::default(),
            unseen: ClauseRef::default(),
            starts: Vec::new(),
            longest_temporary,
            is_hidden: VarMap::default(),
            has_stale_temporaries: false,
        }
    }

    /// Enters the clauses that have been added since the last call.
    #[inline]
    pub fn catch_up_with_clauses(&mut self, engine: &mut Engine) {
        if self.unseen == ClauseRef::default() {
            self.lay_out(engine);
        }
        self.lists.grow(engine.variables.count());
        self.is_hidden.grow(engine.variables.count());
        self.starts.resize(engine.clauses.arena.words().div_ceil(64), 0);
        while self.unseen < engine.clauses.arena.end() {
            let clause = self.unseen;
            self.unseen = engine.clauses.arena.after(clause);
            self.starts[clause.offset() as usize / 64] |= 1 << (clause.offset() % 64);
            engine.statistics.ticks += 1 + engine.clauses.arena.header(clause).len() as u64 / 16;
            if self.belongs(engine, clause) {
                self.enter(engine, clause);
            } else if engine.clauses.arena.header(clause).is_active() {
                let lits = engine.clauses.arena.lits(clause);
                lits.iter().for_each(|lit| self.is_hidden[lit.var()] = true);
            }
        }
    }

    /// Guards the arena, whose content propagation trusts, against a name from an earlier round.
    #[inline]
    pub fn assert_current(&self, clause: ClauseRef) {
        let word = self.starts.get(clause.offset() as usize / 64).unwrap_or(&0);
        assert!(word >> (clause.offset() % 64) & 1 == 1, "a plugin kept a clause past its round");
    }

    fn lay_out(&mut self, engine: &Engine) {
        self.lists.reset(engine.variables.count());
        for clause in engine.clauses.arena.iter() {
            if self.belongs(engine, clause) {
                engine.clauses.arena.lits(clause).iter().for_each(|&lit| self.lists.expect(lit));
            }
        }
        self.lists.lay_out();
    }

    #[inline]
    fn belongs(&self, engine: &Engine, clause: ClauseRef) -> bool {
        let header = engine.clauses.arena.header(clause);
        let is_hidden = header.is_temporary() && header.len() > self.longest_temporary;
        !header.is_garbage() && (header.is_indexed() || !is_hidden)
    }

    #[inline]
    fn enter(&mut self, engine: &mut Engine, clause: ClauseRef) {
        let header = engine.clauses.arena.header(clause);
        let lits = engine.clauses.arena.lits(clause);
        let entry = Entry { clause, signature: signature(lits) };
        lits.iter().for_each(|&lit| self.lists.push(lit, entry));
        if !header.is_indexed() {
            if !header.is_temporary() {
                engine.variables.touch_all(lits);
            }
            engine.clauses.mark_indexed(clause);
            engine.clauses.touch(clause);
        }
    }

    /// For a witness that may just have been promoted.
    pub fn notice_promotion(&mut self, engine: &mut Engine, clause: ClauseRef) {
        let header = engine.clauses.arena.header(clause);
        if header.is_active() && !header.is_temporary() {
            engine.variables.touch_all(engine.clauses.arena.lits(clause));
            if !header.is_indexed() {
                self.enter(engine, clause);
            }
        }
    }

    /// Touches the clauses with newly assigned literals, and deletes those true at level 0.
    pub fn catch_up_with_trail(&mut self, engine: &mut Engine) {
        for position in engine.trail.take_unreported() {
            let assigned = engine.trail.lits()[position];
            let is_fixed = engine.trail.level_of(assigned) == Level::ROOT;
            for lit in [assigned, !assigned] {
                engine.statistics.ticks += 1 + self.lists.list(lit).len() as u64;
                for &Entry { clause, .. } in self.lists.list(lit) {
                    let header = engine.clauses.arena.header(clause);
                    if header.is_active() && is_fixed && lit == assigned {
                        engine.remove_clause(clause, State::Deleted);
                    } else if header.is_active() && !header.is_touched() {
                        engine.clauses.touch(clause);
                        if !header.is_temporary() {
                            engine.variables.touch_all(engine.clauses.arena.lits(clause));
                        }
                    }
                }
            }
        }
    }

    /// Appends the active clauses with `lit`.
    #[inline]
    pub fn gather(&mut self, engine: &mut Engine, lit: Lit, clauses: &mut Vec<ClauseRef>) {
        engine.statistics.ticks += 1 + self.lists.list(lit).len() as u64;
        self.lists.retain(lit, |Entry { clause, .. }| {
            let header = engine.clauses.arena.header(clause);
            if header.is_active() {
                clauses.push(clause);
            }
            !header.is_garbage()
        });
    }

    /// Appends those of them whose signature has the bits of `covered`. The others are not even read.
    #[inline]
    pub fn gather_covering(
        &self,
        engine: &mut Engine,
        lit: Lit,
        covered: u32,
        clauses: &mut Vec<ClauseRef>,
    ) {
        engine.statistics.ticks += 1 + self.lists.list(lit).len() as u64 / 8;
        for entry in self.lists.list(lit).iter().filter(|entry| covered & !entry.signature == 0) {
            engine.statistics.ticks += 1;
            if engine.clauses.arena.header(entry.clause).is_active() {
                clauses.push(entry.clause);
            }
        }
    }

    /// At least the number of active clauses with `lit`.
    #[inline]
    pub fn estimate(&self, lit: Lit) -> usize {
        self.lists.list(lit).len()
    }

    pub fn notice_elimination(&mut self, var: Var) {
        self.has_stale_temporaries |= self.is_hidden[var];
    }

    /// Deletes the temporaries with eliminated variables that no list holds. They must go before
    /// they can propagate or become witnesses.
    pub fn purge_temporaries(&mut self, engine: &mut Engine) {
        if std::mem::take(&mut self.has_stale_temporaries) {
            for clause in engine.clauses.temporaries() {
                engine.statistics.ticks += 1;
                if engine.variables.any_dead(engine.clauses.arena.lits(clause)) {
                    engine.remove_clause(clause, State::Deleted);
                }
            }
        }
    }

    /// Hands what has been touched to every technique that has asked for it before.
    pub fn distribute(&mut self, engine: &mut Engine) {
        self.catch_up_with_trail(engine);
        let (clauses, variables) = (engine.clauses.take_touched(), engine.variables.touched.take());
        for agenda in &mut self.agendas {
            agenda.add_clauses(&clauses, engine);
            agenda.add_variables(&variables);
        }
    }

    /// Before a collection. They are built again when a round needs them.
    pub fn drop_lists(&mut self) {
        self.lists = ListPool::default();
        self.starts.clear();
        self.is_hidden.clear();
        self.unseen = ClauseRef::default();
    }

    pub fn relocate(&mut self, collection: &Collection) {
        debug_assert!(self.lists.is_blank());
        self.agendas.iter_mut().for_each(|agenda| agenda.relocate(collection));
    }
}
