//! Where the time goes: to each plugin, and to everything else. Also the plugins' own counters.

use std::collections::BTreeSet;

use crate::report::chart::{self, Axis, Chart, Shape};
use crate::report::content::{Block, Cell, Figure, Style, Table};
use crate::report::results::{Contender, MOST_SHOWN, Standings};
use crate::report::run::{OWN_COUNTER, Run};

pub fn blocks(standings: &Standings) -> Vec<Block> {
    let runs = standings.contenders.iter().flat_map(|it| &it.entries).flat_map(|it| &it.0);
    let plugins = runs.filter_map(|run| run.statistics.as_ref()).flat_map(|it| &it.plugins);
    let names: BTreeSet<_> =
        plugins.filter(|(_, seconds)| *seconds > 0.0).map(|(name, _)| &**name).collect();
    if names.is_empty() {
        return Vec::new();
    }
    let row = |contender: &Contender| {
        let seconds =
            names.iter().map(|name| Some(plugin_seconds(contender, name)).filter(|&it| it > 0.0));
        let cells = seconds.map(|seconds| Cell::optional(seconds, Style::Decimals(2)));
        let row = [Cell::text(contender.name)].into_iter().chain(cells);
        row.chain([Cell::seconds(measured_seconds(contender))]).collect()
    };
    let is_measured = |contender: &&Contender| measured_seconds(contender) > 0.0;
    let columns: Vec<_> =
        ["solver"].into_iter().chain(names.iter().copied()).chain(["whole run"]).collect();
    let rows = standings.contenders.iter().filter(is_measured).map(row).collect();
    let table = Table::new("plugins", &columns, rows)
        .caption("Seconds, over the runs that left statistics.");
    let shown: Vec<_> = standings.leading(MOST_SHOWN).into_iter().filter(is_measured).collect();
    let figure = (!shown.is_empty()).then(|| Block::Figures(vec![figure(&shown, &names)]));
    figure.into_iter().chain([Block::Table(table)]).chain(own_counters(standings)).collect()
}

/// A row for each solver and each counter that one of its plugins has named.
fn own_counters(standings: &Standings) -> Option<Block> {
    let mut rows = Vec::new();
    for contender in &standings.contenders {
        let runs = contender.entries.iter().flat_map(|it| &it.0);
        let values = runs.flat_map(|run| &run.statistics).flat_map(|it| &it.values);
        for column in values.map(|(name, _)| &**name).collect::<BTreeSet<_>>() {
            let Some((plugin, counter)) = column.split_once(OWN_COUNTER) else { continue };
            let count = |run: &Run| run.statistics.as_ref()?.count(column);
            let total = contender.total(|run| count(run).unwrap_or(0.0));
            let names = [contender.name, plugin, counter].map(Cell::text);
            rows.push(names.into_iter().chain([Cell::Number(total, Style::Decimals(0))]).collect());
        }
    }
    let columns = ["solver", "plugin", "counter", "total"];
    let caption = "What the plugins have counted themselves, over the runs that left statistics.";
    (!rows.is_empty())
        .then(|| Block::Table(Table::new("counters", &columns, rows).caption(caption)))
}

fn plugin_seconds(contender: &Contender, name: &str) -> f64 {
    contender.total(|run| {
        let plugins = run.statistics.iter().flat_map(|statistics| &statistics.plugins);
        plugins.filter(|(own, _)| **own == *name).map(|(_, seconds)| seconds).sum()
    })
}

fn measured_seconds(contender: &Contender) -> f64 {
    contender.total(|it: &Run| if it.statistics.is_some() { it.seconds } else { 0.0 })
}

fn figure(shown: &[&Contender], plugins: &BTreeSet<&str>) -> Figure {
    let share =
        |it: &Contender, name: &str| 100.0 * plugin_seconds(it, name) / measured_seconds(it);
    let totals = shown.iter().map(|it| plugins.iter().map(|name| share(it, name)).sum());
    let names: Vec<_> = shown.iter().map(|contender| contender.name).collect();
    let mut chart = Chart::with_rows(Axis::linear("% of the solver's time", totals), &names);
    let mut ends = vec![0.0; shown.len()];
    for (index, name) in plugins.iter().enumerate() {
        let mut boxes = Vec::new();
        for (y, (contender, end)) in (0..).map(f64::from).zip(shown.iter().zip(&mut ends)) {
            let start = *end;
            *end += share(contender, name);
            boxes.push([(start, y - 0.33), (*end, y + 0.33)]);
        }
        chart.add_named(Shape::Boxes(boxes), chart::pen(index + 1), name);
    }
    let caption =
        "The share of each plugin. The rest is search, backtracking, reading and encoding.";
    Figure { name: "plugins".to_owned(), caption: caption.to_owned(), drawing: chart.draw() }
}
