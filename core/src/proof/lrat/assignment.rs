//! The elaborator's values: those of unit clauses, which stay, and those of the lemma at hand.
//!
//! A checker starts each lemma with no values. So a *fixed* literal counts only once the lemma has
//! cited its unit clause.

use super::clauses::Place;
use super::writer::Id;
use crate::{Lit, LitMap, VarMap};

/// Each value but `OPEN` is a bit of its own, so those of a clause can be gathered without a branch.
const OPEN: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
const UNCITED: u8 = 4;

/// What a clause says under the values.
pub enum Verdict {
    Conflict,
    Unit(Lit),
    Nothing,
}

#[derive(Default)]
pub struct Assignment {
    values: LitMap<u8>,
    units: VarMap<Id>,
    /// The true literals that are not fixed, each with the clause that implies it, if any.
    pub trail: Vec<(Lit, Option<Place>)>,
    /// The literals that are fixed to false, and that the lemma has or has cited.
    cited: Vec<Lit>,
}

impl Assignment {
    pub fn grow(&mut self, variables: usize) {
        self.values.grow(variables);
        self.units.grow(variables);
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] == TRUE
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] & (FALSE | UNCITED) != 0
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Option<Place>) {
        (self.values[lit], self.values[!lit]) = (TRUE, FALSE);
        self.trail.push((lit, reason));
    }

    /// Makes a literal of the lemma false. It must not be true.
    #[inline]
    pub fn falsify(&mut self, lit: Lit) {
        match self.values[lit] {
            OPEN => self.assign(!lit, None),
            UNCITED => self.note_citation(lit),
            _ => {}
        }
    }

    /// Between lemmas.
    pub fn fix(&mut self, lit: Lit, unit: Id) {
        (self.values[lit], self.values[!lit]) = (TRUE, UNCITED);
        self.units[lit.var()] = unit;
    }

    /// Unless the verdict is `Nothing`, it adds the unit clauses that it needs to `cited`.
    #[inline]
    pub fn judge(&mut self, lits: &[Lit], cited: &mut Vec<Id>) -> Verdict {
        let (mut seen, mut open, mut unit) = (0, 0, Lit::default());
        for &lit in lits {
            let value = self.values[lit];
            seen |= value;
            open += usize::from(value == OPEN);
            unit = std::hint::select_unpredictable(value == OPEN, lit, unit);
        }
        if open > 1 || seen & TRUE != 0 {
            return Verdict::Nothing;
        }
        if seen & UNCITED != 0 {
            self.cite_units(lits, cited);
        }
        if open == 0 { Verdict::Conflict } else { Verdict::Unit(unit) }
    }

    pub fn cite_units(&mut self, lits: &[Lit], cited: &mut Vec<Id>) {
        for &lit in lits {
            if self.values[lit] == UNCITED {
                cited.push(self.units[lit.var()]);
                self.note_citation(lit);
            }
        }
    }

    fn note_citation(&mut self, lit: Lit) {
        self.values[lit] = FALSE;
        self.cited.push(lit);
    }

    /// Leaves only the fixed values.
    #[inline]
    pub fn reset(&mut self) {
        for (lit, _) in self.trail.drain(..) {
            (self.values[lit], self.values[!lit]) = (OPEN, OPEN);
        }
        self.cited.drain(..).for_each(|lit| self.values[lit] = UNCITED);
    }
}
