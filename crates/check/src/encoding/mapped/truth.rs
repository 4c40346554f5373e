//! Functions of up to six variables as 64-bit truth tables. Bit `m` is the value where variable `i`
//! is bit `i` of `m`. A function of fewer variables simply does not depend on the others.

use std::ops::{BitAnd, BitOr, BitXor, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Truth(pub u64);

impl Truth {
    pub const VARIABLES: usize = 6;
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(!0);

    pub fn variable(index: usize) -> Self {
        const TABLES: [u64; Truth::VARIABLES] = [
            0xaaaa_aaaa_aaaa_aaaa,
            0xcccc_cccc_cccc_cccc,
            0xf0f0_f0f0_f0f0_f0f0,
            0xff00_ff00_ff00_ff00,
            0xffff_0000_ffff_0000,
            0xffff_ffff_0000_0000,
        ];
        Self(TABLES[index])
    }

    /// The value where variable `i` is bit `i` of `minterm`.
    pub fn at(self, minterm: usize) -> bool {
        self.0 >> minterm & 1 == 1
    }

    /// The function with one variable fixed.
    pub fn cofactor(self, index: usize, value: bool) -> Self {
        let half = (self.0 >> (u32::from(value) << index)) & !Self::variable(index).0;
        Self(half | half << (1 << index))
    }

    pub fn depends_on(self, index: usize) -> bool {
        (self.0 >> (1 << index) ^ self.0) & !Self::variable(index).0 != 0
    }

    /// The function with one variable negated.
    pub fn flip(self, index: usize) -> Self {
        let (mask, shift) = (Self::variable(index).0, 1 << index);
        Self((self.0 & mask) >> shift | (self.0 & !mask) << shift)
    }

    /// The function with two variables exchanged. `low` is at most `high`.
    pub fn swap(self, low: usize, high: usize) -> Self {
        let shift = (1 << high) - (1 << low);
        let differing =
            (self.0 >> shift ^ self.0) & (Self::variable(low) & !Self::variable(high)).0;
        Self(self.0 ^ differing ^ differing << shift)
    }

    /// The function with the variable `kept` put in for `dropped`.
    pub fn identify(self, kept: usize, dropped: usize) -> Self {
        let select = Self::variable(kept);
        select & self.cofactor(dropped, true) | !select & self.cofactor(dropped, false)
    }

    /// If just one assignment to the first `count` variables makes the function true, that one.
    pub fn only_minterm(self, count: usize) -> Option<usize> {
        let table = self.0 & (!0 >> (64 - (1 << count)));
        table.is_power_of_two().then(|| table.trailing_zeros() as usize)
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Truth {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Truth {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Negates the function if the flag is set.
impl BitXor<bool> for Truth {
    type Output = Self;

    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u64::from(negate).wrapping_neg())
    }
}
