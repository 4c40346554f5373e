//! Gives a solver the clauses of the settled nodes that a literal depends on, each node once.
//! Variables are numbered depth first, so a cell is near its inputs and the newest logic is last.

use super::cover::Covers;
use super::freeze::Freezer;
use super::network::Network;
use crate::aiger::Literal;
use crate::backend::Backend;
use crate::encoding::Variables;
use crate::error::Error;

#[derive(Default)]
pub(super) struct Loader {
    /// The variable of each node, or 0.
    variables: Vec<i32>,
    supply: Variables,
    covers: Covers,
    pub freezer: Freezer,
    /// Nodes to load, each with the number of its inputs that are loaded.
    path: Vec<(usize, usize)>,
    inputs: Vec<Literal>,
    clause: Vec<Literal>,
    numbers: Vec<i32>,
}

impl Loader {
    /// `cells` is the size of the netlist.
    pub fn new(cells: usize) -> Self {
        Self { freezer: Freezer::new(cells), ..Self::default() }
    }

    /// The solver's literal for one of the network, if it is loaded.
    pub fn get(&self, literal: Literal) -> Option<i32> {
        number(&self.variables, literal)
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
            let inputs = network.inputs(node)[done..].iter().map(|&input| network.resolve(input));
            let is_missing =
                |input: Literal| input.constant().is_none() && self.get(input).is_none();
            match (done..).zip(inputs).find(|&(_, input)| is_missing(input)) {
                Some((index, input)) => self.path.extend([(node, index + 1), (input.node(), 0)]),
                None => self.add_node(node, network, solver)?,
            }
        }
    }

    fn add_node(
        &mut self,
        node: usize,
        network: &Network,
        solver: &mut dyn Backend,
    ) -> Result<(), Error> {
        self.variables[node] = self.supply.fresh()?;
        let Self { variables, covers, inputs, clause, numbers, freezer, .. } = self;
        inputs.clear();
        inputs.extend(network.inputs(node).iter().map(|&input| network.resolve(input)));
        freezer.loaded(network.origin(node), variables[node], solver);
        for input in inputs.iter().filter(|input| input.constant().is_none()) {
            freezer.used(network.origin(input.node()), variables[input.node()]);
        }
        let mut outcome = Ok(());
        covers.clauses(network.function(node), Literal::positive(node), inputs, clause, |clause| {
            if outcome.is_ok() && !clause.contains(&Literal::TRUE) {
                numbers.clear();
                numbers.extend(clause.iter().filter_map(|&literal| number(variables, literal)));
                outcome = solver.add_clause(numbers);
            }
        });
        Ok(outcome?)
    }
}

fn number(variables: &[i32], literal: Literal) -> Option<i32> {
    let variable = *variables.get(literal.node()).filter(|&&variable| variable != 0)?;
    Some(if literal.is_negated() { -variable } else { variable })
}
