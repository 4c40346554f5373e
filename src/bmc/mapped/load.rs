//! Gives a solver the clauses of the settled nodes that a literal depends on, each node once.
//! Variables are numbered depth first, so a cell is near its inputs and the newest logic is last.

use super::cover::Covers;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::bmc::backend::Backend;
use crate::bmc::encoder::Variables;
use crate::bmc::error::Error;

/// What stands for the constant true in a clause that is being built. No solver sees it.
const TRUE: i32 = i32::MAX;

#[derive(Default)]
pub(super) struct Loader {
    /// The variable of each node, or 0.
    variables: Vec<i32>,
    supply: Variables,
    covers: Covers,
    /// Nodes to load, each with the number of its inputs that are loaded.
    path: Vec<(usize, usize)>,
    inputs: Vec<i32>,
    clause: Vec<i32>,
}

impl Loader {
    /// The solver's literal for one of the network, if it is loaded.
    pub fn get(&self, literal: Literal) -> Option<i32> {
        let variable = *self.variables.get(literal.node()).filter(|&&variable| variable != 0)?;
        Some(if literal.is_negated() { -variable } else { variable })
    }

    /// The solver's literal for one that is settled and resolved, and not a constant.
    pub fn load(
        &mut self,
        root: Literal,
        network: &Network,
        solver: &mut dyn Backend,
    ) -> Result<i32, Error> {
        self.variables.resize(network.len(), 0);
        loop {
            let Some((node, done)) = self.path.pop() else {
                match self.get(root) {
                    Some(literal) => return Ok(literal),
                    None => self.path.push((root.node(), 0)),
                }
                continue;
            };
            let inputs = network.inputs(node).iter().map(|&input| network.resolve(input));
            match inputs.enumerate().skip(done).find(|&(_, input)| self.import(input).is_none()) {
                Some((index, input)) => self.path.extend([(node, index + 1), (input.node(), 0)]),
                None => self.add_node(node, network, solver)?,
            }
        }
    }

    fn import(&self, literal: Literal) -> Option<i32> {
        literal.constant().map(|value| if value { TRUE } else { -TRUE }).or(self.get(literal))
    }

    fn add_node(
        &mut self,
        node: usize,
        network: &Network,
        solver: &mut dyn Backend,
    ) -> Result<(), Error> {
        let output = self.supply.fresh()?;
        self.variables[node] = output;
        self.inputs.clear();
        for &input in network.inputs(node) {
            self.inputs.extend(self.import(network.resolve(input)));
        }
        let (inputs, clause) = (&self.inputs, &mut self.clause);
        match network.function(node) {
            Function::Leaf => {}
            Function::And => {
                for &input in inputs {
                    add(solver, clause, -output, [input].into_iter())?;
                }
                add(solver, clause, output, inputs.iter().map(|input| -input))?;
            }
            Function::Table(table) => {
                for cube in self.covers.of(table) {
                    let unless = |(index, value)| -signed(inputs[index], value);
                    add(solver, clause, signed(output, cube.output), cube.literals().map(unless))?;
                }
            }
        }
        Ok(())
    }
}

fn signed(literal: i32, value: bool) -> i32 {
    if value { literal } else { -literal }
}

/// Adds a clause without its constants.
fn add(
    solver: &mut dyn Backend,
    clause: &mut Vec<i32>,
    output: i32,
    inputs: impl Iterator<Item = i32>,
) -> Result<(), Error> {
    clause.clear();
    clause.push(output);
    clause.extend(inputs.filter(|&input| input != -TRUE));
    if !clause.contains(&TRUE) {
        solver.add_clause(clause)?;
    }
    Ok(())
}
