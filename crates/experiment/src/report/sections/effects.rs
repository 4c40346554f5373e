//! The effect of one thing: a technique, an option's value or the seed. It is measured on all the
//! pairs of solvers that differ in nothing else.

use std::collections::HashMap;

use crate::report::chart::{self, Axis, Chart, Shape};
use crate::report::compare::{Comparison, compare};
use crate::report::content::{Block, Cell, Figure, Style, Table, amount, note};
use crate::report::results::{Contender, Entry, Standings};
use crate::store::Traits;

pub struct Effect {
    /// What it is measured under, and what is changed.
    labels: [String; 2],
    pairs: usize,
    comparison: Comparison,
}

impl Effect {
    /// `without` gives the traits of a contender's counterpart, if the contender has the thing.
    pub fn measure(
        standings: &Standings,
        labels: [String; 2],
        without: impl Fn(&Traits) -> Option<Traits>,
    ) -> Option<Self> {
        let contenders = standings.contenders.iter();
        let by_traits: HashMap<_, _> =
            contenders.clone().rev().map(|it| (&it.traits, it)).collect();
        let pairs =
            contenders.filter_map(|with| Some((with, *by_traits.get(&without(&with.traits)?)?)));
        let pairs: Vec<_> = pairs.collect();
        pairs.first()?;
        Some(Self { labels, pairs: pairs.len(), comparison: compare(&pairs) })
    }

    fn row(&self) -> Vec<Cell> {
        let Comparison { speed, extra } = self.comparison;
        let mut row = self.labels.clone().map(Cell::Text).to_vec();
        row.push(Cell::count(self.pairs as f64));
        row.extend([Cell::difference(extra), Cell::ratio(speed), Cell::verdict(speed)]);
        row
    }
}

pub fn techniques(standings: &Standings) -> Vec<Block> {
    let matrix =
        || standings.contenders.iter().map(|it| &it.traits).filter(|it| it.table.is_none());
    let mut effects = Vec::new();
    for strategy in distinct(matrix().map(|traits| &traits.strategy)) {
        for technique in distinct(matrix().flat_map(|traits| &traits.techniques)) {
            let labels = [strategy.as_deref().unwrap_or("none").to_owned(), technique.clone()];
            effects.extend(Effect::measure(standings, labels, |traits| {
                let mut without = traits.clone();
                without.techniques.retain(|name| name != technique);
                without.options.retain(|key, _| key.split('.').next() != Some(technique));
                let is_member = traits.table.is_none() && traits.strategy == *strategy;
                (is_member && without != *traits).then_some(without)
            }));
        }
    }
    let caption = "Each combination with the technique against the same combination without it, \
                   averaged over the pairs.";
    let mut blocks: Vec<_> = best_combination(standings).into_iter().collect();
    blocks.extend(present(standings, "techniques", ["strategy", "technique"], caption, &effects));
    blocks
}

fn best_combination(standings: &Standings) -> Option<Block> {
    let mut ranked = standings.ranked().into_iter().filter(|it| it.traits.table.is_none());
    let (best, second) = (ranked.next()?, ranked.next()?);
    let speed = compare(&[(best, second)]).speed?;
    let (ratio, interval) = Cell::ratio(Some(speed)).display();
    Some(Block::Text(format!(
        "The best combination is {}, with {} {} in {}. Its speed against the next, {}, is \
         {ratio}{}: {}.",
        best.name,
        Style::Count.format(best.solved()),
        standings.unit,
        amount(best.charge(1.0), standings.clock),
        second.name,
        interval.map(|text| format!(" {text}")).unwrap_or_default(),
        speed.verdict()
    )))
}

pub fn options(standings: &Standings) -> Vec<Block> {
    let all = || standings.contenders.iter().map(|contender| &contender.traits);
    let mut effects = Vec::new();
    for (table, key) in distinct(all().flat_map(|it| it.options.keys().map(|key| (&it.table, key))))
    {
        let values =
            distinct(all().filter(|it| it.table == *table).filter_map(|it| it.options.get(key)));
        for &value in &values[1..] {
            let origin = table.as_deref().unwrap_or("matrix").to_owned();
            let labels = [origin, format!("{key}: {} → {value}", values[0])];
            effects.extend(Effect::measure(standings, labels, |traits| {
                let mut first = traits.clone();
                let own = first.options.insert(key.clone(), values[0].clone());
                (traits.table == *table && own.as_ref() == Some(value)).then_some(first)
            }));
        }
    }
    let caption = "Each value against the first of its list, all else being equal.";
    present(standings, "options", ["solver", "option"], caption, &effects)
}

pub fn present(
    standings: &Standings,
    name: &'static str,
    [under, changed]: [&str; 2],
    caption: &str,
    effects: &[Effect],
) -> Vec<Block> {
    if effects.is_empty() {
        return Vec::new();
    }
    let columns =
        [under, changed, "pairs", &format!("extra {}", standings.unit), "speed", "verdict"];
    let table = Table::new(name, &columns, effects.iter().map(Effect::row).collect());
    let figure = forest(name, changed, effects).map(|figure| Block::Figures(vec![figure]));
    [Block::Table(table.caption(caption))].into_iter().chain(figure).collect()
}

/// Each effect's speed ratio as a dot on its interval.
fn forest(name: &str, changed: &str, effects: &[Effect]) -> Option<Figure> {
    let row = |it: &Effect| {
        let speed = it.comparison.speed?;
        Some((it.labels.join(": "), speed.value, speed.interval?))
    };
    let rows: Vec<_> = effects.iter().filter_map(row).collect();
    rows.first()?;
    let ends = rows.iter().flat_map(|&(_, _, (low, high))| [low, high]).chain([0.95, 1.05]);
    let names: Vec<_> = rows.iter().map(|row| row.0.as_str()).collect();
    let mut chart = Chart::with_rows(Axis::log("speed ratio: above 1 is faster", ends), &names);
    chart.add(Shape::Dashes(vec![(1.0, -0.5), (1.0, rows.len() as f64 - 0.5)]), chart::INK);
    for (y, &(_, value, (low, high))) in (0..).map(f64::from).zip(&rows) {
        let pen = chart::pen(if low > 1.0 { 2 } else { usize::from(high < 1.0) });
        chart.add(Shape::Line(vec![(low, y), (high, y)]), pen);
        chart.add(Shape::Dots(vec![(value, y)]), pen);
    }
    let is_noise = |&(_, _, (low, high)): &(_, _, (f64, f64))| (low..=high).contains(&1.0);
    let caption = note([
        (true, &*format!("The speed that each {changed} brings, with its 95% interval.")),
        (rows.iter().any(is_noise), "A grey circle is within noise."),
    ]);
    Some(Figure { name: name.to_owned(), caption, drawing: chart.draw() })
}

/// How far a solver differs from itself, which is how little a difference between two means.
pub fn seeds(standings: &Standings) -> Vec<Block> {
    let row = |contender: &Contender| {
        let seed = |index: usize| Contender {
            name: contender.name,
            traits: Traits::default(),
            entries: contender.entries.iter().map(|entry| Entry(vec![entry.0[index]])).collect(),
        };
        let seeds: Vec<_> = (0..contender.entries[0].0.len()).map(seed).collect();
        seeds.get(1)?;
        let pairs =
            seeds.iter().enumerate().flat_map(|(at, a)| seeds[..at].iter().map(move |b| (a, b)));
        let ratios =
            pairs.filter_map(|pair| compare(&[pair]).speed).map(|it| it.value.max(1.0 / it.value));
        let solved = || seeds.iter().map(Contender::solved);
        let (fewest, most) = (solved().reduce(f64::min)?, solved().reduce(f64::max)?);
        let mut row = vec![Cell::text(contender.name)];
        row.extend([seeds.len() as f64, fewest, contender.solved(), most].map(Cell::count));
        row.push(Cell::optional(ratios.reduce(f64::max), Style::Decimals(2)));
        Some(row)
    };
    let rows: Vec<_> = standings.contenders.iter().filter_map(row).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let columns = ["solver", "seeds", "fewest", "mean", "most", "largest speed ratio"];
    let caption = format!(
        "The {} solved under each seed, and the largest speed ratio between two seeds of one solver. \
         Everywhere else a solver's figures are means over its seeds.",
        standings.unit
    );
    vec![Block::Table(Table::new("seeds", &columns, rows).caption(caption))]
}

/// In the order of first appearance.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}
