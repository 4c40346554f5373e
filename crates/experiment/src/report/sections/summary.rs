//! The table that most readers stop at, and whatever they must know before they believe it.

use crate::report::compare::{SHIFT_SECONDS, compare};
use crate::report::content::{Block, Cell, Style, Table};
use crate::report::results::{Contender, Results, Standings};
use crate::store::{Record, Status};

/// Runs that got less of a core than this were kept waiting.
const FAIR_SHARE: f64 = 0.85;

pub fn blocks(results: &Results, standings: &Standings) -> Vec<Block> {
    let mut blocks: Vec<_> = caveats(results, standings).into_iter().map(Block::Text).collect();
    let Some(baseline) = standings.contenders.first() else { return blocks };
    let mut rows: Vec<_> = standings.contenders.iter().map(|it| row(it, baseline, true)).collect();
    // It is chosen after the fact, so even pure noise would make it "faster".
    rows.extend(standings.virtual_best().map(|best| row(&best, baseline, false)));
    let unit = standings.unit;
    let columns = [
        "solver", unit, "extra", "speed", "verdict", "done", "timeout", "memout", "crash", "error",
        "seconds", "peak MB",
    ];
    let caption = format!(
        "Extra and speed are against {}. Speed is the geometric mean of its time over the solver's, \
         to the last query that both answered, with {SHIFT_SECONDS} s added to each. Brackets hold \
         95% bootstrap intervals over the benchmarks. Seconds charge an unfinished run its limit. \
         The virtual best takes the best solver on each benchmark.",
        baseline.name
    );
    blocks.push(Block::Table(
        Table::new("summary", &columns, rows).without_empty_columns().caption(caption),
    ));
    blocks
}

fn row(contender: &Contender, baseline: &Contender, is_judged: bool) -> Vec<Cell> {
    let mut row = vec![Cell::text(contender.name), Cell::count(contender.solved())];
    if std::ptr::eq(contender, baseline) {
        row.extend([Cell::Empty, Cell::Empty, Cell::text("baseline")]);
    } else {
        let against = compare(&[(contender, baseline)]);
        row.extend([
            Cell::difference(against.extra),
            Cell::ratio(against.speed),
            Cell::verdict(against.speed.filter(|_| is_judged)),
        ]);
    }
    row.push(Cell::count(contender.runs_with(Status::Done)));
    row.extend([Status::Timeout, Status::Memout, Status::Crash, Status::Error].map(|status| {
        Cell::optional(Some(contender.runs_with(status)).filter(|&runs| runs > 0.0), Style::Count)
    }));
    let runs = contender.entries.iter().flat_map(|entry| &entry.0);
    let peak = runs.map(|record| record.memory_mb).fold(0.0, f64::max);
    row.extend([Cell::seconds(contender.seconds()), Cell::Number(peak, Style::Decimals(0))]);
    row
}

fn caveats(results: &Results, standings: &Standings) -> Vec<String> {
    let mut caveats = Vec::new();
    let (benchmarks, finished) = (results.plan.benchmarks.len(), results.records().count());
    let total = benchmarks * results.plan.solvers.len();
    if finished < total {
        caveats.push(format!(
            "Unfinished: {finished} of {total} runs are in. Solvers are compared on the {} of \
             {benchmarks} benchmarks that all have run.",
            standings.benchmarks.len()
        ));
    }
    let sum = |of: fn(&Record) -> f64| results.records().map(of).sum::<f64>();
    let (cpu, wall) = (sum(|record| record.cpu_seconds), sum(|record| record.seconds));
    if wall > 1.0 && cpu < FAIR_SHARE * wall {
        caveats.push(format!(
            "The runs got only {:.0}% of a core each: the machine was busy, and times are unreliable.",
            100.0 * cpu / wall
        ));
    }
    let mut processors = results.records().map(|record| &record.machine.processor);
    if processors.next().is_some_and(|first| processors.any(|other| other != first)) {
        caveats.push("The runs were made on different kinds of processor.".to_owned());
    }
    caveats
}

/// The runs that ended in neither an answer nor a limit.
pub fn failures(results: &Results) -> Vec<Block> {
    let failed = results.records().filter(|it| matches!(it.status, Status::Crash | Status::Error));
    let row = |Record { job, status, message, .. }: &Record| {
        [&job.benchmark.name, &job.solver.name, &status.to_string(), message]
            .map(Cell::text)
            .to_vec()
    };
    let rows: Vec<_> = failed.map(row).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let table = Table::new("failures", &["benchmark", "solver", "status", "cause"], rows);
    vec![Block::Table(table.caption("What a run printed is beside its record, in runs/."))]
}
