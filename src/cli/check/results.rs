//! What `check` prints: an AIGER result for each property as soon as it is known, and a sentence.

use std::collections::BTreeSet;
use std::io::Write;

use crate::aiger::Model;
use crate::check::{Property, Report, Verdict};
use crate::cli::console::{Failure, Outcome, remark};
use crate::cli::session::Session;

const FAILED: u8 = 10;
const PROVED: u8 = 20;
pub const OPEN: u8 = 30;

pub struct Results<'a> {
    model: &'a Model,
    session: &'a Session<'a>,
    open: BTreeSet<Property>,
    has_failure: bool,
}

impl<'a> Results<'a> {
    pub fn new(
        model: &'a Model,
        properties: &[Property],
        session: &'a Session<'a>,
    ) -> Result<Self, Failure> {
        let open = properties.iter().copied().collect();
        let results = Self { model, session, open, has_failure: false };
        results.write("")?;
        Ok(results)
    }

    pub fn print(&mut self, report: &Report) -> Result<(), Failure> {
        self.open.remove(&report.property);
        self.has_failure |= matches!(report.verdict, Verdict::Failed(_));
        self.write(&report.to_string())
    }

    /// Prints the properties that are still open, and says what became of each.
    pub fn conclude(self, reports: &[Report]) -> Outcome {
        let (ending, status) = self.ending();
        self.write_with_ending(&ending, (String::new(), status))?;
        for Report { property, verdict, depth, .. } in reports {
            let fate = match (verdict, depth) {
                (Verdict::Proved, _) => "is proved".into(),
                (Verdict::Failed(witness), _) => format!("fails at step {}", witness.depth()),
                (Verdict::Open, Some(depth)) => format!("is open, and safe up to step {depth}"),
                (Verdict::Open, None) => "is open".into(),
            };
            if !self.session.is_quiet() {
                remark(format_args!("Property {} {fate}.", property.describe(self.model)));
            }
        }
        Ok(status.into())
    }

    /// What to print and to exit with if the run ends now.
    fn ending(&self) -> (String, u8) {
        let text = self.open.iter().map(|property| format!("2\n{property}\n.\n")).collect();
        let status = if self.open.is_empty() { PROVED } else { OPEN };
        (text, if self.has_failure { FAILED } else { status })
    }

    fn write(&self, text: &str) -> Result<(), Failure> {
        self.write_with_ending(text, self.ending())
    }

    /// A closed pipe is no failure: it changes neither the files nor the exit status.
    fn write_with_ending(&self, text: &str, (ending, status): (String, u8)) -> Result<(), Failure> {
        let printed = self.session.print(|out| {
            out.set_ending(ending, status);
            out.write_all(text.as_bytes())
        });
        if let Err(Failure::ClosedPipe) = printed { Ok(()) } else { printed }
    }
}
