//! Sequential circuits in the AIGER 1.9 format (Biere, Heljanko and Wieringa, 2011), with the
//! reset functions of version 1.9.23 of its tools.
//!
//! Both forms of the format, ASCII and binary, are read into one [`Model`], numbered as the binary
//! form is: the constant, the inputs, the latches, then the gates, each after its operands.
//!
//! ```
//! # use bisat_circuit as bisat;
//! use bisat::aiger::{self, Section};
//!
//! let model = aiger::parse(b"aag 1 0 1 0 0 1\n2 3\n2\nl0 toggle\n")?;
//! assert_eq!(model.name(Section::Latch, 0), Some("toggle"));
//! assert_eq!(model.bad(), [model.latch_literal(0)]);
//! # Ok::<(), aiger::ParseError>(())
//! ```

mod builder;
mod error;
mod header;
mod literal;
mod model;
mod order;
mod parse;
mod read;
mod renumber;
mod resets;
mod scanner;
mod simulator;
mod symbols;
#[cfg(test)]
mod tests;
mod write;

pub use builder::{Builder, CyclicResets};
pub use error::ParseError;
pub use literal::Literal;
pub use model::{Latch, Model, Section};
pub use parse::parse;
pub(crate) use read::read_with;
pub use read::{Error, open, read};
pub(crate) use scanner::quote;
pub use simulator::{Simulator, Trace};
pub(crate) use symbols::decode;
pub use write::Sections;
