//! Reads and writes the files of bisat: [`input`] opens any file, however it is compressed or
//! encoded, and [`dimacs`] understands formulas and sequences of queries.
//!
//! It knows nothing of the solver. The crate `bisat` re-exports both modules.

pub mod dimacs;
pub mod input;
