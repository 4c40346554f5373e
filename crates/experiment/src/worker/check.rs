//! The workload `check` for a configuration of bisat. Its one query is satisfiable as soon as a
//! property fails, and unsatisfiable once all are proved.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::reporter::{Event, Reporter};
use super::session::GAVE_UP;
use super::stopwatch::rounded;
use crate::bmc::BackendError;
use crate::check::{self, Checker, Engine, Error, Options, Verdict};
use crate::store::{Answer, Clock, Counters, Engines, Query, Status};
use crate::{Config, design};

pub fn check_engine(name: &str) -> Result<Engine, String> {
    Engine::named(name).ok_or_else(|| {
        let choices = Engine::ALL.map(Engine::name).join(", ");
        format!("unknown engine {name:?}; the choices are {choices}")
    })
}

pub fn run(
    path: &Path,
    bound: Option<u32>,
    engines: &Engines,
    config: &Config,
    reporter: &Reporter,
) -> Result<(), BackendError> {
    let (model, start) = (design::open(path)?.into_model(), Instant::now());
    let options = Options::default()
        .engine(check_engine(&engines.engine)?)
        .threads(engines.threads.get() as usize)
        .bound(bound.map(|bound| bound as usize))
        .conflict_limit(reporter.limits().conflicts)
        .interrupter(Arc::clone(reporter.stop()).into());
    let mut checker = Checker::new(model, config, &options)?;
    let answer = decide(&mut checker, reporter);
    checker.stop();
    let statistics = checker.statistics();
    // The process is about to end.
    std::mem::forget(checker);
    match answer {
        Ok(Some(answer)) => {
            let (conflicts, ticks) = (Some(statistics.conflicts), Some(statistics.ticks));
            let seconds = rounded(start.elapsed().as_secs_f64());
            let query = reporter.stamp(Query { seconds, conflicts, ticks, ..Query::new(answer) });
            query.into_iter().for_each(|query| reporter.send(&Event::Query(query)));
            reporter.complete();
        }
        Ok(None)
            if reporter.limits().conflicts.is_some_and(|limit| statistics.conflicts >= limit) =>
        {
            reporter.time_out(Clock::Conflicts);
        }
        Ok(None) => reporter.conclude(Status::Error, GAVE_UP.to_owned()),
        Err(fault @ (Error::Spurious { .. } | Error::WrongProof { .. })) => {
            reporter.conclude(Status::Wrong, fault.to_string());
        }
        Err(cause) => return Err(cause.into()),
    }
    reporter.send(&Event::Statistics(Counters::of(&statistics)?));
    Ok(())
}

fn decide(checker: &mut Checker, reporter: &Reporter) -> Result<Option<Answer>, Error> {
    while let Some(event) = checker.next_event()? {
        match event {
            check::Event::Decided(it) if it.verdict != Verdict::Proved => {
                return Ok(Some(Answer::Sat));
            }
            _ if reporter
                .limits()
                .ticks
                .is_some_and(|limit| checker.statistics().ticks > limit) =>
            {
                reporter.time_out(Clock::Ticks);
            }
            _ => {}
        }
    }
    let is_proved = checker.reports().iter().all(|report| report.verdict == Verdict::Proved);
    Ok(is_proved.then_some(Answer::Unsat))
}
