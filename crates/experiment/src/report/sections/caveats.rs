//! What a reader must know before believing the summary.

use std::collections::BTreeMap;

use crate::report::results::{Results, Standings};
use crate::report::run::Run;
use crate::store::{Clock, Engine, Plan, Solver, Status, Workload};

/// Runs that got less of a core than this were kept waiting.
const FAIR_SHARE: f64 = 0.85;

pub fn all(results: &Results, standings: &Standings) -> Vec<String> {
    let caveats = [
        unfinished(results, standings),
        different_clauses(&results.plan),
        busy_machine(results),
        different_processors(results),
        wrong_limit(results),
    ];
    caveats.into_iter().flatten().collect()
}

fn unfinished(results: &Results, standings: &Standings) -> Option<String> {
    let (benchmarks, finished) = (results.plan.benchmarks.len(), results.runs().count());
    let total = benchmarks * results.plan.solvers.len();
    (finished < total).then(|| {
        format!(
            "Unfinished: {finished} of {total} runs are in. Solvers are compared on the {} of \
             {benchmarks} benchmarks that all have run.",
            standings.benchmarks.len()
        )
    })
}

fn different_clauses(plan: &Plan) -> Option<String> {
    const NAMED: usize = 4;
    let mut workloads = plan.benchmarks.iter().map(|benchmark| &benchmark.workload);
    let circuit = workloads.find(|it| matches!(it, Workload::Circuit { .. }))?;
    let way = |solver: &Solver| match (&solver.engine, solver.takes(circuit)) {
        (Engine::Command(_), _)
        | (_, Workload::Formula { .. } | Workload::Check { .. } | Workload::Count) => None,
        (_, Workload::Circuit { units: true, .. }) => {
            Some("units in place of assumptions".to_owned())
        }
        (_, Workload::Circuit { encoding, .. }) => Some(format!("the {encoding} encoding")),
    };
    let mut groups = BTreeMap::<_, Vec<&str>>::new();
    for seeds in plan.solvers.chunk_by(|a, b| a.contender == b.contender) {
        groups.entry(way(&seeds[0])).or_default().push(&seeds[0].contender);
    }
    if groups.len() == 1 && groups.get(&None).is_none_or(|programs| programs.len() == 1) {
        return None;
    }
    let describe = |(way, names): (Option<String>, Vec<&str>)| {
        let more = if names.len() > NAMED { " and others" } else { "" };
        let way = way.unwrap_or_else(|| "the circuit itself".to_owned());
        format!("{}{more} got {way}", names[..names.len().min(NAMED)].join(", "))
    };
    let groups: Vec<_> = groups.into_iter().map(describe).collect();
    Some(format!("The solvers did not get the same clauses: {}.", groups.join("; ")))
}

fn busy_machine(results: &Results) -> Option<String> {
    let sum = |of: fn(&Run) -> f64| results.runs().map(of).sum::<f64>();
    let (cpu, wall) = (sum(|run| run.cpu_seconds), sum(|run| run.seconds));
    (results.plan.clock == Clock::Seconds && wall > 1.0 && cpu < FAIR_SHARE * wall).then(|| {
        format!(
            "The runs got only {:.0}% of a core each: the machine was busy, and times are unreliable.",
            100.0 * cpu / wall
        )
    })
}

fn different_processors(results: &Results) -> Option<String> {
    let mut processors = results.runs().map(|run| &run.machine.processor);
    let first = processors.next()?;
    (!results.plan.clock.counts_work() && processors.any(|other| other != first))
        .then(|| "The runs were made on different kinds of processor.".to_owned())
}

/// Counts the timeouts on the wall clock, which are those without a message.
fn wrong_limit(results: &Results) -> Option<String> {
    let (clock, _) = results.plan.limits.main();
    let runs = results.runs().filter(|run| run.status == Status::Timeout && run.message.is_empty());
    let count = runs.count();
    (clock != Clock::Seconds && count > 0).then(|| {
        format!(
            "Runs that met the limit on wall-clock time before that on {clock}: {count}. Their \
             results depend on the load; raise `seconds`."
        )
    })
}
