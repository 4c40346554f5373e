//! What a file asks of a solver.

/// One step of a problem. Its literals are neither 0 nor `i32::MIN`.
///
/// It is exhaustive on purpose: to skip an unknown command would be to solve another problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<'a> {
    /// A clause to add, until the innermost open scope is closed.
    Clause(&'a [i32]),
    /// A query under these assumptions.
    Query(&'a [i32]),
    /// Opens a scope.
    Push,
    /// Closes the innermost scope. The reader has checked that there is one.
    Pop,
}

/// A [`Command`] of a problem without scopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item<'a> {
    /// A clause to add.
    Clause(&'a [i32]),
    /// A query under these assumptions.
    Query(&'a [i32]),
}
