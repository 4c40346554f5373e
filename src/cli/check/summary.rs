//! What has become of each property: the one source of the table, the exports and the exit status.

use std::time::Instant;

use super::export::Exports;
use super::subject::Subject;
use super::table;
use super::traces::TraceFiles;
use crate::bmc::Vacuity;
use crate::check::{Method, Property, Report, Verdict};
use crate::cli::console::{self, Failure, remark};

pub const FAILED: u8 = 10;
pub const PROVED: u8 = 20;
pub const OPEN: u8 = 30;

/// A verdict as the user reads it. The worst comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Failed,
    /// A cover that no trace meets.
    Unreachable,
    /// Nothing fails, but the assumptions leave no trace from some step on.
    Vacuous,
    Open,
    Proved,
    Covered,
}

impl Fate {
    pub fn word(self) -> &'static str {
        ["failed", "unreachable", "vacuous", "open", "proved", "covered"][self as usize]
    }

    pub fn is_failure(self) -> bool {
        self.exit_status() == FAILED
    }

    pub fn exit_status(self) -> u8 {
        match self {
            Self::Failed | Self::Unreachable => FAILED,
            Self::Vacuous | Self::Open => OPEN,
            Self::Proved | Self::Covered => PROVED,
        }
    }
}

#[derive(Clone)]
pub struct Row {
    pub property: Property,
    pub name: Option<String>,
    /// The file and the line.
    pub place: Option<(String, usize)>,
    pub is_cover: bool,
    /// Before vacuity is taken into account, which [`Summary::fate`] does.
    pub fate: Fate,
    pub depth: Option<usize>,
    pub loop_start: Option<usize>,
    pub engine: Option<Method>,
    /// `None` until an engine has reported.
    pub seconds: Option<f64>,
    pub files: Option<TraceFiles>,
}

impl Row {
    pub fn fill(&mut self, fate: Fate, report: &Report) {
        (self.fate, self.seconds) = (fate, Some(report.time.as_secs_f64()));
        // The depth of a proof that does not count is no depth up to which the property is safe.
        if fate != Fate::Open || report.verdict == Verdict::Open {
            (self.depth, self.engine) = (report.depth, report.engine);
        }
        if let Verdict::Failed(witness) = &report.verdict {
            self.loop_start = witness.loop_start();
        }
    }

    pub fn source(&self) -> Option<String> {
        self.place.as_ref().map(|(file, line)| format!("{file}:{line}"))
    }
}

pub struct Summary {
    /// The top module, or the file.
    pub name: String,
    pub is_verilog: bool,
    pub rows: Vec<Row>,
    /// The step up to which all open properties are safe.
    pub safe: Option<usize>,
    pub vacuity: Option<Vacuity>,
    start: Instant,
    is_quiet: bool,
    /// `None` once the summary is published.
    exports: Option<Exports>,
}

impl Summary {
    pub fn new(subject: &Subject, properties: &[Property], exports: Exports, quiet: bool) -> Self {
        let row = |&property: &Property| Row {
            property,
            name: subject.name_of(property).map(str::to_owned),
            place: subject.statement(property).and_then(|statement| statement.place.clone()),
            is_cover: subject.is_cover(property),
            fate: Fate::Open,
            depth: None,
            loop_start: None,
            engine: None,
            seconds: None,
            files: None,
        };
        Self {
            name: subject.name.clone(),
            is_verilog: subject.is_verilog(),
            rows: properties.iter().map(row).collect(),
            safe: None,
            vacuity: None,
            start: Instant::now(),
            is_quiet: quiet,
            exports: Some(exports),
        }
    }

    pub fn row(&mut self, property: Property) -> &mut Row {
        let place = self.rows.binary_search_by_key(&property, |row| row.property);
        &mut self.rows[place.expect("only the chosen properties are checked")]
    }

    /// AIGER and BTOR2 define their verdicts, so only Verilog can be vacuous.
    pub fn fate(&self, row: &Row) -> Fate {
        let Some(Vacuity::From(empty)) = self.vacuity.filter(|_| self.is_verilog) else {
            return row.fate;
        };
        match row.fate {
            Fate::Proved | Fate::Unreachable => Fate::Vacuous,
            Fate::Open if row.depth.map_or(0, |safe| safe + 1) >= empty => Fate::Vacuous,
            fate => fate,
        }
    }

    pub fn worst(&self) -> Fate {
        self.rows.iter().map(|row| self.fate(row)).min().unwrap_or(Fate::Open)
    }

    pub fn exit_status(&self) -> u8 {
        self.worst().exit_status()
    }

    /// The name, with the label where that is how results and witnesses know the property.
    pub fn title(&self, row: &Row) -> String {
        match &row.name {
            Some(name) if self.is_verilog => name.clone(),
            Some(name) => format!("{} ({name})", row.property),
            None => row.property.to_string(),
        }
    }

    pub fn sentence(&self, row: &Row) -> String {
        let news = match (self.fate(row), row.depth, row.loop_start) {
            (Fate::Failed, Some(last), Some(first)) => {
                format!("fails in a loop of steps {first} to {last}")
            }
            (Fate::Failed, Some(step), _) => format!("fails at step {step}"),
            (Fate::Open, Some(step), _) => format!("is open, with no trace up to step {step}"),
            (fate, ..) => format!("is {}", fate.word()),
        };
        let source = row.source().map(|source| source + ": ").unwrap_or_default();
        let waveform = row.files.as_ref().map(|files| format!("; see {}", files.waveform));
        table::printable(&format!(
            "{source}{} {news}{}",
            self.title(row),
            waveform.unwrap_or_default()
        ))
    }

    pub fn warning(&self) -> Option<String> {
        let warning = self.vacuity?.to_string();
        Some(if self.is_verilog { warning.replace("constraints", "assumptions") } else { warning })
    }

    /// Writes the exports and the table, unless that has been done. The table is the result for
    /// Verilog. For a model, the results on standard output are.
    pub fn publish(&mut self) -> Result<(), Failure> {
        let Some(exports) = self.exports.take() else { return Ok(()) };
        for row in self.rows.iter_mut().filter(|row| row.fate == Fate::Open) {
            row.depth = row.depth.max(self.safe);
            row.seconds.get_or_insert(self.start.elapsed().as_secs_f64());
        }
        let exported = exports.write(self);
        if let Some(warning) = self.warning().filter(|_| !self.is_quiet) {
            remark(format_args!("bisat: warning: {warning}"));
        }
        if self.is_verilog {
            if let Err(failure @ Failure::Error(_)) = console::print(table::draw(self) + "\n") {
                return Err(failure);
            }
        } else if !self.is_quiet {
            remark(table::draw(self));
        }
        Ok(exported?)
    }
}
