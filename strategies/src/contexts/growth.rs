//! Recognises a caller who adds lasting assumptions in every query, such as one for each frame.
//!
//! It pays to treat such an assumption as a unit in its very first query, before the clauses that
//! depend on it come in. What gives it away is its place: the assumptions that last for one query
//! stand at the ends of the list, and there are as many of them each time.

/// A context that sees no growth in this many queries is worth too much to bet on it.
const PATIENCE: u32 = 3;

#[derive(Default)]
pub struct Growth {
    previous: Vec<i32>,
    /// How many assumptions at the front and at the back last for one query.
    passing: Option<(usize, usize)>,
    queries_without_growth: u32,
}

impl Growth {
    /// The assumptions that can be expected to last. They must not be shown again.
    pub fn predict<'a>(&mut self, assumptions: &'a [i32]) -> Option<&'a [i32]> {
        if self.queries_without_growth >= PATIENCE {
            return None;
        }
        if self.passing.is_none() {
            self.passing = passing_ends(&self.previous, assumptions);
            assumptions.clone_into(&mut self.previous);
        }
        let between = |(front, back)| assumptions.get(front..assumptions.len().checked_sub(back)?);
        let lasting = self.passing.and_then(between).filter(|lits: &&[i32]| !lits.is_empty());
        self.queries_without_growth =
            if lasting.is_some() { 0 } else { self.queries_without_growth + 1 };
        lasting
    }
}

/// If `next` is longer, and has most of `previous` as one stretch in the same place: the sizes of the rest.
fn passing_ends(previous: &[i32], next: &[i32]) -> Option<(usize, usize)> {
    let pairs = || previous.iter().zip(next);
    let front = pairs().position(|(old, new)| old == new)?;
    let kept = pairs().skip(front).take_while(|(old, new)| old == new).count();
    (next.len() > previous.len() && 2 * kept >= previous.len())
        .then_some((front, previous.len() - front - kept))
}
