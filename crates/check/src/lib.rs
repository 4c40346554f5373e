//! Checks the properties of a circuit with a SAT solver. [`encoding`] turns a transition system
//! into clauses, and the engine [`bmc`] uses them to look for a counterexample up to a bound.
//! [`check`] runs it beside engines that prove a property for all depths.
//!
//! A *step* is a moment of a trace, a *frame* is the copy of the circuit that stands for one step,
//! and a *bound* is the last step that a query is about. All three count from 0.
//!
//! It reads no file and chooses no preset. The crate `bisat` re-exports the modules.

mod backend;
pub mod bmc;
pub mod check;
pub mod encoding;
mod error;
mod options;
mod property;
mod stop;
mod witness;

use bisat_circuit::{aiger, transition, waveform};
