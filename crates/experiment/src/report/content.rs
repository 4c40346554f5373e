//! What a report says, apart from how a page, a CSV file or a terminal shows it. Text is kept as
//! it is, and each of those makes it safe in its own way.

use super::chart::Drawing;
use super::compare::Estimate;
use crate::store::Clock;

pub struct Section {
    pub title: &'static str,
    pub kind: Kind,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A solver is wrong.
    Alarm,
    /// Also printed on the terminal.
    Headline,
    Detail,
}

pub enum Block {
    Text(String),
    Table(Table),
    /// Side by side, as far as they fit.
    Figures(Vec<Figure>),
}

/// Joins the sentences that apply, so that a note explains only what is there.
pub fn note<'a>(sentences: impl IntoIterator<Item = (bool, &'a str)>) -> String {
    let sentences = sentences.into_iter().filter_map(|(applies, text)| applies.then_some(text));
    sentences.collect::<Vec<_>>().join(" ")
}

pub struct Figure {
    /// The stem of its file.
    pub name: String,
    pub caption: String,
    pub drawing: Drawing,
}

pub struct Table {
    /// The stem of its file.
    pub name: &'static str,
    pub caption: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(name: &'static str, columns: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        let columns = columns.iter().map(|&column| column.to_owned()).collect();
        Self { name, caption: String::new(), columns, rows }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Drops the columns in which no row has anything.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.columns.len()).rev() {
            if self.rows.iter().all(|row| matches!(row[column], Cell::Empty)) {
                self.remove_column(column);
            }
        }
        self
    }

    pub fn remove_column(&mut self, column: usize) {
        self.columns.remove(column);
        self.rows.iter_mut().for_each(|row| _ = row.remove(column));
    }

    pub fn has_column(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column == name)
    }

    pub fn has_interval(&self) -> bool {
        let has_one = |cell: &Cell| matches!(cell, Cell::Estimate(it, _) if it.interval.is_some());
        self.rows.iter().flatten().any(has_one)
    }

    pub fn is_text(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column], Cell::Text(_)))
    }
}

#[derive(Clone)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64, Style),
    Estimate(Estimate, Style),
    /// How a solver did on a benchmark.
    Run {
        solved: f64,
        spent: f64,
        clock: Clock,
        status: String,
        is_best: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Style {
    /// Whole, unless it is a mean.
    Count,
    /// A count with its sign.
    Difference,
    Decimals(usize),
    /// A whole number, or from a million on three digits and an exponent.
    Large,
    /// As many digits as it takes.
    Exact,
}

impl Style {
    /// For the readings of a clock.
    pub fn of(clock: Clock) -> Self {
        if clock.counts_work() { Self::Large } else { Self::Decimals(2) }
    }

    pub fn format(self, value: f64) -> String {
        // Adding zero turns -0 into 0.
        let tenths = (value * 10.0).round() / 10.0 + 0.0;
        match self {
            Self::Difference if tenths > 0.0 => format!("+{tenths}"),
            Self::Count | Self::Difference => tenths.to_string(),
            Self::Decimals(decimals) => format!("{:.decimals$}", value + 0.0),
            Self::Large if value >= 1e6 => format!("{value:.2e}"),
            Self::Large => format!("{:.0}", value + 0.0),
            Self::Exact => value.to_string(),
        }
    }
}

/// A reading of a clock, rounded and with its unit.
pub fn amount(value: f64, clock: Clock) -> String {
    format!("{} {}", Style::of(clock).format(value), clock.unit())
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn count(value: f64) -> Self {
        Self::Number(value, Style::Count)
    }

    pub fn seconds(value: f64) -> Self {
        Self::Number(value, Style::Decimals(2))
    }

    pub fn optional(value: Option<f64>, style: Style) -> Self {
        value.map_or(Self::Empty, |value| Self::Number(value, style))
    }

    pub fn ratio(estimate: Option<Estimate>) -> Self {
        estimate.map_or(Self::Empty, |estimate| Self::Estimate(estimate, Style::Decimals(2)))
    }

    pub fn difference(estimate: Option<Estimate>) -> Self {
        estimate.map_or(Self::Empty, |estimate| Self::Estimate(estimate, Style::Difference))
    }

    pub fn verdict(ratio: Option<Estimate>) -> Self {
        ratio.map_or(Self::Empty, |ratio| Self::text(ratio.verdict()))
    }

    /// What it says, and what it adds in smaller print.
    pub fn display(&self) -> (String, Option<String>) {
        match self {
            Self::Empty => (String::new(), None),
            Self::Text(text) => (text.clone(), None),
            Self::Number(value, style) => (style.format(*value), None),
            Self::Estimate(Estimate { value, interval }, style) => {
                // Tenths of a query at the end of an interval are no information.
                let end = |value: f64| match style {
                    Style::Difference if value.abs() >= 10.0 => style.format(value.round()),
                    _ => style.format(value),
                };
                let interval = interval.map(|(low, high)| format!("[{}, {}]", end(low), end(high)));
                (style.format(*value), interval)
            }
            Self::Run { solved, spent, clock, status, .. } => {
                let detail = if status == "done" { amount(*spent, *clock) } else { status.clone() };
                (Style::Count.format(*solved), Some(detail))
            }
        }
    }
}
