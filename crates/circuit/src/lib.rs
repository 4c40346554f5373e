//! Sequential circuits. [`aiger`] reads and simulates them, [`transition`] turns one into the
//! safety problem that an engine works on, and [`waveform`] draws a trace. [`btor2`] reads
//! models of [`words`], and [`design`] opens a file of either format.
//!
//! It knows nothing of the solver. The crate `bisat` re-exports the modules.

pub mod aiger;
pub mod btor2;
pub mod design;
pub mod transition;
pub mod waveform;
pub mod words;

use bisat_formats::input;
