//! A circuit that has been read and found well formed: every literal names a node, every gate
//! comes after its operands, and no reset depends on itself. The fields are private so that this
//! stays true.

use std::collections::BTreeMap;

use super::literal::Literal;

/// One bit of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Latch {
    /// Its value in the next step.
    pub next: Literal,
    /// Its value in the first step, or `None` if that is arbitrary or given by a
    /// [function](Self::reset_function).
    pub reset: Option<bool>,
    /// The literal that it equals in the first step, if it is reset to a signal.
    pub reset_function: Option<Literal>,
}

/// A list in a model whose entries can have names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Section {
    /// The inputs.
    Input,
    /// The latches.
    Latch,
    /// The outputs.
    Output,
    /// The bad-state properties.
    Bad,
    /// The invariant constraints.
    Constraint,
    /// The justice properties.
    Justice,
    /// The fairness constraints.
    Fairness,
}

impl Section {
    pub(crate) const ALL: [Self; 7] = {
        use Section::*;
        [Input, Latch, Output, Bad, Constraint, Justice, Fairness]
    };

    /// The letter that stands for the section in symbol tables and witnesses.
    pub fn letter(self) -> char {
        b"ilobcjf"[self as usize].into()
    }
}

/// A sequential circuit of AND gates and inverters, with its properties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    pub(super) inputs: usize,
    pub(super) latches: Vec<Latch>,
    pub(super) gates: Vec<[Literal; 2]>,
    /// The latches with a reset function and the gates that those read, each after what it reads.
    pub(super) reset_order: Vec<usize>,
    pub(super) outputs: Vec<Literal>,
    pub(super) bad: Vec<Literal>,
    pub(super) constraints: Vec<Literal>,
    pub(super) justice: Vec<Vec<Literal>>,
    pub(super) fairness: Vec<Literal>,
    pub(super) names: BTreeMap<(Section, usize), String>,
    pub(super) comment: String,
}

impl Model {
    /// The number of inputs.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The latches.
    pub fn latches(&self) -> &[Latch] {
        &self.latches
    }

    /// The operands of each AND gate. They name earlier nodes only.
    pub fn gates(&self) -> &[[Literal; 2]] {
        &self.gates
    }

    /// The outputs.
    pub fn outputs(&self) -> &[Literal] {
        &self.outputs
    }

    /// The literals that should never be true. In a model with neither bad-state nor justice
    /// properties these are the outputs, as they were before AIGER 1.9.
    pub fn bad(&self) -> &[Literal] {
        if self.is_old_style() { &self.outputs } else { &self.bad }
    }

    /// The literals that are true in every step of a trace.
    pub fn constraints(&self) -> &[Literal] {
        &self.constraints
    }

    /// The justice properties. One fails if a fair, infinite trace makes each of its literals true
    /// infinitely often.
    pub fn justice(&self) -> &[Vec<Literal>] {
        &self.justice
    }

    /// The literals that a fair trace makes true infinitely often.
    pub fn fairness(&self) -> &[Literal] {
        &self.fairness
    }

    /// The name that the symbol table gives to an entry of a section.
    pub fn name(&self, section: Section, index: usize) -> Option<&str> {
        let is_output = section == Section::Bad && self.is_old_style();
        let section = if is_output { Section::Output } else { section };
        self.names.get(&(section, index)).map(String::as_str)
    }

    /// The text of the comment section.
    pub fn comment(&self) -> &str {
        &self.comment
    }

    /// The literal of an input.
    pub fn input_literal(&self, index: usize) -> Literal {
        Literal::positive(1 + index)
    }

    /// The literal of a latch.
    pub fn latch_literal(&self, index: usize) -> Literal {
        Literal::positive(1 + self.inputs + index)
    }

    /// The node of the first gate.
    pub fn first_gate(&self) -> usize {
        1 + self.inputs + self.latches.len()
    }

    /// The number of nodes: the constant, the inputs, the latches and the gates.
    pub fn nodes(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    /// The index of the latch that a node is, if it is one.
    pub fn latch_index(&self, node: usize) -> Option<usize> {
        node.checked_sub(1 + self.inputs).filter(|&index| index < self.latches.len())
    }

    fn is_old_style(&self) -> bool {
        self.bad.is_empty() && self.justice.is_empty()
    }

    /// Every literal that the model reads.
    pub(super) fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        (self.latches.iter_mut())
            .flat_map(|latch| [&mut latch.next].into_iter().chain(&mut latch.reset_function))
            .chain(&mut self.outputs)
            .chain(&mut self.bad)
            .chain(&mut self.constraints)
            .chain(self.justice.iter_mut().flatten())
            .chain(&mut self.fairness)
            .chain(self.gates.iter_mut().flatten())
    }
}
