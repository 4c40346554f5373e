//! The headline sections of a report as plain text.

use std::path::Path;

use super::content::{Block, Cell, Kind, Section, Table};

/// A longer table is cut; the page has all of it.
const MOST_ROWS: usize = 40;

pub fn summary(sections: &[Section], page: &Path) -> String {
    let mut text = String::new();
    for section in sections.iter().filter(|section| section.kind != Kind::Detail) {
        text += &format!("{}\n", section.title);
        for block in &section.blocks {
            match block {
                Block::Text(line) => text += &format!("{}\n", printable(line)),
                Block::Table(content) => text += &table(content),
                Block::Figures(_) => {}
            }
        }
        text.push('\n');
    }
    text + &format!("The report is {}\n", printable(&page.to_string_lossy()))
}

/// Spells out the characters that would drive a terminal or make an SVG file malformed.
pub fn printable(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .map(|c| if is_unfit(c) { c.escape_default().collect() } else { c.to_string() })
        .collect()
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| match cell.display() {
        (main, Some(detail)) => format!("{main} {detail}"),
        (main, None) => printable(&main),
    };
    let mut lines: Vec<Vec<_>> = vec![table.columns.iter().map(|name| printable(name)).collect()];
    lines.extend(table.rows.iter().take(MOST_ROWS).map(|row| row.iter().map(cell).collect()));
    for column in 0..table.columns.len() {
        let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let is_text = table.is_text(column);
        for text in lines.iter_mut().map(|line| &mut line[column]) {
            *text = if is_text { format!("{text:<width$}") } else { format!("{text:>width$}") };
        }
    }
    let mut text: String =
        lines.iter().map(|line| format!("  {}\n", line.join("  ").trim_end())).collect();
    if table.rows.len() > MOST_ROWS {
        text += &format!("  and {} more rows\n", table.rows.len() - MOST_ROWS);
    }
    text
}
