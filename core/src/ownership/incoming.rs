//! Clauses on their way into the search, in the user's literals.
//!
//! They come from the user, from the stash or from a reintroduced variable, and may mention
//! eliminated variables. None of them propagates before repair has dealt with those.

use crate::Rank;
use crate::engine::slots::{SLOT_NUMBERS, Slot};
use crate::engine::{Engine, Fault};

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    len: u32,
    rank: Rank,
    is_present: bool,
}

#[derive(Clone, Default)]
pub struct Incoming {
    lits: Vec<i32>,
    entries: Vec<Entry>,
    /// The variables that have first occurred since the last repair.
    fresh: Vec<i32>,
    has_had_batch: bool,
    /// Only the clauses before this one can have literals that level 0 has decided since they came.
    pub outdated: usize,
    /// Literals in all of the user's clauses so far: what techniques earn their budget by.
    pub input_literals: u64,
    /// The literals that were fixed since the last repair, if the trail may not have them.
    pub units: Vec<i32>,
}

impl Incoming {
    /// The entries, including those that have gone.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn fresh_count(&self) -> usize {
        self.fresh.len()
    }

    #[inline]
    pub fn is_present(&self, clause: usize) -> bool {
        self.entries[clause].is_present
    }

    #[inline]
    pub fn lits(&self, clause: usize) -> &[i32] {
        let Entry { start, len, .. } = self.entries[clause];
        &self.lits[start as usize..][..len as usize]
    }

    #[inline]
    pub fn rank(&self, clause: usize) -> Rank {
        self.entries[clause].rank
    }

    #[inline]
    pub fn remove(&mut self, clause: usize) {
        self.entries[clause].is_present = false;
    }

    #[inline]
    pub fn push(&mut self, lits: impl Iterator<Item = i32>, rank: Rank) {
        let start = self.lits.len();
        self.lits.extend(lits);
        self.close(start, rank);
        self.outdated = self.len();
    }

    #[inline]
    fn close(&mut self, start: usize, rank: Rank) {
        let len = (self.lits.len() - start) as u32;
        self.entries.push(Entry { start: start as u32, len, rank, is_present: true });
    }

    /// Takes a clause from the user, less what level 0 has decided. A unit takes effect at once if
    /// it can, so that constants run through a circuit as it is added.
    #[inline]
    pub fn add_input(&mut self, engine: &mut Engine, input: &[i32]) {
        if self.lits.len() + input.len() > 1 << 31 || self.fresh.len() + input.len() > SLOT_NUMBERS
        {
            return engine
                .fail(Fault::Capacity("2^31 literals or 2^29 variables between two queries"));
        }
        self.input_literals += input.len() as u64;
        let start = self.lits.len();
        let mut is_satisfied = false;
        for &lit in input {
            match engine.variables.slots.get(lit) {
                Slot::Unused => {
                    engine.variables.slots.set(lit, Slot::Fresh(self.fresh.len() as u32));
                    self.fresh.push(lit);
                    self.lits.push(lit);
                }
                slot => match engine.fixed_value_in(slot, lit) {
                    Some(value) => is_satisfied |= value,
                    None => self.lits.push(lit),
                },
            }
        }
        is_satisfied = is_satisfied || !remove_repeats(&mut self.lits, start);
        let open = &self.lits[start..];
        if engine.proof.is_on() && (is_satisfied || open.len() < input.len()) {
            log_simplification(engine, input, Some(open).filter(|_| !is_satisfied));
        }
        match *open {
            _ if is_satisfied => {}
            [] => engine.refute(),
            [unit] if fix_at_once(engine, unit) => {
                self.units.push(unit);
                self.outdated = self.len();
            }
            _ => return self.close(start, Rank::PERVASIVE),
        }
        self.lits.truncate(start);
    }

    /// Applies what level 0 has decided since the clause came. Tells whether it is still present.
    #[inline]
    pub fn simplify(&mut self, engine: &mut Engine, clause: usize) -> bool {
        if self.is_present(clause)
            && self.lits(clause).iter().any(|&l| engine.fixed_value(l).is_some())
        {
            self.drop_fixed(engine, clause);
        }
        self.is_present(clause)
    }

    fn drop_fixed(&mut self, engine: &mut Engine, clause: usize) {
        let entry = &mut self.entries[clause];
        let lits = &mut self.lits[entry.start as usize..][..entry.len as usize];
        if lits.iter().any(|&lit| engine.fixed_value(lit) == Some(true)) {
            entry.is_present = false;
        } else {
            lits.sort_by_key(|&lit| engine.fixed_value(lit).is_some());
            entry.len = lits.partition_point(|&lit| engine.fixed_value(lit).is_none()) as u32;
            engine.proof.hint(lits.iter().copied());
            engine.proof.lemma(lits[..entry.len as usize].iter().copied());
        }
        engine.log_deletion(lits);
    }

    /// A clause can wait here through several backtracks.
    pub fn drop_dead_deputies(&mut self, engine: &mut Engine) {
        for clause in 0..self.len() {
            if self.is_present(clause) && !self.rank(clause).survives(engine.trail.level()) {
                engine.log_deletion(self.lits(clause));
                self.remove(clause);
            }
        }
    }

    pub fn words(&self) -> usize {
        self.lits.len()
    }

    /// Applies level 0 to every clause, lets units take effect as `add_input` does, and closes the holes.
    pub fn sweep(&mut self, engine: &mut Engine) {
        let mut kept = Self::default();
        for clause in 0..self.len() {
            if self.simplify(engine, clause) {
                match *self.lits(clause) {
                    [unit] if fix_at_once(engine, unit) => self.units.push(unit),
                    ref lits => kept.push(lits.iter().copied(), self.rank(clause)),
                }
            }
        }
        (self.lits, self.entries, self.outdated) = (kept.lits, kept.entries, kept.outdated);
    }

    /// From here on, no variable that has occurred so far can be set aside.
    pub fn age_fresh_variables(&mut self, engine: &mut Engine) {
        for var in self.fresh.drain(..) {
            if let Slot::Fresh(_) = engine.variables.slots.get(var) {
                engine.variables.slots.set(var, Slot::Idle);
            }
        }
    }

    /// Keeps the memory for the next frame of a circuit, but not that of a whole large formula, nor
    /// that of the first batch, which may well be the only one.
    pub fn clear(&mut self) {
        let kept_clauses =
            if std::mem::replace(&mut self.has_had_batch, true) { 1 << 21 } else { 0 };
        self.lits.clear();
        self.entries.clear();
        self.outdated = 0;
        self.lits.shrink_to(3 * kept_clauses);
        self.entries.shrink_to(kept_clauses);
    }
}

#[inline]
fn fix_at_once(engine: &mut Engine, unit: i32) -> bool {
    match engine.variables.slots.get(unit) {
        Slot::Fresh(_) | Slot::Idle => engine.variables.slots.set(unit, Slot::Fixed(unit > 0)),
        Slot::Live(var) if !engine.trail.is_false(var.lit(unit > 0)) => {
            engine.trail.fix(var.lit(unit > 0));
        }
        _ => return false,
    }
    true
}

#[cold]
fn log_simplification(engine: &mut Engine, input: &[i32], shortened: Option<&[i32]>) {
    if let Some(lits) = shortened {
        engine.proof.hint(input.iter().copied());
        engine.proof.lemma(lits.iter().copied());
    }
    // Checkers differ on how a clause with a repeated variable is to be named.
    let mut distinct = input.to_vec();
    if remove_repeats(&mut distinct, 0) && distinct.len() == input.len() {
        engine.log_deletion(input);
    }
}

/// Removes repeated literals from `lits[start..]`. Fails if they are a tautology.
#[inline]
fn remove_repeats(lits: &mut Vec<i32>, start: usize) -> bool {
    let clause = &mut lits[start..];
    let repeats = |at: usize| clause[..at].iter().any(|lit| lit.abs() == clause[at].abs());
    if clause.len() <= 8 && !(1..clause.len()).any(repeats) {
        return true;
    }
    clause.sort_unstable_by_key(|lit| lit.abs());
    let mut kept = start + 1;
    for at in start + 1..lits.len() {
        if lits[at] == -lits[kept - 1] {
            return false;
        }
        lits[kept] = lits[at];
        kept += usize::from(lits[kept] != lits[kept - 1]);
    }
    lits.truncate(kept);
    true
}
