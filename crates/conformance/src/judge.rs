//! Plays a problem on a solver and checks all that the solver says: each model against the clauses
//! as they were given, each refutation, fixed literal and sampled learnt clause by the oracle, and
//! the counts of the input.

use std::collections::BTreeSet;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use bisat_core::{Answer, Config, Error, Interrupter, Limits, Solver, Statistics};

use super::input::Input;
use super::problem::{Step, Stop};
use super::{counting, panics};

/// Long enough for some clauses that carry the negations of long-lived assumptions.
const LONGEST_LEARNT: usize = 8;

/// What a run did. Two runs of one problem and configuration must leave equal transcripts.
#[derive(PartialEq)]
pub struct Transcript {
    /// For each query, the answer with its model or its failed assumptions.
    pub answers: Vec<(Answer, Vec<i32>)>,
    work: [u64; 3],
}

struct Judge<'a> {
    solver: Solver,
    input: Input<'a>,
    learnt: Receiver<Vec<i32>>,
    /// The fixed literals that have been checked.
    fixed: BTreeSet<i32>,
    interrupter: Interrupter,
    /// These two are for the next query.
    stop: Option<Stop>,
    constraint: Option<&'a [i32]>,
    reads_cores: bool,
    timeout: Duration,
}

/// Runs `steps`, and describes the first fault, be it a wrong answer, an error, a panic or a query
/// that outlasts `timeout`.
pub fn play(
    config: &Config,
    steps: &[Step],
    timeout: Duration,
) -> Result<(Transcript, Statistics), String> {
    panics::catch(|| {
        let mut judge = Judge::new(config, timeout);
        let mut answers = Vec::new();
        for step in steps {
            let query = answers.len() + 1;
            answers.extend(judge.step(step).map_err(|fault| format!("query {query}: {fault}"))?);
        }
        judge.check_fixed()?;
        let statistics = judge.solver.statistics();
        let work = [statistics.conflicts, statistics.decisions, statistics.ticks];
        Ok((Transcript { answers, work }, statistics))
    })?
}

impl<'a> Judge<'a> {
    fn new(config: &Config, timeout: Duration) -> Self {
        let mut solver = Solver::new(config);
        let (sender, learnt) = mpsc::channel();
        let send = move |clause: &[i32]| drop(sender.send(clause.to_vec()));
        solver.set_learn(LONGEST_LEARNT, Some(Box::new(send)));
        Self {
            interrupter: solver.interrupter(),
            solver,
            input: Input::default(),
            learnt,
            fixed: BTreeSet::new(),
            stop: None,
            constraint: None,
            reads_cores: true,
            timeout,
        }
    }

    fn step(&mut self, step: &'a Step) -> Result<Option<(Answer, Vec<i32>)>, String> {
        let describe = |error: Error| error.to_string();
        match step {
            Step::Add(clause) => self.solver.add_clause(clause).map_err(describe)?,
            Step::Solve(assumptions) => return self.query(assumptions).map(Some),
            Step::Count(shown) => {
                self.arm(None);
                counting::check(&mut self.solver, &mut self.input, shown)?;
            }
            Step::Push => self.solver.push().map_err(describe)?,
            // Shrinking may have taken its push away.
            Step::Pop if self.input.scopes() == 0 => return Ok(None),
            Step::Pop => self.solver.pop().map_err(describe)?,
            Step::Constrain(clause) => {
                self.solver.constrain(clause).map_err(describe)?;
                self.constraint = Some(clause);
            }
            Step::ReadCores(reads) => self.reads_cores = *reads,
            Step::Stop(stop) => self.stop = Some(*stop),
            Step::Freeze(lit) => self.solver.freeze(*lit),
            Step::Thaw(lit) => self.solver.thaw(*lit),
            Step::Phase(lit) => self.solver.set_phase(*lit),
        }
        self.input.note(step);
        Ok(None)
    }

    fn query(&mut self, assumptions: &[i32]) -> Result<(Answer, Vec<i32>), String> {
        let (stop, constraint) = (self.stop.take(), self.constraint.take());
        self.input.note_query(assumptions, constraint);
        self.arm(stop);
        let answer = self.solver.solve(assumptions).map_err(|error| error.to_string())?;
        let evidence = match answer {
            Answer::Satisfiable if stop == Some(Stop::Interrupt) => {
                return Err("the interrupt was ignored".into());
            }
            Answer::Satisfiable => self.check_model(assumptions, constraint)?,
            Answer::Unsatisfiable => self.check_refutation(assumptions, constraint)?,
            Answer::Unknown if stop.is_some() => Vec::new(),
            Answer::Unknown => return Err(format!("no answer in {:?}", self.timeout)),
        };
        self.check_learnt()?;
        self.check_fixed()?;
        self.input.check_counts(&self.solver)?;
        Ok((answer, evidence))
    }

    fn arm(&mut self, stop: Option<Stop>) {
        let deadline = Instant::now().checked_add(self.timeout);
        let limits = deadline.into_iter().fold(Limits::default(), Limits::deadline);
        self.solver.set_limits(match stop {
            Some(Stop::Conflicts(conflicts)) => limits.conflicts(conflicts),
            Some(Stop::Ticks(ticks)) => limits.ticks(ticks),
            _ => limits,
        });
        self.solver.set_terminate(match stop {
            Some(Stop::Polls(polls)) => {
                let mut left = 0..polls;
                Some(Box::new(move || left.next().is_none()))
            }
            _ => None,
        });
        match stop {
            Some(Stop::Interrupt) => self.interrupter.interrupt(),
            _ => self.interrupter.clear(),
        }
    }

    fn check_model(
        &self,
        assumptions: &[i32],
        constraint: Option<&'a [i32]>,
    ) -> Result<Vec<i32>, String> {
        let mut model = Vec::new();
        for &var in &self.input.variables {
            match (self.solver.value(var), self.solver.value(-var)) {
                (Some(true), Some(false)) => model.push(var),
                (Some(false), Some(true)) => model.push(-var),
                values => return Err(format!("{var} and -{var} have the values {values:?}")),
            }
        }
        let holds = |lit: &i32| self.solver.value(*lit) == Some(true);
        if let Some(lit) = assumptions.iter().find(|lit| !holds(lit)) {
            return Err(format!("the model falsifies the assumption {lit}"));
        }
        let mut clauses = self.input.clauses.iter().chain(&constraint);
        match clauses.find(|clause| !clause.iter().any(holds)) {
            Some(clause) => Err(format!("the model falsifies the clause {clause:?}")),
            None => Ok(model),
        }
    }

    fn check_refutation(
        &mut self,
        assumptions: &[i32],
        mut constraint: Option<&[i32]>,
    ) -> Result<Vec<i32>, String> {
        let mut failed = assumptions.to_vec();
        if self.reads_cores {
            failed = self.solver.failed_assumptions().to_vec();
            let agrees = |lit: &i32| self.solver.failed(*lit) == failed.contains(lit);
            if !failed.iter().all(|lit| assumptions.contains(lit))
                || !assumptions.iter().all(agrees)
            {
                return Err(format!("{failed:?} are not the failed ones among {assumptions:?}"));
            }
            if self.solver.constraint_failed() && constraint.is_none() {
                return Err("the constraint has failed, yet there is none".into());
            }
            constraint = constraint.filter(|_| self.solver.constraint_failed());
        }
        if self.input.is_satisfiable(&failed, constraint) {
            return Err(format!(
                "unsatisfiable, yet the failed assumptions {failed:?} have a model"
            ));
        }
        Ok(failed)
    }

    /// The oracle is slow, and gets only the last.
    fn check_learnt(&mut self) -> Result<(), String> {
        let learnt: Vec<_> = self.learnt.try_iter().collect();
        let is_known = |lit: &i32| self.input.variables.contains(&lit.abs());
        let is_sane =
            |clause: &[i32]| clause.len() <= LONGEST_LEARNT && clause.iter().all(is_known);
        if let Some(clause) = learnt.iter().find(|clause| !is_sane(clause)) {
            return Err(format!(
                "the learnt clause {clause:?} is too long or has a stray variable"
            ));
        }
        match learnt.last() {
            Some(clause) if !self.input.lasting.implies(clause) => {
                Err(format!("the learnt clause {clause:?} does not follow from the input"))
            }
            _ => Ok(()),
        }
    }

    fn check_fixed(&mut self) -> Result<(), String> {
        let fixed = |var| self.solver.fixed(var).map(|value| if value { var } else { -var });
        let lits = self.input.variables_to_probe().filter_map(fixed);
        for lit in lits.filter(|&lit| self.fixed.insert(lit)).collect::<Vec<_>>() {
            if self.solver.fixed(-lit) != Some(false) {
                return Err(format!("{lit} is fixed to true, but {} not to false", -lit));
            }
            if !self.input.variables.contains(&lit.abs()) || !self.input.lasting.implies(&[lit]) {
                return Err(format!("{lit} is fixed, yet does not follow from the input"));
            }
        }
        Ok(())
    }
}
