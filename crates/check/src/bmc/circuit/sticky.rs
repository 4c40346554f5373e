//! Finds the constraints that were compiled into a property.
//!
//! Many front ends turn assumptions, or a whole transition relation, into a latch that says "valid
//! so far", and make the target depend on it. Such a latch is *sticky*: if it holds in one frame, it
//! held in the frame before. A trace that hits the target now or later has it set now, so it can be
//! a unit clause where the solver would otherwise derive it, and all it implies, in every query.

use hashbrown::HashSet;

use super::constants::{Values, value};
use super::{Circuit, Node};
use crate::aiger::Literal;

/// Frames that may differ from the rest, as when a flag tells the first frame from the others.
const WARM_UP: usize = 2;
/// How many latches may lie in a row between a sticky latch and the target.
const MAX_LAG: usize = 3;
/// The search gives up on a set of candidates that is still shrinking after so many rounds.
const MAX_ROUNDS: usize = 8;

/// Latch literals that hold in every frame up to `lag` frames before the target is hit.
#[derive(Debug, Default)]
pub(in crate::bmc) struct Sticky {
    pub latches: Vec<Literal>,
    /// What their next literals are conjunctions of.
    pub conjuncts: Vec<Literal>,
    lag: usize,
}

impl Sticky {
    /// Finds nothing if there are several targets, since a unit would have to suit them all.
    pub fn find(circuit: &Circuit) -> Self {
        if circuit.targets.len() != 1 {
            return Self::default();
        }
        let mut steady = circuit.simulate(|_, _| None);
        for _ in 0..WARM_UP {
            steady = circuit.simulate(|next, _| value(&steady, next));
        }
        let implications = Implications { circuit, steady };
        let mut best = Self::default();
        let mut implied = implications.conjuncts(circuit.targets.clone());
        for lag in 0..=MAX_LAG {
            let latches = implications.sticky_among(implied.clone());
            if latches.len() > best.latches.len() {
                best = Self { conjuncts: implications.a_frame_before(&latches), latches, lag };
            }
            implied = implications.a_frame_before(&implied);
        }
        best
    }

    /// The last frame in which the latches are known to hold, if the target is hit at `bound` or
    /// later.
    pub fn frame(&self, bound: usize) -> Option<usize> {
        bound.checked_sub(self.lag).filter(|&frame| frame >= WARM_UP)
    }
}

struct Implications<'a> {
    circuit: &'a Circuit,
    /// Values that nodes have in every frame from [`WARM_UP`] on.
    steady: Values,
}

impl Implications<'_> {
    /// The largest set of latch literals among the candidates that implies itself a frame before.
    fn sticky_among(&self, mut candidates: Vec<Literal>) -> Vec<Literal> {
        candidates.retain(|&literal| self.next(literal).is_some());
        for _ in 0..MAX_ROUNDS {
            let before: HashSet<Literal> = self.a_frame_before(&candidates).into_iter().collect();
            let count = candidates.len();
            candidates.retain(|literal| before.contains(literal));
            if candidates.len() == count {
                return candidates;
            }
        }
        Vec::new()
    }

    /// What the latches among these true literals say about the frame before.
    fn a_frame_before(&self, literals: &[Literal]) -> Vec<Literal> {
        self.conjuncts(literals.iter().filter_map(|&literal| self.next(literal)).collect())
    }

    fn next(&self, literal: Literal) -> Option<Literal> {
        let Node::Latch { next, .. } = self.circuit.nodes[literal.node()] else { return None };
        Some(next ^ literal.is_negated())
    }

    /// Splits true literals as far as they are conjunctions.
    fn conjuncts(&self, mut stack: Vec<Literal>) -> Vec<Literal> {
        let is_true = |literal| value(&self.steady, literal) == Some(true);
        let (mut seen, mut conjuncts) = (HashSet::new(), Vec::new());
        while let Some(literal) = stack.pop() {
            if is_true(literal) || !seen.insert(literal) {
                continue;
            }
            match self.circuit.nodes[literal.node()] {
                Node::And(operands) if !literal.is_negated() => stack.extend(operands),
                Node::And([left, right]) if is_true(left) => stack.push(!right),
                Node::And([left, right]) if is_true(right) => stack.push(!left),
                _ => conjuncts.push(literal),
            }
        }
        conjuncts
    }
}
