//! The way back from a transformed system to its model.
//!
//! A transformation records two things: which input or latch of the model each one that it keeps
//! stands for, and what each latch that it replaces always equals. The records are in the model's
//! numbering, so those of several transformations add up to one.

use crate::aiger::{Literal, Model, Trace};

/// The value of an input in some step, or of a latch in step 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// The input or the latch, as a node of the system.
    pub node: usize,
    /// The step, from 0.
    pub step: usize,
    /// The value of the node.
    pub value: bool,
}

/// Takes the answers about a [`TransitionSystem`](super::TransitionSystem) back to its model.
#[derive(Clone, Debug)]
pub struct Lifting {
    /// For each node of the system that is an input, a latch or the constant of the model, its
    /// literal there.
    sources: Vec<Option<Literal>>,
    /// Each replaced latch with the literal that it equals, in the order of replacement.
    equalities: Vec<[Literal; 2]>,
    lifts_invariants: bool,
}

impl Lifting {
    /// The trace of the model that has these values in its `steps` steps. An input without a value
    /// is false, and a latch without one starts as its reset says.
    ///
    /// # Panics
    ///
    /// If there is no step, a value is for a later step, or the system is not one of this model.
    pub fn trace(
        &self,
        model: &Model,
        steps: usize,
        values: impl IntoIterator<Item = Assignment>,
    ) -> Trace {
        let mut inputs = vec![vec![false; model.inputs()]; steps];
        let mut state = vec![None; model.latches().len()];
        for Assignment { node, step, value } in values {
            let Some(source) = self.source(Literal::positive(node)) else { continue };
            match model.latch_index(source.node()) {
                Some(index) => state[index] = Some(value),
                None => inputs[step][source.node() - 1] = value,
            }
        }
        for &[replaced, equal] in self.equalities.iter().rev() {
            if let [Some(to), Some(from)] = [replaced, equal].map(|it| model.latch_index(it.node()))
            {
                state[to] = state[from].map(|value| value ^ equal.is_negated());
            }
        }
        Trace { state: model.initial_state(&state, &inputs[0]), inputs }
    }

    /// An inductive invariant of the model, made from one of the system. Both are clauses over
    /// latches. If the given one excludes a target, the result excludes its bad state.
    ///
    /// There is none if a clause names a gate, or if the system has a justice property, whose
    /// target rests on latches that the model lacks.
    pub fn invariant(&self, clauses: &[Vec<Literal>]) -> Option<Vec<Vec<Literal>>> {
        if !self.lifts_invariants {
            return None;
        }
        let lift = |clause: &Vec<Literal>| clause.iter().map(|&one| self.source(one)).collect();
        let mut lifted: Vec<Vec<Literal>> = clauses.iter().map(lift).collect::<Option<_>>()?;
        for &[replaced, equal] in &self.equalities {
            match equal.constant() {
                Some(value) => lifted.push(vec![replaced ^ !value]),
                None => lifted.extend([vec![replaced, !equal], vec![!replaced, equal]]),
            }
        }
        Some(lifted)
    }

    /// The model's literal for one of the system. A gate has none, nor has an added latch.
    pub fn source(&self, literal: Literal) -> Option<Literal> {
        Some((*self.sources.get(literal.node())?)? ^ literal.is_negated())
    }

    pub(super) fn identity(model: &Model) -> Self {
        let sources = (0..model.first_gate()).map(|node| Some(Literal::positive(node))).collect();
        Self { sources, equalities: Vec::new(), lifts_invariants: true }
    }

    /// The record for a copy of the system that has only the constant so far.
    pub(super) fn for_copy(&self) -> Self {
        Self { sources: vec![Some(Literal::FALSE)], equalities: self.equalities.clone(), ..*self }
    }

    /// Records that the newest node of a copy stands for the node `old` of the `original`.
    #[inline]
    pub(super) fn record_copy(&mut self, new: usize, original: &Self, old: usize) {
        if let Some(source) = original.source(Literal::positive(old)) {
            self.sources.resize(new, None);
            self.sources.push(Some(source));
        }
    }

    /// Records that a latch equals a constant or an earlier latch in all reachable states. Together
    /// with the equalities recorded before, those of one transformation must be inductive.
    pub(super) fn record_equality(&mut self, latch: usize, equal: Literal) {
        if let (Some(latch), Some(equal)) =
            (self.source(Literal::positive(latch)), self.source(equal))
        {
            self.equalities.push([latch, equal]);
        }
    }

    /// Records that the system has latches of its own, so that its invariants mean nothing to the
    /// model.
    pub(super) fn forgo_invariants(&mut self) {
        self.lifts_invariants = false;
    }
}
