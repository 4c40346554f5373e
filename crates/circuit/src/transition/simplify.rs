//! Shrinks a system: constant nodes go, latches with the same reset and the same next literal become
//! one, and so do gates with the same operands (structural hashing).

use hashbrown::HashMap;

use super::{Node, Reset, TransitionSystem};
use crate::aiger::Literal;

/// Merged latches can make more latches equal, so merging goes in rounds. They end with one that
/// removes at most this percentage of the nodes. Hashing the unrolled frames finds the rest.
const MIN_GAIN_PERCENT: usize = 1;

impl TransitionSystem {
    /// Removes constant and duplicate latches and gates, and what is then outside the cone of
    /// influence. The result behaves like this system in the states that are reachable.
    #[must_use]
    pub fn simplify(self) -> Self {
        let constants = self.constants();
        let mut system = self.hash(|id| constants[id].map(Literal::from));
        while let Some(twins) = system.twin_latches() {
            let before = system.nodes.len();
            system = system.hash(|id| twins[id]);
            if before - system.nodes.len() <= before * MIN_GAIN_PERCENT / 100 {
                break;
            }
        }
        system.cone_of_influence()
    }

    /// Replaces each node for which `equal` has an earlier literal, and [simplifies](Self::simplify).
    ///
    /// The caller vouches that these equalities are inductive together over `depth` steps, without the
    /// constraints, and that no reset function reads a replaced node.
    ///
    /// # Panics
    ///
    /// If there is not one entry for each node, or a literal is not an earlier one.
    #[must_use]
    pub fn merge(mut self, equal: &[Option<Literal>], depth: usize) -> Self {
        assert_eq!(equal.len(), self.nodes.len(), "one entry for each node");
        self.lifting.record_merge_depth(depth);
        for (id, node) in self.nodes.iter().enumerate() {
            if let (Node::And(_), Some(equal)) = (node, equal[id]) {
                self.lifting.record_merge(id, equal);
                self.lifting.forgo_invariants();
            }
        }
        self.hash(|id| equal[id]).cone_of_influence().simplify()
    }

    /// For each latch that has one, an earlier literal that always equals it.
    fn twin_latches(&self) -> Option<Vec<Option<Literal>>> {
        let mut twins = vec![None; self.nodes.len()];
        // A latch that starts at 1 is filed as the negation of one that starts at 0.
        let mut by_next: HashMap<_, _> = HashMap::from([(Literal::FALSE, Literal::FALSE)]);
        for (id, &node) in self.nodes.iter().enumerate() {
            if let Node::Latch { next, reset: Reset::Constant(reset) } = node {
                let first = *by_next.entry(next ^ reset).or_insert(Literal::positive(id) ^ reset);
                twins[id] = (first.node() != id).then_some(first ^ reset);
            }
        }
        twins.iter().any(Option::is_some).then_some(twins)
    }

    /// Copies the system with structural hashing, and with some nodes replaced by earlier ones.
    fn hash(mut self, replacement: impl Fn(usize) -> Option<Literal>) -> Self {
        for (id, node) in self.nodes.iter().enumerate() {
            if let (Node::Latch { .. }, Some(equal)) = (node, replacement(id)) {
                self.lifting.record_equality(id, equal);
            }
        }
        let mut gates = HashMap::with_capacity(self.nodes.len());
        self.rebuild(|copy, id, node, images| match (replacement(id), node) {
            (Some(earlier), _) => earlier.through(images),
            (None, Node::And([left, right])) => copy.and(&mut gates, left, right),
            (None, leaf) => copy.push(leaf),
        })
    }

    /// A conjunction, simplified by a look at the gates just below it (Brummayer and Biere, *Local
    /// two-level And-Inverter Graph minimization without blowup*).
    fn and(
        &mut self,
        gates: &mut HashMap<u64, Literal>,
        mut left: Literal,
        mut right: Literal,
    ) -> Literal {
        loop {
            let (low, high) = (left.min(right), left.max(right));
            if low == Literal::FALSE || low == !high {
                return Literal::FALSE;
            }
            if low == Literal::TRUE || low == high {
                return high;
            }
            match self.given(high, low) {
                Some(simpler) => (left, right) = (low, simpler),
                None if self.implies(high, low) => return high,
                None => {
                    let key = u64::from(low.0) << 32 | u64::from(high.0);
                    return *gates.entry(key).or_insert_with(|| self.push(Node::And([low, high])));
                }
            }
        }
    }

    /// What `literal` shrinks to where `premise` is true, if it does.
    fn given(&self, literal: Literal, premise: Literal) -> Option<Literal> {
        let Node::And([left, right]) = self.nodes[literal.node()] else { return None };
        let rest = if self.implies(premise, !left) || self.implies(premise, !right) {
            Literal::FALSE
        } else if literal.is_negated() && self.implies(premise, left) {
            right
        } else if literal.is_negated() && self.implies(premise, right) {
            left
        } else {
            return None;
        };
        Some(rest ^ literal.is_negated())
    }

    fn implies(&self, premise: Literal, conclusion: Literal) -> bool {
        premise == conclusion
            || !premise.is_negated()
                && matches!(self.nodes[premise.node()], Node::And(all) if all.contains(&conclusion))
    }
}
