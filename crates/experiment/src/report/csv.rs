//! Tables as CSV. A cell with several numbers becomes several columns, and text that a spreadsheet
//! would take for a formula gets an apostrophe in front.

use super::content::{Cell, Style, Table};

pub fn table(table: &Table) -> Vec<u8> {
    let names = |(column, name): (usize, &String)| {
        let widest = table.rows.iter().find_map(|row| match row[column] {
            Cell::Estimate(..) => Some(["", " low", " high"].map(String::from)),
            Cell::Run { clock, .. } => {
                Some([" solved".into(), format!(" {clock}"), " status".into()])
            }
            _ => None,
        });
        widest.map_or(vec![name.clone()], |all| all.map(|suffix| format!("{name}{suffix}")).into())
    };
    let names: Vec<_> = table.columns.iter().enumerate().map(names).collect();
    let spread = |row: &Vec<Cell>| {
        row.iter()
            .zip(&names)
            .flat_map(|(cell, all)| split(cell).into_iter().take(all.len()))
            .collect()
    };
    [header(&names.concat()), rows(table.rows.iter().map(spread))].concat()
}

pub fn header(names: &[impl AsRef<str>]) -> Vec<u8> {
    rows([names.iter().map(|name| Cell::text(name.as_ref())).collect()])
}

/// Writes cells that hold one thing each.
pub fn rows(rows: impl IntoIterator<Item = Vec<Cell>>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.iter().map(field)).expect("all rows are equally long");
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
        Cell::Run { solved, spent, status, .. } => {
            [number(Some(*solved)), number(Some(*spent)), Cell::text(status)]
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
