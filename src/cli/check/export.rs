//! The summary for programs: JSON, and JUnit's XML for CI.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::summary::{FAILED, OPEN, Row, Summary};
use crate::bmc::Vacuity;
use crate::check::Property;
use crate::cli::named::write;

/// It grows when a key goes or changes its meaning, but not when one is added.
const FORMAT: u32 = 1;

type Render = fn(&Summary) -> String;

pub struct Exports(Vec<(PathBuf, Render)>);

impl Exports {
    /// Empties the files, so that a wrong path costs no time and no old result is taken for this one.
    pub fn create(json: Option<&Path>, junit: Option<&Path>) -> io::Result<Self> {
        let wanted: [(_, Render); 2] = [(json, to_json), (junit, to_junit)];
        let files = wanted.into_iter().filter_map(|(path, render)| Some((path?.into(), render)));
        let exports = Self(files.collect());
        exports.0.iter().try_for_each(|(path, _)| write(path, ""))?;
        Ok(exports)
    }

    pub fn write(&self, summary: &Summary) -> io::Result<()> {
        self.0.iter().try_for_each(|(path, render)| write(path, &render(summary)))
    }
}

fn to_json(summary: &Summary) -> String {
    let (empty_from, undecided_from) = match summary.vacuity {
        Some(Vacuity::From(step)) => (Some(step), None),
        Some(Vacuity::UndecidedFrom(step)) => (None, Some(step)),
        _ => (None, None),
    };
    let property = |row: &Row| {
        let kind = if matches!(row.property, Property::Bad(_)) { "safety" } else { "liveness" };
        json!({
            "label": row.property.to_string(),
            "name": row.name,
            "kind": if row.is_cover { "cover" } else { kind },
            "file": row.place.as_ref().map(|place| &place.0),
            "line": row.place.as_ref().map(|place| place.1),
            "verdict": summary.fate(row).word(),
            "depth": row.depth,
            "loop_start": row.loop_start,
            "engine": row.engine.map(|engine| engine.name()),
            "seconds": row.seconds,
            "witness": row.files.as_ref().map(|files| &files.witness),
            "waveform": row.files.as_ref().map(|files| &files.waveform),
        })
    };
    let all = json!({
        "format": FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "design": summary.name,
        "verdict": summary.worst().word(),
        "exit_status": summary.exit_status(),
        "empty_from": empty_from,
        "maybe_empty_from": undecided_from,
        "properties": summary.rows.iter().map(property).collect::<Value>(),
    });
    format!("{all:#}\n")
}

/// What is open or vacuous is an error and not skipped, since CI shows a skipped test as green.
fn to_junit(summary: &Summary) -> String {
    let (suite, mut cases, mut counts) = (escape(&summary.name), String::new(), [0, 0]);
    for row in &summary.rows {
        let (name, fate) = (escape(&summary.title(row)), summary.fate(row));
        let time = row.seconds.unwrap_or_default();
        cases += &format!(r#"    <testcase classname="{suite}" name="{name}" time="{time:.3}""#);
        if let Some((file, line)) = &row.place {
            cases += &format!(r#" file="{}" line="{line}""#, escape(file));
        }
        let Some(kind) = [FAILED, OPEN].iter().position(|&it| it == fate.exit_status()) else {
            cases += "/>\n";
            continue;
        };
        counts[kind] += 1;
        let (tag, word) = (["failure", "error"][kind], fate.word());
        let message = escape(&summary.sentence(row));
        cases +=
            &format!(">\n      <{tag} type=\"{word}\" message=\"{message}\"/>\n    </testcase>\n");
    }
    cases.extend(summary.warning().map(|it| format!("    <system-err>{it}</system-err>\n")));
    let (tests, [failures, errors]) = (summary.rows.len(), counts);
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{suite}" tests="{tests}" failures="{failures}" errors="{errors}">
{cases}  </testsuite>
</testsuites>
"#
    )
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '<' | '>' | '&' | '"' => format!("&#{};", u32::from(letter)),
        _ if letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}') => "?".into(),
        _ => letter.into(),
    });
    escaped.collect()
}
