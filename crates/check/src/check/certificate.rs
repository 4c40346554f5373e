//! Witness circuits, as Certifaiger checks them (Yu, Biere and Heljanko, CAV 2021; Froleyks, Yu,
//! Preiner, Biere and Heljanko, CAV 2025).
//!
//! A witness is the model with more latches and a stronger property, which is inductive. That
//! property is the [`Invariant`]. If it is inductive only over k steps, the witness remembers the
//! last k - 1, and its property also says that they form a path on which the invariant holds, and
//! that a shorter history begins in an initial state.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::proof::Invariant;
use crate::aiger::{Literal, Model, Sections};
use crate::transition::{Node, TransitionSystem};

/// An AIGER circuit that shows the proved bad states of a model to be unreachable.
#[derive(Clone, Debug)]
pub struct Certificate {
    inputs: usize,
    /// The next literal and the reset of each latch, as AIGER writes them.
    latches: Vec<[Literal; 2]>,
    gates: Vec<[Literal; 2]>,
    constraints: Vec<Literal>,
    bad: Literal,
}

impl Certificate {
    pub(super) fn new(model: &Model, original: &TransitionSystem, invariant: &Invariant) -> Self {
        Builder::new(model, original, invariant).finish()
    }

    /// Writes it in AIGER's binary form.
    pub fn write_binary(&self, out: impl Write) -> io::Result<()> {
        self.write(out, true)
    }

    /// Writes it in AIGER's ASCII form.
    pub fn write_ascii(&self, out: impl Write) -> io::Result<()> {
        self.write(out, false)
    }

    fn write(&self, out: impl Write, is_binary: bool) -> io::Result<()> {
        let Self { inputs, latches, gates, constraints, bad } = self;
        let (inputs, bad) = (*inputs, &[*bad]);
        let sections = Sections { inputs, latches, gates, constraints, bad, ..Sections::default() };
        sections.write(out, !is_binary)
    }
}

/// The inputs and the first latches are the model's, which is how Certifaiger pairs them.
struct Builder<'a> {
    model: &'a Model,
    original: &'a TransitionSystem,
    invariant: &'a Invariant,
    witness: Certificate,
    /// How many latches have been handed out.
    latches: usize,
    gates: HashMap<[Literal; 2], Literal>,
}

impl<'a> Builder<'a> {
    fn new(model: &'a Model, original: &'a TransitionSystem, invariant: &'a Invariant) -> Self {
        let (inputs, own) = (model.inputs(), original.latches());
        let remembered = invariant.depth.saturating_sub(1) * (inputs + own + 1);
        let latches = vec![[Literal::FALSE; 2]; own + remembered];
        let (gates, constraints) = Default::default();
        let witness = Certificate { inputs, latches, gates, constraints, bad: Literal::FALSE };
        Self { model, original, invariant, witness, latches: 0, gates: HashMap::new() }
    }

    fn finish(mut self) -> Certificate {
        let mut later = self.present();
        let mut good = self.holds(&later);
        let mut has_later = Literal::TRUE;
        for _ in 1..self.invariant.depth {
            let earlier = self.copy(|builder, node| builder.delay(later[node]));
            let has_earlier = self.delay(has_later);
            let (mut leads_on, mut is_initial) = (self.holds(&earlier), Literal::TRUE);
            for (id, node) in self.original.nodes().iter().enumerate() {
                let Node::Latch { next, reset } = *node else { continue };
                let follows = self.equal(later[id], next.through(&earlier));
                leads_on = self.and(leads_on, follows);
                if let Some(value) = reset.constant() {
                    is_initial = self.and(is_initial, later[id] ^ !value);
                }
            }
            let history = self.choose(has_earlier, leads_on, is_initial);
            let in_order = self.choose(has_later, history, !has_earlier);
            good = self.and(good, in_order);
            (later, has_later) = (earlier, has_earlier);
        }
        Certificate { bad: !good, ..self.witness }
    }

    /// The copy that runs as the model does.
    fn present(&mut self) -> Vec<Literal> {
        let nodes = self.original.nodes();
        let copy = self.copy(|builder, node| match nodes[node] {
            Node::Input => Literal::positive(node),
            _ => builder.delay(Literal::FALSE),
        });
        for (id, node) in nodes.iter().enumerate() {
            let Node::Latch { next, reset } = *node else { continue };
            let function = self.model.latch_index(id).map(|index| self.model.latches()[index]);
            let function = function.and_then(|latch| latch.reset_function);
            let reset = reset.constant().map(Literal::from).or(function);
            self.witness.latches[copy[id].node() - 1 - self.witness.inputs] =
                [next, reset.unwrap_or(Literal::positive(id))].map(|one| one.through(&copy));
        }
        let constraints = self.model.constraints().iter();
        self.witness.constraints = constraints.map(|one| one.through(&copy)).collect();
        copy
    }

    /// The gates of the original, over the literals that `leaf` gives for its inputs and latches.
    fn copy(&mut self, mut leaf: impl FnMut(&mut Self, usize) -> Literal) -> Vec<Literal> {
        let mut copy = Vec::with_capacity(self.original.nodes().len());
        for (id, node) in self.original.nodes().iter().enumerate() {
            copy.push(match *node {
                Node::False => Literal::FALSE,
                Node::And([left, right]) => self.and(left.through(&copy), right.through(&copy)),
                Node::Input | Node::Latch { .. } => leaf(self, id),
            });
        }
        copy
    }

    /// The invariant and the constraints, in one copy.
    fn holds(&mut self, copy: &[Literal]) -> Literal {
        let (original, invariant) = (self.original, self.invariant);
        let mut parts: Vec<Literal> = (invariant.targets.iter())
            .map(|&target| !original.targets()[target])
            .chain(original.constraints().iter().copied())
            .map(|part| part.through(copy))
            .collect();
        for [merged, equal] in invariant.merges.pairs.iter() {
            parts.push(self.equal(merged.through(copy), equal.through(copy)));
        }
        for clause in invariant.clauses() {
            parts.push(!self.all(clause.iter().map(|literal| !literal.through(copy))));
        }
        self.all(parts)
    }

    /// A new latch that starts at 0.
    fn delay(&mut self, next: Literal) -> Literal {
        self.witness.latches[self.latches][0] = next;
        self.latches += 1;
        Literal::positive(self.witness.inputs + self.latches)
    }

    fn and(&mut self, left: Literal, right: Literal) -> Literal {
        let operands = [left.min(right), left.max(right)];
        if let Some(value) = operands[0].constant() {
            return if value { operands[1] } else { Literal::FALSE };
        }
        let Certificate { inputs, latches, gates, .. } = &mut self.witness;
        *self.gates.entry(operands).or_insert_with(|| {
            gates.push(operands);
            Literal::positive(*inputs + latches.len() + gates.len())
        })
    }

    fn all(&mut self, literals: impl IntoIterator<Item = Literal>) -> Literal {
        literals.into_iter().fold(Literal::TRUE, |all, one| self.and(all, one))
    }

    fn choose(&mut self, select: Literal, then: Literal, otherwise: Literal) -> Literal {
        let (one, two) = (self.and(select, then), self.and(!select, otherwise));
        !self.and(!one, !two)
    }

    fn equal(&mut self, left: Literal, right: Literal) -> Literal {
        self.choose(left, right, !right)
    }
}
