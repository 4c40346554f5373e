//! The way back from a transformed system to its model.
//!
//! A transformation records two things: which input or latch of the model each one that it keeps
//! stands for, and what each latch that it replaces always equals. The records are in the model's
//! numbering, so those of several transformations add up to one.
//!
//! A proof may also speak of gates, and of latches that the model lacks. So the same is recorded for
//! every node, in the numbering of the *original*: the system before its first transformation.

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
    /// For each node of the system, the literal of the original that it stands for.
    origins: Vec<Option<Literal>>,
    merges: Vec<[Literal; 2]>,
    merge_depth: usize,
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
    /// There is none if a clause names a gate, if gates were [merged](super::TransitionSystem::merge),
    /// or if the system has latches that the model lacks, as it does for a justice property.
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

    /// The original's literal for one of the system. It has the same value wherever the
    /// [`merges`](Self::merges) hold. A gate that joins several targets has none.
    pub fn origin(&self, literal: Literal) -> Option<Literal> {
        Some((*self.origins.get(literal.node())?)? ^ literal.is_negated())
    }

    /// The literals of the original that were replaced, each with an earlier one that it equals.
    /// Together they are an inductive invariant, with or without the constraints, over one step or
    /// over [`merge_depth`](Self::merge_depth) steps.
    pub fn merges(&self) -> &[[Literal; 2]] {
        &self.merges
    }

    /// The deepest induction that a [`merge`](super::TransitionSystem::merge) has rested on, or 0.
    pub fn merge_depth(&self) -> usize {
        self.merge_depth
    }

    /// Takes a system of this many nodes as the original.
    pub(super) fn start_from(&mut self, nodes: usize) {
        self.origins = (0..nodes).map(|node| Some(Literal::positive(node))).collect();
        self.merges.clear();
    }

    pub(super) fn identity(model: &Model) -> Self {
        let sources = (0..model.first_gate()).map(|node| Some(Literal::positive(node))).collect();
        let (equalities, origins, merges) = Default::default();
        Self { sources, equalities, lifts_invariants: true, origins, merges, merge_depth: 0 }
    }

    /// The record for a copy of the system that has only the constant so far.
    pub(super) fn for_copy(&self) -> Self {
        let (sources, origins) = (vec![Some(Literal::FALSE)], vec![Some(Literal::FALSE)]);
        let (equalities, merges) = (self.equalities.clone(), self.merges.clone());
        Self { sources, equalities, origins, merges, ..*self }
    }

    /// Records that the newest node of a copy stands for the node `old` of the `original`.
    #[inline]
    pub(super) fn record_copy(&mut self, new: usize, original: &Self, old: usize) {
        self.origins.push(original.origin(Literal::positive(old)));
        if let Some(source) = original.source(Literal::positive(old)) {
            self.sources.resize(new, None);
            self.sources.push(Some(source));
        }
    }

    /// Records that a latch equals a constant or an earlier latch in all reachable states. Together
    /// with the equalities recorded before, those of one transformation must be inductive.
    pub(super) fn record_equality(&mut self, latch: usize, equal: Literal) {
        self.record_merge(latch, equal);
        if let (Some(latch), Some(equal)) =
            (self.source(Literal::positive(latch)), self.source(equal))
        {
            self.equalities.push([latch, equal]);
        }
    }

    /// Records that any node equals an earlier literal in all reachable states.
    pub(super) fn record_merge(&mut self, node: usize, equal: Literal) {
        if let (Some(node), Some(equal)) =
            (self.origin(Literal::positive(node)), self.origin(equal))
        {
            self.merges.push([node, equal]);
        }
    }

    /// Records that some merges are inductive only over this many steps.
    pub(super) fn record_merge_depth(&mut self, depth: usize) {
        self.merge_depth = self.merge_depth.max(depth);
        self.lifts_invariants &= depth <= 1;
    }

    /// Records that clauses over the model's latches cannot express the system's invariants.
    pub(super) fn forgo_invariants(&mut self) {
        self.lifts_invariants = false;
    }
}
