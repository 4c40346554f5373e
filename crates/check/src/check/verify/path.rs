//! Some steps of the original system, copied into a [`Graph`] as far as they are asked about.
//!
//! A merged node is replaced by its equal in every step. Where the merges are still to be shown, that
//! happens only after the solver has proved it for that node. Later gates then often have the same
//! operands, so most merges need no query.

use hashbrown::HashMap;

use super::graph::Graph;
use super::{Checked, Objection, require};
use crate::aiger::Literal;
use crate::check::engine::Setting;
use crate::transition::{Node, TransitionSystem};

/// Where the latches of a step get their values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Reset,
    Free,
    /// From the step before.
    Next,
}

struct Step {
    start: Start,
    proves_merges: bool,
    /// One more than the graph's literal for each node, or 0, so that unused parts take no memory.
    copies: Vec<u32>,
}

pub(super) struct Path<'a> {
    system: &'a TransitionSystem,
    merges: &'a [[Literal; 2]],
    /// What each merged node equals.
    equals: HashMap<usize, Literal>,
    steps: Vec<Step>,
    graph: Graph,
    setting: &'a Setting,
}

impl<'a> Path<'a> {
    pub fn new(
        system: &'a TransitionSystem,
        merges: &'a [[Literal; 2]],
        setting: &'a Setting,
    ) -> Checked<Self> {
        let mut equals = HashMap::with_capacity(merges.len());
        for &[merged, equal] in merges {
            let is_new = equals.insert(merged.node(), equal ^ merged.is_negated()).is_none();
            require(is_new && equal.node() < merged.node(), "a merge is ill-formed")?;
        }
        Ok(Self { system, merges, equals, steps: Vec::new(), graph: Graph::new(setting)?, setting })
    }

    pub fn add_step(&mut self, start: Start, proves_merges: bool) -> Checked {
        if self.setting.stop.is_due() {
            return Err(Objection::Stopped);
        }
        self.steps.push(Step { start, proves_merges, copies: vec![0; self.system.nodes().len()] });
        for &[merged, _] in self.merges.iter().filter(|_| proves_merges) {
            self.copy(self.steps.len() - 1, merged)?;
        }
        Ok(())
    }

    /// Adds steps that take the merges for granted, until there is this one.
    pub fn extend_to(&mut self, step: usize) -> Checked {
        (self.steps.len()..=step).try_for_each(|_| self.add_step(Start::Next, false))
    }

    /// A second free step that has the inputs of the first, and these of its latches.
    pub fn add_twin_step(&mut self, latches: &[Literal]) -> Checked {
        self.add_step(Start::Free, false)?;
        let nodes = self.system.nodes();
        let is_latch = |latch: &Literal| matches!(nodes[latch.node()], Node::Latch { .. });
        require(latches.iter().all(is_latch), "the state has more than latches")?;
        let inputs = (0..nodes.len()).filter(|&node| nodes[node] == Node::Input);
        for node in inputs.chain(latches.iter().map(|latch| latch.node())) {
            self.steps[1].copies[node] = self.copy(0, Literal::positive(node))?.0 + 1;
        }
        Ok(())
    }

    /// Says that the merged nodes do equal what has replaced them.
    pub fn assume_merges(&mut self, step: usize) -> Checked {
        for &[merged, _] in self.merges {
            let own = match (self.system.nodes()[merged.node()], self.steps[step].start) {
                (Node::And([left, right]), _) => {
                    let (left, right) = (self.copy(step, left)?, self.copy(step, right)?);
                    self.graph.and(left, right)
                }
                (Node::Latch { next, .. }, Start::Next) => self.copy(step - 1, next)?,
                _ => continue,
            };
            let equal = self.copy(step, merged)? ^ merged.is_negated();
            self.graph.assume(&[own, !equal])?;
            self.graph.assume(&[!own, equal])?;
        }
        Ok(())
    }

    pub fn assume(&mut self, step: usize, clause: &[Literal]) -> Checked {
        let clause = self.copy_all(step, clause)?;
        self.graph.assume(&clause)
    }

    pub fn assume_different(&mut self, steps: [usize; 2], literals: &[Literal]) -> Checked {
        let (one, two) = (self.copy_all(steps[0], literals)?, self.copy_all(steps[1], literals)?);
        let differences = one.into_iter().zip(two).map(|(one, two)| self.graph.differ(one, two));
        let differences: Vec<Literal> = differences.collect();
        self.graph.assume(&differences)
    }

    pub fn proves(&mut self, step: usize, clause: &[Literal]) -> Checked<bool> {
        let clause = self.copy_all(step, clause)?;
        self.graph.proves(&clause)
    }

    pub fn proves_equal(&mut self, [one, two]: [(usize, Literal); 2]) -> Checked<bool> {
        let (one, two) = (self.copy(one.0, one.1)?, self.copy(two.0, two.1)?);
        self.graph.proves_equal(one, two)
    }

    fn copy_all(&mut self, step: usize, literals: &[Literal]) -> Checked<Vec<Literal>> {
        literals.iter().map(|&literal| self.copy(step, literal)).collect()
    }

    fn copy(&mut self, step: usize, root: Literal) -> Checked<Literal> {
        let mut stack = Vec::new();
        loop {
            let Some(&(step, node)) = stack.last() else {
                match self.get(step, root) {
                    Ok(copy) => return Ok(copy),
                    Err(missing) => stack.push(missing),
                }
                continue;
            };
            match self.make(step, node) {
                Err(missing) => stack.push(missing),
                Ok([own, copy]) => {
                    require(
                        own == copy || self.graph.proves_equal(own, copy)?,
                        "a merge is wrong",
                    )?;
                    self.steps[step].copies[node] = copy.0 + 1;
                    stack.pop();
                }
            }
        }
    }

    /// What a node is and what is to stand for it, or else a step and a node to copy first.
    fn make(&mut self, step: usize, node: usize) -> Result<[Literal; 2], (usize, usize)> {
        let equal = self.equals.get(&node).map(|&equal| self.get(step, equal)).transpose()?;
        if let Some(equal) = equal.filter(|_| !self.steps[step].proves_merges) {
            return Ok([equal; 2]);
        }
        let own = match (self.system.nodes()[node], self.steps[step].start) {
            (Node::False, _) => Literal::FALSE,
            (Node::And([left, right]), _) => {
                let (left, right) = (self.get(step, left)?, self.get(step, right)?);
                self.graph.and(left, right)
            }
            (Node::Latch { next, .. }, Start::Next) => self.get(step - 1, next)?,
            (Node::Latch { reset, .. }, Start::Reset) => {
                reset.constant().map_or_else(|| self.graph.leaf(), Literal::from)
            }
            (Node::Latch { .. }, Start::Free) | (Node::Input, _) => self.graph.leaf(),
        };
        Ok([own, equal.unwrap_or(own)])
    }

    fn get(&self, step: usize, literal: Literal) -> Result<Literal, (usize, usize)> {
        let copy = self.steps[step].copies[literal.node()].checked_sub(1);
        copy.map(|copy| Literal(copy) ^ literal.is_negated()).ok_or((step, literal.node()))
    }
}
