//! Turns justice properties into targets (Biere, Artho and Schuppan, *Liveness checking as safety
//! checking*).
//!
//! A copy of the latches starts arbitrary and never changes: it is a guess of the state where the
//! loop begins. The trace is in the loop from the first step that has this state. The target is hit
//! when the next state is the guessed one again, and each literal that must recur has been true in
//! the loop.

use super::{Node, Reset, TransitionSystem};
use crate::aiger::{Literal, Model};

/// The logic that all justice properties of a model share.
pub(super) struct Lasso {
    in_loop: Literal,
    closes_fairly: Literal,
}

impl Lasso {
    pub fn new(system: &mut TransitionSystem, model: &Model) -> Self {
        let (mut starts, mut closes) = (Literal::TRUE, Literal::TRUE);
        for (index, latch) in model.latches().iter().enumerate() {
            let guess = Literal::positive(system.nodes.len());
            system.push(Node::Latch { next: guess, reset: Reset::Arbitrary });
            starts = and_equal(system, starts, guess, model.latch_literal(index));
            closes = and_equal(system, closes, guess, latch.next);
        }
        let in_loop = once(system, starts);
        let unfair = Self { in_loop, closes_fairly: and(system, closes, in_loop) };
        Self { in_loop, closes_fairly: unfair.target(system, model.fairness()) }
    }

    pub fn target(&self, system: &mut TransitionSystem, recurring: &[Literal]) -> Literal {
        recurring.iter().fold(self.closes_fairly, |target, &literal| {
            let counts = and(system, self.in_loop, literal);
            let seen = once(system, counts);
            and(system, target, seen)
        })
    }
}

fn and(system: &mut TransitionSystem, left: Literal, right: Literal) -> Literal {
    system.push(Node::And([left, right]))
}

/// `rest`, and `left` equals `right`.
fn and_equal(
    system: &mut TransitionSystem,
    rest: Literal,
    left: Literal,
    right: Literal,
) -> Literal {
    let (above, below) = (and(system, left, !right), and(system, !left, right));
    let equal = and(system, !above, !below);
    and(system, rest, equal)
}

/// Whether `event` is true in this step or was in an earlier one.
fn once(system: &mut TransitionSystem, event: Literal) -> Literal {
    let next = !Literal::positive(system.nodes.len() + 1);
    let earlier = system.push(Node::Latch { next, reset: Reset::Constant(false) });
    !and(system, !earlier, !event)
}
