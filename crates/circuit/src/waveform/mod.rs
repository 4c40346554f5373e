//! Writes a trace as a Value Change Dump (IEEE 1364), which any waveform viewer opens.
//!
//! A [`Wire`] is a named word. Those of a plain model come from its symbol table. Dots in them open
//! scopes, the bits `x[0]`, `x[1]`, … of a word become one vector, and a symbol with several names, as
//! Yosys writes them, appears under each. One unit of time is one step, or a tenth of one if there is
//! a clock to draw.

mod names;
mod signals;
mod wire;

use std::io::{self, Write};

use crate::aiger::{Model, Simulator, Trace};
pub use signals::{Labelled, wires_of, wires_of_bits};
pub use wire::{Bit, Wire};

/// The units of time in a clock cycle.
const PERIOD: usize = 10;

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
    out: impl Write,
) -> io::Result<()> {
    Drawing { model, wires: &wires_of(model), top: "model" }.write(trace, title, loop_start, out)
}

/// What a waveform shows.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    /// The circuit that is simulated.
    pub model: &'a Model,
    /// Its wires. Of those with one name, the first is shown.
    pub wires: &'a [Wire],
    /// The name of the outermost scope.
    pub top: &'a str,
}

impl Drawing<'_> {
    /// Like [`write()`], with these wires.
    ///
    /// # Panics
    ///
    /// If the trace has more or fewer inputs or latches than the model.
    pub fn write(
        &self,
        trace: &Trace,
        title: &str,
        loop_start: Option<usize>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let mut wires: Vec<&Wire> = self.wires.iter().filter(|it| !it.bits.is_empty()).collect();
        wires.sort_by_key(|&wire| (&wire.scopes, &wire.name));
        wires.dedup_by_key(|wire| (&wire.scopes, &wire.name, wire.range));
        let period = if wires.iter().any(|wire| wire.has_clock()) { PERIOD } else { 1 };
        let (in_loop, top) = (code(wires.len()), Wire::new(self.top, Vec::new()).name);

        writeln!(out, "$version bisat {} $end", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "$comment {} $end", title.replace('$', "_"))?;
        writeln!(out, "$timescale 1ns $end\n$scope module {top} $end")?;
        if loop_start.is_some() {
            writeln!(out, "$var wire 1 {in_loop} bisat_in_loop $end")?;
        }
        declare(&wires, &mut out)?;
        let mut simulator = Simulator::new(self.model, &trace.state);
        let mut shown = vec![String::new(); wires.len()];
        for (step, inputs) in trace.inputs.iter().enumerate() {
            simulator.step(inputs);
            writeln!(out, "#{}", step * period)?;
            write_changes(&wires, &mut shown, |it| it.digits(&simulator, step, false), &mut out)?;
            if let Some(start) = loop_start.filter(|&start| step == 0 || step == start) {
                writeln!(out, "{}{in_loop}", u8::from(step == start))?;
            }
            if period > 1 {
                writeln!(out, "#{}", step * period + period / 2)?;
                write_changes(
                    &wires,
                    &mut shown,
                    |it| it.digits(&simulator, step, true),
                    &mut out,
                )?;
            }
        }
        writeln!(out, "#{}", trace.inputs.len() * period)?;
        out.flush()
    }
}

fn write_changes(
    wires: &[&Wire],
    shown: &mut [String],
    digits_of: impl Fn(&Wire) -> String,
    out: &mut impl Write,
) -> io::Result<()> {
    for (index, (wire, shown)) in wires.iter().zip(shown).enumerate() {
        let digits = digits_of(wire);
        if digits != *shown {
            match digits.len() {
                1 => writeln!(out, "{digits}{}", code(index))?,
                _ => writeln!(out, "b{digits} {}", code(index))?,
            }
            *shown = digits;
        }
    }
    Ok(())
}

fn declare(wires: &[&Wire], out: &mut impl Write) -> io::Result<()> {
    let mut open: &[String] = &[];
    for (index, wire) in wires.iter().enumerate() {
        let shared = open.iter().zip(&wire.scopes).take_while(|(old, new)| old == new).count();
        write!(out, "{}", "$upscope $end\n".repeat(open.len() - shared))?;
        for scope in &wire.scopes[shared..] {
            writeln!(out, "$scope module {scope} $end")?;
        }
        open = &wire.scopes;
        writeln!(out, "$var wire {} {} {} $end", wire.bits.len(), code(index), wire.reference())?;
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
