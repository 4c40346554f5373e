//! From Verilog to a model, with [Yosys](https://yosyshq.net/yosys/).
//!
//! Yosys runs twice. The first run reads and flattens the design, whose clocks then decide what a
//! step is. The second turns the registers into ones that change in every step. Its netlist still
//! has words, and [`compile`] makes their gates. So the model keeps what AIGER loses: the names and
//! places of the statements, the wires with their ranges, and `cover`.
//!
//! [`map`] reads the names that Yosys has written beside an AIGER model made elsewhere.

mod cells;
mod clocking;
mod error;
pub mod map;
mod netlist;
mod outline;
mod script;
mod sources;
mod statement;
mod translate;
mod wires;
mod yosys;

use bisat_circuit::design::Design;

pub use error::Error;
pub use sources::{Sources, is_source};
pub use statement::{Kind, Statement};

use clocking::Clocking;
use netlist::Module;
use outline::Outline;
use yosys::Workspace;

/// A design as a model.
#[non_exhaustive]
pub struct Compiled {
    /// Its bad states are the assertions and then the covers. Its justice properties are the
    /// assertions of liveness.
    pub design: Design,
    /// The name of the top module.
    pub top: String,
    /// One for each property of the model, the bad states first.
    pub statements: Vec<Statement>,
    /// The names of its inputs and latches, with which Yosys's `sim` replays a witness.
    pub map: String,
    /// The warnings of Yosys.
    pub warnings: Vec<String>,
    /// What a user should know about the meaning of a step.
    pub note: Option<String>,
}

/// Makes the model of a design. Yosys is stopped soon after `stop` returns true.
///
/// # Errors
///
/// If Yosys is missing or refuses the design, or the design has no property or cannot be modelled.
pub fn compile(sources: &Sources, stop: &dyn Fn() -> bool) -> Result<Compiled, Error> {
    let mut work = Workspace::new(stop)?;
    let reading = script::read(sources, &mut work)?;
    let elaborated = work.run(&(reading + &script::flatten(&work)));
    // Yosys's own complaint about a `bind` would not say what to do.
    let outline = Outline::of(&work.read(script::TEXT).unwrap_or_default());
    outline.refuse_bind()?;
    elaborated?;
    outline.refuse_conflicts(&work.read(script::PROBLEMS)?)?;
    if sources.top.is_none() {
        outline.refuse_unused(&work.read(script::MODULES)?)?;
    }

    let (name, flat) = Module::top_of(&work.read(script::FLAT)?)?;
    let top = sources.top.clone().unwrap_or(name);
    let clocking = Clocking::of(&flat, sources.multiclock);
    work.run(&script::lower(&work, &clocking))?;
    let (_, module) = Module::top_of(&work.read(script::LOWERED)?)?;

    work.refuse_unknown_names()?;
    let statements = statement::collect(&module, &work);
    if statements.is_empty() {
        return Err(Error::NoProperty(top));
    }
    let (design, map) = translate::run(&module, &statements, &clocking)?;
    let statements = statements.into_iter().map(|(statement, _)| statement).collect();
    Ok(Compiled { design, top, statements, map, note: clocking.note(), warnings: work.warnings })
}
