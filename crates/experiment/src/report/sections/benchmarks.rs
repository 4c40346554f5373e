//! Every run, by benchmark. A few solvers get a column each. Of many only the best and the worst
//! are shown, since a table that is wider than the page cannot be printed.

use crate::report::content::{Block, Cell, Table};
use crate::report::results::{Entry, MOST_SHOWN, Results};
use crate::store::Record;

pub fn blocks(results: &Results) -> Vec<Block> {
    let solvers = &results.plan.solvers;
    let is_narrow = solvers.len() <= MOST_SHOWN;
    let mut columns = vec!["benchmark", "last answer"];
    match is_narrow {
        true => columns.extend(solvers.iter().map(|solver| solver.name.as_str())),
        false => columns.extend([
            solvers[0].name.as_str(),
            "best solver",
            "best",
            "worst solver",
            "worst",
        ]),
    }
    let mut rows = Vec::new();
    for (benchmark, records) in results.plan.benchmarks.iter().zip(&results.grid) {
        let merit = |a: &&Record, b: &&Record| Entry(vec![a]).merit(&Entry(vec![b]));
        let Some(best) = records.iter().flatten().max_by(merit) else { continue };
        let answer = best.queries.last().map(|query| query.answer);
        let mut row = vec![Cell::text(&benchmark.name), answer.map_or(Cell::Empty, Cell::text)];
        let cell = |record: Option<&Record>| record.map_or(Cell::Empty, |record| run(record, best));
        if is_narrow {
            row.extend(records.iter().map(|record| cell(record.as_ref())));
        } else {
            row.push(cell(records[0].as_ref()));
            for record in [best, records.iter().flatten().min_by(merit).unwrap_or(best)] {
                row.extend([Cell::text(&record.job.solver.name), cell(Some(record))]);
            }
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Vec::new();
    }
    let caption = format!(
        "The {} solved, then the time or how the run ended. The best run is bold. Click a heading to \
         sort. Every run is in results.csv.",
        results.unit()
    );
    vec![Block::Table(Table::new("benchmarks", &columns, rows).caption(caption))]
}

fn run(record: &Record, best: &Record) -> Cell {
    Cell::Run {
        solved: record.queries.len() as f64,
        seconds: record.seconds,
        status: record.status.to_string(),
        is_best: std::ptr::eq(record, best) && !record.queries.is_empty(),
    }
}
