//! Checks the properties of a circuit with a SAT solver: [`bmc`] looks for a counterexample up to
//! a bound.
//!
//! It reads no file and chooses no preset. The crate `bisat` re-exports the module.

pub mod bmc;

use bisat_circuit::aiger;
