//! Setting fresh variables aside: elimination without resolvents, ahead of all other eliminations.
//!
//! The clauses of such a variable may mention eliminated variables. That makes no circle, because
//! no older saved clause mentions a fresh variable, and repair wakes it before a newer one can.

use super::saved::SavedClause;
use super::{Kind, Ownership};
use crate::Rank;
use crate::engine::Engine;
use crate::engine::slots::Slot;

impl Ownership {
    /// Simplifies the incoming clauses for the techniques, if any has a fresh variable.
    pub fn start_screening(&mut self, engine: &mut Engine) -> bool {
        if self.incoming.fresh_count() == 0 {
            return false;
        }
        self.records_before_screening = self.saved.record_count();
        for clause in 0..self.incoming.outdated {
            self.incoming.simplify(engine, clause);
        }
        true
    }

    pub fn was_just_set_aside(&self, engine: &Engine, lit: i32) -> bool {
        let slot = engine.variables.slots.get(lit);
        matches!(slot, Slot::Eliminated(record) if record as usize >= self.records_before_screening)
    }

    #[inline]
    pub fn set_aside(&mut self, engine: &mut Engine, var: i32, clauses: &[usize]) {
        let record = self.saved.open(engine, var, Kind::SetAside);
        for &clause in clauses {
            let lits = self.incoming.lits(clause).iter().copied();
            self.saved.push(record, lits, SavedClause::tag(Rank::PERVASIVE, false));
            self.incoming.remove(clause);
        }
        engine.statistics.set_aside += 1;
    }
}
