//! The Rust API as a user drives it.

mod config;
mod conformance;
mod pigeons;
mod properties;
mod solver;
mod strategies;
