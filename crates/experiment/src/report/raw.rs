//! The measurements themselves, for the user's own analysis: `results.csv` and `queries.csv`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::content::{Cell, Style};
use super::csv;
use super::results::Results;
use super::run::Run;
use crate::error::Error;
use crate::store::{Clock, Record, Solver, Unfinished, Workload};

pub const QUERY_COLUMNS: [&str; 9] = [
    "benchmark",
    "solver",
    "query",
    "answer",
    "seconds",
    "at",
    "cpu_seconds",
    "conflicts",
    "ticks",
];

const RESULT_COLUMNS: [&str; 12] = [
    "benchmark",
    "solver",
    "status",
    "solved",
    "seconds",
    "memory_mb",
    "cpu_seconds",
    "answer",
    "seed",
    "host",
    "message",
    "models_checked",
];

/// A row for each benchmark and solver, with a column for every statistic that any run has.
pub fn write_results(results: &Results, path: &Path) -> Result<(), Error> {
    let statistics = results.runs().flat_map(|run| &run.statistics).flat_map(|it| &it.values);
    let mut names = BTreeSet::new();
    names.extend(statistics.map(|(name, _)| &**name));
    let has_counts = results.plan.benchmarks.iter().any(|it| it.workload == Workload::Count);
    let fixed = RESULT_COLUMNS.into_iter().chain(has_counts.then_some("count"));
    let columns: Vec<_> = fixed.chain(names.iter().copied()).collect();
    let mut file = Unfinished::create(path)?;
    file.write(&csv::header(&columns))?;
    for (benchmark, runs) in results.plan.benchmarks.iter().zip(&results.grid) {
        let row =
            |(solver, run): (&Solver, &Option<Run>)| {
                let mut row = vec![Cell::text(&benchmark.name), Cell::text(&solver.name)];
                row.extend(run.as_ref().map_or(vec![Cell::text("pending")], |it| {
                    result(it, solver, has_counts, &names)
                }));
                row.resize(columns.len(), Cell::Empty);
                row
            };
        file.write(&csv::rows(results.plan.solvers.iter().zip(runs).map(row)))?;
    }
    file.finish()
}

fn result(run: &Run, solver: &Solver, has_counts: bool, statistics: &BTreeSet<&str>) -> Vec<Cell> {
    let mut row = vec![Cell::text(run.status)];
    let memory_mb = (run.memory_mb * 10.0).round() / 10.0;
    row.extend([run.replies.len() as f64, run.seconds, memory_mb, run.cpu_seconds].map(exact));
    row.push(run.replies.last().map_or(Cell::Empty, |it| Cell::text(it.answer)));
    row.push(solver.seed.map_or(Cell::Empty, Cell::text));
    row.extend([&run.machine.host, &run.message].map(Cell::text));
    row.push(exact(run.models_checked as f64));
    row.extend(has_counts.then(|| run.count.as_ref().map_or(Cell::Empty, Cell::text)));
    let values = run.statistics.iter().flat_map(|statistics| &statistics.values);
    let values: BTreeMap<_, _> = values.map(|(name, value)| (&**name, value)).collect();
    let cell = |name| {
        let value = values.get(name)?;
        value.as_f64().map(exact).or_else(|| value.as_str().map(Cell::text))
    };
    row.extend(statistics.iter().map(|name| cell(name).unwrap_or(Cell::Empty)));
    row
}

/// The rows of one run.
pub fn queries(record: &Record) -> Vec<u8> {
    csv::rows(record.queries.iter().enumerate().map(|(index, query)| {
        let mut row = Vec::with_capacity(QUERY_COLUMNS.len());
        row.extend([&record.job.benchmark.name, &record.job.solver.name].map(Cell::text));
        row.extend([exact(index as f64), Cell::text(query.answer), exact(query.seconds)]);
        let clocks = [Clock::Seconds, Clock::CpuSeconds, Clock::Conflicts, Clock::Ticks];
        row.extend(clocks.map(|clock| Cell::optional(query.reading(clock), Style::Exact)));
        row
    }))
}

fn exact(value: f64) -> Cell {
    Cell::Number(value, Style::Exact)
}
