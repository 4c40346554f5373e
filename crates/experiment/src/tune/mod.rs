//! Looks for the best configuration within a budget of runs.
//!
//! A few races follow each other. The first draws its candidates around the start, and each later
//! one closer around the best so far, as irace does (López-Ibáñez and others, 2016). The winner of a
//! race is flattered by the luck that made it win, so its gain is measured on other benchmarks.
//!
//! Each round is an ordinary [`Plan`] in the same folder. Every choice follows from the seed and the
//! records, so to resume is to start again and find the runs made.

mod schedule;
mod space;

use std::collections::HashSet;
use std::fs;

use fastrand::Rng;

use crate::error::Error;
use crate::plan::bisat_solver;
use crate::report::{printable, speeds_against_first};
use crate::store::{Benchmark, Folder, Limits, Plan, Round, Tuning, write_atomically};
use schedule::Size;
use space::{Candidate, Point};
pub use space::{Dimension, Range, Space};

const RACES: usize = 3;
/// A race with fewer candidates than this gets the runs of the later ones too.
const FEWEST_CANDIDATES: usize = 6;
/// How many draws in a row may repeat a candidate before none is taken to be left.
const PATIENCE: usize = 200;
pub const WINNER: &str = "winner.toml";

/// Makes the runs that a plan lacks in the folder, and leaves it the folder's plan. The text says
/// what the plan is for.
pub type Executor<'a> = dyn FnMut(&Plan, &str) -> Result<(), Error> + 'a;

pub struct Tuner {
    /// Without solvers and benchmarks.
    plan: Plan,
    space: Space,
    start: Candidate,
    training: Vec<Benchmark>,
    held_out: Vec<Benchmark>,
    budget: usize,
    random: Rng,
    /// The configurations that have been drawn.
    drawn: HashSet<String>,
    /// The runs so far, by the names of their solver and benchmark.
    runs: HashSet<(String, String)>,
    rounds: Vec<Round>,
}

impl Tuner {
    /// Holds `held_out` benchmarks of the plan out of the race.
    pub fn new(
        mut plan: Plan,
        space: Space,
        held_out: usize,
        budget: usize,
        seed: u64,
    ) -> Result<Self, String> {
        let least = 2 * plan.benchmarks.len();
        if budget < least {
            return Err(format!(
                "the start and one candidate need {least} runs on these benchmarks"
            ));
        }
        let (mut random, mut training) =
            (Rng::with_seed(seed), std::mem::take(&mut plan.benchmarks));
        random.shuffle(&mut training);
        let mut held_out: Vec<_> = training.drain(..held_out).collect();
        held_out.sort_by(|a, b| a.name.cmp(&b.name));
        let start = space.candidate(Point::new());
        let (drawn, runs, rounds) = ([start.config.to_toml()].into(), HashSet::new(), Vec::new());
        Ok(Self { plan, space, start, training, held_out, budget, random, drawn, runs, rounds })
    }

    /// The limits of each run.
    pub fn limits(&self) -> Limits {
        self.plan.limits
    }

    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn describe(&self) -> String {
        format!(
            "at most {} runs to tune {} things about {}, on {} benchmarks with {} more held out",
            self.budget,
            self.space.dimensions.len(),
            printable(&self.start.name),
            self.training.len(),
            self.held_out.len()
        )
    }

    /// Leaves the folder ready for its report. After a wrong answer that is the report of the round
    /// which has it, and there is no winner.
    pub fn run(mut self, folder: &Folder, execute: &mut Executor) -> Result<(), Error> {
        let path = folder.root().join(WINNER);
        let (mut best, mut best_speed) = (self.start.clone(), 1.0);
        for race in 1..=RACES {
            let field = self.draw(&best.point, race);
            if field.is_empty() {
                continue;
            }
            match self.race(race, field, folder, execute)? {
                Some((winner, speed)) if speed > best_speed => (best, best_speed) = (winner, speed),
                Some(_) => {}
                None => {
                    // An earlier run may have left a winner.
                    let _ = fs::remove_file(&path);
                    return Ok(());
                }
            }
        }

        let mut plan = match best.point.is_empty() {
            true => self.plan_of(&[], &self.training),
            false => self.plan_of(std::slice::from_ref(&best), &self.held_out),
        };
        self.count_runs(&plan);
        plan.tuning = Some(Tuning {
            budget: self.budget,
            runs: self.runs.len(),
            candidates: self.drawn.len() - 1,
            benchmarks: self.training.len(),
            rounds: self.rounds,
        });
        execute(&plan, "the winner and the start on the benchmarks that were held out")?;
        let origin = match best.point.is_empty() {
            true => "Nothing beat the start, so this is the start",
            false => "report.html says whether this also wins outside the race",
        };
        let text = format!("# {origin}: {}\n{}", printable(&best.name), best.config.to_toml());
        write_atomically(&path, text.as_bytes())
    }

    /// As many new candidates as this race can afford.
    fn draw(&mut self, parent: &Point, race: usize) -> Vec<Candidate> {
        let reserved = 2 * self.held_out.len() + self.training.len();
        let by_candidates = self.runs.iter().filter(|(solver, _)| *solver != self.start.name);
        let left = self.budget.saturating_sub(reserved + by_candidates.count());
        let affordable = |runs| schedule::affordable(runs, self.training.len());
        let count = match affordable(left / (RACES + 1 - race)) {
            ..FEWEST_CANDIDATES => affordable(left),
            count => count,
        };
        let changes = 1.0 + self.space.dimensions.len() as f64 / (4 * race) as f64;
        let (mut field, mut repeats) = (Vec::new(), 0);
        while field.len() < count && repeats < PATIENCE {
            // Once the near ones are taken, the draws reach further.
            let point = self.space.near(parent, changes + repeats as f64 / 50.0, &mut self.random);
            let candidate = self.space.candidate(point);
            repeats += 1;
            if self.drawn.insert(candidate.config.to_toml()) {
                field.push(candidate);
                repeats = 0;
            }
        }
        field
    }

    /// The winner and its speed on all benchmarks of the race, unless an answer is wrong.
    fn race(
        &mut self,
        race: usize,
        mut field: Vec<Candidate>,
        folder: &Folder,
        execute: &mut Executor,
    ) -> Result<Option<(Candidate, f64)>, Error> {
        self.random.shuffle(&mut self.training);
        let mut speed = 0.0;
        for size in schedule::rounds(field.len(), self.training.len()) {
            field.truncate(size.candidates);
            let plan = self.plan_of(&field, &self.training[..size.benchmarks]);
            self.count_runs(&plan);
            let Size { candidates, benchmarks } = size;
            execute(
                &plan,
                &format!("race {race}: {candidates} candidates on {benchmarks} benchmarks"),
            )?;
            let Some(speeds) = speeds_against_first(folder)? else { return Ok(None) };
            let mut ranked: Vec<_> = speeds.into_iter().zip(field).collect();
            // Of two that are as fast, the one with fewer changes is better.
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.point.len().cmp(&b.1.point.len())));
            speed = ranked[0].0;
            field = ranked.into_iter().map(|(_, candidate)| candidate).collect();
            self.rounds.push(Round {
                race,
                candidates,
                benchmarks,
                leader: field[0].name.clone(),
                speed,
            });
        }
        Ok(Some((field.swap_remove(0), speed)))
    }

    /// The start is the baseline of every plan.
    fn plan_of(&self, field: &[Candidate], benchmarks: &[Benchmark]) -> Plan {
        let candidates = std::iter::once(&self.start).chain(field);
        let solvers = candidates.map(|it| bisat_solver(&it.name, None, &it.config)).collect();
        Plan { solvers, benchmarks: benchmarks.to_vec(), ..self.plan.clone() }
    }

    fn count_runs(&mut self, plan: &Plan) {
        self.runs.extend(plan.jobs().map(|job| (job.solver.name, job.benchmark.name)));
    }
}
