//! What can go wrong in a solver.

use std::io;

/// Why a call to the solver gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Literals are non-zero and have a negation. The call had no effect.
    #[error("{0} is not a literal")]
    InvalidLiteral(i32),
    /// The formula is too large. The text names the limit.
    #[error("the formula exceeds the limit of {0}")]
    Capacity(&'static str),
    /// See [`limit_variables`](crate::Solver::limit_variables). The call had no effect.
    #[error("variable {variable} is beyond the limit of {limit} that was set")]
    BeyondLimit {
        /// The largest in the call.
        variable: i32,
        /// The largest that is allowed.
        limit: i32,
    },
    /// The proof could not be written, and is incomplete from here on.
    #[error("cannot write the proof: {0}")]
    Proof(io::Error),
    /// A proof has to see every clause.
    #[error("a proof must be started before the first clause or query")]
    LateProof,
    /// [`pop`](crate::Solver::pop) was called with no scope open. The call had no effect.
    #[error("there is no scope to pop")]
    NoScope,
    /// DRAT and LRAT certify one fixed formula. The call had no effect.
    #[error("a DRAT proof cannot cover scopes or constraints, nor can LRAT; use IDRUP")]
    ScopeInDrat,
    /// LRAT numbers its lemmas after the last clause. The call had no effect.
    #[error("an LRAT proof needs all clauses before the first query; use IDRUP")]
    LateClause,
    /// The connected [`Propagator`](crate::Propagator) has broken a rule, or has given up. Every
    /// query fails so until it is disconnected.
    #[error("the propagator has failed: {0}")]
    Propagator(String),
    /// [`observe`](crate::Solver::observe) needs a propagator. The call had no effect.
    #[error("no propagator is connected")]
    NoPropagator,
    /// The text names what would overlook a propagator's constraint. The call had no effect.
    #[error("{0} cannot be combined with a propagator")]
    WithPropagator(&'static str),
    /// A plugin's claim or an invariant does not hold. The solver answers no further query.
    #[error("audit failed: {0}")]
    Audit(String),
    /// A callback, a proof writer or a plugin has panicked in an earlier call, which was left half
    /// done. The solver takes no further clause or query.
    #[error("the solver is unusable after a panic in a callback or a plugin")]
    Poisoned,
}
