//! Sequential circuits: [`aiger`] reads and simulates them.
//!
//! It knows nothing of the solver. The crate `bisat` re-exports the module.

pub mod aiger;

use bisat_formats::input;
