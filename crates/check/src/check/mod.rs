//! Model checking for all depths: does a property ever fail?
//!
//! A [`Checker`] lets several [engines](Engine) take turns on a model, or race on threads, and gives
//! each property its [`Verdict`] as soon as it is known. Nothing is taken on trust. A counterexample
//! is replayed on the model as it was read, and a proof is checked on it by a fresh solver without
//! inprocessing. `docs/engines.md` describes the engines and the certificates.
//!
//! ```
//! # mod bisat { pub use {bisat_check::check, bisat_circuit::aiger, bisat_presets::*}; }
//! use bisat::check::{Checker, Event, Options, Verdict};
//!
//! // One latch stays 0 and one toggles. Each is a bad state.
//! let model = bisat::aiger::parse(b"aag 2 0 2 0 0 2\n2 2\n4 5\n2\n4\n")?;
//! let mut checker = Checker::new(model, &bisat::preset("default")?, &Options::default())?;
//! while let Some(event) = checker.next_event()? {
//!     if let Event::Decided(report) = event {
//!         println!("{}: {}", report.property, report.verdict.word());
//!     }
//! }
//! let reports = checker.reports();
//! assert_eq!(reports[0].verdict, Verdict::Proved);
//! assert!(matches!(&reports[1].verdict, Verdict::Failed(witness) if witness.depth() % 2 == 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod checker;
mod engine;
mod goal;
mod options;
mod proof;
mod report;
mod schedule;
mod verify;

pub use crate::error::Error;
pub use crate::property::Property;
pub use crate::witness::{Witness, write_vcd};
pub use certificate::Certificate;
pub use checker::Checker;
pub use options::{Engine, Options};
pub use report::{Event, Method, Report, Verdict};
