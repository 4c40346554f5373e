//! The names that the source gives to the literals of its model.

use std::collections::{HashMap, HashSet};

use bisat_circuit::aiger::{Literal, Model};
use bisat_circuit::waveform::{Bit, Wire};

use crate::clocking::Clocking;
use crate::netlist::{Module, Net};

/// The wires of the waveform.
pub fn shown(module: &Module, literals: &HashMap<Net, Literal>, clocking: &Clocking) -> Vec<Wire> {
    let clock = match clocking {
        Clocking::Cycles { clock: Some(it), .. } => {
            Some((module.ports[&it.port].bits[it.bit], it.rises))
        }
        _ => None,
    };
    let bit = |net: &Net| match (*net, clock) {
        (_, Some((clock, rises))) if clock == *net => Bit::Clock(rises),
        (Net::Constant(value), _) => Bit::Signal(value.into()),
        _ => literals.get(net).map_or(Bit::Unknown, |&literal| Bit::Signal(literal)),
    };
    let wires = module.named_wires().map(|(name, wire)| {
        let shown = Wire::new(name, wire.bits.iter().map(bit).collect());
        match (wire.offset, wire.offset + wire.bits.len() as i64 - 1) {
            (0, 0) => shown,
            (least, greatest) if wire.upto == 0 => shown.with_range(greatest, least),
            (least, greatest) => shown.with_range(least, greatest),
        }
    });
    wires.collect()
}

/// One name for each input and latch that has any, as Yosys's `write_aiger -map` writes them.
pub fn map(module: &Module, literals: &HashMap<Net, Literal>, model: &Model) -> String {
    let registers = module.cells.values().flat_map(|cell| match &*cell.kind {
        "$anyconst" | "$anyseq" => cell.port("Y"),
        _ => cell.port("Q"),
    });
    let mut unnamed: HashSet<&Net> =
        module.inputs().flat_map(|(_, port)| &port.bits).chain(registers).collect();
    let ports = module.inputs().filter_map(|(name, _)| module.wires.get_key_value(name));
    let mut map = String::new();
    for (name, wire) in ports.chain(module.named_wires()) {
        for (bit, net) in (wire.offset..).zip(&wire.bits).filter(|(_, net)| unnamed.remove(net)) {
            let node = literals[net].node();
            map += &match model.latch_index(node) {
                Some(latch) => format!("latch {latch} {bit} {name}\n"),
                None => format!("input {} {bit} {name}\n", node - 1),
            };
        }
    }
    map
}
