//! What a check tells its caller.

use std::fmt;
use std::time::Duration;

use crate::property::Property;
use crate::witness::Witness;

/// What is known of a property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It holds at every depth.
    Proved,
    /// This trace breaks it.
    Failed(Witness),
    /// Neither is known.
    Open,
}

impl Verdict {
    /// `proved`, `failed` or `open`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Failed(_) => "failed",
            Self::Open => "open",
        }
    }
}

/// One of the engines that a check runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Sequential simplification, which merges constant and equal signals.
    Scorr,
    /// Bounded checking.
    Bmc,
    /// k-induction.
    Induction,
    /// IC3.
    Ic3,
}

impl Method {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Scorr, Self::Bmc, Self::Induction, Self::Ic3];

    /// `scorr`, `bmc`, `induction` or `ic3`.
    pub fn name(self) -> &'static str {
        ["scorr", "bmc", "induction", "ic3"][self as usize]
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

/// The state of one property. It prints as an AIGER result: `0`, `1` with the witness, or `2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The property.
    pub property: Property,
    /// What is known of it.
    pub verdict: Verdict,
    /// If it fails, the last step of the witness. If it is proved, the k of the induction or the
    /// last frame of IC3. If it is open, the last step up to which it is safe, if there is one.
    pub depth: Option<usize>,
    /// The engine that reached the verdict, or that depth.
    pub engine: Option<Method>,
    /// The time from the start of the check to the verdict, or until now if it is open.
    pub time: Duration,
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.verdict {
            Verdict::Proved => writeln!(out, "0\n{}\n.", self.property),
            Verdict::Failed(witness) => witness.fmt(out),
            Verdict::Open => writeln!(out, "2\n{}\n.", self.property),
        }
    }
}

/// What [`Checker::next_event`](super::Checker::next_event) has to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A property is proved or fails. This comes once for each.
    Decided(Report),
    /// No property that is still open fails at this step or earlier. Steps may be skipped.
    Safe(usize),
    /// Nothing new, but a moment to show progress or to stop.
    Working,
}
