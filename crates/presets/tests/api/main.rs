//! The solver as a user drives it from Rust: its configuration, its answers and its proofs.

mod claims;
mod config;
mod contexts;
mod cores;
mod flips;
mod growth;
mod heap;
mod idrup;
mod lrat;
mod panics;
mod pigeons;
mod policies;
mod popping;
mod problems;
mod proofs;
mod proofs_in_lrat;
mod propagation;
mod propagators;
mod scopes;
mod shadow;
mod solver;
mod strategies;
