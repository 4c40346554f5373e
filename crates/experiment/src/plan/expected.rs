//! The table of expected answers: a CSV file with a row for each benchmark, as a spreadsheet may
//! have saved it. Columns and rows that it does not need are passed over.

use std::collections::HashMap;
use std::path::Path;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::benchmarks::stems;
use crate::input::Input;
use crate::store::{Answer, Benchmark, Expected, decimal};

const NAMES: [&str; 4] = ["benchmark", "file", "model", "name"];
const FACTS: [&str; 3] = ["answer", "safe_through", "counterexample"];

/// Gives each benchmark what the table knows about it.
pub fn attach(path: &Path, benchmarks: &mut [Benchmark]) -> Result<(), String> {
    let table = read(path)?;
    for benchmark in benchmarks.iter_mut() {
        // A row may name any end of the path, and the longest that one names counts.
        let path = benchmark.path.to_string_lossy();
        let ends = path.match_indices('/').map(|(slash, _)| &path[slash + 1..]);
        let mut names = std::iter::once(benchmark.name.as_str()).chain(ends).flat_map(stems);
        benchmark.expected = names.find_map(|name| table.get(name)).cloned();
    }
    if benchmarks.iter().all(|benchmark| benchmark.expected.is_none()) {
        return Err(format!("{} names none of the benchmarks", path.display()));
    }
    Ok(())
}

fn read(path: &Path) -> Result<HashMap<String, Expected>, String> {
    let bytes = Input::open(path).and_then(Input::into_text).and_then(Input::into_bytes);
    let bytes = bytes.map_err(|cause| cause.to_string())?;
    let text = String::from_utf8_lossy(&bytes);
    let (columns, rows) =
        [b',', b';', b'\t'].into_iter().find_map(|it| split(&text, it)).ok_or_else(|| {
            let (names, facts) = (NAMES.join(", "), FACTS.join(", "));
            format!("{}: no header with one of {names}, and one of {facts}", path.display())
        })?;

    let mut table = HashMap::new();
    for row in rows.iter().filter(|row| Columns::find(row).is_none()) {
        let line = row.position().map_or(0, csv::Position::line);
        let fail = |cause: String| format!("{}:{line}: {cause}", path.display());
        let name = row.get(columns.name).unwrap_or_default().trim_start_matches("./");
        let facts =
            columns.facts.map(|column| column.and_then(|it| row.get(it)).unwrap_or_default());
        let expected = parse(facts).map_err(fail)?;
        if !name.is_empty()
            && table.insert(name.to_owned(), expected.clone()).is_some_and(|old| old != expected)
        {
            return Err(fail(format!("an earlier row says something else of {name:?}")));
        }
    }
    Ok(table)
}

struct Columns {
    name: usize,
    facts: [Option<usize>; 3],
}

impl Columns {
    fn find(header: &StringRecord) -> Option<Self> {
        let column = |name: &str| {
            header.iter().position(|it| it.replace([' ', '-'], "_").eq_ignore_ascii_case(name))
        };
        let facts = FACTS.map(column);
        facts.iter().flatten().next()?;
        Some(Self { name: NAMES.into_iter().find_map(column)?, facts })
    }
}

/// The header and the rows below it, if there is a header with this delimiter.
fn split(text: &str, delimiter: u8) -> Option<(Columns, Vec<StringRecord>)> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    let mut rows =
        builder.comment(Some(b'#')).from_reader(text.as_bytes()).into_records().flatten();
    Some((rows.find_map(|row| Columns::find(&row))?, rows.collect()))
}

fn parse([answers, safe_through, counterexample]: [&str; 3]) -> Result<Expected, String> {
    let answer = |word: &str| match word.to_lowercase().as_str() {
        "sat" | "satisfiable" | "unsafe" => Ok(Answer::Sat),
        "unsat" | "unsatisfiable" | "safe" => Ok(Answer::Unsat),
        _ => {
            Err(format!("the answer {word:?} is not sat, unsat or unknown, nor a count in digits"))
        }
    };
    // A model that fails at once is safe through -1, and a spreadsheet may write 7 as 7.0.
    let depth = |text: &str| match text.strip_suffix(".0").unwrap_or(text) {
        "" | "-1" => Ok(None),
        digits => digits.parse::<u32>().map(Some).map_err(|_| format!("{text:?} is not a depth")),
    };
    let count = decimal(answers);
    let answers = if count.is_some() { "" } else { answers };
    let known = answers.split_whitespace().take_while(|it| !it.eq_ignore_ascii_case("unknown"));
    let (safe_through, counterexample) = (depth(safe_through)?, depth(counterexample)?);
    if counterexample.is_some() && safe_through >= counterexample {
        return Err("the counterexample is within the bounds that are safe".to_owned());
    }
    Ok(Expected {
        answers: known.map(answer).collect::<Result<_, _>>()?,
        count,
        safe_through,
        counterexample,
    })
}
