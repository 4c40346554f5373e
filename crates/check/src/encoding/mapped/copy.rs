//! Copies cells of the netlist into frames, on demand and without recursion. A cell asks only for
//! the inputs that still matter once its constant inputs are known, so a multiplexer with a known
//! select leaves its other branch alone, in this frame and all before it.

use super::frame::Frame;
use super::netlist::Netlist;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::transition::{Node, Reset};

/// A cell of the netlist in one frame.
#[derive(Clone, Copy)]
struct Task {
    cell: usize,
    frame: usize,
    /// For a conjunction, how many of its inputs have been copied.
    cursor: usize,
}

pub(super) struct Copier {
    pub netlist: Netlist,
    frames: Vec<Frame>,
    tasks: Vec<Task>,
    inputs: Vec<Literal>,
}

impl Copier {
    pub fn new(netlist: Netlist) -> Self {
        Self { netlist, frames: Vec::new(), tasks: Vec::new(), inputs: Vec::new() }
    }

    /// Makes room for one more frame, and returns its number.
    pub fn add_frame(&mut self) -> usize {
        self.frames.push(Frame::new());
        self.frames.len() - 1
    }

    pub fn frames(&self) -> usize {
        self.frames.len()
    }

    /// The copy of a literal of the netlist, if it has been made.
    pub fn get(&self, literal: Literal, frame: usize) -> Option<Literal> {
        Some(self.frames[frame].get(literal.node())? ^ literal.is_negated())
    }

    /// The literal in `network` for a literal of the netlist in a frame. `known` gives the simplest
    /// literal that equals one of the network.
    pub fn copy(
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
                match self.attempt(&mut task, network, &known) {
                    Ok(copy) => {
                        self.frames[task.frame].insert(task.cell, copy, self.netlist.cells.len())
                    }
                    Err(first) => self.tasks.extend([task, first]),
                }
            }
        }
    }

    fn need(&self, literal: Literal, frame: usize) -> Result<Literal, Task> {
        self.get(literal, frame).ok_or(Task { cell: literal.node(), frame, cursor: 0 })
    }

    /// Does a task, or says which one must be done first.
    fn attempt(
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
            Function::Leaf => match self.netlist.leaves[cell].1 {
                Node::False => Ok(Literal::FALSE),
                Node::Latch { next, .. } if frame > 0 => self.need(next, frame - 1),
                Node::Latch { reset: Reset::Constant(value), .. } => Ok(value.into()),
                Node::Latch { reset: Reset::Function(function), .. } => self.need(function, 0),
                _ => Ok(network.leaf()),
            },
            Function::And => {
                for &input in &inputs[task.cursor..] {
                    if network.resolve(self.need(input, frame)?) == Literal::FALSE {
                        return Ok(Literal::FALSE);
                    }
                    task.cursor += 1;
                }
                for &input in inputs {
                    self.inputs.push(known(network, self.need(input, frame)?));
                }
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
