//! How much is solved by when: the paper's main figure, and cactus plots.

use crate::report::chart::{self, Axis, Chart, Point, Shape};
use crate::report::compare::shift;
use crate::report::content::{Block, Figure};
use crate::report::results::{Contender, MOST_SHOWN, Standings};
use crate::report::run::Run;
use crate::store::Status;

/// About one for every other pixel.
const SAMPLES: usize = 400;

/// A count that grows with time: the times of its steps, and its value after each.
struct Curve(Vec<Point>);

impl Curve {
    /// Counts the moments of each run, as a mean over the seeds.
    fn new(contender: &Contender, moments: fn(&Run) -> Vec<f64>) -> Self {
        let mut steps = Vec::new();
        for entry in &contender.entries {
            let weight = 1.0 / entry.0.len() as f64;
            steps.extend(entry.0.iter().flat_map(|run| moments(run)).map(|at| (at, weight)));
        }
        Self::summing(steps)
    }

    /// Counts each moment at the earliest time that any run has it, so that no solver is ahead.
    fn virtual_best(standings: &Standings, moments: fn(&Run) -> Vec<f64>) -> Self {
        let mut steps = Vec::new();
        for benchmark in 0..standings.benchmarks.len() {
            let mut earliest: Vec<f64> = Vec::new();
            for run in standings.contenders.iter().flat_map(|it| &it.entries[benchmark].0) {
                let times = moments(run);
                earliest.resize(earliest.len().max(times.len()), f64::INFINITY);
                earliest.iter_mut().zip(times).for_each(|(best, time)| *best = best.min(time));
            }
            steps.extend(earliest.into_iter().map(|at| (at, 1.0)));
        }
        Self::summing(steps)
    }

    /// From the time and the height of each step.
    fn summing(mut steps: Vec<Point>) -> Self {
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        for index in 1..steps.len() {
            steps[index].1 += steps[index - 1].1;
        }
        Self(steps)
    }

    fn at(&self, time: f64) -> f64 {
        self.0[..self.0.partition_point(|step| step.0 <= time)].last().map_or(0.0, |step| step.1)
    }

    /// At most about [`SAMPLES`] of the steps, the last among them, as count and time.
    fn cactus(&self, least: f64) -> Vec<Point> {
        let kept = self.0.iter().rev().step_by(self.0.len().div_ceil(SAMPLES).max(1)).rev();
        kept.map(|&(time, count)| (count, time.max(least))).collect()
    }
}

fn answers(run: &Run) -> Vec<f64> {
    run.at.clone()
}

fn finish(run: &Run) -> Vec<f64> {
    if run.status == Status::Done { vec![run.spent] } else { Vec::new() }
}

pub fn blocks(standings: &Standings, limit: f64) -> Vec<Block> {
    let unit = standings.unit;
    let runs = || standings.contenders.iter().flat_map(|it| &it.entries).flat_map(|it| &it.0);
    // With one query to a benchmark the two cactus plots are the same.
    let is_incremental = runs().any(|run| run.at.len() > 1);
    let has_finish = runs().any(|run| run.status == Status::Done);
    let size = if is_incremental && has_finish { chart::HALF } else { chart::WIDE };
    let figures = [
        difference(standings, limit),
        cactus(standings, size, "cactus", "benchmarks finished", finish),
        cactus(standings, size, "cactus-queries", &format!("{unit} solved"), answers)
            .filter(|_| is_incremental),
    ];
    let figures: Vec<_> = figures.into_iter().flatten().collect();
    if figures.is_empty() {
        return Vec::new();
    }
    let is_cut = standings.contenders.len() > MOST_SHOWN;
    let note =
        format!("The figures show the baseline and the {} best other solvers.", MOST_SHOWN - 1);
    [Block::Figures(figures)].into_iter().chain(is_cut.then_some(Block::Text(note))).collect()
}

fn difference(standings: &Standings, limit: f64) -> Option<Figure> {
    let shown = standings.leading(MOST_SHOWN);
    let curves: Vec<_> = shown.iter().map(|contender| Curve::new(contender, answers)).collect();
    let last =
        curves.iter().filter_map(|curve| curve.0.last()).map(|step| step.0).reduce(f64::max)?;
    let baseline = curves.first().filter(|_| curves.len() > 1)?;
    let x = Axis::linear(&format!("{} for each benchmark", standings.clock), [last]);
    let end = x.range().1.min(limit);
    let times = || (0..=SAMPLES).map(|sample| end * sample as f64 / SAMPLES as f64);
    let line =
        |curve: &Curve| times().map(|time| (time, curve.at(time) - baseline.at(time))).collect();
    let lines: Vec<Vec<Point>> = curves.iter().map(line).collect();

    let title = format!("extra {} solved", standings.unit);
    let y = Axis::counting(&title, lines.iter().flatten().map(|point| point.1));
    let mut chart = Chart::new(chart::WIDE, x.up_to(end), y);
    for (place, (contender, line)) in shown.iter().zip(lines).enumerate() {
        chart.add_named(Shape::Series(line), chart::pen(place), contender.name);
    }
    let caption = format!(
        "The {} solved over time, summed over the benchmarks, as a difference from {}.",
        standings.unit, shown[0].name
    );
    Some(Figure { name: "solved-over-time".to_owned(), caption, drawing: chart.draw() })
}

fn cactus(
    standings: &Standings,
    size: (u32, u32),
    name: &str,
    title: &str,
    moments: fn(&Run) -> Vec<f64>,
) -> Option<Figure> {
    let shown = standings.leading(MOST_SHOWN);
    let best = (shown.len() > 1).then(|| Curve::virtual_best(standings, moments));
    let curves = shown.iter().map(|it| Curve::new(it, moments)).chain(best);
    // A logarithmic axis has no room for zero.
    let least = shift(standings.clock) / 10.0;
    let lines: Vec<_> = curves.map(|curve| curve.cactus(least)).collect();
    if lines.iter().all(|line| line.len() < 2) {
        return None;
    }
    let x = Axis::counting(title, lines.iter().flatten().map(|point| point.0));
    let y = Axis::log(&standings.clock.to_string(), lines.iter().flatten().map(|point| point.1));
    let mut chart = Chart::new(size, x, y);
    for (place, line) in lines.into_iter().enumerate() {
        let Some(contender) = shown.get(place) else {
            chart.add_named(Shape::Dashes(line), chart::INK, "virtual best");
            break;
        };
        chart.add_named(Shape::Series(line), chart::pen(place), contender.name);
    }
    let caption =
        format!("Cactus plot of the {title} within a time. Lower and further right is better.");
    Some(Figure { name: name.to_owned(), caption, drawing: chart.draw() })
}
