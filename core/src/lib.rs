//! The search engine of bisat, its clause ranks and its plugin interface.
//!
//! A [`Solver`] is built from a [`Config`], which a [`Registry`] of plugins reads from TOML. A
//! [`Technique`] simplifies the formula under the trail, through [`Round`] and [`ClauseOwner`]. A
//! [`Strategy`] says when, and at which [`Level`]. The core undoes what backtracking outdates, as in
//! Alexander Nadel's *Backtrackable Inprocessing* (SAT 2026); [`protocol`] says how.
//!
//! This crate names no plugin, reads no file and prints nothing. The crate `bisat-presets` adds the
//! built-in plugins and the presets, and `bisat` adds the file formats and everything else.

mod audit;
mod cone;
pub mod config;
mod engine;
mod error;
mod index;
mod inprocessor;
mod level;
mod limits;
mod literal;
mod names;
mod numbering;
mod ownership;
mod plugin;
mod proof;
mod propagator;
pub mod protocol;
mod search;
mod solver;
mod statistics;
mod step;

pub use cone::{ClauseId, ConeSolver, Definitions};
pub use config::{Config, ConfigError, Options, Plugin, Registry};
pub use engine::clause::ClauseRef;
pub use error::Error;
pub use level::{Level, Rank};
pub use limits::{Interrupter, Limits, Terminate};
pub use literal::{Lit, LitMap, Var, VarMap};
pub use numbering::gate_order;
pub use ownership::ClauseOwner;
pub use plugin::{
    Advice, Arrivals, AtMost, Budget, ContextPlan, Event, Glue, NextQuery, Plan, Preserves, Round,
    Strategy, SubSolver, Technique, View, Xor,
};
pub use proof::ProofFormat;
pub use propagator::{Control, ExternalClause, Propagator};
pub use protocol::Backtrackable;
pub use search::{LearnCallback, ProgressCallback, Role, Steering};
pub use solver::{Answer, Propagation, Solver};
pub use statistics::{Note, PluginStatistics, Progress, Statistics, Sumption};
