//! Makes a model from a netlist whose registers change in every step.

use std::collections::HashMap;

use bisat_circuit::aiger::{Builder, Literal};
use bisat_circuit::design::Design;
use bisat_circuit::words::Word;

use crate::clocking::Clocking;
use crate::error::Error;
use crate::netlist::{Cell, Module, Net};
use crate::statement::{Kind, Statement};
use crate::{cells, wires};

const OPERANDS: [&str; 3] = ["A", "B", "S"];

struct Translator<'a> {
    module: &'a Module,
    gates: Builder,
    literals: HashMap<Net, Literal>,
}

/// The design, and the map that names its inputs and latches.
pub fn run(
    module: &Module,
    statements: &[(Statement, &Cell)],
    clocking: &Clocking,
) -> Result<(Design, String), Error> {
    let mut it = Translator { module, gates: Builder::default(), literals: HashMap::new() };
    let logic = it.add_sources()?;
    it.add_logic(&logic)?;
    it.connect_registers();
    it.add_assumptions();
    statements.iter().for_each(|(statement, cell)| it.add_property(statement, cell));

    let Translator { gates, mut literals, .. } = it;
    let model = gates.finish(literals.values_mut()).expect("the resets are constants");
    let map = wires::map(module, &literals, &model);
    Ok((Design::from(model).with_wires(wires::shown(module, &literals, clocking)), map))
}

impl<'a> Translator<'a> {
    /// Makes the inputs and latches, and gives the combinational cells.
    fn add_sources(&mut self) -> Result<Vec<&'a Cell>, Error> {
        let module = self.module;
        module.inputs().for_each(|(_, port)| self.drive(&port.bits, Builder::input));
        let mut logic = Vec::new();
        for (name, cell) in &module.cells {
            match &*cell.kind {
                "$dff" | "$ff" | "$anyinit" => self.drive(cell.port("Q"), Builder::latch),
                "$anyconst" => self.drive(cell.port("Y"), Builder::latch),
                "$anyseq" => self.drive(cell.port("Y"), Builder::input),
                "$initstate" => self.drive(cell.port("Y"), |gates| {
                    let has_started = cleared_latch(gates);
                    gates.set_next(has_started, Literal::TRUE);
                    !has_started
                }),
                "$assert" | "$assume" | "$cover" | "$live" | "$fair" | "$scopeinfo" => {}
                kind if !kind.starts_with('$') || kind.starts_with("$paramod") => {
                    let cause = format!("`{name}` is a black box: its module `{kind}` has no body");
                    return Err(Error::Refused(cause));
                }
                _ => logic.push(cell),
            }
        }
        Ok(logic)
    }

    fn drive(&mut self, nets: &[Net], make: fn(&mut Builder) -> Literal) {
        self.literals.extend(nets.iter().map(|&net| (net, make(&mut self.gates))));
    }

    /// Makes the gates of each cell after those of the cells that it reads.
    fn add_logic(&mut self, logic: &[&Cell]) -> Result<(), Error> {
        let mut drivers = HashMap::new();
        for (index, cell) in logic.iter().enumerate() {
            drivers.extend(cell.port("Y").iter().map(|&net| (net, index)));
        }
        let operands =
            |index: usize| OPERANDS.into_iter().flat_map(move |it| logic[index].port(it));
        let mut is_visited = vec![false; logic.len()];
        for root in 0..logic.len() {
            if std::mem::replace(&mut is_visited[root], true) {
                continue;
            }
            let mut path = vec![(root, operands(root))];
            while let Some((index, unread)) = path.last_mut() {
                let mut missing = unread.filter(|net| !self.literals.contains_key(net));
                match missing.find_map(|net| drivers.get(net).copied()) {
                    Some(driver) if is_visited[driver] => {
                        let cycle = path.iter().map(|step| step.0).skip_while(|&it| it != driver);
                        return Err(self.loop_through(cycle.map(|index| logic[index])));
                    }
                    Some(driver) => {
                        is_visited[driver] = true;
                        path.push((driver, operands(driver)));
                    }
                    None => {
                        self.add_cell(logic[*index])?;
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }

    fn loop_through<'c>(&self, cycle: impl Iterator<Item = &'c Cell>) -> Error {
        let mut names = cycle.flat_map(|cell| cell.port("Y")).map(|&net| self.module.aside(net));
        let name = names.find(|name| !name.is_empty()).unwrap_or_default();
        Error::Refused(format!("the design has a logic loop{name}"))
    }

    fn add_cell(&mut self, cell: &Cell) -> Result<(), Error> {
        let [a, b, s] = OPERANDS.map(|port| self.word(cell.port(port)));
        let Some(output) = cells::output(&mut self.gates, cell, [&a, &b, &s]) else {
            let place = cell.attributes.src.as_ref().map(|src| format!("{src}: "));
            let (place, kind) = (place.unwrap_or_default(), &cell.kind);
            return Err(Error::Refused(format!("{place}Yosys's cell `{kind}` cannot be modelled")));
        };
        self.literals.extend(cell.port("Y").iter().copied().zip(output));
        Ok(())
    }

    fn connect_registers(&mut self) {
        let mut first_values = HashMap::new();
        for wire in self.module.wires.values() {
            let digits = wire.attributes.init.iter().flat_map(|digits| digits.bytes().rev());
            let known = wire.bits.iter().zip(digits).filter(|(_, digit)| b"01".contains(digit));
            first_values.extend(known.map(|(net, digit)| (net, Literal::from(digit == b'1'))));
        }
        for cell in self.module.cells.values() {
            for (net, next) in cell.port("Q").iter().zip(self.word(cell.port("D"))) {
                self.gates.set_next(self.literals[net], next);
                if let Some(&value) = first_values.get(net) {
                    self.gates.set_reset(self.literals[net], value);
                }
            }
        }
    }

    fn add_assumptions(&mut self) {
        for cell in self.module.cells.values().filter(|it| matches!(&*it.kind, "$assume" | "$fair"))
        {
            let (is_enabled, holds) = self.condition(cell);
            let gates = &mut self.gates;
            if cell.kind == "$assume" {
                let is_met = gates.or(!is_enabled, holds);
                gates.add_constraint(is_met);
            } else {
                let was_waiting = cleared_latch(gates);
                let is_due = gates.or(was_waiting, is_enabled);
                let is_waiting = gates.and(is_due, !holds);
                gates.set_next(was_waiting, is_waiting);
                gates.add_fairness(!is_waiting);
            }
        }
    }

    fn add_property(&mut self, statement: &Statement, cell: &Cell) {
        let (is_enabled, holds) = self.condition(cell);
        let (gates, name) = (&mut self.gates, Some(&*statement.name));
        if statement.kind != Kind::Live {
            let is_hit = gates.and(is_enabled, holds ^ (statement.kind == Kind::Assert));
            return gates.add_bad(is_hit, name);
        }
        // A trace picks a step in which the statement is enabled, and from there it never holds.
        let is_picked = gates.input();
        let starts = gates.and(is_picked, is_enabled);
        let has_started = ever(gates, starts);
        let is_served = gates.and(has_started, holds);
        let was_served = ever(gates, is_served);
        let is_stuck = gates.and(has_started, !was_served);
        gates.add_justice(vec![is_stuck], name);
    }

    /// Whether a statement is enabled, and whether it holds.
    fn condition(&mut self, cell: &Cell) -> (Literal, Literal) {
        (self.word(cell.port("EN"))[0], self.word(cell.port("A"))[0])
    }

    /// An `x` and a net without a driver have any value.
    fn word(&mut self, nets: &[Net]) -> Word {
        let literal = |&net: &Net| match net {
            Net::Constant(value) => value.into(),
            Net::Undefined => self.gates.input(),
            Net::Numbered(_) => *self.literals.entry(net).or_insert_with(|| self.gates.input()),
        };
        nets.iter().map(literal).collect()
    }
}

fn cleared_latch(gates: &mut Builder) -> Literal {
    let latch = gates.latch();
    gates.set_reset(latch, Literal::FALSE);
    latch
}

/// Whether an event has happened in this step or before.
fn ever(gates: &mut Builder, event: Literal) -> Literal {
    let before = cleared_latch(gates);
    let so_far = gates.or(before, event);
    gates.set_next(before, so_far);
    so_far
}
