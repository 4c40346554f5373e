//! The solver as a user drives it from Rust: its configuration, its answers and its proofs.

mod config;
mod growth;
mod idrup;
mod panics;
mod pigeons;
mod problems;
mod proofs;
mod solver;
mod strategies;
