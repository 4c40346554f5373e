//! Queries about a circuit.

mod definitions;

pub use definitions::Definitions;
