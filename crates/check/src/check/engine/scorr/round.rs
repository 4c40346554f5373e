//! One attempt to prove all classes, on a *speculatively reduced* circuit: every gate reads the first
//! node of a class in place of the others (Mony, Baumgartner, Mishchenko and Brayton, DATE 2009). Most
//! equal nodes then are one node, and the queries for the rest are local.

use bisat_core::{Answer, ConeSolver, Definitions, Limits, Statistics};
use hashbrown::HashMap;

use super::classes::Classes;
use crate::aiger::Literal;
use crate::check::engine::Setting;
use crate::error::Error;
use crate::transition::{Node, TransitionSystem};

const FALSE: i32 = 1;
const TICKS_PER_NODE: u64 = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    /// The classes hold this many steps after the start. They are known to hold before.
    Base(usize),
    /// If they hold in this many steps, they do in the next.
    Step(usize),
}

/// A node whose own logic is not obviously that of its class.
struct Candidate {
    node: usize,
    leader: Literal,
    /// The solver's literals for the two.
    pair: [i32; 2],
}

pub(super) struct Round {
    solver: ConeSolver,
    /// For each step, the solver's literal for each node.
    steps: Vec<Vec<i32>>,
    /// Those of the last step that are left, the latest node first.
    candidates: Vec<Candidate>,
    asked: [i32; 2],
    ticks: u64,
}

impl Round {
    pub fn new(
        system: &TransitionSystem,
        classes: &Classes,
        case: Case,
        setting: &Setting,
    ) -> Self {
        let (mut circuit, mut assumed) = (Circuit::new(), Vec::new());
        let (first, mut candidates) =
            circuit.add_step(system, classes, |node| match (node, case) {
                (Node::Latch { reset, .. }, Case::Base(_)) => {
                    reset.constant().map(|it| signed(FALSE, it))
                }
                _ => None,
            });
        let (Case::Base(last) | Case::Step(last)) = case;
        let mut steps = vec![first];
        for step in 0..last {
            // A latch of the first step has no logic of its own.
            candidates.retain(|it| step > 0 || matches!(system.nodes()[it.node], Node::And(_)));
            assumed.extend(candidates.iter().map(|candidate| candidate.pair));
            let next;
            (next, candidates) = circuit.add_step(system, classes, |node| match node {
                Node::Latch { next, .. } => Some(copy(&steps[step], next)),
                _ => None,
            });
            steps.push(next);
        }
        let mut solver = ConeSolver::new(circuit.definitions.into(), &setting.config);
        solver.set_interrupter(setting.stop.interrupter.clone());
        for [own, equal] in assumed.into_iter().filter(|_| matches!(case, Case::Step(_))) {
            solver.add_clause(&[own, -equal], ConeSolver::TOP);
            solver.add_clause(&[-own, equal], ConeSolver::TOP);
        }
        candidates.reverse();
        let ticks = TICKS_PER_NODE * (steps.len() * system.nodes().len()) as u64;
        Self { solver, steps, candidates, asked: [FALSE; 2], ticks }
    }

    /// Moves on to the next node that is still in the class that it had at the start of the round.
    pub fn next_candidate(&mut self, classes: &Classes) -> Option<usize> {
        let mut left = std::iter::from_fn(|| self.candidates.pop());
        let candidate = left.find(|it| classes.leader(it.node) == it.leader)?;
        self.asked = candidate.pair;
        Some(candidate.node)
    }

    pub fn can_differ(&mut self, limits: Limits) -> Result<Answer, Error> {
        let [own, equal] = self.asked;
        self.solver.set_limits(limits);
        match self.solver.solve(0, &[own, -equal], None)? {
            Answer::Unsatisfiable => Ok(self.solver.solve(0, &[-own, equal], None)?),
            answer => Ok(answer),
        }
    }

    /// Simulates the counterexample, and tells whether that splits a class.
    pub fn replay(&self, system: &TransitionSystem, classes: &mut Classes) -> bool {
        let value = |step: usize, node: usize| match self.steps[step][node] {
            constant if constant.abs() == FALSE => Some(constant != FALSE),
            literal => self.solver.value(literal),
        };
        classes.restart(system, &self.steps[0], |node| value(0, node));
        (1..self.steps.len()).for_each(|step| classes.advance(system, |node| value(step, node)));
        classes.split()
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.solver.statistics();
        statistics.ticks += self.ticks;
        statistics
    }
}

/// Hashed AND gates, as definitions.
struct Circuit {
    definitions: Definitions,
    gates: HashMap<[i32; 2], i32>,
}

impl Circuit {
    fn new() -> Self {
        let mut definitions = Definitions::default();
        definitions.add_variable();
        definitions.add_clause(&[-FALSE]);
        Self { definitions, gates: HashMap::new() }
    }

    /// An input or a latch is free unless `leaf` has a literal for it.
    fn add_step(
        &mut self,
        system: &TransitionSystem,
        classes: &Classes,
        leaf: impl Fn(Node) -> Option<i32>,
    ) -> (Vec<i32>, Vec<Candidate>) {
        let (mut copies, mut candidates) = (Vec::with_capacity(system.nodes().len()), Vec::new());
        self.gates.reserve(system.nodes().len());
        for (id, &node) in system.nodes().iter().enumerate() {
            let own = match node {
                Node::False => FALSE,
                Node::And([left, right]) => self.and(copy(&copies, left), copy(&copies, right)),
                _ => leaf(node).unwrap_or_else(|| self.definitions.add_variable()),
            };
            let leader = classes.leader(id);
            copies.push(if leader.node() == id { own } else { copy(&copies, leader) });
            if copies[id] != own {
                candidates.push(Candidate { node: id, leader, pair: [own, copies[id]] });
            }
        }
        (copies, candidates)
    }

    fn and(&mut self, left: i32, right: i32) -> i32 {
        if left == FALSE || right == FALSE || left == -right {
            return FALSE;
        } else if left == -FALSE || left == right {
            return right;
        } else if right == -FALSE {
            return left;
        }
        *self.gates.entry([left.min(right), left.max(right)]).or_insert_with(|| {
            let gate = self.definitions.add_variable();
            self.definitions.add_clause(&[-gate, left]);
            self.definitions.add_clause(&[-gate, right]);
            self.definitions.add_clause(&[gate, -left, -right]);
            gate
        })
    }
}

fn copy(copies: &[i32], literal: Literal) -> i32 {
    signed(copies[literal.node()], literal.is_negated())
}

fn signed(literal: i32, is_negated: bool) -> i32 {
    if is_negated { -literal } else { literal }
}
