//! Finds the constraints that were compiled into a property.
//!
//! Many front ends turn assumptions, or a whole transition relation, into a latch that says "valid
//! so far", and make the target depend on it. Such a latch is *sticky*: if it holds in one step, it
//! held in the step before. So it holds now in every trace that hits the target now or later, and
//! can be a unit clause. Otherwise the solver derives it and all that it implies in every query.

use hashbrown::HashSet;

use super::constants::{Values, value};
use super::{Node, TransitionSystem};
use crate::aiger::Literal;

/// Steps that may differ from the rest, as when a flag tells the first step from the others.
const WARM_UP: usize = 2;
/// How many latches may lie in a row between a sticky latch and the target.
const MAX_LAG: usize = 3;
/// The search gives up on a set of candidates that is still shrinking after so many rounds.
const MAX_ROUNDS: usize = 8;

/// Latch literals that hold from the start of a trace until shortly before it hits the target.
#[derive(Debug, Default)]
pub struct Sticky {
    /// The literals of the sticky latches.
    pub latches: Vec<Literal>,
    /// What their next literals are conjunctions of.
    pub conjuncts: Vec<Literal>,
    /// How many steps before the hit they are last known to hold.
    lag: usize,
}

impl Sticky {
    /// Finds nothing if there are several targets, since a unit would have to suit them all.
    pub fn find(system: &TransitionSystem) -> Self {
        if system.targets.len() != 1 {
            return Self::default();
        }
        let mut steady = system.simulate(|_, _| None);
        for _ in 0..WARM_UP {
            steady = system.simulate(|next, _| value(&steady, next));
        }
        let implications = Implications { system, steady };
        let mut best = Self::default();
        let mut implied = implications.conjuncts(system.targets.clone());
        for lag in 0..=MAX_LAG {
            let latches = implications.sticky_among(implied.clone());
            if latches.len() > best.latches.len() {
                best = Self { conjuncts: implications.a_step_before(&latches), latches, lag };
            }
            implied = implications.a_step_before(&implied);
        }
        best
    }

    /// The last step in which the latches are known to hold, if the target is hit at `bound` or
    /// later.
    pub fn last_step(&self, bound: usize) -> Option<usize> {
        bound.checked_sub(self.lag).filter(|&step| step >= WARM_UP)
    }
}

struct Implications<'a> {
    system: &'a TransitionSystem,
    /// Values that nodes have in every step from [`WARM_UP`] on.
    steady: Values,
}

impl Implications<'_> {
    /// The largest set of latch literals among the candidates that implies itself a step before.
    fn sticky_among(&self, mut candidates: Vec<Literal>) -> Vec<Literal> {
        candidates.retain(|&literal| self.next(literal).is_some());
        for _ in 0..MAX_ROUNDS {
            let before: HashSet<Literal> = self.a_step_before(&candidates).into_iter().collect();
            let count = candidates.len();
            candidates.retain(|literal| before.contains(literal));
            if candidates.len() == count {
                return candidates;
            }
        }
        Vec::new()
    }

    /// What the latches among these true literals say about the step before.
    fn a_step_before(&self, literals: &[Literal]) -> Vec<Literal> {
        self.conjuncts(literals.iter().filter_map(|&literal| self.next(literal)).collect())
    }

    fn next(&self, literal: Literal) -> Option<Literal> {
        let Node::Latch { next, .. } = self.system.nodes[literal.node()] else { return None };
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
            match self.system.nodes[literal.node()] {
                Node::And(operands) if !literal.is_negated() => stack.extend(operands),
                Node::And([left, right]) if is_true(left) => stack.push(!right),
                Node::And([left, right]) if is_true(right) => stack.push(!left),
                _ => conjuncts.push(literal),
            }
        }
        conjuncts
    }
}
