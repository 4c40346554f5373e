//! The Rust API as a user drives it.

mod config;
mod conformance;
mod properties;
mod solver;
