//! The report of a result folder: a summary for the terminal, `report.html`, and its figures and
//! tables as files of their own.
//!
//! `results` reads the folder and `compare` does the statistics. Each of the `sections` turns
//! those into `content`, or into nothing if the data cannot support it, and knows no file format.

mod chart;
mod compare;
mod content;
mod csv;
mod judge;
mod latex;
mod page;
mod raw;
mod results;
mod run;
mod sections;
mod terminal;

use std::fs;

use super::error::{About, Error};
use super::store::{Clock, Folder, Unfinished, write_atomically};
pub use compare::FEWEST_FOR_INTERVAL;
use content::Block;
use results::{Results, Standings};
pub use terminal::printable;

pub struct Report {
    /// For the terminal.
    pub summary: String,
    pub has_wrong_answer: bool,
}

/// Writes the report into the folder, in place of any earlier one. It compares by `clock`, or else
/// by that of the plan.
pub fn write(folder: &Folder, clock: Option<Clock>) -> Result<Report, Error> {
    let root = folder.root();
    let plan = folder.plan()?;
    // All queries at once might not fit into memory.
    let mut queries = Unfinished::create(&root.join("queries.csv"))?;
    queries.write(&csv::header(&raw::QUERY_COLUMNS))?;
    let results = Results::read(folder, plan, clock, |it| queries.write(&raw::queries(it)))?;
    queries.finish()?;
    raw::write_results(&results, &root.join("results.csv"))?;
    let standings = Standings::new(&results);
    let sections = sections::all(&results, &standings);

    let mut written = Vec::new();
    let mut save = |name: String, bytes: &[u8]| {
        write_atomically(&root.join(&name), bytes).map(|()| written.push(name))
    };
    for block in sections.iter().flat_map(|section| &section.blocks) {
        match block {
            Block::Table(table) => {
                save(format!("tables/{}.csv", table.name), &csv::table(table))?;
                save(format!("tables/{}.tex", table.name), latex::table(table).as_bytes())?;
            }
            Block::Figures(figures) => {
                for figure in figures {
                    save(format!("figures/{}.svg", figure.name), figure.drawing.svg.as_bytes())?;
                    save(format!("figures/{}.pdf", figure.name), &figure.drawing.pdf)?;
                }
            }
            Block::Text(_) => {}
        }
    }
    save("report.tex".to_owned(), latex::document(&results, &sections).as_bytes())?;
    remove_stale(folder, written)?;
    write_atomically(&root.join("report.html"), page::render(&results, &sections).as_bytes())?;

    Ok(Report {
        summary: terminal::summary(&sections, &root.join("report.html")),
        has_wrong_answer: sections::has_wrong_answer(&results),
    })
}

/// How each later solver of a finished plan does against the first, as a race ranks them.
/// Nothing if an answer is wrong.
pub fn speeds_against_first(folder: &Folder) -> Result<Option<Vec<f64>>, Error> {
    let results = Results::read(folder, folder.plan()?, None, |_| Ok(()))?;
    let standings = Standings::new(&results);
    let Some((first, others)) = standings.contenders.split_first() else {
        return Err(Error::file(folder.root(), "the records of this round have gone"));
    };
    let speeds = others.iter().map(|other| compare::speed_to_goal(other, first));
    Ok((!sections::has_wrong_answer(&results)).then(|| speeds.collect()))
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
