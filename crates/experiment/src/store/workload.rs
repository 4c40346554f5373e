//! How a file becomes queries.

use std::fmt;
use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Workload {
    Circuit {
        bound: u32,
        encoding: String,
        #[serde(default)]
        posing: Posing,
        /// Each context has a solver of its own, and unit clauses in place of its assumptions.
        #[serde(default)]
        units: bool,
    },
    Formula {
        stop_at_sat: bool,
        #[serde(default)]
        trust_models: bool,
    },
    /// One query, whose answer is the number of the formula's models.
    Count,
    /// One query: whether some property of a circuit fails at any depth.
    Check { bound: Option<u32>, engines: Engines },
}

/// How a configuration of bisat checks a circuit for all depths.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Engines {
    pub engine: String,
    pub threads: NonZeroU32,
}

impl Default for Engines {
    fn default() -> Self {
        Self { engine: crate::check::Engine::default().name().into(), threads: NonZeroU32::MIN }
    }
}

/// The questions that are asked about a circuit.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Posing {
    /// Bounded model checking, with one assumption for each bound.
    #[default]
    Bmc,
    /// The same with every gate, also those outside the cone of influence.
    Gates,
    /// Batches of short queries about one step, of whose models only the assumptions are read.
    Queries,
    /// The same, and the state and the inputs are read.
    Models,
    /// The initial state is assumed.
    Reset,
    /// Each frame has a selector, which is assumed.
    Push,
    /// Four sets of tied inputs take turns.
    Cases,
    /// The base case and the step of induction take turns.
    Induction,
    /// A verdict for all depths, which makes the workload [`Workload::Check`].
    Check,
    /// About a formula instead: its models, which makes the workload [`Workload::Count`].
    Count,
}

impl Posing {
    /// Whether its queries are asked in batches, and not bound by bound.
    pub fn has_batches(self) -> bool {
        matches!(self, Self::Queries | Self::Models)
    }

    /// Whether many assumptions live for many queries, so that units could stand for them.
    pub fn has_contexts(self) -> bool {
        matches!(self, Self::Reset | Self::Push | Self::Cases | Self::Induction)
    }

    /// Whether the answer at a bound says if the circuit fails there.
    pub fn decides_bounds(self) -> bool {
        self != Self::Cases && !self.has_batches()
    }
}

impl fmt::Display for Posing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
