//! The paper's comparison of `al` with `base`: does simplifying under the assumptions simplify
//! more, and does the strategy that simplifies more win?

use std::cmp::Ordering;

use crate::report::chart::{self, Chart, Colour, Marker, Pen, Point, Shape};
use crate::report::content::{Block, Cell, Figure, Style, Table, note};
use crate::report::results::{Contender, Entry, Standings};
use crate::report::run::Statistics;

/// How `al` compares with `base`, in the paper's colours. Ties come first, to lie underneath.
const OUTCOMES: [(Ordering, Colour); 3] = [
    (Ordering::Equal, (150, 120, 190)),
    (Ordering::Less, (200, 40, 40)),
    (Ordering::Greater, (0, 150, 90)),
];

struct Metric {
    name: &'static str,
    title: &'static str,
    of: fn(&Statistics) -> Option<f64>,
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
        let cases = cases(metric, al, base);
        if !cases.is_empty() {
            figures.push(figure(metric, &cases));
            for (side, name) in [(Ordering::Greater, "al"), (Ordering::Less, "base")] {
                rows.push(shares(metric, &cases, side, name));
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

/// A benchmark on which either simplified at all.
struct Case<'a> {
    benchmark: &'a str,
    /// The values of `base` and of `al`.
    point: Point,
    outcome: Ordering,
}

fn cases<'a>(metric: &Metric, al: &Contender<'a>, base: &Contender) -> Vec<Case<'a>> {
    let value = |entry: &Entry| entry.statistic(metric.of).filter(|value| value.is_finite());
    let case = |(al, base): (&Entry<'a>, &Entry)| {
        let (point, outcome) = ((value(base)?, value(al)?), al.solved().total_cmp(&base.solved()));
        Some(Case { benchmark: &al.0[0].benchmark, point, outcome })
    };
    let cases = al.entries.iter().zip(&base.entries).filter_map(case);
    cases.filter(|case| case.point.0 > 0.0 || case.point.1 > 0.0).collect()
}

fn figure(metric: &Metric, cases: &[Case]) -> Figure {
    let [x, y] = ["base", "al"].map(|strategy| format!("{strategy}: {}", metric.title));
    let all: Vec<_> = cases.iter().map(|case| case.point).collect();
    let mut chart = Chart::diagonal(chart::HALF, [&x, &y], &all);
    let names = ["tie", "base wins", "al wins"];
    for (index, ((outcome, colour), name)) in OUTCOMES.into_iter().zip(names).enumerate() {
        let dots = cases.iter().filter(|it| it.outcome == outcome).map(|it| it.point).collect();
        chart.add_named(Shape::Dots(dots), Pen { colour, marker: Marker::nth(index) }, name);
    }
    cases.iter().for_each(|case| chart.add_tip(case.point, case.benchmark));
    let caption = note([
        (true, &*format!("The {} on each benchmark.", metric.title)),
        (all.iter().any(|&(x, y)| x == 0.0 || y == 0.0), "Zero is drawn on the axis."),
    ]);
    Figure { name: metric.name.to_owned(), caption, drawing: chart.draw() }
}

/// Who wins on one side of the diagonal.
fn shares(metric: &Metric, cases: &[Case], side: Ordering, name: &str) -> Vec<Cell> {
    let on_side: Vec<_> =
        cases.iter().filter(|it| it.point.1.total_cmp(&it.point.0) == side).collect();
    let share = |outcome| {
        let won = on_side.iter().filter(|it| it.outcome == outcome).count();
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
