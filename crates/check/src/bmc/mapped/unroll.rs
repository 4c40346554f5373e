//! Copies cells of the netlist into frames, on demand and without recursion. A cell asks only for
//! the inputs that still matter once its constant inputs are known, so a multiplexer with a known
//! select leaves its other branch alone, in this frame and all before it.

use super::netlist::Netlist;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::bmc::circuit::Node;

const MISSING: Literal = Literal(u32::MAX);

/// A cell of the netlist in one frame.
#[derive(Clone, Copy)]
struct Task {
    cell: usize,
    frame: usize,
    /// The inputs of a conjunction before this one are there already.
    cursor: usize,
}

pub(super) struct Unroller {
    pub netlist: Netlist,
    /// For each frame, the unrolled literal of each cell.
    frames: Vec<Vec<Literal>>,
    tasks: Vec<Task>,
    inputs: Vec<Literal>,
}

impl Unroller {
    pub fn new(netlist: Netlist) -> Self {
        Self { netlist, frames: Vec::new(), tasks: Vec::new(), inputs: Vec::new() }
    }

    /// Makes room for one more frame, and returns its number.
    pub fn add_frame(&mut self) -> usize {
        self.frames.push(vec![MISSING; self.netlist.cells.len()]);
        self.frames.len() - 1
    }

    /// The unrolled literal for a literal of the netlist, if it has been asked for.
    pub fn get(&self, literal: Literal, frame: usize) -> Option<Literal> {
        let copy = self.frames[frame][literal.node()];
        (copy != MISSING).then_some(copy ^ literal.is_negated())
    }

    /// The literal in `network` for a literal of the netlist in a frame. `known` gives the simplest
    /// literal that equals one of the network.
    pub fn unroll(
        &mut self,
        literal: Literal,
        frame: usize,
        network: &mut Network,
        known: impl Fn(&Network, Literal) -> Literal,
    ) -> Literal {
        loop {
            match self.need(literal, frame) {
                Ok(copy) => return known(network, copy),
                Err(task) => self.tasks.push(task),
            }
            while let Some(mut task) = self.tasks.pop() {
                match self.copy(&mut task, network, &known) {
                    Ok(copy) => self.frames[task.frame][task.cell] = copy,
                    Err(first) => self.tasks.extend([task, first]),
                }
            }
        }
    }

    fn need(&self, literal: Literal, frame: usize) -> Result<Literal, Task> {
        self.get(literal, frame).ok_or(Task { cell: literal.node(), frame, cursor: 0 })
    }

    /// Does a task, or says which one must be done first.
    fn copy(
        &mut self,
        task: &mut Task,
        network: &mut Network,
        known: &impl Fn(&Network, Literal) -> Literal,
    ) -> Result<Literal, Task> {
        let Task { cell, frame, .. } = *task;
        let inputs = self.netlist.cells.inputs(cell);
        self.inputs.clear();
        network.copying(cell);
        match self.netlist.cells.function(cell) {
            Function::Leaf => match self.netlist.leaves[cell] {
                Node::False => Ok(Literal::FALSE),
                Node::Latch { next, .. } if frame > 0 => self.need(next, frame - 1),
                Node::Latch { reset: Some(value), .. } => Ok(value.into()),
                _ => Ok(network.leaf()),
            },
            Function::And => {
                for &input in &inputs[task.cursor..] {
                    if network.resolve(self.need(input, frame)?) == Literal::FALSE {
                        return Ok(Literal::FALSE);
                    }
                    task.cursor += 1;
                }
                let copies = inputs.iter().map(|input| input.through(&self.frames[frame]));
                self.inputs.extend(copies.map(|copy| known(network, copy)));
                Ok(network.cell(Function::And, &mut self.inputs))
            }
            Function::Table(mut table) => {
                let copies = || inputs.iter().map(|&input| self.get(input, frame)).enumerate();
                for (index, copy) in copies() {
                    if let Some(value) = copy.and_then(|copy| network.resolve(copy).constant()) {
                        table = table.cofactor(index, value);
                    }
                }
                for (index, &input) in inputs.iter().enumerate() {
                    let matters = table.depends_on(index);
                    let copy = if matters { self.need(input, frame)? } else { Literal::FALSE };
                    self.inputs.push(copy);
                }
                self.inputs.iter_mut().for_each(|copy| *copy = known(network, *copy));
                Ok(network.cell(Function::Table(table), &mut self.inputs))
            }
        }
    }
}
