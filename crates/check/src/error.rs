//! Why a check could not start or go on.

use crate::backend::BackendError;

/// A failure of the model checker.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model has nothing to check.
    #[error("the model has no property: no output, no bad state and no justice property")]
    NoProperty,
    /// A property was asked for that the model lacks.
    #[error("the model has no property `{wanted}`; it has {choices}")]
    #[non_exhaustive]
    UnknownProperty {
        /// What was asked for.
        wanted: String,
        /// The first few properties of the model.
        choices: String,
    },
    /// The solver failed.
    #[error(transparent)]
    Backend(#[from] BackendError),
    /// The unrolled circuit has more variables than a literal can name.
    #[error("the unrolled circuit needs more than 2^31 variables")]
    TooLarge,
    /// The solver's model does not break the property when it is replayed on the circuit. This is
    /// a bug in the solver or in the encoding.
    #[error("internal error: the trace for {property} at step {step} does not replay")]
    #[non_exhaustive]
    Spurious {
        /// The property, as in `b0`.
        property: String,
        /// The last step of the trace.
        step: usize,
    },
    /// An [audit](crate::bmc::Options::audit) found that sweeping merged two nodes that can differ.
    /// This is a bug in the encoding.
    #[error("internal error: sweeping merged two nodes that can differ, at step {step}")]
    #[non_exhaustive]
    WrongMerge {
        /// The step that was being encoded.
        step: usize,
    },
    /// An engine's proof does not hold when it is checked on the model. This is a bug in the engine,
    /// a transformation or the solver.
    #[error("internal error: the proof of {property} by {engine} does not hold: {fault}")]
    #[non_exhaustive]
    WrongProof {
        /// The first property of the proof, as in `b0`.
        property: String,
        /// The engine that found the proof.
        engine: String,
        /// What is wrong with it.
        fault: String,
    },
    /// The system refused a thread.
    #[error("cannot start a thread: {0}")]
    Thread(std::io::Error),
}

impl From<bisat_core::Error> for Error {
    fn from(error: bisat_core::Error) -> Self {
        Self::Backend(error.into())
    }
}
