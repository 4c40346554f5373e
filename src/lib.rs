//! An incremental SAT solver that simplifies its formula at any decision level.

pub mod aiger;
pub mod input;
