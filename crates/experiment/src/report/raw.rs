//! The measurements themselves, for the user's own analysis: `results.csv` and `queries.csv`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::content::{Cell, Style, Table};
use super::results::Results;
use crate::store::Record;

pub const QUERY_COLUMNS: [&str; 6] = ["benchmark", "solver", "query", "answer", "seconds", "at"];

const RESULT_COLUMNS: [&str; 11] = [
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
];

/// A row for each benchmark and solver, with a column for every statistic that any run has.
pub fn results(results: &Results) -> Table {
    let names: BTreeSet<_> = results.records().flat_map(|it| statistics(it).into_keys()).collect();
    let mut table = Table::new("results", &RESULT_COLUMNS, Vec::new());
    table.columns.extend(names.iter().cloned());
    for (job, record) in results.plan.jobs().zip(results.grid.iter().flatten()) {
        let mut row = vec![Cell::Text(job.benchmark.name), Cell::Text(job.solver.name)];
        match record {
            None => row.push(Cell::text("pending")),
            Some(record) => {
                row.push(Cell::text(record.status));
                let solved = record.queries.len() as f64;
                let memory_mb = (record.memory_mb * 10.0).round() / 10.0;
                row.extend([solved, record.seconds, memory_mb, record.cpu_seconds].map(exact));
                row.push(record.queries.last().map_or(Cell::Empty, |it| Cell::text(it.answer)));
                row.push(job.solver.seed.map_or(Cell::Empty, Cell::text));
                row.extend([&record.machine.host, &record.message].map(Cell::text));
                let mut statistics = statistics(record);
                row.extend(names.iter().map(|name| statistics.remove(name).unwrap_or(Cell::Empty)));
            }
        }
        row.resize(table.columns.len(), Cell::Empty);
        table.rows.push(row);
    }
    table
}

pub fn queries(results: &Results) -> impl Iterator<Item = Vec<Cell>> {
    results.records().flat_map(|record| {
        record.queries.iter().enumerate().map(|(index, query)| {
            vec![
                Cell::text(&record.job.benchmark.name),
                Cell::text(&record.job.solver.name),
                exact(index as f64),
                Cell::text(query.answer),
                exact(query.seconds),
                exact(query.at),
            ]
        })
    })
}

fn statistics(record: &Record) -> BTreeMap<String, Cell> {
    let mut cells = BTreeMap::new();
    let Some(statistics) = &record.statistics else { return cells };
    let mut add = |prefix: &str, values: &BTreeMap<String, Value>| {
        for (name, value) in values {
            let cell = value.as_f64().map(exact).or_else(|| value.as_str().map(Cell::text));
            cells.extend(cell.map(|cell| (format!("{prefix}{name}"), cell)));
        }
    };
    add("", &statistics.counts);
    add("strategy.", &statistics.strategy);
    for plugin in &statistics.plugins {
        let prefix = format!("{}.", plugin.name);
        add(&prefix, &plugin.counts);
        add(&prefix, &BTreeMap::from([("seconds".to_owned(), plugin.seconds.into())]));
    }
    cells
}

fn exact(value: f64) -> Cell {
    Cell::Number(value, Style::Exact)
}
