//! An incremental SAT solver that simplifies its formula at any decision level, with a model checker
//! and a model counter.
//!
//! # Solving
//!
//! Literals are non-zero `i32`s, as in DIMACS. Clauses outside a scope stay for good; assumptions
//! last for one query. No variable has to be frozen, whatever is simplified between the queries.
//!
//! ```
//! use bisat::{Answer, Solver};
//!
//! let mut solver = Solver::new(&bisat::preset("default")?);
//! solver.add_clause(&[-1, 2])?;
//! solver.add_clause(&[-2, 3])?;
//!
//! assert_eq!(solver.solve(&[1])?, Answer::Satisfiable);
//! assert_eq!(solver.value(3), Some(true));
//!
//! assert_eq!(solver.solve(&[4, 1, -3])?, Answer::Unsatisfiable);
//! assert_eq!(solver.failed_assumptions(), [-3, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Put the assumptions that change least first: what was simplified under a prefix is kept for as
//! long as the queries repeat it.
//!
//! # Configuring and stopping
//!
//! A [`Config`] comes from a [`preset`], a [file](load_config) or [text](Registry::parse). [`Limits`]
//! and an [`Interrupter`] end a query early, and the solver can go on afterwards.
//!
//! ```
//! use bisat::{Answer, Limits, Solver};
//!
//! let mut config = bisat::preset("al")?;
//! config.set("selfsumption.max_conditional_size", "4")?;
//! let mut solver = Solver::new(&config);
//! solver.set_limits(Limits::default().conflicts(10_000));
//! solver.add_clause(&[1, 2])?;
//!
//! let interrupter = solver.interrupter();
//! interrupter.interrupt(); // from any thread
//! assert_eq!(solver.solve(&[])?, Answer::Unknown);
//! interrupter.clear();
//! assert_eq!(solver.solve(&[])?, Answer::Satisfiable);
//! assert_eq!(solver.statistics().queries, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The rest
//!
//! | To | See |
//! | --- | --- |
//! | propagate assumptions, or flip a value of the model | [`Solver::propagate`], [`Solver::flip`] |
//! | add clauses for a while | [`Solver::push`], [`Solver::constrain`] |
//! | write a proof in DRAT, LRAT or IDRUP | [`Solver::set_proof`] |
//! | add a constraint in your own code | [`Propagator`] |
//! | read DIMACS and its incremental dialects | [`dimacs`], [`input`] |
//! | count or enumerate models | [`count`] |
//! | check a circuit | [`design`], [`aiger`], [`btor2`], [`check`], [`bmc`] |
//! | write a model-checking engine | [`transition`], [`encoding`] |
//! | add a technique or a strategy | [`Plugin`], [`Technique`], [`Strategy`], [`conformance`] |
//! | call the solver from C | `include/bisat.h` |
//!
//! The feature `cli`, on by default, adds the module `cli`: the command line, with the experiment
//! runner and its reports. The feature `rustsat` adds the module `rustsat`, with RustSAT's solver
//! traits.

#[cfg(feature = "cli")]
pub mod cli;
mod freezes;
mod ipasir;
mod proof_file;
#[cfg(feature = "rustsat")]
pub mod rustsat;

#[doc(inline)]
pub use bisat_check::{bmc, check, encoding};
#[doc(inline)]
pub use bisat_circuit::{aiger, btor2, design, transition, waveform, words};
#[doc(inline)]
pub use bisat_conformance as conformance;
pub use bisat_core::*;
#[doc(inline)]
pub use bisat_count as count;
#[cfg(feature = "cli")]
use bisat_experiment::{self as experiment, system};
#[doc(inline)]
pub use bisat_formats::{dimacs, input};
#[doc(inline)]
pub use bisat_presets::{LoadError, load_config, preset, preset_names, registry};
