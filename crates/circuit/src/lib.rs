//! Sequential circuits. [`aiger`] reads and simulates them, [`transition`] turns one into the
//! safety problem that an engine works on, and [`waveform`] draws a trace.
//!
//! It knows nothing of the solver. The crate `bisat` re-exports the modules.

pub mod aiger;
pub mod transition;
pub mod waveform;

use bisat_formats::input;
