//! Checks a [`Proof`] on the original system. It shares no code with the transformations, the
//! encodings and the engines, and its solvers are fresh and do no inprocessing.
//!
//! Each part of a proof is an induction. Its base case is shown on a path from the initial states,
//! and its step on a path from any state.

mod graph;
mod path;
#[cfg(test)]
mod tests;

use super::engine::Setting;
use super::proof::{Invariant, Proof, SimplePath};
use crate::aiger::Literal;
use crate::error::Error;
use crate::transition::TransitionSystem;
use path::{Path, Start};

/// Why a proof was not accepted.
#[derive(Debug)]
pub(super) enum Objection {
    /// The check was stopped.
    Stopped,
    Wrong(&'static str),
    Error(Error),
}

impl From<bisat_core::Error> for Objection {
    fn from(error: bisat_core::Error) -> Self {
        Self::Error(error.into())
    }
}

type Checked<T = ()> = Result<T, Objection>;

fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(Objection::Wrong(fault)) }
}

/// What is `known` has been checked before, and is assumed.
pub(super) fn verify(
    original: &TransitionSystem,
    known: &Invariant,
    proof: &Proof,
    setting: &Setting,
) -> Checked {
    let verifier = Verifier { original, known, proof, setting };
    verifier.base_cases()?;
    verifier.steps()?;
    proof.simple_path.as_ref().map_or(Ok(()), |simple| verifier.state_suffices(simple))
}

struct Verifier<'a> {
    original: &'a TransitionSystem,
    known: &'a Invariant,
    proof: &'a Proof,
    setting: &'a Setting,
}

impl Verifier<'_> {
    fn base_cases(&self) -> Checked {
        let mut path = self.path()?;
        path.add_step(Start::Reset, !self.are_merges_known())?;
        for _ in 1..self.merge_depth() {
            path.add_step(Start::Next, true)?;
        }
        self.assume_known(&mut path, 0)?;
        for lemma in &self.proof.lemmas {
            require(path.proves(0, lemma)?, "a lemma is false in an initial state")?;
        }
        for step in 0..self.proof.depth {
            if step > 0 {
                path.extend_to(step)?;
                self.assume_known(&mut path, step)?;
            }
            for miss in self.misses() {
                require(path.proves(step, &[miss])?, "the property fails in the base case")?;
            }
        }
        Ok(())
    }

    fn steps(&self) -> Checked {
        let (mut path, proof) = (self.path()?, self.proof);
        path.add_step(Start::Free, false)?;
        for step in 0..self.merge_depth() {
            path.extend_to(step)?;
            path.assume_merges(step)?;
        }
        path.add_step(Start::Next, !self.are_merges_known())?;

        self.assume_known(&mut path, 0)?;
        proof.lemmas.iter().try_for_each(|lemma| path.assume(0, lemma))?;
        for lemma in &proof.lemmas {
            require(path.proves(1, lemma)?, "a lemma is not inductive")?;
        }

        for step in 1..=proof.depth {
            path.extend_to(step)?;
            path.assume_merges(step)?;
            self.assume_known(&mut path, step)?;
            self.misses().try_for_each(|miss| path.assume(step - 1, &[miss]))?;
        }
        if let Some(SimplePath { latches, pairs }) = &proof.simple_path {
            for &[one, two] in pairs {
                require(one != two && one.max(two) <= proof.depth, "a step is not on the path")?;
                path.assume_different([one, two], latches)?;
            }
        }
        self.misses().try_for_each(|miss| {
            require(path.proves(proof.depth, &[miss])?, "the property does not follow")
        })
    }

    /// A loop can be cut out of a counterexample if the latches that it repeats decide, with the
    /// inputs, their own next values, the constraints and the targets.
    fn state_suffices(&self, simple: &SimplePath) -> Checked {
        let mut path = self.path()?;
        path.add_step(Start::Free, false)?;
        path.add_twin_step(&simple.latches)?;
        [0, 1].into_iter().try_for_each(|step| path.assume_merges(step))?;
        let nodes = self.original.nodes();
        let next = simple.latches.iter().flat_map(|latch| nodes[latch.node()].reads());
        for literal in next.chain(self.misses()).chain(self.original.constraints().iter().copied())
        {
            require(path.proves_equal([(0, literal), (1, literal)])?, "the state lacks a latch")?;
        }
        Ok(())
    }

    fn path(&self) -> Checked<Path<'_>> {
        Path::new(self.original, &self.proof.merges.pairs, self.setting)
    }

    fn are_merges_known(&self) -> bool {
        self.known.merges.pairs.starts_with(&self.proof.merges.pairs)
    }

    /// How many steps it takes to show the merges.
    fn merge_depth(&self) -> usize {
        if self.are_merges_known() { 1 } else { self.proof.merges.depth.max(1) }
    }

    fn misses(&self) -> impl Iterator<Item = Literal> {
        self.proof.targets.iter().map(|&target| !self.original.targets()[target])
    }

    /// The constraints, and all that earlier proofs have shown.
    fn assume_known(&self, path: &mut Path, step: usize) -> Checked {
        let proved = self.known.targets.iter().map(|&target| !self.original.targets()[target]);
        let mut facts = self.original.constraints().iter().copied().chain(proved);
        facts.try_for_each(|fact| path.assume(step, &[fact]))?;
        self.known.clauses().try_for_each(|clause| path.assume(step, clause))
    }
}
