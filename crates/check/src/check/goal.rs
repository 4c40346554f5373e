//! What an engine works on: some targets of the simplified system, which it proves together.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::proof::{Invariant, Proof};
use crate::aiger::Literal;
use crate::encoding::Cells;
use crate::transition::TransitionSystem;

pub(super) struct Goal {
    /// The simplified system, with a target for every property.
    pub base: Arc<TransitionSystem>,
    /// The positions of the targets that are meant.
    pub targets: Vec<usize>,
    /// What was proved before this goal was set.
    known: Arc<Invariant>,
    /// Made by the first engine that needs it.
    problem: OnceLock<Arc<Problem>>,
}

/// A goal as clauses. The first target joins those of the goal, and the others are never hit.
pub(super) struct Problem {
    pub system: TransitionSystem,
    pub cells: Cells,
    /// Clauses over latches that hold in all reachable states.
    pub lemmas: Vec<Vec<i32>>,
}

impl Goal {
    pub fn new(base: Arc<TransitionSystem>, targets: Vec<usize>, known: Arc<Invariant>) -> Self {
        Self { base, targets, known, problem: OnceLock::new() }
    }

    pub fn problem(&self) -> Arc<Problem> {
        Arc::clone(self.problem.get_or_init(|| {
            let system = self.base.focus(&self.targets, &self.known.targets);
            let cells = Cells::new(&system);
            let mut problem = Problem { system, cells, lemmas: Vec::new() };
            problem.import(&self.known);
            Arc::new(problem)
        }))
    }

    /// A proof that rests on the simplification alone, for an engine to add to.
    pub fn proof(&self) -> Proof {
        let merges = self.base.lifting().into();
        Proof { merges, targets: self.targets.clone(), ..Proof::default() }
    }
}

impl Problem {
    pub fn target(&self) -> i32 {
        self.cells.targets[0]
    }

    /// The literal of the original system for one of a latch.
    pub fn origin(&self, latch: i32) -> Literal {
        let origin = self.system.lifting().origin(self.cells.literal(latch));
        origin.expect("every latch is one of the original")
    }

    /// Takes the lemmas that are about its own latches.
    fn import(&mut self, known: &Invariant) {
        if known.lemmas.is_empty() {
            return;
        }
        let literals = self.cells.latches().flat_map(|latch| [latch, -latch]);
        let own: HashMap<Literal, i32> = literals.map(|one| (self.origin(one), one)).collect();
        let import =
            |clause: &Vec<Literal>| clause.iter().map(|one| own.get(one).copied()).collect();
        self.lemmas = known.clauses().filter_map(import).collect();
    }
}
