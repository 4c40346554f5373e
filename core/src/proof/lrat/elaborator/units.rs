//! Keeps the elaborator's clauses propagated, and gives each fixed literal a unit clause to cite.
//!
//! So no deletion can take away the reason of a fixed literal, and the empty clause needs no hint.

use super::{Elaborator, Id, Place};
use crate::Lit;

impl Elaborator {
    /// Ends the step, whose clause the proof has as `id`.
    pub(super) fn keep(&mut self, id: Id) {
        self.values.reset();
        let mut open = 0;
        for at in 0..self.lits.len() {
            if !self.values.is_false(self.lits[at]) {
                self.lits.swap(open, at);
                open += 1;
                if open == 2 {
                    return self.clauses.add(self.key, id, &self.lits);
                }
            }
        }
        let unit = (open == 1).then(|| self.lits[0]);
        let mut unit_id = id;
        if self.lits.len() > open {
            self.values.cite_units(&self.lits, &mut self.cited);
            unit_id = self.write_unit(unit, id);
            self.writer.delete(id);
        }
        match unit {
            Some(unit) => self.propagate_unit(unit, unit_id),
            None => self.is_refuted = true,
        }
    }

    /// Fixes the literal, and writes a unit clause for each that it implies.
    fn propagate_unit(&mut self, unit: Lit, id: Id) {
        self.values.assign(unit, None);
        let conflict = self.watches.propagate(&mut self.clauses, &mut self.values);
        let implied = self.values.trail[1..].to_vec();
        self.values.reset();
        self.values.fix(unit, id);
        for (lit, reason) in implied {
            let id = self.shorten(reason.expect("it is implied"), Some(lit));
            self.values.fix(lit, id);
        }
        if let Some(conflict) = conflict {
            self.shorten(conflict, None);
            self.is_refuted = true;
        }
    }

    /// Writes what the fixed literals leave of a clause: `unit`, or nothing.
    fn shorten(&mut self, clause: Place, unit: Option<Lit>) -> Id {
        self.values.cite_units(self.clauses.lits(clause), &mut self.cited);
        self.write_unit(unit, self.clauses.id(clause))
    }

    /// The unit clauses for the other literals of `parent` have been cited.
    fn write_unit(&mut self, unit: Option<Lit>, parent: Id) -> Id {
        self.values.reset();
        self.cited.push(parent);
        let id = self.writer.add(unit.map(|lit| self.names.export(lit)), &self.cited);
        self.cited.clear();
        id
    }
}
