//! Writes a trace as a Value Change Dump (IEEE 1364), which any waveform viewer opens.
//!
//! The names come from the symbol table. Dots in them open scopes, the bits `x[0]`, `x[1]`, … of a
//! word become one vector, and a symbol with several names, as Yosys writes them, appears under
//! each. One unit of time is one step.

mod names;
mod signals;

use std::io::{self, Write};

use crate::aiger::{Model, Simulator, Trace};
use signals::Signal;

/// Writes the inputs, latches, outputs, constraints and properties of `model` along a trace.
/// `title` becomes a comment. With a `loop_start`, one more signal marks the steps from there on.
///
/// # Panics
///
/// If the trace has more or fewer inputs or latches than the model.
pub fn write(
    model: &Model,
    trace: &Trace,
    title: &str,
    loop_start: Option<usize>,
    mut out: impl Write,
) -> io::Result<()> {
    let signals = signals::collect(model);
    writeln!(out, "$version bisat {} $end", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "$comment {} $end", title.replace('$', "_"))?;
    writeln!(out, "$timescale 1ns $end\n$scope module model $end")?;
    if loop_start.is_some() {
        writeln!(out, "$var wire 1 {} bisat_in_loop $end", code(signals.len()))?;
    }
    declare(&signals, &mut out)?;
    let mut simulator = Simulator::new(model, &trace.state);
    let mut shown = vec![String::new(); signals.len()];
    for (step, inputs) in trace.inputs.iter().enumerate() {
        simulator.step(inputs);
        writeln!(out, "#{step}")?;
        for (index, (signal, shown)) in signals.iter().zip(&mut shown).enumerate() {
            let digits = signal.digits(&simulator, step);
            if digits != *shown {
                match digits.len() {
                    1 => writeln!(out, "{digits}{}", code(index))?,
                    _ => writeln!(out, "b{digits} {}", code(index))?,
                }
                *shown = digits;
            }
        }
        if let Some(start) = loop_start.filter(|&start| step == 0 || step == start) {
            writeln!(out, "{}{}", u8::from(step == start), code(signals.len()))?;
        }
    }
    writeln!(out, "#{}", trace.inputs.len())?;
    out.flush()
}

fn declare(signals: &[Signal], out: &mut impl Write) -> io::Result<()> {
    let mut open: &[String] = &[];
    for (index, signal) in signals.iter().enumerate() {
        let shared = open.iter().zip(&signal.scopes).take_while(|(old, new)| old == new).count();
        write!(out, "{}", "$upscope $end\n".repeat(open.len() - shared))?;
        for scope in &signal.scopes[shared..] {
            writeln!(out, "$scope module {scope} $end")?;
        }
        open = &signal.scopes;
        writeln!(out, "$var wire {} {} {} $end", signal.width(), code(index), signal.reference())?;
    }
    writeln!(out, "{}$enddefinitions $end", "$upscope $end\n".repeat(open.len() + 1))
}

/// The short name of a signal in the value changes. Letters cannot be taken for keywords.
fn code(mut index: usize) -> String {
    let mut code = String::new();
    loop {
        code.push((b'A' + (index % 26) as u8).into());
        index /= 26;
        if index == 0 {
            return code;
        }
    }
}
