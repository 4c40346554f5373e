//! Resolution, for clauses in the search's literals and in the user's alike.

/// A literal of either kind.
pub trait Literal: Copy + Eq {
    fn negated(self) -> Self;
}

impl Literal for crate::Lit {
    #[inline]
    fn negated(self) -> Self {
        !self
    }
}

impl Literal for i32 {
    #[inline]
    fn negated(self) -> Self {
        -self
    }
}

/// Fills `resolvent` with the resolvent of `left`, which has `pivot`, and `right`, which has its
/// negation. Returns false for a tautology. `in_left` is a fast test for the other literals of `left`.
#[inline]
pub fn resolve<L: Literal>(
    pivot: L,
    left: &[L],
    right: &[L],
    in_left: impl Fn(L) -> bool,
    resolvent: &mut Vec<L>,
) -> bool {
    debug_assert!(left.contains(&pivot) && !right.contains(&pivot));
    let others = right.iter().copied().filter(|&lit| lit != pivot.negated());
    if others.clone().any(|lit| in_left(lit.negated())) {
        return false;
    }
    resolvent.clear();
    resolvent.extend(left.iter().copied().filter(|&lit| lit != pivot));
    resolvent.extend(others.filter(|&lit| !in_left(lit)));
    true
}
