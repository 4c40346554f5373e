//! Queries that one solver calls satisfiable and another does not. Every record counts here, also
//! on a benchmark that is not finished. Only a benchmark's first such query is listed, since after
//! it the model checker no longer asks the solvers the same thing.

use crate::report::content::{Block, Cell, Table};
use crate::report::results::Results;
use crate::store::{Answer, Record};

pub fn blocks(results: &Results) -> Vec<Block> {
    let rows: Vec<_> = results.grid.iter().filter_map(|row| first_disagreement(row)).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let text =
        "At least one solver gave a wrong answer. Trust no other figure until you know which.";
    let table =
        Table::new("disagreements", &["benchmark", "query", "satisfiable", "unsatisfiable"], rows);
    vec![Block::Text(text.to_owned()), Block::Table(table.caption("Queries count from 0."))]
}

fn first_disagreement(row: &[Option<Record>]) -> Option<Vec<Cell>> {
    let longest = row.iter().flatten().max_by_key(|record| record.queries.len())?;
    let saying = |query: usize, answer: Answer| {
        let says = move |it: &&Record| it.queries.get(query).is_some_and(|it| it.answer == answer);
        row.iter().flatten().filter(says).map(|record| record.job.solver.name.as_str())
    };
    let answers = [Answer::Sat, Answer::Unsat];
    let is_contested =
        |&query: &usize| answers.iter().all(|&it| saying(query, it).next().is_some());
    let query = (0..longest.queries.len()).find(is_contested)?;
    let [sat, unsat] =
        answers.map(|it| Cell::Text(saying(query, it).collect::<Vec<_>>().join(", ")));
    Some(vec![Cell::text(&longest.job.benchmark.name), Cell::count(query as f64), sat, unsat])
}
