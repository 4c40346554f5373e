//! Tells a proof file and the audit of every clause that is derived or dropped.
//!
//! Every derived clause follows from the input without the trail, by unit propagation. Stashed and
//! saved clauses are never deleted here, so backtracking and reintroduction need no proof steps.

mod drat;
mod encoding;
mod hidden;
mod hints;
mod idrup;
mod lrat;
mod output;
mod premises;

use std::io::Write;

use enum_dispatch::enum_dispatch;

use self::drat::Drat;
use self::encoding::Encoding;
use self::hidden::HiddenNumbers;
use self::hints::Hints;
pub(crate) use self::hints::Key;
use self::idrup::Idrup;
use self::lrat::Lrat;
use self::output::Output;
use self::premises::Premises;
use crate::Error;
use crate::audit::Auditor;
use crate::names::Aliases;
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
    /// LRAT as text: DRAT with the hints that verified checkers need. Clauses are numbered from 1 in
    /// the order of their addition, and all must come before the first query.
    Lrat,
    /// LRAT in its binary encoding.
    BinaryLrat,
}

#[enum_dispatch]
trait Tracer {
    fn trace(&mut self, step: ProofStep, lits: &[i32], hints: &[Key], output: &mut Output);
}

#[enum_dispatch(Tracer)]
enum Format {
    Drat,
    Idrup,
    Lrat,
}

impl Format {
    /// `None` if the format has no new variables.
    fn hidden(&mut self) -> Option<&mut HiddenNumbers> {
        match self {
            Self::Drat(drat) => Some(&mut drat.hidden),
            Self::Lrat(lrat) => Some(lrat.hidden()),
            Self::Idrup(_) => None,
        }
    }
}

/// Who follows the steps. All contexts have the same readers, and the running one holds them.
#[derive(Default)]
struct Readers {
    auditor: Option<Box<Auditor>>,
    file: Option<Box<(Format, Output)>>,
    is_on: bool,
    has_failed: bool,
    has_contexts: bool,
}

#[derive(Default)]
pub struct Proof {
    readers: Readers,
    premises: Premises,
    lits: Vec<i32>,
    /// Only LRAT wants any, and it has no contexts.
    hints: Option<Box<Hints>>,
}

impl Proof {
    pub fn write_to(&mut self, format: ProofFormat, sink: Box<dyn Write + Send>) {
        let format = match format {
            ProofFormat::Drat => Drat::new(Encoding::Text).into(),
            ProofFormat::BinaryDrat => Drat::new(Encoding::Binary).into(),
            ProofFormat::Idrup => Idrup::default().into(),
            ProofFormat::Lrat => Lrat::new(Encoding::Text).into(),
            ProofFormat::BinaryLrat => Lrat::new(Encoding::Binary).into(),
        };
        self.hints = matches!(format, Format::Lrat(_)).then(Box::default);
        self.readers.file = Some(Box::new((format, Output::new(sink))));
        self.readers.is_on = true;
    }

    pub fn start_audit(&mut self) {
        self.readers.auditor = Some(Box::default());
        self.readers.is_on = true;
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.readers.is_on
    }

    #[inline]
    pub fn is_audited(&self) -> bool {
        self.readers.auditor.is_some()
    }

    /// DRAT or LRAT, which have no way to take a clause back or to answer under assumptions.
    #[inline]
    pub fn is_of_one_formula(&self) -> bool {
        matches!(self.readers.file.as_deref(), Some((Format::Drat(_) | Format::Lrat(_), _)))
    }

    /// LRAT has no numbers for input clauses that come after a query.
    #[inline]
    pub fn has_all_inputs(&self) -> bool {
        matches!(self.readers.file.as_deref(), Some((Format::Lrat(lrat), _)) if lrat.has_all_inputs())
    }

    /// Such a proof has every model and every set of failed assumptions.
    #[inline]
    pub fn is_idrup(&self) -> bool {
        matches!(self.readers.file.as_deref(), Some((Format::Idrup(_), _)))
    }

    /// Completing a model costs time, which DRAT has no use for.
    #[inline]
    pub fn wants_answers(&self) -> bool {
        self.is_audited() || self.is_idrup()
    }

    /// Must precede the first selector. The user's variables up to `largest` keep their numbers.
    pub fn make_room_for_selectors(&mut self, largest: i32, aliases: &Aliases) {
        if let Some((Format::Idrup(idrup), _)) = self.readers.file.as_deref_mut() {
            idrup.make_room_for_selectors(largest, aliases);
        }
    }

    /// The user will bring no variable beyond `largest`.
    pub fn make_room_for_definitions(&mut self, largest: i32) {
        if let Some(hidden) = self.readers.file.as_mut().and_then(|file| file.0.hidden()) {
            hidden.start_after(largest);
        }
    }

    pub fn covers_definitions(&mut self) -> bool {
        let file = self.readers.file.as_mut();
        file.is_none_or(|file| file.0.hidden().is_some_and(|hidden| hidden.have_room()))
    }

    /// Names the plugin that answers for the steps from now on.
    pub fn blame(&mut self, plugin: Option<&'static str>) {
        if let Some(auditor) = &mut self.readers.auditor {
            auditor.plugin = plugin;
        }
    }

    /// The proof of a copy of this context. It has no readers until it takes over.
    pub fn fork(&mut self) -> Self {
        self.readers.has_contexts = true;
        Self { premises: self.premises.fork(), ..Self::default() }
    }

    pub fn take_over(&mut self, last: &mut Self) {
        std::mem::swap(&mut self.readers, &mut last.readers);
    }

    /// From now on this context has these assumptions as unit clauses.
    pub fn add_premises(&mut self, lits: &[i32]) {
        if self.is_on() {
            self.premises.extend(lits);
        }
    }

    /// Deletes what only a closed context had. Called on the root, which may now be the only one.
    pub fn close_context(&mut self, closed: &mut Self, was_last: bool) {
        for lemma in closed.premises.take_own_lemmas() {
            self.lits = lemma;
            self.dispatch(ProofStep::Deletion);
        }
        if was_last {
            self.readers.has_contexts = false;
            self.premises = Premises::default();
        }
    }

    /// Names the next clause that propagates if the next lemma is false.
    #[inline]
    pub fn hint(&mut self, lits: impl IntoIterator<Item = i32>) {
        self.hint_keys(std::iter::once(lits).map(Key::of));
    }

    #[inline]
    pub fn hint_keys(&mut self, keys: impl Iterator<Item = Key>) {
        if let Some(hints) = &mut self.hints {
            hints.keys.extend(keys);
        }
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
        if self.is_on() {
            self.lits.clear();
            self.lits.extend(lits);
            if !self.readers.has_contexts || self.apply_premises(step) {
                self.dispatch(step);
            }
        }
    }

    /// Tells whether the step is still to be logged.
    fn apply_premises(&mut self, step: ProofStep) -> bool {
        match step {
            ProofStep::Lemma | ProofStep::Definition | ProofStep::Counted => {
                self.premises.add_lemma(&mut self.lits)
            }
            ProofStep::Deletion => self.premises.delete(&mut self.lits),
            _ => true,
        }
    }

    fn dispatch(&mut self, step: ProofStep) {
        // Checkers differ on deleted units, and keeping them costs nothing.
        if step == ProofStep::Deletion && self.lits.len() < 2 {
            return;
        }
        let Readers { auditor, file, has_failed, .. } = &mut self.readers;
        if let Some(auditor) = auditor {
            auditor.follow(step, &self.lits);
            *has_failed |= auditor.fault.is_some();
        }
        if let Some((format, output)) = file.as_deref_mut() {
            let hints = self.hints.as_mut().map(|hints| &mut hints.keys);
            format.trace(step, &self.lits, hints.as_ref().map_or(&[], |keys| keys), output);
            hints.into_iter().for_each(Vec::clear);
            *has_failed |= !output.spill();
        }
    }

    pub fn flush(&mut self) {
        if let Some((_, output)) = self.readers.file.as_deref_mut() {
            self.readers.has_failed |= !output.flush();
        }
    }

    #[inline]
    pub fn has_failed(&self) -> bool {
        self.readers.has_failed
    }

    #[inline]
    pub fn check(&mut self) -> Result<(), Error> {
        if !self.has_failed() {
            return Ok(());
        }
        let Readers { auditor, file, .. } = &mut self.readers;
        file.iter_mut().for_each(|file| file.1.resume_panic());
        let fault = auditor.as_ref().and_then(|auditor| auditor.fault.clone());
        let unwritten = || file.as_ref().and_then(|file| file.1.error());
        fault.map(Error::Audit).or_else(|| unwritten().map(Error::Proof)).map_or(Ok(()), Err)
    }
}
