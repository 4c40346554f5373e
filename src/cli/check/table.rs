//! The table that ends a run: one row for each property, then how many had each verdict.

use std::collections::BTreeMap;

use super::summary::{Row, Summary};

const HEADS: [&str; 7] =
    ["property", "source", "verdict", "depth", "engine", "seconds", "waveform"];
const NUMERIC: [&str; 2] = ["depth", "seconds"];
/// No column is padded beyond this. A longer entry pushes the rest of its own row to the right.
const MAX_PADDING: usize = 60;

pub fn draw(summary: &Summary) -> String {
    let mut lines = vec![HEADS.map(String::from)];
    lines.extend(summary.rows.iter().map(|row| entries(summary, row)));
    let width = |column: usize| {
        let widest =
            |lines: &[[String; 7]]| lines.iter().map(|it| it[column].chars().count()).max();
        widest(&lines[1..]).filter(|&width| width > 0).and(widest(&lines))
    };
    let columns: Vec<_> = (0..HEADS.len()).filter_map(|it| Some((it, width(it)?))).collect();
    let mut text = String::new();
    for line in &lines {
        let padded =
            columns.iter().map(|&(column, width)| match NUMERIC.contains(&HEADS[column]) {
                true => format!("{:>width$}  ", line[column]),
                false => format!("{:1$}  ", line[column], width.min(MAX_PADDING)),
            });
        text += padded.collect::<String>().trim_end();
        text.push('\n');
    }
    let mut counts = BTreeMap::new();
    summary.rows.iter().for_each(|row| *counts.entry(summary.fate(row)).or_insert(0) += 1);
    let counts: Vec<_> = counts.iter().map(|(fate, n)| format!("{n} {}", fate.word())).collect();
    text + &counts.join(", ")
}

/// A name from a file must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "?")
}

fn entries(summary: &Summary, row: &Row) -> [String; 7] {
    let entries = [
        Some(summary.title(row)),
        row.source(),
        Some(summary.fate(row).word().into()),
        row.depth.map(|depth| depth.to_string()),
        row.engine.map(|engine| engine.to_string()),
        row.seconds.map(|seconds| format!("{seconds:.2}")),
        row.files.as_ref().map(|files| files.waveform.clone()),
    ];
    entries.map(|entry| printable(&entry.unwrap_or_default()))
}
