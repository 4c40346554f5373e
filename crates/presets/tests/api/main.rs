//! The solver as a user drives it from Rust: its configuration, its answers and its proofs.

mod claims;
mod config;
mod contexts;
mod growth;
mod heap;
mod idrup;
mod panics;
mod pigeons;
mod popping;
mod problems;
mod proofs;
mod scopes;
mod solver;
mod strategies;
