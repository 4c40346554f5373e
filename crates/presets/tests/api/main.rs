//! The solver as a user drives it from Rust: its configuration, its answers and its proofs.

mod config;
mod idrup;
mod pigeons;
mod problems;
mod proofs;
mod solver;
mod strategies;
