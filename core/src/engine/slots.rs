//! What has become of each of the user's variables.
//!
//! Low numbers index an array, and numbers far beyond the count of used variables go into a hash
//! table, so that memory follows the variables used and not the largest of them.
//!
//! The highest numbers are *claimed*, one by one, for the selectors of scopes. A claimed number that
//! is missing from the table is fixed to false, so a popped scope leaves nothing behind.

use hashbrown::HashMap;

use crate::Var;
use crate::numbering::{LOWEST_SELECTOR, is_claimed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Unused,
    /// Occurs in no clause of the search, and is free to take any value.
    Idle,
    Fixed(bool),
    /// Occurs only in clauses added since the last query. Numbered by first use.
    Fresh(u32),
    Live(Var),
    /// Has saved clauses, in the record with this number.
    Eliminated(u32),
}

const FROZEN: u32 = 1 << 31;
const KIND_SHIFT: u32 = 29;
const FIXED_TO_FALSE: u32 = 2;
/// Reads as `Unused`, but counts as used.
const ANNOUNCED: u32 = 4;

/// One more than the largest number in a slot.
pub const SLOT_NUMBERS: usize = 1 << KIND_SHIFT;

impl Slot {
    #[inline]
    fn pack(self) -> u32 {
        match self {
            Self::Unused => 0,
            Self::Idle => 1,
            Self::Fixed(value) => FIXED_TO_FALSE + u32::from(value),
            Self::Fresh(number) => 1 << KIND_SHIFT | number,
            Self::Live(var) => 2 << KIND_SHIFT | var.index() as u32,
            Self::Eliminated(record) => 3 << KIND_SHIFT | record,
        }
    }

    #[inline]
    fn unpack(word: u32) -> Self {
        let number = word % SLOT_NUMBERS as u32;
        match (word >> KIND_SHIFT & 3, number) {
            (1, _) => Self::Fresh(number),
            (2, _) => Self::Live(Var::new(number as usize)),
            (3, _) => Self::Eliminated(number),
            (_, 0 | ANNOUNCED) => Self::Unused,
            (_, 1) => Self::Idle,
            _ => Self::Fixed(number == 3),
        }
    }
}

/// Every method takes a literal of either sign, and speaks of its variable.
#[derive(Clone, Default)]
pub struct Slots {
    dense: Vec<u32>,
    sparse: HashMap<u32, u32>,
    used: usize,
    claimed: u32,
}

impl Slots {
    #[inline]
    pub fn get(&self, lit: i32) -> Slot {
        Slot::unpack(self.word(lit))
    }

    #[inline]
    pub fn set(&mut self, lit: i32, slot: Slot) {
        let word = self.word_mut(lit);
        let was_unused = *word & !FROZEN == 0;
        *word = *word & FROZEN | slot.pack();
        let is_plain_false = *word == FIXED_TO_FALSE;
        self.used += usize::from(was_unused);
        if is_plain_false && self.is_claimed(lit.unsigned_abs()) {
            self.sparse.remove(&lit.unsigned_abs());
        }
    }

    /// Counts a variable as used, although its clauses have not come yet.
    #[inline]
    pub fn announce(&mut self, lit: i32) {
        if self.word(lit) & !FROZEN == 0 {
            *self.word_mut(lit) |= ANNOUNCED;
            self.used += 1;
        }
    }

    /// Claims the highest number that is left. Tells whether the user has mentioned it before.
    pub fn claim_next(&mut self) -> bool {
        let var = i32::MAX as u32 - self.claimed;
        debug_assert!(var >= LOWEST_SELECTOR);
        let is_known = self.sparse.contains_key(&var);
        self.sparse.entry(var).or_insert(0);
        self.claimed += 1;
        is_known
    }

    #[inline]
    fn is_claimed(&self, var: u32) -> bool {
        is_claimed(var, self.claimed)
    }

    #[inline]
    fn missing_word(&self, var: u32) -> u32 {
        if self.is_claimed(var) { FIXED_TO_FALSE } else { 0 }
    }

    pub fn words(&self) -> usize {
        self.dense.len() + 2 * self.sparse.len()
    }

    #[inline]
    pub fn is_frozen(&self, lit: i32) -> bool {
        self.word(lit) & FROZEN != 0
    }

    pub fn set_frozen(&mut self, lit: i32, frozen: bool) {
        let word = self.word_mut(lit);
        *word = *word & !FROZEN | if frozen { FROZEN } else { 0 };
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// The variables that have occurred, in order.
    pub fn used_variables(&self) -> Vec<i32> {
        let unclaimed = self.sparse.keys().copied().filter(|&var| !self.is_claimed(var));
        let claimed = (0..self.claimed).map(|below| i32::MAX as u32 - below);
        let all =
            (0..self.dense.len() as u32).chain(unclaimed).chain(claimed).map(|var| var as i32);
        let mut used: Vec<i32> = all.filter(|&var| self.word(var) & !FROZEN != 0).collect();
        used.sort_unstable();
        used
    }

    #[inline]
    fn word(&self, lit: i32) -> u32 {
        match self.dense.get(lit.unsigned_abs() as usize) {
            Some(&word) => word,
            None => self.sparse_word(lit.unsigned_abs()),
        }
    }

    #[inline(never)]
    fn sparse_word(&self, var: u32) -> u32 {
        self.sparse.get(&var).copied().unwrap_or(self.missing_word(var))
    }

    #[inline]
    fn word_mut(&mut self, lit: i32) -> &mut u32 {
        let var = lit.unsigned_abs() as usize;
        if var < self.dense.len() { &mut self.dense[var] } else { self.make_room(var) }
    }

    #[cold]
    fn make_room(&mut self, var: usize) -> &mut u32 {
        let dense_end = LOWEST_SELECTOR as usize;
        if var > 8 * (self.used.saturating_sub(self.claimed as usize)) + 1024 || var >= dense_end {
            let missing = self.missing_word(var as u32);
            return self.sparse.entry(var as u32).or_insert(missing);
        }
        self.dense.resize((var + var / 8 + 64).min(dense_end), 0);
        let dense = &mut self.dense;
        self.sparse
            .retain(|&var, word| dense.get_mut(var as usize).map(|to| *to = *word).is_none());
        &mut self.dense[var]
    }
}
