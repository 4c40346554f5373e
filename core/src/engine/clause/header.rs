//! The two words in front of each clause in the arena.
//!
//! | Word | Bits, from the lowest |
//! | --- | --- |
//! | 0 | length 28, state 2, watched 1, indexed 1 |
//! | 1 | search position 8, rank 10, glue 6, life 5, learnt 1, touched 1, tried 1 |

use crate::Rank;

/// Where a clause stands in the protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Part of the search.
    Active,
    /// Out of the search until it backtracks far enough.
    Stashed,
    /// Gone for good, but readable for as long as it is a reason.
    Deleted,
    /// Has moved out of the arena, and lives on as a saved clause or a unit. A proof must keep it.
    Moved,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Header([u32; 2]);

macro_rules! flag {
    ($(#[$doc:meta])* $get:ident, $set:ident, $word:literal, $bit:literal) => {
        $(#[$doc])*
        #[inline]
        pub fn $get(self) -> bool {
            self.field($word, $bit, 1) == 1
        }

        #[inline]
        pub fn $set(&mut self, value: bool) {
            self.set_field($word, $bit, 1, value.into());
        }
    };
}

impl Header {
    pub const WORDS: usize = 2;
    pub const MAX_GLUE: u32 = 63;
    pub const MAX_LIFE: u32 = 31;

    pub fn new(len: usize, rank: Rank) -> Self {
        let mut header = Self([0; 2]);
        header.set_len(len);
        header.set_rank(rank);
        header.set_glue(len as u32);
        header
    }

    #[inline]
    fn field(self, word: usize, shift: u32, bits: u32) -> u32 {
        self.0[word] >> shift & ((1 << bits) - 1)
    }

    #[inline]
    fn set_field(&mut self, word: usize, shift: u32, bits: u32, value: u32) {
        debug_assert!(value < 1 << bits);
        self.0[word] = self.0[word] & !(((1 << bits) - 1) << shift) | value << shift;
    }

    #[inline]
    pub fn len(self) -> usize {
        self.field(0, 0, 28) as usize
    }

    pub fn set_len(&mut self, len: usize) {
        self.set_field(0, 0, 28, len as u32);
        self.set_field(1, 0, 8, 0);
    }

    #[inline]
    pub fn state(self) -> State {
        [State::Active, State::Stashed, State::Deleted, State::Moved][self.field(0, 28, 2) as usize]
    }

    pub fn set_state(&mut self, state: State) {
        self.set_field(0, 28, 2, state as u32);
    }

    #[inline]
    pub fn is_active(self) -> bool {
        self.field(0, 28, 2) == State::Active as u32
    }

    #[inline]
    pub fn is_garbage(self) -> bool {
        self.field(0, 28, 2) >= State::Deleted as u32
    }

    /// Where the last search for a new watch ended (Gent, JAIR 2013); rounded down in long clauses.
    #[inline]
    pub fn position(self) -> usize {
        ((self.field(1, 0, 8) as usize) << self.position_shift()).max(2)
    }

    #[inline]
    pub fn set_position(&mut self, position: usize) {
        self.set_field(1, 0, 8, (position >> self.position_shift()) as u32);
    }

    #[inline]
    fn position_shift(self) -> u32 {
        if self.len() < 256 { 0 } else { self.len().ilog2() - 7 }
    }

    #[inline]
    pub fn rank(self) -> Rank {
        Rank::from_bits(self.field(1, 8, Rank::BITS))
    }

    pub fn set_rank(&mut self, rank: Rank) {
        self.set_field(1, 8, Rank::BITS, rank.bits());
    }

    #[inline]
    pub fn is_temporary(self) -> bool {
        self.rank() == Rank::TEMPORARY
    }

    #[inline]
    pub fn glue(self) -> u32 {
        self.field(1, 18, 6)
    }

    #[inline]
    pub fn set_glue(&mut self, glue: u32) {
        self.set_field(1, 18, 6, glue.min(Self::MAX_GLUE));
    }

    /// `MAX_LIFE`, less the reductions since the clause last took part in a conflict.
    #[inline]
    pub fn life(self) -> u32 {
        self.field(1, 24, 5)
    }

    #[inline]
    pub fn set_life(&mut self, life: u32) {
        self.set_field(1, 24, 5, life);
    }

    flag!(
        /// The first two literals are watched.
        is_watched, set_watched, 0, 30
    );
    flag!(
        /// The clause belongs in the occurrence lists.
        is_indexed, set_indexed, 0, 31
    );
    flag!(
        /// It came from a conflict, so it is worth keeping when its time as a deputy is over.
        is_learnt, set_learnt, 1, 29
    );
    flag!(
        /// It is in the queue of touched clauses.
        is_touched, set_touched, 1, 30
    );
    flag!(
        /// A technique has probed it already.
        is_tried, set_tried, 1, 31
    );
}
