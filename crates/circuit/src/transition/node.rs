//! The parts that a transition system is made of.

use crate::aiger::{Latch, Literal};

/// A node of a [`TransitionSystem`](super::TransitionSystem).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The constant, which is node 0.
    False,
    /// It has any value, in each step anew.
    Input,
    /// One bit of state.
    Latch {
        /// Its value in the next step.
        next: Literal,
        /// Its value in the first step.
        reset: Reset,
    },
    /// The conjunction of two earlier literals.
    And([Literal; 2]),
}

/// The value of a latch in the first step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    /// Any value.
    Arbitrary,
    /// This value.
    Constant(bool),
    /// The value that this literal has in the first step. Its node may come after the latch.
    Function(Literal),
}

impl Reset {
    /// The value, if it is a constant.
    pub fn constant(self) -> Option<bool> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

impl Node {
    /// The literals that it reads, in this step or the one before.
    #[inline]
    pub fn reads(self) -> impl Iterator<Item = Literal> {
        let (first, second) = match self {
            Self::False | Self::Input => (None, None),
            Self::Latch { next, reset: Reset::Function(function) } => (Some(next), Some(function)),
            Self::Latch { next, .. } => (Some(next), None),
            Self::And([left, right]) => (Some(left), Some(right)),
        };
        first.into_iter().chain(second)
    }

    /// If this is a latch, makes it read `images[n]` in place of each node `n`.
    pub fn redirect_latch(&mut self, images: &[Literal]) {
        if let Self::Latch { next, reset } = self {
            *next = next.through(images);
            if let Reset::Function(function) = reset {
                *function = function.through(images);
            }
        }
    }
}

impl From<&Latch> for Node {
    fn from(latch: &Latch) -> Self {
        let reset = match (latch.reset, latch.reset_function) {
            (Some(value), _) => Reset::Constant(value),
            (None, Some(function)) => Reset::Function(function),
            (None, None) => Reset::Arbitrary,
        };
        Self::Latch { next: latch.next, reset }
    }
}
