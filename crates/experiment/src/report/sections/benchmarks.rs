//! Every run, by benchmark. A few solvers get a column each. Of many only the best and the worst
//! are shown, since a table that is wider than the page cannot be printed.

use crate::report::content::{Block, Cell, Table};
use crate::report::results::{Entry, MOST_SHOWN, Results};
use crate::report::run::Run;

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
    for (benchmark, runs) in results.plan.benchmarks.iter().zip(&results.grid) {
        let merit = |a: &&Run, b: &&Run| Entry(vec![a]).merit(&Entry(vec![b]));
        let Some(best) = runs.iter().flatten().max_by(merit) else { continue };
        let answer = best.replies.last().map(|reply| reply.answer);
        let mut row = vec![Cell::text(&benchmark.name), answer.map_or(Cell::Empty, Cell::text)];
        let cell = |run: Option<&Run>| run.map_or(Cell::Empty, |run| outcome(run, best));
        if is_narrow {
            row.extend(runs.iter().map(|run| cell(run.as_ref())));
        } else {
            row.push(cell(runs[0].as_ref()));
            for run in [best, runs.iter().flatten().min_by(merit).unwrap_or(best)] {
                row.extend([Cell::text(&run.solver), cell(Some(run))]);
            }
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Vec::new();
    }
    let caption = format!(
        "The {} solved, then the {} or how the run ended. The best run is bold. Every run is in \
         results.csv.",
        results.unit(),
        results.plan.clock
    );
    vec![Block::Table(Table::new("benchmarks", &columns, rows).caption(caption))]
}

fn outcome(run: &Run, best: &Run) -> Cell {
    Cell::Run {
        solved: run.at.len() as f64,
        spent: run.spent,
        clock: run.clock,
        status: run.status.to_string(),
        is_best: std::ptr::eq(run, best) && !run.at.is_empty(),
    }
}
