//! What to check, and how to encode it.

use crate::property::Property;
use crate::stop::Stop;

/// How a circuit becomes clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Encoding {
    /// The simplified circuit, mapped to cells and unrolled on demand.
    #[default]
    Mapped,
    /// Three clauses for every gate in the cone of influence, in every frame.
    Plain,
}

/// How hard the `mapped` encoding looks for equal nodes to merge. It proves them equal by itself, so
/// that work is missing from the solver's proof and statistics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Sweeping {
    /// Not at all: the solver does all the search.
    Off,
    /// While that is cheap, or cheap beside the solver's work.
    #[default]
    Light,
    /// While it finds any, which suits deep bounds on a model that compares two designs.
    Thorough,
}

/// The settings of a [`Checker`](crate::bmc::Checker), or of an [encoder](crate::encoding::encoder).
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) encoding: Encoding,
    pub(crate) properties: Vec<Property>,
    pub(crate) feedback: bool,
    pub(crate) sweeping: Sweeping,
    pub(crate) audit: bool,
    /// Ends sweeping, which can take seconds for one frame.
    pub(crate) stop: Stop,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            properties: Vec::new(),
            feedback: true,
            sweeping: Sweeping::default(),
            audit: false,
            stop: Stop::default(),
        }
    }
}

impl Options {
    /// Chooses the encoding.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// Checks these properties only. If there are none, as by default, all are checked.
    #[must_use]
    pub fn properties(self, properties: impl IntoIterator<Item = Property>) -> Self {
        Self { properties: properties.into_iter().collect(), ..self }
    }

    /// Whether the encoding may use the solver's [`fixed`](crate::bmc::Backend::fixed) literals and
    /// [`ticks`](crate::bmc::Backend::ticks), and a trace for one property may spare the query
    /// for another, as by default. Without that, every solver gets the same clauses and queries.
    #[must_use]
    pub fn feedback(self, feedback: bool) -> Self {
        Self { feedback, ..self }
    }

    /// Chooses how hard the `mapped` encoding looks for equal nodes.
    #[must_use]
    pub fn sweeping(self, sweeping: Sweeping) -> Self {
        Self { sweeping, ..self }
    }

    /// Whether the main solver proves each merge of sweeping again. It is slow, and changes no
    /// clause and no query, since it uses a solver instance of its own.
    #[must_use]
    pub fn audit(self, audit: bool) -> Self {
        Self { audit, ..self }
    }
}
