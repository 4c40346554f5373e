//! The statistics at the end of a run: the JSON file of `--stats` and the tables of `-v`.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use bisat_core::{Progress, Statistics};
use serde::Serialize;

use crate::cli::console::{Failure, remark};
use crate::system::peak_memory_mb;

/// The latest statistics, and where they go.
pub struct Summary {
    pub statistics: Statistics,
    engines: BTreeMap<&'static str, Statistics>,
    start: Instant,
    verbose: bool,
    file: Option<StatsFile>,
}

impl Summary {
    pub fn new(start: Instant, verbose: bool) -> Self {
        Self {
            statistics: Statistics::default(),
            engines: BTreeMap::new(),
            start,
            verbose,
            file: None,
        }
    }

    pub fn write_to(&mut self, file: StatsFile) {
        self.file = Some(file);
    }

    /// Brings up to date what can be known in the middle of a query.
    pub fn note(&mut self, progress: &Progress) {
        self.statistics.conflicts = progress.conflicts;
        self.statistics.restarts = progress.restarts;
        self.statistics.reductions = progress.reductions;
    }

    /// The statistics become the sum of these.
    pub fn note_engines(&mut self, engines: Vec<(&'static str, Statistics)>) {
        self.statistics = Statistics::default();
        engines.iter().for_each(|(_, part)| self.statistics.add(part));
        self.engines = engines.into_iter().collect();
    }

    /// Prints the tables and writes the file. A second call does nothing.
    pub fn publish(&mut self) -> Result<(), Failure> {
        let record = Record {
            version: 1,
            seconds: self.start.elapsed().as_secs_f64(),
            memory_mb: peak_memory_mb(),
            statistics: &self.statistics,
            engines: &self.engines,
        };
        let written = self.file.take().map_or(Ok(()), |file| file.write(&record));
        if std::mem::take(&mut self.verbose) {
            remark(&record);
        }
        written
    }
}

/// The file of `--stats`. It is made at the start, so that a bad path does not waste a long run.
pub struct StatsFile {
    path: PathBuf,
    file: File,
}

impl StatsFile {
    pub fn create(path: &Path) -> Result<Self, Failure> {
        // Appending keeps the answers if the path is `/dev/stdout` and that is a file.
        let file = File::options().append(true).create(true).open(path).and_then(|file| {
            if file.metadata()?.is_file() {
                file.set_len(0)?;
            }
            Ok(file)
        });
        Ok(Self { path: path.into(), file: file.map_err(|cause| failure(path, &cause))? })
    }

    fn write(mut self, record: &Record<'_>) -> Result<(), Failure> {
        let text = serde_json::to_string_pretty(record)? + "\n";
        self.file.write_all(text.as_bytes()).map_err(|cause| failure(&self.path, &cause))
    }
}

fn failure(path: &Path, cause: &io::Error) -> Failure {
    Failure::new(format_args!("{}: cannot write the statistics: {cause}", path.display()))
}

#[derive(Serialize)]
struct Record<'a> {
    version: u32,
    seconds: f64,
    memory_mb: f64,
    #[serde(flatten)]
    statistics: &'a Statistics,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    engines: &'a BTreeMap<&'static str, Statistics>,
}

impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_counters(f)?;
        self.write_times(f)?;
        write!(f, "c\nc {:.2} seconds, {:.0} MB", self.seconds, self.memory_mb)
    }
}

impl Record<'_> {
    fn write_counters(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "c")?;
        for (name, count) in self.statistics.counters() {
            let rate = count as f64 / self.seconds;
            writeln!(f, "c {name:<28} {count:>14} {rate:>14.1} per second")?;
        }
        for plugin in &self.statistics.plugins {
            for (name, count) in &plugin.counters {
                writeln!(f, "c {:<28} {count:>14}", format!("{} {name}", plugin.name))?;
            }
        }
        for (name, part) in self.engines {
            writeln!(f, "c {:<28} {:>14}", format!("{name} ticks"), part.ticks)?;
        }
        for (name, note) in &self.statistics.strategy {
            let note = serde_json::to_string(note).map_err(|_| fmt::Error)?.replace('"', "");
            writeln!(f, "c {:<28} {note:>14}", format!("strategy {name}"))?;
        }
        Ok(())
    }

    fn write_times(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time =
            |seconds: f64| format!("{seconds:>9.2} {:>6.1}%", 100.0 * seconds / self.seconds);
        let mut plugins: Vec<_> = self.statistics.plugins.iter().collect();
        plugins.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
        writeln!(
            f,
            "c\nc plugin             seconds   share      calls          ticks         gain"
        )?;
        for plugin in &plugins {
            let (name, time) = (&plugin.name, time(plugin.seconds));
            let (calls, ticks, gain) = (plugin.calls, plugin.ticks, plugin.gain);
            writeln!(f, "c {name:<16} {time} {calls:>10} {ticks:>14} {gain:>12}")?;
        }
        let rest = self.seconds - plugins.iter().map(|plugin| plugin.seconds).sum::<f64>();
        writeln!(f, "c {:<16} {}", "search and input", time(rest.max(0.0)))
    }
}
