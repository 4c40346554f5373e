//! Decision levels, and the ranks that tie a clause to one.

use std::fmt;

/// A decision level. Assumption *i*, counted from 1, has level *i*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u32);

impl Level {
    /// Level 0, which holds what follows from the clauses alone.
    pub const ROOT: Self = Self(0);

    /// The level that is reached by `decisions` decisions.
    #[inline]
    pub fn new(decisions: usize) -> Self {
        Self(decisions as u32)
    }

    /// The number of decisions up to this level.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn below(self) -> Self {
        Self(self.0 - 1)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// How long a clause must be kept: for ever, down to some level, or not at all.
///
/// Ranks are ordered: pervasive, then the deputies by level, then temporary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(u16);

impl Rank {
    pub(crate) const BITS: u32 = 10;

    /// Rank 0: part of the formula at every level.
    pub const PERVASIVE: Self = Self(0);

    /// Rank infinity: implied by the others, and free to go at any time.
    pub const TEMPORARY: Self = Self((1 << Self::BITS) - 1);

    /// The rank of a clause that is needed until the search backtracks below `level`.
    ///
    /// Levels past 1,022 share one rank. That is a promotion, which is always sound.
    pub fn deputy(level: Level) -> Self {
        Self(level.0.min(u32::from(Self::TEMPORARY.0) - 1) as u16)
    }

    /// The level below which the clause may go; `None` for a temporary.
    pub fn level(self) -> Option<Level> {
        (self != Self::TEMPORARY).then_some(Level(self.0.into()))
    }

    /// The level of a deputy; `None` for the other ranks.
    #[inline]
    pub(crate) fn deputy_level(self) -> Option<Level> {
        self.level().filter(|&level| level > Level::ROOT)
    }

    /// Whether a clause of this rank is still needed after backtracking to `level`.
    pub(crate) fn survives(self, level: Level) -> bool {
        self.level().is_some_and(|own| own <= level)
    }

    #[inline]
    pub(crate) fn from_bits(bits: u32) -> Self {
        Self(bits as u16 & Self::TEMPORARY.0)
    }

    #[inline]
    pub(crate) fn bits(self) -> u32 {
        self.0.into()
    }
}
