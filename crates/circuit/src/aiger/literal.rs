//! A node of a circuit with a sign, packed as AIGER packs it: twice the node, plus one if negated.

use std::ops::{BitXor, Not};

/// A node of a circuit, or its negation. Node 0 is the constant false.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(
    /// Twice the node, plus one if it is negated.
    pub u32,
);

impl Literal {
    /// The constant false.
    pub const FALSE: Self = Self(0);
    /// The constant true.
    pub const TRUE: Self = Self(1);
    /// The last node that a literal can name. It leaves `u32::MAX` free to mean "none".
    pub const MAX_NODE: usize = (u32::MAX / 2 - 1) as usize;

    /// The literal of a node, without negation.
    ///
    /// # Panics
    ///
    /// If the node is beyond [`MAX_NODE`](Self::MAX_NODE).
    #[inline]
    pub fn positive(node: usize) -> Self {
        assert!(node <= Self::MAX_NODE, "a circuit has at most 2^31 nodes");
        Self(2 * node as u32)
    }

    /// The index of the node.
    #[inline]
    pub fn node(self) -> usize {
        (self.0 / 2) as usize
    }

    /// Whether this is the negation of its node.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The value of this literal if it is a constant.
    #[inline]
    pub fn constant(self) -> Option<bool> {
        (self.node() == 0).then_some(self.is_negated())
    }

    /// What this literal becomes when each node `n` is replaced by `images[n]`.
    #[inline]
    pub fn through(self, images: &[Self]) -> Self {
        images[self.node()] ^ self.is_negated()
    }
}

impl From<bool> for Literal {
    #[inline]
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ true
    }
}

/// Negates the literal if the flag is set.
impl BitXor<bool> for Literal {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}
