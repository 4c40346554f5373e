//! Looks for a trace that meets the constraints by simulation, which is far cheaper than unrolling
//! them. 64 traces run at once, one in each bit of a word. A trace that breaks a constraint is
//! replaced by a copy of one that does not.

use fastrand::Rng;

use crate::aiger::{Literal, Model, Simulator, Trace};
use crate::transition::{Node, Reset, TransitionSystem};

/// How often a step is tried with other inputs before the walk gives up.
const MAX_TRIES: usize = 32;

pub(super) struct Walk {
    system: TransitionSystem,
    /// The value of each node in the last step. There is none before the first.
    last: Option<Vec<u64>>,
    rng: Rng,
}

impl Walk {
    pub fn new(system: TransitionSystem) -> Self {
        Self { system, last: None, rng: Rng::with_seed(0) }
    }

    /// Replaces all traces by one of the system's `model` that meets the constraints.
    pub fn follow(&mut self, model: &Model, trace: &Trace) {
        let mut simulator = Simulator::new(model, &trace.state);
        trace.inputs.iter().for_each(|inputs| simulator.step(inputs));
        let mut values = Vec::with_capacity(self.system.nodes().len());
        for (id, &node) in self.system.nodes().iter().enumerate() {
            let source = self.system.lifting().source(Literal::positive(id));
            values.push(match node {
                Node::And([left, right]) => word(&values, left) & word(&values, right),
                _ => everywhere(simulator.value(source.expect("the system has no added latch"))),
            });
        }
        self.last = Some(values);
    }

    /// Makes the traces one step longer, and says whether any still meets the constraints.
    pub fn extend(&mut self) -> bool {
        for _ in 0..MAX_TRIES {
            let mut values = self.simulate();
            let alive = self.alive(&values);
            if alive != 0 {
                let survivor = alive.trailing_zeros();
                for word in &mut values {
                    *word = *word & alive | everywhere(*word >> survivor & 1 == 1) & !alive;
                }
                self.last = Some(values);
                return true;
            }
        }
        false
    }

    fn simulate(&mut self) -> Vec<u64> {
        // In the first step, every other trace starts from all ones in place of all zeros.
        const START: u64 = 0xaaaa_aaaa_aaaa_aaaa;
        let mut values = Vec::with_capacity(self.system.nodes().len());
        for (id, &node) in self.system.nodes().iter().enumerate() {
            values.push(match (node, &self.last) {
                (Node::False, _) => 0,
                (Node::And([left, right]), _) => word(&values, left) & word(&values, right),
                (Node::Latch { next, .. }, Some(last)) => word(last, next),
                (Node::Latch { reset: Reset::Constant(value), .. }, None) => everywhere(value),
                (Node::Input, Some(last)) => last[id] ^ flips(&mut self.rng),
                (Node::Input | Node::Latch { .. }, None) => START ^ flips(&mut self.rng),
            });
        }
        values
    }

    /// The traces that meet the constraints, and in the first step the reset functions too.
    fn alive(&self, values: &[u64]) -> u64 {
        let constraints = self.system.constraints().iter();
        let mut alive = constraints.fold(!0, |alive, &one| alive & word(values, one));
        if self.last.is_none() {
            for (node, own) in self.system.nodes().iter().zip(values) {
                if let &Node::Latch { reset: Reset::Function(function), .. } = node {
                    alive &= !(own ^ word(values, function));
                }
            }
        }
        alive
    }
}

/// The traces in which an input changes. Constraints often want inputs to hold still, so the chance
/// goes down from one byte of traces to the next: 1/2, 1/4, and so on, and 0 in the last.
fn flips(rng: &mut Rng) -> u64 {
    (0..7).fold(!0 >> 8, |flips, byte| flips & (rng.u64(..) | !(!0 << (8 * byte))))
}

fn word(values: &[u64], literal: Literal) -> u64 {
    values[literal.node()] ^ everywhere(literal.is_negated())
}

fn everywhere(value: bool) -> u64 {
    if value { !0 } else { 0 }
}
