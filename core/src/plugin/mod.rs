//! What plugins implement, and what they get to work with.
//!
//! A [`Technique`] says what to simplify, through a [`Round`]. A [`Strategy`] says when, and at
//! which level. The built-in ones use nothing else.

mod arrivals;
mod claims;
mod context;
mod counters;
mod definition;
mod probing;
mod redundancy;
mod round;
mod steering;
mod strategy;
mod technique;
mod view;

pub use arrivals::Arrivals;
pub use context::{ContextPlan, NextQuery};
pub use round::Round;
pub(crate) use round::Workspace;
pub use strategy::{Advice, Event, Plan, Strategy};
pub use technique::{Budget, Preserves, Technique};
pub use view::{Glue, View};
