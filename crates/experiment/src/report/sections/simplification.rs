//! The paper's comparison of `al` with `base`: does simplifying under the assumptions simplify
//! more, and does the strategy that simplifies more win?

use std::cmp::Ordering;

use crate::report::chart::{self, Chart, Colour, Point, Shape};
use crate::report::content::{Block, Cell, Figure, Style, Table};
use crate::report::results::{Contender, Entry, Standings};
use crate::store::Counters;

/// How `al` compares with `base`, in the paper's colours. Ties come first, to lie underneath.
const OUTCOMES: [(Ordering, Colour); 3] = [
    (Ordering::Equal, (150, 120, 190)),
    (Ordering::Less, (200, 40, 40)),
    (Ordering::Greater, (0, 150, 90)),
];

struct Metric {
    name: &'static str,
    title: &'static str,
    of: fn(&Counters) -> Option<f64>,
}

const METRICS: [Metric; 2] = [
    Metric {
        name: "eliminations",
        title: "eliminations per variable",
        of: |it| Some(it.count("eliminated")? / it.count("variables")?),
    },
    Metric {
        name: "sumptions",
        title: "sumptions per clause",
        of: |it| {
            Some((it.count("subsumptions")? + it.count("selfsumptions")?) / it.count("clauses")?)
        },
    },
];

pub fn blocks(standings: &Standings) -> Vec<Block> {
    let Some([al, base]) = standings.by_strategy(["al", "base"]) else { return Vec::new() };
    let (mut figures, mut rows) = (Vec::new(), Vec::new());
    for metric in &METRICS {
        let points = points(metric, al, base);
        if !points.is_empty() {
            figures.push(figure(metric, &points));
            for (side, name) in [(Ordering::Greater, "al"), (Ordering::Less, "base")] {
                rows.push(shares(metric, &points, side, name));
            }
        }
    }
    if figures.is_empty() {
        return Vec::new();
    }

    let columns = ["measure", "higher under", "benchmarks", "% won by al", "% won by base"];
    let mut caption = format!("The winner solved more {}; the rest are ties.", standings.unit);
    if [al.name, base.name] != ["al", "base"] {
        caption += &format!(" Here al is {}, and base is {}.", al.name, base.name);
    }
    vec![
        Block::Figures(figures),
        Block::Table(Table::new("simplification", &columns, rows).caption(caption)),
    ]
}

/// For each benchmark on which either simplified at all, `base`'s and `al`'s value and the outcome.
fn points(metric: &Metric, al: &Contender, base: &Contender) -> Vec<(Point, Ordering)> {
    let value = |entry: &Entry| entry.statistic(metric.of).filter(|value| value.is_finite());
    let point = |(al, base): (&Entry, &Entry)| {
        Some(((value(base)?, value(al)?), al.solved().total_cmp(&base.solved())))
    };
    let points = al.entries.iter().zip(&base.entries).filter_map(point);
    points.filter(|&((x, y), _)| x > 0.0 || y > 0.0).collect()
}

fn figure(metric: &Metric, points: &[(Point, Ordering)]) -> Figure {
    let [x, y] = ["base", "al"].map(|strategy| format!("{strategy}: {}", metric.title));
    let all: Vec<_> = points.iter().map(|&(point, _)| point).collect();
    let mut chart = Chart::diagonal(chart::HALF, [&x, &y], &all);
    let names = ["tie", "base wins", "al wins"];
    for ((outcome, colour), name) in OUTCOMES.into_iter().zip(names) {
        let dots = points.iter().filter(|it| it.1 == outcome).map(|it| it.0).collect();
        chart.add_named(Shape::Dots(dots), colour, name);
    }
    let caption = format!("The {} on each benchmark. Zero is drawn on the axis.", metric.title);
    Figure { name: metric.name.to_owned(), caption, svg: chart.svg() }
}

/// Who wins on one side of the diagonal.
fn shares(metric: &Metric, points: &[(Point, Ordering)], side: Ordering, name: &str) -> Vec<Cell> {
    let on_side: Vec<_> = points.iter().filter(|((x, y), _)| y.total_cmp(x) == side).collect();
    let share = |outcome| {
        let won = on_side.iter().filter(|it| it.1 == outcome).count();
        let percent = 100.0 * won as f64 / on_side.len() as f64;
        Cell::optional(Some(percent).filter(|it| it.is_finite()), Style::Decimals(0))
    };
    let count = Cell::count(on_side.len() as f64);
    vec![
        Cell::text(metric.title),
        Cell::text(name),
        count,
        share(Ordering::Greater),
        share(Ordering::Less),
    ]
}
