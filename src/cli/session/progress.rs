//! The progress lines of `-v`, in the manner of CaDiCaL: a letter for the event, then a row of figures.

use std::time::Instant;

use bisat_core::Progress;

use crate::cli::console::remark;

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
            format!("{:.0}", peak_megabytes()),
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

/// The largest resident size of this process so far.
pub fn peak_megabytes() -> f64 {
    const BYTES_PER_UNIT: f64 = if cfg!(target_vendor = "apple") { 1.0 } else { 1024.0 };
    // SAFETY: `rusage` holds only integers, so zeroes are valid, and `getrusage` writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &raw mut usage);
        usage
    };
    usage.ru_maxrss as f64 * BYTES_PER_UNIT / f64::from(1 << 20)
}
