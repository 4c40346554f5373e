//! The report of a result folder: a summary for the terminal, `report.html`, and its figures and
//! tables as files of their own.
//!
//! [`results`] reads the folder and [`compare`] does the statistics. Each of the [`sections`] turns
//! those into [`content`], or into nothing if the data cannot support it, and knows no file format.

mod chart;
mod compare;
mod content;
mod csv;
mod page;
mod raw;
mod results;
mod sections;
mod terminal;

use std::fs;

use super::error::{About, Error};
use super::store::{Folder, write_atomically};
use content::Block;
use results::{Results, Standings};
pub use terminal::printable;

pub struct Report {
    /// For the terminal.
    pub summary: String,
    pub has_disagreement: bool,
}

/// Writes the report into the folder, in place of any earlier one.
pub fn write(folder: &Folder) -> Result<Report, Error> {
    let results = Results::read(folder)?;
    let standings = Standings::new(&results);
    let sections = sections::all(&results, &standings);

    let root = folder.root();
    let save = |name: &str, bytes: &[u8]| write_atomically(&root.join(name), bytes);
    save("results.csv", &csv::table(&raw::results(&results)))?;
    save("queries.csv", &csv::rows(&raw::QUERY_COLUMNS, raw::queries(&results)))?;
    let mut current = Vec::new();
    for block in sections.iter().flat_map(|section| &section.blocks) {
        match block {
            Block::Table(table) => {
                current.push((format!("tables/{}.csv", table.name), csv::table(table)))
            }
            Block::Figures(figures) => current.extend(figures.iter().map(|figure| {
                (format!("figures/{}.svg", figure.name), figure.svg.clone().into_bytes())
            })),
            Block::Text(_) => {}
        }
    }
    current.iter().try_for_each(|(name, bytes)| save(name, bytes))?;
    remove_stale(folder, current.into_iter().map(|(name, _)| name).collect())?;
    save("report.html", page::render(&results, &sections).as_bytes())?;

    Ok(Report {
        summary: terminal::summary(&sections, &root.join("report.html")),
        has_disagreement: sections
            .iter()
            .any(|section| section.kind == content::Kind::Disagreement),
    })
}

/// Removes the figures and tables of the last report that this one lacks, and no file of the user's.
fn remove_stale(folder: &Folder, current: Vec<String>) -> Result<(), Error> {
    let index = folder.root().join(".report-files");
    let earlier = fs::read_to_string(&index).unwrap_or_default();
    for directory in ["figures", "tables"] {
        for entry in fs::read_dir(folder.root().join(directory)).into_iter().flatten().flatten() {
            let name = format!("{directory}/{}", entry.file_name().display());
            if earlier.lines().any(|line| line == name) && !current.contains(&name) {
                fs::remove_file(entry.path()).about(&entry.path())?;
            }
        }
    }
    write_atomically(&index, current.join("\n").as_bytes())
}
