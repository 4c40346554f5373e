//! Tells a proof file and the audit of every clause that is derived or dropped.
//!
//! Every derived clause follows from the input without the trail, by unit propagation. Stashed and
//! saved clauses are never deleted here, so backtracking and reintroduction need no proof steps.

mod drat;
mod idrup;
mod output;

use std::io::Write;

use enum_dispatch::enum_dispatch;

use self::drat::Drat;
use self::idrup::Idrup;
use self::output::Output;
use crate::Error;
use crate::audit::Auditor;
pub(crate) use crate::step::ProofStep;

/// The kinds of proof that a solver can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// DRAT as text. It certifies that the clauses are unsatisfiable without assumptions.
    Drat,
    /// DRAT in its binary encoding.
    BinaryDrat,
    /// IDRUP, which certifies every answer of an incremental run.
    Idrup,
}

#[enum_dispatch]
trait Tracer {
    fn trace(&mut self, step: ProofStep, lits: &[i32], output: &mut Vec<u8>);

    /// Completing a model costs time, which most formats have no use for.
    fn wants_models(&self) -> bool;
}

#[enum_dispatch(Tracer)]
enum Format {
    Drat,
    Idrup,
}

#[derive(Default)]
pub struct Proof {
    auditor: Option<Box<Auditor>>,
    file: Option<(Format, Output)>,
    is_on: bool,
    has_failed: bool,
    lits: Vec<i32>,
}

impl Proof {
    pub fn write_to(&mut self, format: ProofFormat, sink: Box<dyn Write + Send>) {
        let format = match format {
            ProofFormat::Drat => Drat { binary: false }.into(),
            ProofFormat::BinaryDrat => Drat { binary: true }.into(),
            ProofFormat::Idrup => Idrup::default().into(),
        };
        self.file = Some((format, Output::new(sink)));
        self.is_on = true;
    }

    pub fn start_audit(&mut self) {
        self.auditor = Some(Box::default());
        self.is_on = true;
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    #[inline]
    pub fn is_audited(&self) -> bool {
        self.auditor.is_some()
    }

    /// Names the plugin that answers for the steps from now on.
    pub fn blame(&mut self, plugin: Option<&'static str>) {
        if let Some(auditor) = &mut self.auditor {
            auditor.plugin = plugin;
        }
    }

    pub fn wants_models(&self) -> bool {
        self.is_audited() || self.file.as_ref().is_some_and(|(format, _)| format.wants_models())
    }

    #[inline]
    pub fn lemma(&mut self, lits: impl IntoIterator<Item = i32>) {
        self.log(ProofStep::Lemma, lits);
    }

    #[inline]
    pub fn delete(&mut self, lits: impl IntoIterator<Item = i32>) {
        self.log(ProofStep::Deletion, lits);
    }

    #[inline]
    pub fn log(&mut self, step: ProofStep, lits: impl IntoIterator<Item = i32>) {
        if self.is_on {
            self.lits.clear();
            self.lits.extend(lits);
            self.dispatch(step);
        }
    }

    fn dispatch(&mut self, step: ProofStep) {
        // Checkers differ on deleted units, and keeping them costs nothing.
        if step == ProofStep::Deletion && self.lits.len() < 2 {
            return;
        }
        if let Some(auditor) = &mut self.auditor {
            auditor.follow(step, &self.lits);
            self.has_failed |= auditor.fault.is_some();
        }
        if let Some((format, output)) = &mut self.file {
            format.trace(step, &self.lits, &mut output.buffer);
            self.has_failed |= !output.spill();
        }
    }

    pub fn flush(&mut self) {
        if let Some((_, output)) = &mut self.file {
            self.has_failed |= !output.flush();
        }
    }

    #[inline]
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    #[inline]
    pub fn check(&mut self) -> Result<(), Error> {
        if !self.has_failed {
            return Ok(());
        }
        self.file.iter_mut().for_each(|(_, output)| output.resume_panic());
        let fault = self.auditor.as_ref().and_then(|auditor| auditor.fault.clone());
        let unwritten = || self.file.as_ref().and_then(|(_, output)| output.error());
        fault.map(Error::Audit).or_else(|| unwritten().map(Error::Proof)).map_or(Ok(()), Err)
    }
}
