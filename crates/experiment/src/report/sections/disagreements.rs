//! Queries that one solver calls satisfiable and another does not. Every record counts here, also
//! on a benchmark that is not finished. Only a benchmark's first such query is listed, since after
//! it the model checker no longer asks the solvers the same thing.

use crate::report::content::{Block, Cell, Table};
use crate::report::results::Results;
use crate::report::run::{Reply, Run};
use crate::store::Answer;

pub fn blocks(results: &Results) -> Vec<Block> {
    let rows: Vec<_> = results.grid.iter().filter_map(|row| first_disagreement(row)).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let text =
        "At least one solver gave a wrong answer. Trust no other figure until you know which.";
    let columns = ["benchmark", "query", "satisfiable", "unsatisfiable", "differ within it"];
    let table = Table::new("disagreements", &columns, rows).without_empty_columns();
    vec![Block::Text(text.to_owned()), Block::Table(table.caption("Queries count from 0."))]
}

fn first_disagreement(row: &[Option<Run>]) -> Option<Vec<Cell>> {
    let longest = row.iter().flatten().max_by_key(|run| run.replies.len())?;
    let differs = |run: &Run| run.replies.iter().zip(&longest.replies).position(|(a, b)| a != b);
    let query = row.iter().flatten().filter_map(differs).min()?;
    let saying = |is_meant: &dyn Fn(&Reply) -> bool| {
        let runs = row.iter().flatten().filter(|run| run.replies.get(query).is_some_and(is_meant));
        runs.map(|run| &*run.solver).collect::<Vec<_>>().join(", ")
    };
    let mut cells = vec![Cell::text(&longest.benchmark), Cell::count(query as f64)];
    let [sat, unsat] = [Answer::Sat, Answer::Unsat].map(|it| saying(&|reply| reply.answer == it));
    if sat.is_empty() || unsat.is_empty() {
        // The query is a count, or a batch of calls, and they differ on one of those.
        let reply = longest.replies[query];
        let sides =
            format!("{} against {}", saying(&|it| *it == reply), saying(&|it| *it != reply));
        cells.extend([Cell::Empty, Cell::Empty, Cell::Text(sides)]);
    } else {
        cells.extend([Cell::Text(sat), Cell::Text(unsat), Cell::Empty]);
    }
    Some(cells)
}
