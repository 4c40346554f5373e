//! Proofs as data. All literals are those of the *original* system: the model, with its justice
//! properties as targets and its reset functions as constraints.

use std::sync::Arc;

use crate::aiger::Literal;
use crate::transition::Lifting;

pub(super) type Clause = Vec<Literal>;

/// Why no trace hits some targets. Each part may rest on those before it, and on the [`Invariant`].
#[derive(Clone, Debug, Default)]
pub(super) struct Proof {
    pub merges: Merges,
    /// They are inductive.
    pub lemmas: Vec<Clause>,
    /// The positions of the targets.
    pub targets: Vec<usize>,
    /// No target is hit in the first `depth` steps, nor after so many steps without a hit.
    pub depth: usize,
    /// The second half of that holds only for paths that repeat no state.
    pub simple_path: Option<SimplePath>,
}

/// Literals that equal earlier ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Merges {
    pub pairs: Arc<[[Literal; 2]]>,
    /// They are inductive over this many steps, or over one if it is 0, without the constraints.
    pub depth: usize,
}

impl From<&Lifting> for Merges {
    fn from(lifting: &Lifting) -> Self {
        Self { pairs: lifting.merges().into(), depth: lifting.merge_depth() }
    }
}

/// A shortest counterexample never repeats a state (Sheeran, Singh and Stålmarck, FMCAD 2000).
#[derive(Clone, Debug, Default)]
pub(super) struct SimplePath {
    /// All that the targets and the constraints depend on.
    pub latches: Vec<Literal>,
    /// The steps in which those must differ.
    pub pairs: Vec<[usize; 2]>,
}

/// All that has been proved and checked so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Invariant {
    /// Those of every proof are a prefix of these.
    pub merges: Merges,
    /// The lemmas of each proof.
    pub lemmas: Vec<Arc<[Clause]>>,
    /// The positions of the targets that are never hit.
    pub targets: Vec<usize>,
    /// All of it together is inductive over this many steps, unless it needs simple paths.
    pub depth: usize,
    pub needs_simple_paths: bool,
}

impl Invariant {
    pub fn absorb(&mut self, proof: Proof) {
        self.depth = self.depth.max(proof.depth).max(proof.merges.depth);
        if proof.merges.pairs.len() > self.merges.pairs.len() {
            self.merges = proof.merges;
        }
        if !proof.lemmas.is_empty() {
            self.lemmas.push(proof.lemmas.into());
        }
        self.targets.extend(proof.targets);
        self.targets.sort_unstable();
        self.targets.dedup();
        self.needs_simple_paths |= proof.simple_path.is_some();
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.lemmas.iter().flat_map(|lemmas| lemmas.iter())
    }
}
