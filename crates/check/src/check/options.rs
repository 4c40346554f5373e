//! What to check, with which engines, and when to give up.

use std::time::Instant;

use bisat_core::Interrupter;

use crate::property::Property;
use crate::stop::Stop;

/// The engines that a check may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// All of them, in turns or on threads.
    #[default]
    Auto,
    /// Bounded checking alone. It finds the shortest counterexamples and proves nothing.
    Bmc,
    /// k-induction, with bounded checking as its base case.
    Induction,
    /// IC3, also known as PDR.
    Ic3,
}

impl Engine {
    /// All choices.
    pub const ALL: [Self; 4] = [Self::Auto, Self::Bmc, Self::Induction, Self::Ic3];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["auto", "bmc", "induction", "ic3"][self as usize]
    }

    /// The engine with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|engine| engine.name() == name)
    }
}

/// The settings of a [`Checker`](super::Checker). By default it checks all properties with all
/// engines, on the caller's thread and without a limit.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) engine: Engine,
    pub(super) properties: Vec<Property>,
    pub(super) bound: Option<usize>,
    pub(super) threads: usize,
    pub(super) certificate: bool,
    pub(super) conflict_limit: Option<u64>,
    pub(super) stop: Stop,
}

impl Options {
    /// Chooses the engines.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Checks these properties only. If there are none, all are checked.
    #[must_use]
    pub fn properties(self, properties: impl IntoIterator<Item = Property>) -> Self {
        Self { properties: properties.into_iter().collect(), ..self }
    }

    /// Lets each engine give up after this step. IC3 may still find a longer counterexample.
    #[must_use]
    pub fn bound(self, bound: impl Into<Option<usize>>) -> Self {
        Self { bound: bound.into(), ..self }
    }

    /// Races the engines on this many threads. With one, they take turns on the caller's thread, and
    /// every run is the same.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Whether only proofs count that fit into a [certificate](super::Checker::certificate).
    #[must_use]
    pub fn certificate(self, certificate: bool) -> Self {
        Self { certificate, ..self }
    }

    /// Ends the check once the engines together have had this many conflicts. Checking a proof does
    /// not count.
    #[must_use]
    pub fn conflict_limit(self, conflicts: impl Into<Option<u64>>) -> Self {
        Self { conflict_limit: conflicts.into(), ..self }
    }

    /// Ends the check at this moment.
    #[must_use]
    pub fn deadline(self, deadline: impl Into<Option<Instant>>) -> Self {
        Self { stop: Stop { deadline: deadline.into(), ..self.stop }, ..self }
    }

    /// Ends the check when this is set.
    #[must_use]
    pub fn interrupter(self, interrupter: Interrupter) -> Self {
        Self { stop: Stop { interrupter, ..self.stop }, ..self }
    }
}
