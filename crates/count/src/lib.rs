//! Exact model counting and enumeration, plain and projected, on the engine and plugins of bisat.
//!
//! A [`Query`] names the assumptions and the *shown* variables. Two models that agree on those
//! count as one. The solver keeps its models, and can go on afterwards.
//!
//! ```
//! use bisat_count::Query;
//! use bisat_presets::{Solver, preset};
//!
//! let mut solver = Solver::new(&preset("count")?);
//! solver.add_clause(&[1, 2, 3])?;
//! assert_eq!(Query::new().count(&mut solver)?, Some(7u32.into()));
//!
//! let query = Query::new().assuming(&[-3]).showing(&[1]);
//! let models: Result<Vec<_>, _> = query.models(&mut solver)?.collect();
//! assert_eq!(models?.len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod counter;
mod enumerate;
mod formula;
mod prepare;
mod query;
mod tree;

pub use enumerate::{Ending, Models};
pub use num_bigint::BigUint;
pub use query::Query;
