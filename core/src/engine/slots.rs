//! What has become of each of the user's variables.
//!
//! Low numbers index an array, and numbers far beyond the count of used variables go into a hash
//! table, so that memory follows the variables used and not the largest of them.

use hashbrown::HashMap;

use crate::Var;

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

/// One more than the largest number in a slot.
pub const SLOT_NUMBERS: usize = 1 << KIND_SHIFT;

impl Slot {
    #[inline]
    fn pack(self) -> u32 {
        match self {
            Self::Unused => 0,
            Self::Idle => 1,
            Self::Fixed(value) => 2 + u32::from(value),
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
            (_, 0) => Self::Unused,
            (_, 1) => Self::Idle,
            _ => Self::Fixed(number == 3),
        }
    }
}

/// Every method takes a literal of either sign, and speaks of its variable.
#[derive(Default)]
pub struct Slots {
    dense: Vec<u32>,
    sparse: HashMap<u32, u32>,
    used: usize,
    largest: i32,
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
        if was_unused {
            self.used += 1;
            self.largest = self.largest.max(lit.abs());
        }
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
        let dense = (0..self.dense.len()).map(|var| var as i32);
        let all = dense.chain(self.sparse.keys().map(|&var| var as i32));
        let mut used: Vec<i32> = all.filter(|&var| self.get(var) != Slot::Unused).collect();
        used.sort_unstable();
        used
    }

    pub fn largest(&self) -> i32 {
        self.largest
    }

    #[inline]
    fn word(&self, lit: i32) -> u32 {
        match self.dense.get(lit.unsigned_abs() as usize) {
            Some(&word) => word,
            None => self.sparse.get(&lit.unsigned_abs()).copied().unwrap_or(0),
        }
    }

    #[inline]
    fn word_mut(&mut self, lit: i32) -> &mut u32 {
        let var = lit.unsigned_abs() as usize;
        if var < self.dense.len() { &mut self.dense[var] } else { self.make_room(var) }
    }

    #[cold]
    fn make_room(&mut self, var: usize) -> &mut u32 {
        if var > 8 * self.used + 1024 {
            return self.sparse.entry(var as u32).or_insert(0);
        }
        self.dense.resize(var + var / 8 + 64, 0);
        let dense = &mut self.dense;
        self.sparse
            .retain(|&var, word| dense.get_mut(var as usize).map(|to| *to = *word).is_none());
        &mut self.dense[var]
    }
}
