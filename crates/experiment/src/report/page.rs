//! The report as one HTML file that loads nothing. The template escapes all text; only the style,
//! the script and the figures, whose writer has escaped theirs, go in as they are.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::content::{Block, Cell, Figure, Kind, Section, Table};
use super::results::Results;
use super::sections::subtitle;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A table with more columns than this is set in smaller print.
const ROOMY_COLUMNS: usize = 9;
/// A table of up to this many rows is printed on one page.
const SHORT_ROWS: usize = 16;

/// Sorts a table by the column whose heading is clicked, and the other way on the next click.
const SORT: &str = r#"
for (const heading of document.querySelectorAll("th")) heading.onclick = heading.onkeydown = event => {
  if (event.key && event.key !== "Enter") return;
  const sign = heading.ariaSort === "ascending" ? -1 : 1, body = heading.closest("table").tBodies[0];
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const cell = row => row.cells[heading.cellIndex], key = (row, name) => Number(cell(row).dataset[name] ?? -Infinity);
  body.append(...[...body.rows].sort((a, b) => sign * (key(a, "value") - key(b, "value") || key(b, "cost") - key(a, "cost")
    || cell(a).textContent.localeCompare(cell(b).textContent, "en", { numeric: true }))));
};
"#;

pub fn render(results: &Results, sections: &[Section]) -> String {
    let plan = &results.plan;
    let mut figures = 0;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (plan.title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                h1 { (plan.title) }
                p.subtitle { (subtitle(plan).join(" · ")) }
                @for section in sections {
                    section.alarm[section.kind == Kind::Alarm] {
                        h2 { (section.title) }
                        @for content in &section.blocks { (block(content, &mut figures)) }
                    }
                }
                script { (PreEscaped(SORT)) }
            }
        }
    };
    page.into_string()
}

fn block(block: &Block, figures_so_far: &mut usize) -> Markup {
    match block {
        Block::Text(text) => html! { p { (text) } },
        Block::Table(content) => table(content),
        Block::Figures(figures) => {
            let numbers = *figures_so_far + 1..;
            *figures_so_far += figures.len();
            html! {
                div.figures {
                    @for (content, number) in figures.iter().zip(numbers) { (figure(content, number)) }
                }
            }
        }
    }
}

fn figure(figure: &Figure, number: usize) -> Markup {
    html! {
        figure id=(figure.name) {
            (PreEscaped(&figure.drawing.svg))
            figcaption { b { "Figure " (number) ". " } (figure.caption) }
        }
    }
}

fn table(table: &Table) -> Markup {
    html! {
        div.table.short[table.rows.len() <= SHORT_ROWS] {
            table.dense[table.columns.len() > ROOMY_COLUMNS] id=(table.name) {
                thead { tr {
                    @for (column, name) in table.columns.iter().enumerate() {
                        th.text[table.is_text(column)] scope="col" tabindex="0" title="Click to sort" { (breakable(name)) }
                    }
                } }
                tbody { @for row in &table.rows { tr { @for content in row { (cell(content)) } } } }
            }
        }
        @if !table.caption.is_empty() { p.note { (table.caption) } }
    }
}

fn cell(cell: &Cell) -> Markup {
    let (value, cost, is_best) = match cell {
        Cell::Empty | Cell::Text(_) => (None, None, false),
        Cell::Number(value, _) => (Some(*value), None, false),
        Cell::Estimate(estimate, _) => (Some(estimate.value), None, false),
        Cell::Run { solved, spent, is_best, .. } => (Some(*solved), Some(*spent), *is_best),
    };
    let (main, detail) = cell.display();
    html! {
        td.text[matches!(cell, Cell::Text(_))].best[is_best] data-value=[value] data-cost=[cost] {
            (breakable(&main))
            @if let Some(detail) = detail { " " small { (detail) } }
        }
    }
}

/// Lets a long name wrap where its parts meet, so that a table stays as narrow as the page.
fn breakable(text: &str) -> Markup {
    const LONG: usize = 20;
    let is_long = text.len() > LONG;
    html! {
        @for part in text.split_inclusive(['+', '/', '_', '=']) { (part) @if is_long { wbr; } }
    }
}
