//! Narrows a system to some of its targets.

use super::{Node, TransitionSystem};
use crate::aiger::Literal;

impl TransitionSystem {
    /// The cone of influence of the `joined` targets, given by their positions. Its first target is
    /// hit when any of them is. After it come those of `others` that need no further latch.
    ///
    /// # Panics
    ///
    /// If there is no target at a position.
    #[must_use]
    pub fn focus(&self, joined: &[usize], others: &[usize]) -> Self {
        let mut system = self.clone();
        let misses = joined.iter().map(|&position| !self.targets[position]);
        let all_miss = misses.fold(Literal::TRUE, |all, one| match (all, one) {
            (Literal::TRUE, only) | (only, Literal::TRUE) => only,
            _ => system.push(Node::And([all, one])),
        });
        system.targets = vec![!all_miss];
        if !others.is_empty() {
            let mut is_inside = system.cone(system.roots());
            for (id, node) in system.nodes.iter().enumerate() {
                is_inside[id] |= !matches!(node, Node::Latch { .. })
                    && node.reads().all(|read| is_inside[read.node()]);
            }
            let others = others.iter().map(|&position| self.targets[position]);
            system.targets.extend(others.filter(|target| is_inside[target.node()]));
        }
        system.cone_of_influence()
    }
}
