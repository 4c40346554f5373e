//! The paper's test of `dyn`: on the benchmarks where the static strategies differ, did it choose
//! one that solves the most? A bar holds all benchmarks with at least its gap between the best and
//! the worst. Until `dyn` decides it is `al`, so a run that never decided counts as choosing that.

use crate::report::chart::{self, Axis, Chart, Colour, Marker, Pen, Shape};
use crate::report::content::{Block, Cell, Figure, Style, Table, note};
use crate::report::results::Standings;

const STATIC: [&str; 3] = ["al", "base", "comb"];
const RIGHT: [Colour; 3] = [(0, 104, 55), (49, 163, 84), (161, 217, 155)];
const WRONG: [Colour; 3] = [(153, 0, 13), (239, 59, 44), (252, 174, 145)];
const MOST_BARS: usize = 12;

/// A benchmark on which the static strategies differ.
struct Case<'a> {
    benchmark: &'a str,
    measure: Option<f64>,
    /// An index into [`STATIC`], as for `solved`.
    choice: usize,
    solved: [f64; 3],
}

impl Case<'_> {
    fn gap(&self) -> f64 {
        self.most() - self.solved.into_iter().fold(f64::INFINITY, f64::min)
    }

    fn most(&self) -> f64 {
        self.solved.into_iter().fold(0.0, f64::max)
    }

    fn is_right(&self) -> bool {
        self.solved[self.choice] == self.most()
    }
}

pub fn blocks(standings: &Standings) -> Vec<Block> {
    let cases = cases(standings);
    if cases.is_empty() {
        return Vec::new();
    }
    let row = |case: &Case| {
        let mut row = vec![Cell::text(case.benchmark), Cell::optional(case.measure, Style::Count)];
        row.extend(case.solved.into_iter().chain([case.gap()]).map(Cell::count));
        row.extend(
            [STATIC[case.choice], if case.is_right() { "right" } else { "wrong" }].map(Cell::text),
        );
        row
    };
    let columns = ["benchmark", "measure", "al", "base", "comb", "gap", "chosen", "choice"];
    let has_seeds = standings.contenders.iter().any(|it| it.entries[0].0.len() > 1);
    let caption = note([
        (
            true,
            &*format!(
                "The {} that each static strategy solved, where they differ.",
                standings.unit
            ),
        ),
        (has_seeds, "These are means over the seeds, and the choice is that of the first seed."),
    ]);
    let table =
        Table::new("dyn-choice", &columns, cases.iter().map(row).collect()).caption(caption);
    let figures = [Some(by_gap(&cases, standings.unit)), by_measure(&cases)];
    vec![Block::Figures(figures.into_iter().flatten().collect()), Block::Table(table)]
}

fn cases<'a>(standings: &Standings<'a>) -> Vec<Case<'a>> {
    let Some([dynamic, statics @ ..]) = standings.by_strategy(["dyn", "al", "base", "comb"]) else {
        return Vec::new();
    };
    let case = |index: usize| {
        let statistics = dynamic.entries[index].0.iter().find_map(|it| it.statistics.as_ref())?;
        let choice = statistics.get("strategy.choice")?.as_str()?;
        Some(Case {
            benchmark: &standings.benchmarks[index].name,
            measure: statistics.count("strategy.measure").filter(|_| choice != "undecided"),
            choice: STATIC.iter().position(|&name| name == choice).unwrap_or(0),
            solved: statics.map(|contender| contender.entries[index].solved()),
        })
    };
    (0..standings.benchmarks.len()).filter_map(case).filter(|case| case.gap() > 0.0).collect()
}

/// The gaps that occur, thinned out evenly if there are too many.
fn thresholds(cases: &[Case]) -> Vec<f64> {
    let mut gaps: Vec<_> = cases.iter().map(Case::gap).collect();
    gaps.sort_by(f64::total_cmp);
    gaps.dedup_by_key(|gap| Style::Count.format(*gap));
    gaps.iter().copied().step_by(gaps.len().div_ceil(MOST_BARS)).collect()
}

fn by_gap(cases: &[Case], unit: &str) -> Figure {
    let thresholds = thresholds(cases);
    let names: Vec<_> =
        thresholds.iter().map(|&it| format!("≥ {}", Style::Count.format(it))).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let x = Axis::categories(
        &format!("gap in {unit} between the best and the worst static strategy"),
        &names,
    );
    let mut chart =
        Chart::new(chart::WIDE, x, Axis::counting("benchmarks", [cases.len() as f64 * 1.08]));
    let count = |least: f64, is_counted: &dyn Fn(&Case) -> bool| {
        cases.iter().filter(|case| case.gap() >= least && is_counted(case)).count() as f64
    };
    let half_width = 0.35f64.min(0.06 * thresholds.len() as f64);
    let mut heights = vec![0.0; thresholds.len()];
    for (is_right, word, colours) in [(true, "right", RIGHT), (false, "wrong", WRONG)] {
        for (choice, colour) in colours.into_iter().enumerate() {
            let mut boxes = Vec::new();
            for (bar, (&least, height)) in thresholds.iter().zip(&mut heights).enumerate() {
                let (x, bottom) = (bar as f64, *height);
                *height +=
                    count(least, &|case| case.choice == choice && case.is_right() == is_right);
                boxes.extend(
                    (*height > bottom)
                        .then_some([(x - half_width, bottom), (x + half_width, *height)]),
                );
            }
            // Right choices have the filled markers, and wrong ones the hollow.
            let pen =
                Pen { colour, marker: Marker::nth(2 * choice + if is_right { 0 } else { 6 }) };
            chart.add_named(Shape::Boxes(boxes), pen, &format!("{word}: {}", STATIC[choice]));
        }
    }
    for (bar, (&least, height)) in thresholds.iter().zip(heights).enumerate() {
        let share = 100.0 * count(least, &|case| case.is_right()) / height;
        chart.add(Shape::Label((bar as f64, height), format!("{share:.0}%")), chart::INK);
    }
    let caption = format!(
        "How often dyn chose a static strategy that solves the most {unit}, on the benchmarks with \
         at least a given gap. A run that ended before the decision counts as choosing al."
    );
    Figure { name: "dyn-choice-by-gap".to_owned(), caption, drawing: chart.draw() }
}

fn by_measure(cases: &[Case]) -> Option<Figure> {
    let measured: Vec<_> = cases.iter().filter_map(|case| Some((case.measure?, case))).collect();
    measured.first()?;
    let x = Axis::log("the measure M when dyn decided", measured.iter().map(|it| it.0));
    let mut chart = Chart::with_rows(x, &["al is best", "base is best", "comb is best"]);
    for row in 0..STATIC.len() {
        let won = measured.iter().filter(|(_, case)| case.solved[row] == case.most());
        won.clone().for_each(|it| chart.add_tip((it.0, row as f64), it.1.benchmark));
        chart.add(Shape::Dots(won.map(|it| (it.0, row as f64)).collect()), chart::pen(4));
    }
    let caption =
        "Does the measure predict the best strategy? If so, the rows lie over different ranges.";
    Some(Figure {
        name: "dyn-measure".to_owned(),
        caption: caption.to_owned(),
        drawing: chart.draw(),
    })
}
