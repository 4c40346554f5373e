//! Bounded model checking: can a circuit break a property within `k` steps?
//!
//! A [`Checker`] unrolls an [AIGER model](crate::aiger::Model) into an incremental SAT solver, one
//! bound after another, so the first [`Witness`] of a property is a shortest one. Any solver that
//! implements [`Backend`] will do. `docs/model-checking.md` describes the two [`Encoding`]s.

mod backend;
mod checker;
mod circuit;
mod encoder;
mod error;
mod mapped;
mod options;
mod plain;
mod property;
mod vcd;
mod witness;

pub use backend::{Backend, BackendError};
pub use checker::{Checker, Step};
pub use error::Error;
pub use options::{Encoding, Options};
pub use property::Property;
pub use vcd::write_vcd;
pub use witness::Witness;
