//! Bounded model checking: can a circuit break a property within `k` steps?
//!
//! A [`Checker`] unrolls an [AIGER model](crate::aiger::Model) into an incremental SAT solver, one
//! bound after another, so the first [`Witness`] of a property is a shortest one. Any solver that
//! implements [`Backend`] will do. `docs/bounded.md` describes the two [`Encoding`]s.
//! A [`VacuityCheck`] tells whether a property is safe only because no trace meets the constraints.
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

mod checker;
mod vacuity;

pub use crate::backend::{Backend, BackendError};
pub use crate::error::Error;
pub use crate::options::{Encoding, Options, Sweeping};
pub use crate::property::Property;
pub use crate::witness::{Witness, write_vcd};
pub use checker::{Checker, Step};
pub use vacuity::{Vacuity, VacuityCheck};
