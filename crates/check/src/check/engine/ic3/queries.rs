//! The questions that IC3 asks. One solver answers them all: a frame is one of its layers, and the
//! initial state gives its rest values, which satisfy every lemma.

use std::sync::Arc;

use bisat_core::{Answer, ConeSolver};

use super::frames::Cube;
use crate::check::engine::Setting;
use crate::check::goal::Problem;

const DECAY: f32 = 0.99;
const LARGEST_ACTIVITY: f32 = 1e20;

/// Why a step of IC3 was broken off. It can be tried again after a limit.
pub(super) enum Break {
    Limit,
    Error(bisat_core::Error),
}

pub(super) struct Queries {
    pub solver: ConeSolver,
    problem: Arc<Problem>,
    /// Those of the last query.
    assumptions: Vec<i32>,
    clause: Vec<i32>,
    /// For each latch, how often it has lately been in a lemma.
    activities: Vec<f32>,
    increment: f32,
}

impl Queries {
    pub fn new(problem: &Arc<Problem>, setting: &Setting) -> Self {
        let cells = &problem.cells;
        let mut solver = ConeSolver::new(Arc::clone(&cells.definitions), &setting.config);
        solver.set_interrupter(setting.stop.interrupter.clone());
        for latch in cells.latches() {
            if let Some(value) = cells.reset(latch) {
                let initial = if value { latch } else { -latch };
                solver.set_rest(initial);
                solver.add_clause(&[initial], 0);
            }
        }
        let constraints = cells.constraints.iter().map(std::slice::from_ref);
        for clause in constraints.chain(problem.lemmas.iter().map(Vec::as_slice)) {
            solver.add_clause(clause, ConeSolver::TOP);
        }
        let activities = vec![0.0; cells.last_leaf() as usize + 1];
        let (problem, (assumptions, clause)) = (Arc::clone(problem), Default::default());
        Self { solver, problem, assumptions, clause, activities, increment: 1.0 }
    }

    pub fn meets_initial_states(&self, cube: &[i32]) -> bool {
        !cube.iter().any(|&latch| self.problem.cells.reset(latch) == Some(false))
    }

    /// Those of the literals that are about latches, and that not every initial state has.
    pub fn changes(&self, literals: impl Iterator<Item = i32>) -> Cube {
        let cells = &self.problem.cells;
        let is_change = |&it: &i32| cells.next(it).is_some() && cells.reset(it) != Some(true);
        Cube::new(literals.filter(is_change).collect())
    }

    pub fn hits_target(&mut self, frame: usize) -> Result<bool, Break> {
        self.assumptions.clear();
        self.assumptions.push(self.problem.target());
        self.solve(frame, false)
    }

    /// If no state of the frame before leads into the cube, the part of it for which that holds too.
    /// With `is_relative`, predecessors inside the cube do not count. The cube has no initial state,
    /// and neither has the result. It keeps the order of the literals.
    pub fn block(
        &mut self,
        cube: &[i32],
        frame: usize,
        is_relative: bool,
    ) -> Result<Option<Vec<i32>>, Break> {
        let cells = &self.problem.cells;
        self.assumptions.clear();
        self.assumptions.extend(cube.iter().filter_map(|&latch| cells.next(latch)));
        self.clause.clear();
        self.clause.extend(cube.iter().map(|latch| -latch));
        if self.solve(frame - 1, is_relative)? {
            return Ok(None);
        }
        let is_needed = |at: usize| self.solver.failed(self.assumptions[at]);
        let is_not_initial = |&at: &usize| self.problem.cells.reset(cube[at]) == Some(false);
        let not_initial = (0..cube.len()).filter(is_not_initial).min_by_key(|&at| !is_needed(at));
        let kept = (0..cube.len()).filter(|&at| is_needed(at) || Some(at) == not_initial);
        Ok(Some(kept.map(|at| cube[at]).collect()))
    }

    /// After a query that has found a state: a cube around it, and inputs with which all of its states
    /// keep the constraints and do what was asked.
    pub fn lift(&mut self) -> (Cube, Box<[i32]>) {
        let (cells, activities, increment) =
            (&self.problem.cells, &self.activities, self.increment);
        self.assumptions.extend(&cells.constraints);
        let cost = |leaf: i32| match cells.next(leaf) {
            Some(_) => 1.0 / (1.0 + activities[leaf as usize] / increment),
            None => 0.0,
        };
        let causes = self.solver.explain(&self.assumptions, cost).into_iter();
        let (latches, inputs): (Vec<_>, Vec<_>) = causes.partition(|&it| cells.next(it).is_some());
        (Cube::new(latches), inputs.into())
    }

    /// Cores tend to keep the first literals, and lemmas that share literals tend to be inductive.
    pub fn most_active_first(&self, cube: &[i32]) -> Vec<i32> {
        let mut cube = cube.to_vec();
        let activity = |latch: &i32| self.activities[latch.unsigned_abs() as usize].to_bits();
        cube.sort_by_key(|latch| std::cmp::Reverse(activity(latch)));
        cube
    }

    pub fn bump(&mut self, cube: &[i32]) {
        cube.iter().for_each(|it| self.activities[it.unsigned_abs() as usize] += self.increment);
        self.increment /= DECAY;
        if self.increment > LARGEST_ACTIVITY {
            self.activities.iter_mut().for_each(|activity| *activity /= LARGEST_ACTIVITY);
            self.increment /= LARGEST_ACTIVITY;
        }
    }

    fn solve(&mut self, frame: usize, has_clause: bool) -> Result<bool, Break> {
        let clause = has_clause.then_some(self.clause.as_slice());
        match self.solver.solve(frame as u32, &self.assumptions, clause).map_err(Break::Error)? {
            Answer::Unknown => Err(Break::Limit),
            answer => Ok(answer == Answer::Satisfiable),
        }
    }
}
