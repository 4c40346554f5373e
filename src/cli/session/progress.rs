//! The progress lines of `-v`, in the manner of CaDiCaL: a letter for the event, then a row of figures.

use std::time::Instant;

use bisat_core::Progress;

use crate::cli::console::remark;
use crate::system::peak_memory_mb;

const ROWS_PER_HEADER: usize = 20;
const COLUMNS: [(&str, usize); 11] = [
    ("seconds", 8),
    ("MB", 5),
    ("level", 5),
    ("reductions", 10),
    ("restarts", 8),
    ("conflicts", 9),
    ("temporary", 9),
    ("glue", 5),
    ("irredundant", 11),
    ("stashed", 7),
    ("variables", 9),
];

/// Prints rows, and repeats the header before it scrolls away.
pub struct Table {
    start: Instant,
    rows: usize,
}

impl Table {
    pub fn new(start: Instant) -> Self {
        Self { start, rows: 0 }
    }

    pub fn print_row(&mut self, progress: &Progress) {
        if self.rows.is_multiple_of(ROWS_PER_HEADER) {
            remark(format_args!("c\nc  {}\nc", align(COLUMNS.map(|(title, _)| title.into()))));
        }
        self.rows += 1;
        let cells = [
            format!("{:.2}", self.start.elapsed().as_secs_f64()),
            format!("{:.0}", peak_memory_mb()),
            progress.level.to_string(),
            progress.reductions.to_string(),
            progress.restarts.to_string(),
            progress.conflicts.to_string(),
            progress.temporaries.to_string(),
            format!("{:.1}", progress.glue),
            progress.irredundant.to_string(),
            progress.stashed.to_string(),
            progress.variables.to_string(),
        ];
        remark(format_args!("c {}{}", progress.event, align(cells)));
    }
}

fn align(cells: [String; COLUMNS.len()]) -> String {
    cells.iter().zip(COLUMNS).map(|(cell, (_, width))| format!(" {cell:>width$}")).collect()
}
