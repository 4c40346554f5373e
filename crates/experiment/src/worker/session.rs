//! The solver as a workload sees it. A session times it, holds it to the limits on conflicts and
//! ticks, and feeds it no more once the run is over. A workload may use several instances of the
//! solver, which then share the limits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bisat_core::Limits;

use super::library::{self, Library};
use super::reporter::{Event, Reporter};
use super::stopwatch::rounded;
use crate::bmc::{Backend, BackendError};
use crate::store::{Answer, Clock, Counters, Query, extend_digest};
use crate::{Config, Solver};

pub const GAVE_UP: &str = "the solver gave up";

/// How to make an instance.
pub enum Recipe {
    Bisat(Box<Config>),
    Library(Library),
}

enum Instance<'a> {
    Bisat(Box<Solver>),
    Library(library::Instance<'a>),
}

/// Passes a call of [`Backend`] on to an instance.
macro_rules! forward {
    ($instance:expr, $method:ident($argument:expr)) => {
        match $instance {
            Instance::Bisat(solver) => <Solver as Backend>::$method(solver, $argument),
            Instance::Library(solver) => solver.$method($argument),
        }
    };
}

pub struct Session<'a> {
    recipe: &'a Recipe,
    reporter: &'a Reporter,
    instances: Vec<Instance<'a>>,
    current: usize,
    /// Since the last report: the time in the solver, and a digest of its answers.
    solving: Duration,
    digest: u32,
}

impl<'a> Session<'a> {
    pub fn new(recipe: &'a Recipe, reporter: &'a Reporter) -> Result<Self, BackendError> {
        let (instances, current, solving, digest) = Default::default();
        let mut session = Self { recipe, reporter, instances, current, solving, digest };
        session.select(0)?;
        Ok(session)
    }

    /// Directs all calls to the instance with this number, which is made at its first use.
    pub fn select(&mut self, instance: usize) -> Result<(), BackendError> {
        while self.instances.len() <= instance {
            let stop = self.reporter.stop();
            self.instances.push(match self.recipe {
                Recipe::Library(library) => Instance::Library(library.start(stop)?),
                Recipe::Bisat(config) => {
                    let mut solver = Solver::new(config);
                    solver.set_interrupter(Arc::clone(stop).into());
                    Instance::Bisat(solver.into())
                }
            });
        }
        self.current = instance;
        Ok(())
    }

    /// Like [`Backend::solve`], but giving up is an error.
    pub fn is_satisfiable(&mut self, assumptions: &[i32]) -> Result<bool, BackendError> {
        Ok((&mut *self).solve(assumptions)?.ok_or(GAVE_UP)?)
    }

    /// Pushes or pops, which IPASIR cannot.
    pub fn change_scope(
        &mut self,
        change: fn(&mut Solver) -> Result<(), bisat_core::Error>,
    ) -> Result<(), BackendError> {
        match &mut self.instances[self.current] {
            Instance::Bisat(solver) => Ok(change(solver)?),
            Instance::Library(_) => Err("an IPASIR library has no `push` and `pop`".into()),
        }
    }

    /// Counts the models over these variables, which IPASIR cannot, and reports the count.
    pub fn count(&mut self, shown: &[i32]) -> Result<(), BackendError> {
        let [conflicts, ticks] = self.allowance();
        let Instance::Bisat(solver) = &mut self.instances[self.current] else {
            return Err("an IPASIR library cannot count".into());
        };
        solver.set_limits(Limits::default().conflicts(conflicts).ticks(ticks));
        let start = Instant::now();
        let Some(count) = bisat_count::Query::new().showing(shown).count(solver)? else {
            self.note_spent_allowance();
            return Err(GAVE_UP.into());
        };
        let seconds = rounded(start.elapsed().as_secs_f64());
        let (conflicts, ticks) = self.work().unzip();
        let query = Query { seconds, conflicts, ticks, ..Query::new(Answer::Sat) };
        self.reporter.send_count(query, count.to_string());
        self.check_running()
    }

    /// Reports the answer to a query.
    pub fn report(&mut self, is_sat: bool) -> Result<(), BackendError> {
        self.report_with(is_sat, None)
    }

    /// Reports all calls since the last report as one query, on which solvers must agree call by call.
    pub fn report_batch(&mut self, is_sat: bool) -> Result<(), BackendError> {
        self.report_with(is_sat, Some(self.digest))
    }

    /// Hands over the statistics. No instance is released: the process is about to end.
    pub fn end(self) -> Result<(), BackendError> {
        let mut total: Option<Counters> = None;
        for solver in self.own_solvers() {
            let counters = Counters::of(&solver.statistics())?;
            match &mut total {
                Some(total) => total.add(&counters),
                None => total = Some(counters),
            }
        }
        total.into_iter().for_each(|total| self.reporter.send(&Event::Statistics(total)));
        std::mem::forget(self.instances);
        Ok(())
    }

    fn report_with(&mut self, is_sat: bool, digest: Option<u32>) -> Result<(), BackendError> {
        let (conflicts, ticks) = self.work().unzip();
        let seconds = rounded(std::mem::take(&mut self.solving).as_secs_f64());
        self.digest = 0;
        let query =
            Query { seconds, conflicts, ticks, digest, ..Query::new(Answer::from_sat(is_sat)) };
        if let Some(query) = self.reporter.stamp(query) {
            self.reporter.send(&Event::Query(query));
        }
        self.check_running()
    }

    fn own_solvers(&self) -> impl Iterator<Item = &Solver> {
        self.instances.iter().filter_map(|instance| match instance {
            Instance::Bisat(solver) => Some(&**solver),
            Instance::Library(_) => None,
        })
    }

    /// The conflicts and the ticks so far.
    fn work(&self) -> Option<(u64, u64)> {
        let work = self.own_solvers().map(Solver::statistics).map(|it| (it.conflicts, it.ticks));
        work.reduce(|a, b| (a.0 + b.0, a.1 + b.1))
    }

    /// The conflicts and the ticks that are left, where they have a limit.
    fn allowance(&self) -> [Option<u64>; 2] {
        let limits = self.reporter.limits();
        let work = limits.conflicts.or(limits.ticks).and_then(|_| self.work());
        let (conflicts, ticks) = work.unwrap_or_default();
        [(limits.conflicts, conflicts), (limits.ticks, ticks)]
            .map(|(limit, used)| limit.map(|limit| limit.saturating_sub(used)))
    }

    /// Ends the run if it has no conflicts or no ticks left.
    fn note_spent_allowance(&self) {
        match self.allowance() {
            [Some(0), _] => self.reporter.time_out(Clock::Conflicts),
            [_, Some(0)] => self.reporter.time_out(Clock::Ticks),
            _ => {}
        }
    }

    fn check_running(&self) -> Result<(), BackendError> {
        if self.reporter.is_over() { Err("the run is over".into()) } else { Ok(()) }
    }
}

impl Backend for &mut Session<'_> {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        self.check_running()?;
        forward!(&mut self.instances[self.current], add_clause(clause))
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        self.check_running()?;
        let [conflicts, ticks] = self.allowance();
        let instance = &mut self.instances[self.current];
        if let Instance::Bisat(solver) = instance {
            solver.set_limits(Limits::default().conflicts(conflicts).ticks(ticks));
        }
        let start = Instant::now();
        let answer = forward!(instance, solve(assumptions))?;
        self.solving += start.elapsed();
        match answer {
            Some(is_sat) => self.digest = extend_digest(self.digest, is_sat.into()),
            None => self.note_spent_allowance(),
        }
        Ok(answer)
    }

    fn value(&self, literal: i32) -> bool {
        forward!(&self.instances[self.current], value(literal))
    }

    fn freeze(&mut self, literal: i32) {
        forward!(&mut self.instances[self.current], freeze(literal));
    }

    fn thaw(&mut self, literal: i32) {
        forward!(&mut self.instances[self.current], thaw(literal));
    }
}
