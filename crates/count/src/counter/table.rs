//! Counts a small component by its truth table, 64 rows to a word.
//!
//! Most components are small, and this spares them the engine and the cache.

/// The most variables that a table can have.
pub const MOST_VARIABLES: usize = 16;

/// The variables that vary within one word, with the rows in which each is true.
pub const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// Has a bit for each assignment that the clauses so far allow.
#[derive(Default)]
pub struct Table {
    words: Vec<u64>,
}

impl Table {
    pub fn start(&mut self, variables: usize) {
        debug_assert!(variables <= MOST_VARIABLES);
        self.words.clear();
        self.words.resize(1 << variables.saturating_sub(6), u64::MAX);
    }

    /// Each literal is a column, and whether it is positive.
    #[inline]
    pub fn add_clause(&mut self, lits: impl Iterator<Item = (usize, bool)>) {
        // The clause is false in the words whose number has `values` in the bits of `fixed`.
        let (mut allowed, mut fixed, mut values) = (0, 0, 0);
        for (column, is_positive) in lits {
            match COLUMNS.get(column) {
                Some(&rows) => allowed |= if is_positive { rows } else { !rows },
                None => {
                    fixed |= 1 << (column - 6);
                    values |= usize::from(!is_positive) << (column - 6);
                }
            }
        }
        let free = (self.words.len() - 1) & !fixed;
        let mut others = free;
        loop {
            self.words[values | others] &= allowed;
            if others == 0 {
                return;
            }
            others = (others - 1) & free;
        }
    }

    /// The assignments to the first `shown` columns that some row allows.
    pub fn count(&mut self, shown: usize) -> u32 {
        let kept = 1 << shown.saturating_sub(6);
        let (low, high) = self.words.split_at_mut(kept);
        for chunk in high.chunks(kept) {
            low.iter_mut().zip(chunk).for_each(|(word, other)| *word |= other);
        }
        for column in (shown..6).rev() {
            low[0] = (low[0] | low[0] >> (1 << column)) & ((1 << (1 << column)) - 1);
        }
        low.iter().map(|word| word.count_ones()).sum()
    }
}
