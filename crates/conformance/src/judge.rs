//! Plays a problem on a solver and checks all that the solver says: each model against the clauses
//! as they were given, and each refutation, fixed literal and sampled learnt clause by the oracle.

use std::collections::BTreeSet;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use bisat_core::{Answer, Config, Limits, Solver, Statistics};

use super::oracle::Oracle;
use super::panics;
use super::problem::{Step, Stop};

/// What a run did. Two runs of one problem and configuration must leave equal transcripts.
#[derive(PartialEq)]
pub struct Transcript {
    /// For each query, the answer with its model or its failed assumptions.
    pub answers: Vec<(Answer, Vec<i32>)>,
    work: [u64; 3],
}

struct Judge<'a> {
    solver: Solver,
    oracle: Oracle,
    clauses: Vec<&'a [i32]>,
    variables: BTreeSet<i32>,
    learnt: Receiver<Vec<i32>>,
    stop: Option<Stop>,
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
        solver.set_learn(3, Some(Box::new(move |clause| drop(sender.send(clause.to_vec())))));
        let (oracle, clauses, variables) = Default::default();
        Self { solver, oracle, clauses, variables, learnt, stop: None, timeout }
    }

    fn step(&mut self, step: &'a Step) -> Result<Option<(Answer, Vec<i32>)>, String> {
        match step {
            Step::Add(clause) => {
                self.solver.add_clause(clause).map_err(|error| error.to_string())?;
                self.oracle.add(clause);
                self.clauses.push(clause);
                self.variables.extend(clause.iter().map(|lit| lit.abs()));
            }
            Step::Solve(assumptions) => return self.query(assumptions).map(Some),
            Step::Stop(stop) => self.stop = Some(*stop),
            Step::Freeze(lit) => self.solver.freeze(*lit),
            Step::Thaw(lit) => self.solver.thaw(*lit),
            Step::Phase(lit) => self.solver.set_phase(*lit),
        }
        Ok(None)
    }

    fn query(&mut self, assumptions: &[i32]) -> Result<(Answer, Vec<i32>), String> {
        self.variables.extend(assumptions.iter().map(|lit| lit.abs()));
        let stop = self.stop.take();
        self.arm(stop);
        let answer = self.solver.solve(assumptions).map_err(|error| error.to_string())?;
        let evidence = match answer {
            Answer::Satisfiable => self.check_model(assumptions)?,
            Answer::Unsatisfiable => self.check_refutation(assumptions)?,
            Answer::Unknown if stop.is_some() => Vec::new(),
            Answer::Unknown => return Err(format!("no answer in {:?}", self.timeout)),
        };
        match self.learnt.try_iter().last() {
            Some(clause) if !self.oracle.implies(&clause) => {
                Err(format!("the learnt clause {clause:?} does not follow from the input"))
            }
            _ => Ok((answer, evidence)),
        }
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
    }

    fn check_model(&self, assumptions: &[i32]) -> Result<Vec<i32>, String> {
        let mut model = Vec::new();
        for &var in &self.variables {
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
        match self.clauses.iter().find(|clause| !clause.iter().any(holds)) {
            Some(clause) => Err(format!("the model falsifies the clause {clause:?}")),
            None => Ok(model),
        }
    }

    fn check_refutation(&mut self, assumptions: &[i32]) -> Result<Vec<i32>, String> {
        let failed = self.solver.failed_assumptions().to_vec();
        let agrees = |lit: &i32| self.solver.failed(*lit) == failed.contains(lit);
        if !failed.iter().all(|lit| assumptions.contains(lit)) || !assumptions.iter().all(agrees) {
            return Err(format!("{failed:?} are not the failed ones among {assumptions:?}"));
        }
        if self.oracle.is_satisfiable(&failed) {
            return Err(format!(
                "unsatisfiable, yet the failed assumptions {failed:?} have a model"
            ));
        }
        Ok(failed)
    }

    fn check_fixed(&mut self) -> Result<(), String> {
        let lits = self.variables.iter().flat_map(|&var| [var, -var]);
        let falsified: Vec<_> = lits.filter(|&lit| self.solver.fixed(lit) == Some(false)).collect();
        self.oracle.add(&falsified);
        if self.oracle.is_satisfiable(&[]) {
            return Err(format!("{falsified:?} are fixed to false, yet a model has one true"));
        }
        Ok(())
    }
}
