//! Decides what a step is. It is a clock cycle if all registers use the same edge of one input, and
//! nothing else reads that input. Otherwise the clocks are inputs like any other.

use crate::netlist::{Cell, Module, Net};

/// The ports that take a clock, each with the parameters that say if it is used and if it rises.
const CLOCK_PORTS: [(&str, Option<&str>, &str); 4] = [
    ("CLK", None, "CLK_POLARITY"),
    ("TRG", Some("TRG_ENABLE"), "TRG_POLARITY"),
    ("RD_CLK", Some("RD_CLK_ENABLE"), "RD_CLK_POLARITY"),
    ("WR_CLK", Some("WR_CLK_ENABLE"), "WR_CLK_POLARITY"),
];

pub enum Clocking {
    Cycles {
        clock: Option<Clock>,
        has_asynchronous_reset: bool,
    },
    /// The obstacle is `None` if the user has asked for this.
    Edges {
        obstacle: Option<String>,
    },
}

/// A bit of an input port.
pub struct Clock {
    pub port: String,
    pub bit: usize,
    pub rises: bool,
}

impl Clocking {
    pub fn of(module: &Module, multiclock: bool) -> Self {
        if multiclock {
            return Self::Edges { obstacle: None };
        }
        let has_asynchronous_reset = (module.cells.values())
            .any(|cell| ["$adff", "$aldff", "$dffsr"].iter().any(|it| cell.kind.starts_with(it)));
        match only_clock(module) {
            Ok(clock) => Self::Cycles { clock, has_asynchronous_reset },
            Err(obstacle) => Self::Edges { obstacle: Some(obstacle) },
        }
    }

    pub fn note(&self) -> Option<String> {
        match self {
            Self::Cycles { has_asynchronous_reset, .. } => has_asynchronous_reset.then(|| {
                "an asynchronous reset is taken to last until a clock edge; --multiclock checks \
                 shorter pulses too"
                    .into()
            }),
            Self::Edges { obstacle } => obstacle.as_ref().map(|obstacle| {
                format!(
                    "the design has {obstacle}, so the clocks are free inputs and a cycle takes two \
                     steps or more"
                )
            }),
        }
    }
}

/// The clock, if there is one, or why a step cannot be its cycle.
fn only_clock(module: &Module) -> Result<Option<Clock>, String> {
    let cells = || module.cells.values();
    if let Some(latch) = cells().find(|cell| cell.kind.contains("dlatch") || cell.kind == "$sr") {
        return Err(format!("a level-sensitive latch{}", module.aside(latch.port("Q")[0])));
    }
    let mut only: Option<(Net, Clock)> = None;
    for (net, rises) in cells().flat_map(edges_of) {
        let input = module.inputs().find_map(|(name, port)| {
            Some((name.clone(), port.bits.iter().position(|&bit| bit == net)?))
        });
        let obstacle = match (input, &only) {
            (None, _) => "a gated or derived clock",
            (_, Some((other, _))) if *other != net => "a second clock",
            (_, Some((_, other))) if other.rises != rises => "both edges of a clock",
            (Some((port, bit)), _) => {
                only = Some((net, Clock { port, bit, rises }));
                continue;
            }
        };
        return Err(format!("{obstacle}{}", module.aside(net)));
    }
    let Some((net, clock)) = only else { return Ok(None) };
    let is_data = |port: &str| CLOCK_PORTS.iter().all(|clocked| clocked.0 != port);
    if cells().flat_map(|it| &it.connections).any(|(port, to)| is_data(port) && to.contains(&net)) {
        return Err(format!("logic that reads the clock{}", module.aside(net)));
    }
    if cells().any(|cell| cell.kind == "$ff") {
        return Err("both a clock and $global_clock".into());
    }
    Ok(Some(clock))
}

/// The nets that trigger a cell, each with whether it does so by rising.
fn edges_of(cell: &Cell) -> impl Iterator<Item = (Net, bool)> {
    CLOCK_PORTS.into_iter().flat_map(move |(port, enable, polarity)| {
        // A statement has one flag for all of its triggers.
        let is_used =
            move |bit| enable.is_none_or(|it| cell.flag(it, if port == "TRG" { 0 } else { bit }));
        let used = cell.port(port).iter().enumerate().filter(move |&(bit, _)| is_used(bit));
        used.map(move |(bit, &net)| (net, cell.flag(polarity, bit)))
    })
}
