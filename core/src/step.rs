//! The events of a run, which a proof writes down and the audit checks.

/// One event. It comes with a list of the user's literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofStep {
    Input,
    Lemma,
    /// One clause of the definition of a new variable, which its first literal has.
    Definition,
    /// A clause that the core has checked by counting, or a forgettable one of a propagator. Only the
    /// audit can be told of one.
    Counted,
    Deletion,
    /// The literals are the assumptions.
    Query,
    /// The answer is "satisfiable".
    Model,
    /// The answer is "unsatisfiable", and the literals are the failed assumptions.
    Core,
    Unknown,
}
