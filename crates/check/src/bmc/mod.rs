//! Bounded model checking: can a circuit break a property within `k` steps?
//!
//! A [`Checker`] unrolls an [AIGER model](crate::aiger::Model) into an incremental SAT solver, one
//! bound after another, so the first [`Witness`] of a property is a shortest one. Any solver that
//! implements [`Backend`] will do. `docs/model-checking.md` describes the two [`Encoding`]s.
//!
//! ```
//! # mod bisat { pub use {bisat_check::bmc, bisat_circuit::aiger, bisat_presets::*}; }
//! use bisat::bmc::{Checker, Options, Step};
//!
//! // A latch that toggles while its input is set. The bad state is that the latch is set.
//! let model = bisat::aiger::parse(b"aag 5 1 1 0 3 1\n2\n4 10\n4\n6 5 3\n8 4 2\n10 9 7\n")?;
//! let solver = bisat::Solver::new(&bisat::preset("default")?);
//! let mut checker = Checker::new(&model, solver, &Options::default())?;
//! assert_eq!(checker.step()?, Step::Safe(0));
//! let Step::Failed(witness) = checker.step()? else { panic!("it fails at step 1") };
//! assert_eq!(witness.inputs()[0], [true]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
pub use options::{Encoding, Options, Sweeping};
pub use property::Property;
pub use vcd::write_vcd;
pub use witness::Witness;
