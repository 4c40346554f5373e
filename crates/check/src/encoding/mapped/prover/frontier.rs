//! Chooses the prover's decisions. A cell is *justified* if the values of its inputs force its own.
//! Only inputs of assigned cells that are not justified are decided, so a search stays near the
//! nodes it is about, and ends long before the whole network has values.

use std::collections::BinaryHeap;

use super::trail::Trail;
use crate::aiger::Literal;
use crate::encoding::mapped::network::{Function, Network};
use crate::encoding::mapped::truth::Truth;

/// How much more the next conflict counts than the last.
const GROWTH: f32 = 1.1;

#[derive(Default)]
pub(super) struct Frontier {
    /// How much each node took part in conflicts, the recent ones counting more.
    activities: Vec<f32>,
    /// The nodes with an activity.
    active: Vec<usize>,
    increment: f32,
    /// Cells that may need a decision, each with the activity that its best input had when the cell
    /// was queued.
    cells: BinaryHeap<(u32, u32)>,
    /// Cells that left the heap, each with the level that justified it.
    justified: Vec<(u32, u32)>,
    /// How much of the trail has been looked at.
    scanned: usize,
    pub ticks: u64,
}

impl Frontier {
    pub fn grow(&mut self, nodes: usize) {
        self.activities.resize(nodes, 0.0);
    }

    /// Starts a search afresh. What is assigned at level 0 needs no justification.
    pub fn reset(&mut self, trail: &Trail) {
        self.active.drain(..).for_each(|node| self.activities[node] = 0.0);
        self.increment = 1.0;
        self.restart(trail);
    }

    /// Like [`Self::reset`], but keeps the activities.
    pub fn restart(&mut self, trail: &Trail) {
        self.cells.clear();
        self.justified.clear();
        self.scanned = trail.literals().len();
    }

    pub fn bump(&mut self, node: usize) {
        if self.activities[node] == 0.0 {
            self.active.push(node);
        }
        self.activities[node] += self.increment;
    }

    /// Follows the trail back after a conflict.
    pub fn backtrack(&mut self, network: &Network, trail: &Trail) {
        self.increment *= GROWTH;
        if self.increment > 1e30 {
            self.active.iter().for_each(|&node| self.activities[node] *= 1e-30);
            self.active.retain(|&node| self.activities[node] > 0.0);
            self.increment *= 1e-30;
        }
        self.scanned = self.scanned.min(trail.literals().len());
        let kept = self.justified.partition_point(|&(_, level)| level <= trail.level());
        for (cell, _) in self.justified.split_off(kept) {
            self.enqueue(cell as usize, network, trail);
        }
    }

    /// The next decision, or `None` if every assigned cell is justified.
    pub fn decide(&mut self, network: &Network, trail: &Trail) -> Option<Literal> {
        for literal in &trail.literals()[self.scanned..] {
            self.enqueue(literal.node(), network, trail);
        }
        self.scanned = trail.literals().len();
        loop {
            let &(_, cell) = self.cells.peek()?;
            self.ticks += cost(cell as usize, network);
            if let Some(decision) = self.best_decision(cell as usize, network, trail) {
                return Some(decision);
            }
            self.cells.pop();
            self.justified.push((cell, trail.level()));
        }
    }

    /// Queues a cell if it needs a decision. If it is justified only by a higher level than its own,
    /// it is noted, since backtracking may undo that.
    fn enqueue(&mut self, cell: usize, network: &Network, trail: &Trail) {
        self.ticks += cost(cell, network);
        let literal = Literal::positive(cell);
        match self.best_decision(cell, network, trail) {
            Some(best) => self.cells.push((self.activities[best.node()].to_bits(), cell as u32)),
            None if trail.value(literal).is_some()
                && trail.cause(literal).level < trail.level() =>
            {
                self.justified.push((cell as u32, trail.level()));
            }
            None => {}
        }
    }

    /// The decision for a cell that is assigned but not justified: its most active unassigned input
    /// gets the value that it had last. Among equally active inputs, it is the one whose last value
    /// does most to justify the cell.
    fn best_decision(&self, cell: usize, network: &Network, trail: &Trail) -> Option<Literal> {
        let output = trail.value(Literal::positive(cell))?;
        let inputs = network.inputs(cell);
        let activity = |input: Literal| self.activities[input.node()].to_bits();
        let best = match network.function(cell) {
            Function::Leaf => None,
            Function::And if output => None,
            Function::And if inputs.iter().any(|&one| trail.value(one) == Some(false)) => None,
            Function::And => (inputs.iter().filter(|&&input| trail.value(input).is_none()))
                .map(|&input| !input)
                .max_by_key(|&input| (activity(input), trail.phase(input))),
            Function::Table(table) => {
                let mut wanted = table ^ !output;
                for (index, &input) in inputs.iter().enumerate() {
                    if let Some(value) = trail.value(input) {
                        wanted = wanted.cofactor(index, value);
                    }
                }
                // If the inputs already contradict the cell, propagation has not noticed. Deciding
                // any other input leads on to the conflict.
                let is_open = |&(index, &input): &(usize, &Literal)| match wanted {
                    Truth::FALSE => trail.value(input).is_none(),
                    _ => wanted.depends_on(index),
                };
                let open = inputs.iter().enumerate().filter(is_open);
                let chance =
                    |index, input| wanted.cofactor(index, trail.phase(input)).0.count_ones();
                let best =
                    open.max_by_key(|&(index, &input)| (activity(input), chance(index, input)));
                best.map(|(_, &input)| input)
            }
        }?;
        Some(best ^ !trail.phase(best))
    }
}

/// The ticks for a look at a cell.
fn cost(cell: usize, network: &Network) -> u64 {
    1 + network.inputs(cell).len() as u64 / 8
}
