//! The nodes that may be equal, and the simulation of 64 traces at once that tells them apart.

use hashbrown::HashMap;

use crate::aiger::Literal;
use crate::transition::{Node, TransitionSystem};

pub(super) struct Classes {
    /// For each node, the literal of the first node of its class that it seems to equal.
    leaders: Vec<Literal>,
    /// The nodes that are not the first of their class, in ascending order.
    followers: Vec<u32>,
    /// The value of each node in the last step, one bit for each trace.
    values: Vec<u64>,
    earlier: Vec<u64>,
    random: fastrand::Rng,
    quiet_steps: usize,
    is_from_counterexample: bool,
    pub ticks: u64,
}

impl Classes {
    /// The classes of one random step from the initial states.
    pub fn new(system: &TransitionSystem, seed: u64) -> Self {
        let nodes = system.nodes();
        let mut classes = Self {
            leaders: (0..nodes.len()).map(Literal::positive).collect(),
            followers: Vec::new(),
            values: vec![0; nodes.len()],
            earlier: vec![0; nodes.len()],
            random: fastrand::Rng::with_seed(seed),
            quiet_steps: 0,
            is_from_counterexample: false,
            ticks: 4 * nodes.len() as u64,
        };
        classes.evaluate(system, |node| match nodes[node] {
            Node::Latch { reset, .. } => reset.constant().map(spread),
            _ => None,
        });
        for id in (1..nodes.len()).filter(|&id| nodes[id] != Node::Input) {
            classes.leaders[id] = Literal::from(classes.values[id] & 1 == 1);
            classes.followers.push(id as u32);
        }
        classes.split();
        classes
    }

    pub fn leader(&self, node: usize) -> Literal {
        self.leaders[node]
    }

    /// For each node that is not the first of its class, what it equals.
    pub fn equals(&self) -> Vec<Option<Literal>> {
        let equal = |(id, &leader): (usize, &Literal)| (leader.node() != id).then_some(leader);
        self.leaders.iter().enumerate().map(equal).collect()
    }

    pub fn isolate(&mut self, node: usize) {
        self.leaders[node] = Literal::positive(node);
    }

    /// How many steps have been simulated since the last that split a class.
    pub fn quiet_steps(&self) -> usize {
        self.quiet_steps
    }

    pub fn is_from_counterexample(&self) -> bool {
        self.is_from_counterexample
    }

    /// Starts new traces, with these values for inputs and latches, and random ones for the rest.
    /// Those that have the same one of the `variables` get the same random values.
    pub fn restart(
        &mut self,
        system: &TransitionSystem,
        variables: &[i32],
        value: impl Fn(usize) -> Option<bool>,
    ) {
        let seed = self.random.u64(..);
        self.evaluate(system, |node| {
            let mut random =
                fastrand::Rng::with_seed(seed ^ u64::from(variables[node].unsigned_abs()));
            Some(value(node).map_or_else(|| random.u64(..) ^ spread(variables[node] < 0), spread))
        });
        (self.quiet_steps, self.is_from_counterexample) = (0, true);
    }

    /// Takes a step with these inputs, or random ones.
    pub fn advance(&mut self, system: &TransitionSystem, input: impl Fn(usize) -> Option<bool>) {
        let earlier = std::mem::replace(&mut self.values, std::mem::take(&mut self.earlier));
        self.evaluate(system, |node| match system.nodes()[node] {
            Node::Latch { next, .. } => Some(value(&earlier, next)),
            _ => input(node).map(spread),
        });
        self.earlier = earlier;
    }

    pub fn simulate_step(&mut self, system: &TransitionSystem) {
        self.advance(system, |_| None);
        self.split();
    }

    /// Splits the classes by the values of the last step. Tells whether any was.
    pub fn split(&mut self) -> bool {
        let mut new_leaders: HashMap<(usize, u64), Literal> = HashMap::new();
        self.ticks += self.followers.len() as u64 / 4;
        self.followers.retain(|&id| {
            let (id, leader) = (id as usize, &mut self.leaders[id as usize]);
            let difference = self.values[id] ^ value(&self.values, *leader);
            if difference != 0 {
                let own = Literal::positive(id) ^ leader.is_negated();
                let first = new_leaders.entry((leader.node(), difference)).or_insert(own);
                *leader = *first ^ leader.is_negated();
                self.ticks += 4;
            }
            leader.node() != id
        });
        self.quiet_steps = if new_leaders.is_empty() { self.quiet_steps + 1 } else { 0 };
        !new_leaders.is_empty()
    }

    fn evaluate(&mut self, system: &TransitionSystem, leaf: impl Fn(usize) -> Option<u64>) {
        self.ticks += 1 + self.values.len() as u64 / 4;
        for (id, node) in system.nodes().iter().enumerate().skip(1) {
            self.values[id] = match *node {
                Node::And([left, right]) => value(&self.values, left) & value(&self.values, right),
                _ => leaf(id).unwrap_or_else(|| self.random.u64(..)),
            };
        }
    }
}

fn spread(bit: bool) -> u64 {
    0u64.wrapping_sub(bit.into())
}

fn value(values: &[u64], literal: Literal) -> u64 {
    values[literal.node()] ^ spread(literal.is_negated())
}
