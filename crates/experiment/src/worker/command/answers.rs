//! Turns what a program says into the queries and the verdict of a run.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use super::statement::Statement;
use crate::store::{Answer, Finding, Query, Status, Workload};
use crate::worker::evidence::{Evidence, MOST_VALUES, Sampler};
use crate::worker::reporter::{Event, Reporter};
use crate::worker::session::GAVE_UP;
use crate::worker::stopwatch::rounded;

pub struct Answers<'a> {
    workload: &'a Workload,
    reporter: &'a Reporter,
    /// Its answers come by the competitions' conventions, and not by patterns.
    is_conventional: bool,
    count: usize,
    last: Option<Query>,
    /// The values so far, while a model is due.
    model: Option<Vec<u8>>,
    sampler: Sampler,
    /// In the workload `check`: the last proof of a property, and whether another was left open.
    proof: Option<Query>,
    has_open: bool,
}

impl<'a> Answers<'a> {
    pub fn new(workload: &'a Workload, reporter: &'a Reporter, is_conventional: bool) -> Self {
        Self {
            workload,
            reporter,
            is_conventional,
            count: 0,
            last: None,
            model: None,
            sampler: Sampler::default(),
            proof: None,
            has_open: false,
        }
    }

    pub fn note(&mut self, statement: Statement) {
        match (self.workload, statement) {
            (_, Statement::Unknown) => self.reporter.conclude(Status::Error, GAVE_UP.to_owned()),
            (Workload::Count, Statement::Count(count)) => {
                if let Some(query) = self.timed(Answer::Sat) {
                    self.reporter.send_count(query, count);
                    self.reporter.complete();
                }
            }
            (Workload::Count, _) | (_, Statement::Count(_)) => {}
            (_, Statement::Values(literals)) => self.note_values(&literals),
            (_, Statement::Open) => self.has_open = true,
            (Workload::Check { .. }, Statement::Safe(_)) => {}
            // Another property may yet fail.
            (Workload::Check { .. }, Statement::Unsat) if self.is_conventional => {
                self.proof = self.timed(Answer::Unsat)
            }
            (Workload::Check { .. }, Statement::Unsat) => {
                self.decide(self.timed(Answer::Unsat), None)
            }
            (Workload::Check { .. }, Statement::Sat { witness, .. }) => {
                self.decide(self.timed(Answer::Sat), witness)
            }
            (&Workload::Circuit { bound, .. }, Statement::Safe(safe)) => {
                while self.count <= safe.min(bound) as usize && !self.reporter.is_over() {
                    self.answer(Answer::Unsat);
                }
                // By patterns, the next line may still say that this bound fails.
                if safe > bound || safe == bound && self.is_conventional {
                    self.reporter.complete();
                }
            }
            (Workload::Circuit { .. }, Statement::Unsat) => self.settle(Answer::Unsat, None, None),
            (Workload::Circuit { .. }, Statement::Sat { depth, witness }) => {
                self.settle(Answer::Sat, depth, witness)
            }
            (Workload::Formula { .. }, Statement::Safe(_)) => {}
            (Workload::Formula { stop_at_sat: true, .. }, _) if self.was(Answer::Sat) => {
                self.reporter.complete()
            }
            (Workload::Formula { trust_models, .. }, statement) => {
                let is_sat = matches!(statement, Statement::Sat { .. });
                self.answer(Answer::from_sat(is_sat));
                self.model = (is_sat && !trust_models).then(Vec::new);
            }
        }
    }

    /// Gives the verdict, if the output has not. By convention the exit status is an answer too.
    pub fn end(mut self, exit: ExitStatus) {
        let is_formula = matches!(self.workload, Workload::Formula { .. });
        let claim = exit.code().filter(|code| self.is_conventional && matches!(code, 10 | 20));
        let is_check = matches!(self.workload, Workload::Check { .. });
        match claim.map(|code| Answer::from_sat(code == 10)) {
            _ if *self.workload == Workload::Count => {}
            Some(answer) if is_check => self.decide(self.timed(answer), None),
            None if is_check && (self.has_open || exit.code() == Some(30)) => {
                self.reporter.conclude(Status::Error, GAVE_UP.to_owned())
            }
            None if is_check && exit.success() => self.decide(self.proof, None),
            Some(answer) if !is_formula => self.settle(answer, None, None),
            Some(answer) if self.count == 0 => self.answer(answer),
            Some(answer) if !self.was(answer) => {
                let cause = format!("its last answer contradicts its {exit}");
                self.reporter.conclude(Status::Wrong, cause);
            }
            _ => {}
        }
        let fewest = match *self.workload {
            Workload::Circuit { bound, .. } => bound as usize + 1,
            Workload::Formula { .. } | Workload::Check { .. } | Workload::Count => 1,
        };
        if exit.code().is_some() && self.count >= fewest {
            self.reporter.complete();
        } else if exit.success() || claim.is_some() && *self.workload == Workload::Count {
            let cause = if self.count == 0 { "it printed no answer" } else { "it ended early" };
            self.reporter.conclude(Status::Error, cause.to_owned());
        } else {
            self.reporter.end_with(&Event::Died(exit.into_raw()));
        }
    }

    fn was(&self, answer: Answer) -> bool {
        self.last.is_some_and(|query| query.answer == answer)
    }

    /// A program's time on a query is that since its last answer.
    fn timed(&self, answer: Answer) -> Option<Query> {
        let query = self.reporter.stamp(Query::new(answer))?;
        let seconds = query.at - self.last.map_or(0.0, |last| last.at);
        Some(Query { seconds: rounded(seconds), ..query })
    }

    fn answer(&mut self, answer: Answer) {
        if let Some(query) = self.timed(answer) {
            self.reporter.send(&Event::Query(query));
            (self.count, self.last) = (self.count + 1, Some(query));
        }
    }

    /// Ends a run of the workload `check` with its one answer, if that came in time.
    fn decide(&self, query: Option<Query>, witness: Option<Evidence>) {
        let Some(query) = query.filter(|_| !self.reporter.is_over()) else { return };
        self.reporter.send(&Event::Query(query));
        witness.into_iter().for_each(|witness| self.reporter.send(&Event::Evidence(witness)));
        self.reporter.complete();
    }

    /// Ends the run on a circuit with a proof or a counterexample.
    fn settle(&mut self, answer: Answer, depth: Option<u32>, witness: Option<Evidence>) {
        let Some(query) = self.timed(answer) else { return };
        // ABC prints its line for a bound before it says that the bound fails.
        if !self.is_conventional && depth.is_some_and(|depth| depth as usize + 1 == self.count) {
            self.reporter.send(&Event::Retraction);
            self.count -= 1;
        }
        let is_shortest = depth.is_some_and(|depth| depth as usize == self.count);
        let finding = Finding { query, depth };
        self.reporter.send(&if is_shortest {
            Event::Query(query)
        } else {
            Event::Finding(finding)
        });
        witness.into_iter().for_each(|witness| self.reporter.send(&Event::Evidence(witness)));
        match depth.filter(|&depth| (depth as usize) < self.count) {
            Some(depth) => {
                let cause = format!("it called bound {depth} safe, and then found it to fail");
                self.reporter.conclude(Status::Wrong, cause);
            }
            None => self.reporter.complete(),
        }
    }

    fn note_values(&mut self, literals: &[i32]) {
        let Some(mut values) = self.model.take() else { return };
        for &literal in literals {
            match literal.unsigned_abs() as usize {
                0 => return self.hand_over(&values),
                variable if variable > MOST_VALUES => return,
                variable => {
                    values.resize(values.len().max(variable), b'x');
                    values[variable - 1] = if literal > 0 { b'1' } else { b'0' };
                }
            }
        }
        self.model = Some(values);
    }

    fn hand_over(&mut self, values: &[u8]) {
        if !self.reporter.is_over() && self.sampler.takes(values.len()) {
            let values = String::from_utf8_lossy(values).into_owned();
            self.reporter.send(&Event::Evidence(Evidence::Model { query: self.count - 1, values }));
        }
        if matches!(self.workload, Workload::Formula { stop_at_sat: true, .. }) {
            self.reporter.complete();
        }
    }
}
