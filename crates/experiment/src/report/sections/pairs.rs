//! Scatter plots of the leading solvers, each against each.

use std::cmp::Ordering;

use crate::report::chart::{self, Chart, Shape};
use crate::report::compare::{common_times, compare};
use crate::report::content::{Block, Cell, Figure, Style, Table, note};
use crate::report::results::{Contender, Entry, Standings};

/// So many solvers make fifteen pairs, each with a plot.
const MOST_PAIRED: usize = 6;

pub fn blocks(standings: &Standings) -> Vec<Block> {
    let shown = standings.leading(MOST_PAIRED);
    let (mut figures, mut rows) = (Vec::new(), Vec::new());
    for (first, &x) in shown.iter().enumerate() {
        for (second, &y) in shown.iter().enumerate().skip(first + 1) {
            let name = format!("scatter-{}-{}", first + 1, second + 1);
            figures.extend(scatter(standings, name, x, y));
            rows.push(row(y, x));
        }
    }
    if figures.is_empty() {
        return Vec::new();
    }
    let text = format!(
        "Each point is a benchmark, at the {} that the two solvers took to the last query that both \
         answered. Below the diagonal, the solver on the vertical axis is faster.",
        standings.clock
    );
    let extra = format!("extra {}", standings.unit);
    let columns =
        ["solver", "against", "further", "less far", &extra, "speed", "verdict", "memory"];
    let table = Table::new("pairs", &columns, rows);
    let chance = "Among many pairs, one in twenty that are equally fast will still be called faster \
                  or slower.";
    let caption = note([
        (true, "Further and less far count benchmarks."),
        (
            table.rows.iter().any(|row| !matches!(row.last(), Some(Cell::Empty))),
            "Memory is the solver's peak over the other's, where both got equally far.",
        ),
        (table.rows.len() > 1 && table.has_interval(), chance),
    ]);
    vec![Block::Table(table.caption(caption)), Block::Text(text), Block::Figures(figures)]
}

fn row(solver: &Contender, other: &Contender) -> Vec<Cell> {
    let count = |side: Ordering| {
        let entries = solver.entries.iter().zip(&other.entries);
        Cell::count(
            entries.filter(|(a, b)| a.solved().total_cmp(&b.solved()) == side).count() as f64
        )
    };
    let against = compare(&[(solver, other)]);
    vec![
        Cell::text(solver.name),
        Cell::text(other.name),
        count(Ordering::Greater),
        count(Ordering::Less),
        Cell::difference(against.extra),
        Cell::ratio(against.speed),
        Cell::verdict(against.speed),
        Cell::optional(memory_ratio(solver, other), Style::Decimals(2)),
    ]
}

/// Memory grows with the queries, so only runs that got equally far compare.
fn memory_ratio(solver: &Contender, other: &Contender) -> Option<f64> {
    let memory = |entry: &Entry| entry.mean(|run| run.memory_mb);
    let entries = solver.entries.iter().zip(&other.entries);
    let entries = entries.filter(|(a, b)| a.solved() == b.solved() && a.solved() > 0.0);
    let logs: Vec<_> = entries.map(|(a, b)| (memory(a) / memory(b)).ln()).collect();
    Some((logs.iter().sum::<f64>() / logs.len() as f64).exp()).filter(|ratio| ratio.is_finite())
}

fn scatter(standings: &Standings, name: String, x: &Contender, y: &Contender) -> Option<Figure> {
    let entries = x.entries.iter().zip(&y.entries).zip(&standings.benchmarks);
    let (points, benchmarks): (Vec<_>, Vec<_>) =
        entries.filter_map(|((x, y), it)| Some((common_times(x, y)?, &it.name))).unzip();
    points.first()?;
    let mut chart = Chart::diagonal(chart::THIRD, [x.name, y.name], &points);
    points.iter().zip(benchmarks).for_each(|(&point, benchmark)| chart.add_tip(point, benchmark));
    chart.add(Shape::Dots(points), chart::pen(standings.place(y)));
    Some(Figure { name, caption: format!("{} against {}.", y.name, x.name), drawing: chart.draw() })
}
