//! What plugins implement, and what they get to work with.
//!
//! A [`Technique`] says what to simplify, through a [`Round`]. A [`Strategy`] says when, and at
//! which level. The built-in ones use nothing else.

mod arrivals;
mod claims;
mod context;
mod counters;
mod counting;
mod definition;
mod parity;
mod probing;
mod redundancy;
mod round;
mod search;
mod side_steps;
mod strategy;
mod subsolver;
mod technique;
mod view;
mod whole;

pub use arrivals::Arrivals;
pub use context::{ContextPlan, NextQuery};
pub use counting::AtMost;
pub use parity::Xor;
pub use round::Round;
pub(crate) use round::Workspace;
pub use strategy::{Advice, Event, Plan, Strategy};
pub use subsolver::SubSolver;
pub use technique::{Budget, Preserves, Technique};
pub use view::{Glue, View};
