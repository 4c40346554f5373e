//! Decides which engine takes the next turn: the one that is furthest behind its share of the ticks.
//! The clock plays no part, so on one thread every run is the same. More threads take turns from the
//! same schedule, and hand in what they find after each.

mod board;
mod job;
mod lane;

use std::sync::Arc;

use bisat_core::Statistics;

use super::goal::Goal;
use super::options::Options;
use super::report::{Method, Verdict};
pub(super) use board::Board;
use job::Progress;
pub(super) use job::{Job, Task};
use lane::{Lane, State, is_current};

/// Turns are short at first, so that an easy model is done at once, and grow with the lane's work,
/// so that a long query is seldom broken off.
const SHORTEST_TURN: u64 = 100_000;
const LONGEST_TURN: u64 = 10_000_000;
const TURNS_TO_DOUBLE: u64 = 8;

pub(super) struct Schedule {
    pub board: Board,
    lanes: Vec<Lane>,
    joint: Option<Arc<Goal>>,
    conflict_limit: u64,
    /// How many ticks for each unit of weight the last lane to get a turn had had.
    pace: u64,
}

impl Schedule {
    pub fn new(board: Board, options: &Options) -> Self {
        let conflict_limit = options.conflict_limit.unwrap_or(u64::MAX);
        Self { board, lanes: Lane::all(options), joint: None, conflict_limit, pace: 0 }
    }

    /// The next turn, if a lane can take one now.
    pub fn next_job(&mut self) -> Option<Job> {
        let all = self.lanes.iter().flat_map(Lane::work).map(|(_, work)| work.conflicts);
        let conflicts = self.conflict_limit.saturating_sub(all.sum());
        if conflicts == 0 || self.board.is_complete() {
            return None;
        }
        self.update_joint_goal();
        let (board, joint) = (&self.board, self.joint.as_ref());
        let lanes = self.lanes.iter_mut().enumerate();
        let ready = lanes.filter_map(|(at, lane)| lane.prepare(board, joint).then_some((at, lane)));
        let (number, lane) = ready.min_by_key(|(_, lane)| lane.ticks / lane.weight)?;
        // A lane that has been idle may catch up, but not for so long that the others starve.
        lane.ticks = lane.ticks.max(self.pace / 2 * lane.weight);
        self.pace = lane.ticks / lane.weight;
        lane.state = State::Running;
        let goal = Arc::clone(lane.goal.as_ref()?);
        let ticks = (lane.ticks / TURNS_TO_DOUBLE).clamp(SHORTEST_TURN, LONGEST_TURN);
        Some(Job {
            lane: number,
            method: lane.method,
            variant: lane.variant,
            engine: lane.engine.take(),
            last_tick: lane.statistics.ticks + ticks,
            last_conflict: lane.statistics.conflicts.saturating_add(conflicts),
            safe_steps: goal.targets.iter().map(|&target| board.safe_steps(target)).collect(),
            known: Arc::clone(&board.invariant),
            goal,
        })
    }

    pub fn hand_in(&mut self, job: Job, progress: Progress) {
        let (lane, board) = (&mut self.lanes[job.lane], &mut self.board);
        if let Some(engine) = &job.engine {
            let statistics = engine.statistics();
            lane.ticks += statistics.ticks.saturating_sub(lane.statistics.ticks);
            lane.statistics = statistics;
        }
        (lane.engine, lane.state) = (job.engine, State::Ready);
        for (&target, steps) in job.goal.targets.iter().zip(job.safe_steps) {
            board.note_safe_steps(target, steps.unwrap_or(0), job.method);
        }
        match progress {
            Progress::Open => {}
            Progress::Waiting(steps) => lane.state = State::Waiting(steps),
            Progress::Exhausted => lane.state = State::Exhausted,
            Progress::Uncertifiable => lane.hand_over_to(Method::Ic3),
            Progress::Proved(proof, depth) => board.note_proof(proof, depth, job.method),
            Progress::Failed(witnesses) => {
                for (target, witness) in witnesses {
                    let depth = witness.depth();
                    board.decide(target, Verdict::Failed(witness), depth, job.method);
                }
            }
            Progress::Simplified { base, proof } => {
                if let Some(proof) = proof {
                    let depth = proof.merges.depth;
                    board.note_proof(proof, depth, job.method);
                }
                board.base = base.unwrap_or_else(|| Arc::clone(&board.base));
            }
        }
        board.announce_safe_steps();
    }

    pub fn is_running(&self) -> bool {
        self.lanes.iter().any(|lane| matches!(lane.state, State::Running))
    }

    /// How many turns can run at once, at most.
    pub fn lanes(&self) -> usize {
        self.lanes.len()
    }

    /// The work of the engines that `is_wanted` accepts.
    pub fn statistics(&self, is_wanted: impl Fn(Method) -> bool) -> Statistics {
        let mut sum = Statistics::default();
        let work = self.lanes.iter().flat_map(Lane::work);
        work.filter(|&(method, _)| is_wanted(method)).for_each(|(_, part)| sum.add(part));
        sum
    }

    /// A target that has been proved does no harm in it, and the work on the goal is kept.
    fn update_joint_goal(&mut self) {
        let board = &self.board;
        let is_useful = |goal: &Arc<Goal>| {
            is_current(goal, board)
                && goal.targets.iter().any(|&target| board.is_open(target))
                && !goal.targets.iter().any(|&target| board.has_failed(target))
        };
        if !self.joint.as_ref().is_some_and(is_useful) {
            let targets: Vec<_> =
                board.open_targets().filter(|&it| !board.is_justice(it)).collect();
            self.joint = (!targets.is_empty()).then(|| board.goal(targets));
        }
    }
}
