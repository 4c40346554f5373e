//! Scatter plots of the leading solvers, each against each.

use std::cmp::Ordering;

use crate::report::chart::{self, Chart, Shape};
use crate::report::compare::{common_times, compare};
use crate::report::content::{Block, Cell, Figure, Table};
use crate::report::results::{Contender, Standings};

/// Makes fifteen plots.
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
    let text = "Each point is a benchmark, at the seconds that the two solvers took to the last query \
                that both answered. Below the diagonal, the solver on the vertical axis is faster.";
    let extra = format!("extra {}", standings.unit);
    let columns = ["solver", "against", "further", "less far", &extra, "speed", "verdict"];
    let table = Table::new("pairs", &columns, rows).caption(
        "Further and less far count benchmarks. Among many pairs, one in twenty that are equally \
         fast will still be called faster or slower.",
    );
    vec![Block::Table(table), Block::Text(text.to_owned()), Block::Figures(figures)]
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
    ]
}

fn scatter(standings: &Standings, name: String, x: &Contender, y: &Contender) -> Option<Figure> {
    let entries = x.entries.iter().zip(&y.entries);
    let points: Vec<_> = entries.filter_map(|(x, y)| common_times(x, y)).collect();
    points.first()?;
    let mut chart = Chart::diagonal(chart::THIRD, [x.name, y.name], &points);
    chart.add(Shape::Dots(points), chart::colour(standings.place(y)));
    Some(Figure { name, caption: format!("{} against {}.", y.name, x.name), svg: chart.svg() })
}
