//! Writes a trace in BTOR2's witness format, which `btorsim -c` replays. For each step it has `#k`
//! and the states that the model leaves open, then `@k` and the inputs.

use std::fmt::{self, Write};

use super::syntax::Sort;
use crate::aiger::{Literal, Model, Simulator, Trace};
use crate::words::Word;

/// In which steps a trace chooses the value of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Chosen {
    pub first: bool,
    pub later: bool,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub symbol: Option<String>,
    pub sort: Sort,
    pub bits: Word,
    pub chosen: Chosen,
}

/// The states and the inputs, in the order by which a witness numbers them.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    pub(super) states: Vec<Variable>,
    pub(super) inputs: Vec<Variable>,
}

impl Variables {
    pub(super) fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        self.states.iter_mut().chain(&mut self.inputs).flat_map(|variable| &mut variable.bits)
    }

    pub fn write_steps(&self, model: &Model, trace: &Trace, out: &mut impl Write) -> fmt::Result {
        let mut simulator = Simulator::new(model, &trace.state);
        for (step, inputs) in trace.inputs.iter().enumerate() {
            simulator.step(inputs);
            let is_chosen =
                |it: &Variable| if step == 0 { it.chosen.first } else { it.chosen.later };
            for (mark, variables) in [('#', &self.states), ('@', &self.inputs)] {
                if mark == '@' || step == 0 || variables.iter().any(is_chosen) {
                    writeln!(out, "{mark}{step}")?;
                }
                for (place, it) in variables.iter().enumerate().filter(|(_, it)| is_chosen(it)) {
                    let symbol = it.symbol.as_ref().map(|symbol| format!(" {symbol}{mark}{step}"));
                    it.write(place, &symbol.unwrap_or_default(), &simulator, out)?;
                }
            }
        }
        Ok(())
    }
}

impl Variable {
    fn write(
        &self,
        place: usize,
        symbol: &str,
        simulator: &Simulator,
        out: &mut impl Write,
    ) -> fmt::Result {
        for (index, element) in self.bits.chunks(self.sort.width).enumerate() {
            write!(out, "{place} ")?;
            if self.sort.is_array() {
                write!(out, "[{index:0digits$b}] ", digits = self.sort.index)?;
            }
            let digit = |&bit| if simulator.value(bit) { '1' } else { '0' };
            writeln!(out, "{}{symbol}", element.iter().rev().map(digit).collect::<String>())?;
        }
        Ok(())
    }
}
