//! Reset functions: a latch may start with the value that any signal has in the first step. That
//! defines an initial state only if no latch depends on itself in this way.

use std::collections::BTreeMap;

use super::error::{Parsed, fault};
use super::literal::Literal;
use super::model::Model;
use super::order::{Cycle, operands_first};

/// The literal and the line that the file has for each latch with a reset function, by its node.
#[derive(Default)]
pub(super) struct ResetFunctions(BTreeMap<usize, (u32, usize)>);

impl ResetFunctions {
    pub fn note(&mut self, node: usize, code: u32, line: usize) {
        self.0.insert(node, (code, line));
    }

    /// The order in which to evaluate them. The gates of the model must be sorted.
    pub fn order(&self, model: &Model) -> Parsed<Vec<usize>> {
        model.order_resets().or_else(|Cycle(nodes)| {
            let latch = nodes.iter().find_map(|node| self.0.get(node));
            let &(code, line) = latch.expect("sorted gates alone have no cycle");
            fault(line, format!("the reset of latch {code} is cyclic: it depends on the latch"))
        })
    }
}

impl Model {
    /// The value of each latch in a first step that has these `inputs`. A latch has the value that
    /// is `chosen` for it, or else that of its reset, or else false.
    ///
    /// ```
    /// # use bisat_circuit as bisat;
    /// // The first latch starts at any value, and the second as its negation.
    /// let model = bisat::aiger::parse(b"aag 2 0 2 0 0\n2 2 2\n4 4 3\n")?;
    /// assert_eq!(model.initial_state(&[Some(true), None], &[]), [true, false]);
    /// assert_eq!(model.initial_state(&[None, None], &[]), [false, true]);
    /// # Ok::<(), bisat::aiger::ParseError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If there is not one entry for each latch and one for each input.
    pub fn initial_state(&self, chosen: &[Option<bool>], inputs: &[bool]) -> Vec<bool> {
        assert_eq!((chosen.len(), inputs.len()), (self.latches.len(), self.inputs));
        let state = chosen.iter().zip(&self.latches).map(|(chosen, latch)| chosen.or(latch.reset));
        let mut values = [&[false], inputs].concat();
        values.extend(state.map(|value| value == Some(true)));
        values.resize(self.nodes(), false);
        for &node in &self.reset_order {
            let is_true = |literal: &Literal| values[literal.node()] ^ literal.is_negated();
            let computed = self.reset_operands(node).iter().flatten().all(is_true);
            values[node] = self.latch_index(node).and_then(|at| chosen[at]).unwrap_or(computed);
        }
        values[1 + self.inputs..self.first_gate()].to_vec()
    }

    /// The latches with a reset function and the gates that those read, each after what it reads.
    pub(super) fn order_resets(&self) -> Result<Vec<usize>, Cycle> {
        let latches = (1 + self.inputs..).zip(&self.latches);
        let roots = latches.filter_map(|(node, latch)| latch.reset_function.map(|_| node));
        operands_first(self.nodes(), roots, |node| self.reset_operands(node))
    }

    /// What a node is the conjunction of in the first step, if it is computed there.
    fn reset_operands(&self, node: usize) -> Option<[Literal; 2]> {
        match self.latch_index(node) {
            Some(index) => self.latches[index].reset_function.map(|function| [function; 2]),
            None => Some(self.gates[node.checked_sub(self.first_gate())?]),
        }
    }
}
