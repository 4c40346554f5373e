//! The table that most readers stop at, and the runs that went wrong.

use super::caveats;
use crate::report::compare::{PENALTY, compare, shift};
use crate::report::content::{Block, Cell, Style, Table, note};
use crate::report::results::{Contender, Results, Standings};
use crate::report::run::Run;
use crate::store::{Clock, Status};

pub fn blocks(results: &Results, standings: &Standings) -> Vec<Block> {
    let mut blocks: Vec<_> =
        caveats::all(results, standings).into_iter().map(Block::Text).collect();
    let Some(baseline) = standings.contenders.first() else { return blocks };
    let (unit, clock) = (standings.unit, standings.clock);
    let row = |contender: &Contender, is_judged| row(contender, baseline, is_judged, clock);
    let mut rows: Vec<_> = standings.contenders.iter().map(|it| row(it, true)).collect();
    // It is chosen after the fact, so even pure noise would make it "faster".
    rows.extend(standings.virtual_best().map(|best| row(&best, false)));
    let columns = [
        "solver",
        unit,
        "extra",
        "speed",
        "verdict",
        "done",
        "timeout",
        "memout",
        "crash",
        "error",
        "wrong",
        &clock.to_string(),
        "PAR-2",
        "peak MB",
    ];
    let table = Table::new("summary", &columns, rows).without_empty_columns();
    let caption = caption(&table, results, standings);
    blocks.push(Block::Table(table.caption(caption)));
    blocks
}

fn caption(table: &Table, results: &Results, standings: &Standings) -> String {
    let (baseline, clock) = (standings.contenders[0].name, standings.clock);
    let extra = format!("Extra {} are those beyond {baseline}.", standings.unit);
    let speed = format!(
        "Speed is the geometric mean of the {clock} of {baseline} over the solver's, to the last \
         query that both answered, with {} {} added to each.",
        shift(clock),
        clock.unit()
    );
    let mean = format!("PAR-2 is the mean {clock} of a run.");
    let limit = if results.has_own_limit() { "its limit" } else { "the most that any run took" };
    let charge =
        format!("An unfinished run is charged {limit} in the sum, and twice that in PAR-2.");
    note([
        (table.has_column("extra"), &*extra),
        (table.has_column("speed"), &speed),
        (table.has_interval(), "Brackets hold 95% bootstrap intervals over the benchmarks."),
        (true, &mean),
        (results.runs().any(|run| run.status != Status::Done), &charge),
        (table.has_column("wrong"), "A wrong run counts as one that solved nothing."),
        (table.rows.len() > 1, "The virtual best takes the best solver on each benchmark."),
    ])
}

fn row(contender: &Contender, baseline: &Contender, is_judged: bool, clock: Clock) -> Vec<Cell> {
    let mut row = vec![Cell::text(contender.name), Cell::count(contender.solved())];
    let against = (!std::ptr::eq(contender, baseline)).then(|| compare(&[(contender, baseline)]));
    let (extra, speed) = against.as_ref().map_or((None, None), |it| (it.extra, it.speed));
    let verdict = match against {
        _ if !is_judged => Cell::Empty,
        _ if contender.runs_with(Status::Wrong) > 0.0 => Cell::text("wrong"),
        Some(_) => Cell::verdict(speed),
        None => Cell::text("baseline"),
    };
    row.extend([Cell::difference(extra), Cell::ratio(speed), verdict]);
    row.push(Cell::count(contender.runs_with(Status::Done)));
    let endings = [Status::Timeout, Status::Memout, Status::Crash, Status::Error, Status::Wrong];
    row.extend(endings.map(|status| {
        Cell::optional(Some(contender.runs_with(status)).filter(|&runs| runs > 0.0), Style::Count)
    }));
    let par2 = contender.charge(PENALTY) / contender.entries.len() as f64;
    row.extend([contender.charge(1.0), par2].map(|value| Cell::Number(value, Style::of(clock))));
    let runs = contender.entries.iter().flat_map(|entry| &entry.0);
    row.push(Cell::Number(runs.map(|run| run.memory_mb).fold(0.0, f64::max), Style::Decimals(0)));
    row
}

pub fn wrong_answers(results: &Results) -> Vec<Block> {
    listed(results, "wrong", &[Status::Wrong]).map(Block::Table).into_iter().collect()
}

/// The runs that ended in neither an answer nor a limit.
pub fn failures(results: &Results) -> Vec<Block> {
    let table = listed(results, "failures", &[Status::Crash, Status::Error]);
    let caption = "What a run printed is beside its record, in runs/.";
    table.map(|table| Block::Table(table.caption(caption))).into_iter().collect()
}

fn listed(results: &Results, name: &'static str, statuses: &[Status]) -> Option<Table> {
    let row = |Run { benchmark, solver, status, message, .. }: &Run| {
        [&**benchmark, solver, &status.to_string(), message].map(Cell::text).to_vec()
    };
    let rows: Vec<_> =
        results.runs().filter(|run| statuses.contains(&run.status)).map(row).collect();
    (!rows.is_empty()).then(|| Table::new(name, &["benchmark", "solver", "status", "cause"], rows))
}
