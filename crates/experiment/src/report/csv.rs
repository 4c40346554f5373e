//! Tables as CSV. A cell with several numbers becomes several columns, and text that a spreadsheet
//! would take for a formula gets an apostrophe in front.

use super::content::{Cell, Style, Table};

pub fn table(table: &Table) -> Vec<u8> {
    let suffixes = |column: usize| -> &[&str] {
        let widest = table.rows.iter().find_map(|row| match row[column] {
            Cell::Estimate(..) => Some(&["", " low", " high"]),
            Cell::Run { .. } => Some(&[" solved", " seconds", " status"]),
            _ => None,
        });
        widest.map_or(&[""], |suffixes| suffixes)
    };
    let suffixes: Vec<_> = (0..table.columns.len()).map(suffixes).collect();
    let columns = table.columns.iter().zip(&suffixes);
    let header: Vec<_> =
        columns.flat_map(|(name, all)| all.iter().map(move |it| format!("{name}{it}"))).collect();
    let spread = |row: &Vec<Cell>| {
        row.iter()
            .zip(&suffixes)
            .flat_map(|(cell, all)| split(cell).into_iter().take(all.len()))
            .collect()
    };
    rows(&header, table.rows.iter().map(spread))
}

/// Writes cells that hold one thing each.
pub fn rows(header: &[impl AsRef<str>], rows: impl Iterator<Item = Vec<Cell>>) -> Vec<u8> {
    let header = header.iter().map(|name| Cell::text(name.as_ref())).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in std::iter::once(header).chain(rows) {
        writer.write_record(row.iter().map(field)).expect("rows are as long as the header");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

fn split(cell: &Cell) -> [Cell; 3] {
    let number = |value| Cell::optional(value, Style::Exact);
    match cell {
        Cell::Estimate(estimate, _) => {
            let (low, high) = estimate.interval.unzip();
            [Some(estimate.value), low, high].map(number)
        }
        Cell::Run { solved, seconds, status, .. } => {
            [number(Some(*solved)), number(Some(*seconds)), Cell::text(status)]
        }
        plain => [plain.clone(), Cell::Empty, Cell::Empty],
    }
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Number(value, _) if value.fract() != 0.0 => ((value * 1e6).round() / 1e6).to_string(),
        Cell::Number(value, _) => (value + 0.0).to_string(),
        Cell::Text(text) if is_formula(text) => format!("'{text}"),
        other => other.display().0,
    }
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}
