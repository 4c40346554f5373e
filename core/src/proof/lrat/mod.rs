//! LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, CADE 2017): DRAT in which clauses have
//! numbers, and each lemma cites those that propagate.
//!
//! It gets the same steps as DRAT, so a plugin has no further duty. An [`Elaborator`] keeps its own
//! copy of the live clauses and finds the citations, as the search goes. Lemmas are numbered after
//! the input clauses, so all steps are held back until the first query, which ends the input.

mod assignment;
mod clauses;
mod elaborator;
mod names;
mod propagate;
mod writer;

use self::elaborator::Elaborator;
use self::names::Names;
use super::encoding::Encoding;
use super::hidden::HiddenNumbers;
use super::hints::Key;
use super::output::Output;
use super::{ProofStep, Tracer};

/// The steps before the first query.
#[derive(Default)]
struct Backlog {
    /// Each with the numbers of its literals and of its hints.
    steps: Vec<(ProofStep, u32, u32)>,
    lits: Vec<i32>,
    hints: Vec<Key>,
}

pub struct Lrat {
    backlog: Option<Backlog>,
    elaborator: Box<Elaborator>,
}

impl Lrat {
    pub fn new(encoding: Encoding) -> Self {
        let mut elaborator = Box::<Elaborator>::default();
        elaborator.writer.encoding = encoding;
        Self { backlog: Some(Backlog::default()), elaborator }
    }

    pub fn hidden(&mut self) -> &mut HiddenNumbers {
        &mut self.elaborator.writer.hidden
    }

    pub fn has_all_inputs(&self) -> bool {
        self.backlog.is_none()
    }

    fn catch_up(&mut self, backlog: &Backlog, output: &mut Output) {
        let inputs = backlog.steps.iter().filter(|step| step.0 == ProofStep::Input).count();
        self.elaborator.start(inputs, Names::fitting(&backlog.lits));
        let (mut all_lits, mut all_hints) = (&backlog.lits[..], &backlog.hints[..]);
        for &(step, lit_count, hint_count) in &backlog.steps {
            let (lits, hints);
            (lits, all_lits) = all_lits.split_at(lit_count as usize);
            (hints, all_hints) = all_hints.split_at(hint_count as usize);
            self.elaborate(step, lits, hints, output);
        }
    }

    #[inline]
    fn elaborate(&mut self, step: ProofStep, lits: &[i32], hints: &[Key], output: &mut Output) {
        if let Err(fault) = self.elaborator.follow(step, lits, hints) {
            output.fail(fault);
        }
        if !self.elaborator.writer.bytes.is_empty() {
            output.buffer.append(&mut self.elaborator.writer.bytes);
            output.spill();
        }
    }
}

impl Tracer for Lrat {
    fn trace(&mut self, step: ProofStep, lits: &[i32], hints: &[Key], output: &mut Output) {
        if let Some(backlog) = self.backlog.take_if(|_| step == ProofStep::Query) {
            self.catch_up(&backlog, output);
        } else if let Some(backlog) = &mut self.backlog {
            backlog.steps.push((step, lits.len() as u32, hints.len() as u32));
            backlog.lits.extend_from_slice(lits);
            backlog.hints.extend_from_slice(hints);
        } else {
            self.elaborate(step, lits, hints, output);
        }
    }
}
