//! Turns justice properties into targets (Biere, Artho and Schuppan, *Liveness checking as safety
//! checking*).
//!
//! A copy of the latches starts arbitrary and never changes: it is a guess of the state where the
//! loop begins. The trace is in the loop from the first step that has this state. The target is hit
//! when the next state is the guessed one again, and each literal that must recur has been true in
//! the loop.

use super::{Circuit, Node};
use crate::aiger::{Literal, Model};

/// The index of latches that the model does not have.
const ADDED: u32 = u32::MAX;

/// The logic that all justice properties of a model share.
pub(super) struct Lasso {
    in_loop: Literal,
    closes_fairly: Literal,
}

impl Lasso {
    pub fn new(circuit: &mut Circuit, model: &Model) -> Self {
        let (mut starts, mut closes) = (Literal::TRUE, Literal::TRUE);
        for (index, latch) in model.latches().iter().enumerate() {
            let guess = Literal::positive(circuit.nodes.len());
            circuit.push(Node::Latch { index: ADDED, next: guess, reset: None });
            starts = and_equal(circuit, starts, guess, model.latch_literal(index));
            closes = and_equal(circuit, closes, guess, latch.next);
        }
        let in_loop = once(circuit, starts);
        let unfair = Self { in_loop, closes_fairly: and(circuit, closes, in_loop) };
        Self { in_loop, closes_fairly: unfair.target(circuit, model.fairness()) }
    }

    pub fn target(&self, circuit: &mut Circuit, recurring: &[Literal]) -> Literal {
        recurring.iter().fold(self.closes_fairly, |target, &literal| {
            let counts = and(circuit, self.in_loop, literal);
            let seen = once(circuit, counts);
            and(circuit, target, seen)
        })
    }
}

fn and(circuit: &mut Circuit, left: Literal, right: Literal) -> Literal {
    circuit.push(Node::And([left, right]))
}

/// `rest`, and `left` equals `right`.
fn and_equal(circuit: &mut Circuit, rest: Literal, left: Literal, right: Literal) -> Literal {
    let (above, below) = (and(circuit, left, !right), and(circuit, !left, right));
    let equal = and(circuit, !above, !below);
    and(circuit, rest, equal)
}

/// Whether `event` is true in this step or was in an earlier one.
fn once(circuit: &mut Circuit, event: Literal) -> Literal {
    let next = !Literal::positive(circuit.nodes.len() + 1);
    let earlier = circuit.push(Node::Latch { index: ADDED, next, reset: Some(false) });
    !and(circuit, !earlier, !event)
}
