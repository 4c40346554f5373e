//! The benchmarks of an experiment. A file's content tells whether it is a circuit or a formula.
//! A benchmark is named by its path below the fixed part of the pattern that found it, so that the
//! name survives a move to another machine.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::expected;
use super::file::{BenchmarksTable, Text};
use super::pattern::{Match, search};
use super::source::Source;
use crate::error::Error;
use crate::input;
use crate::store::{Benchmark, Engines, Posing, Workload, digest_file};
use crate::worker::{Kind, check_encoding, inspect};

const DEFAULT_BOUND: u32 = 100;
const DEFAULT_ENCODING: &str = "mapped";
const PLAIN: &str = "plain";

struct Found<'a> {
    pattern: &'a Text,
    path: PathBuf,
    name: String,
    /// With the pattern's fixed part, for when the name alone is ambiguous.
    long_name: String,
}

pub fn list(source: &Source, table: &BenchmarksTable) -> Result<Vec<Benchmark>, Error> {
    source.check_list(&table.files)?;
    table.encoding.iter().try_for_each(|name| check_encoding_for(source, name, table.workload))?;
    let mut found = Vec::new();
    for pattern in table.files.get_ref() {
        let matches = search(source.folder(), pattern.get_ref());
        for Match { path, name, long_name } in matches.map_err(|it| source.error(pattern, it))? {
            found.push(Found { pattern, path, name, long_name });
        }
    }
    let mut seen = HashSet::new();
    found.retain(|file| seen.insert(file.path.canonicalize().unwrap_or(file.path.clone())));
    if let Some(list) = &table.only {
        keep_listed(source, list, &mut found).map_err(|cause| source.error(list, cause))?;
    }
    lengthen_ambiguous_names(&mut found);
    let benchmark =
        |file: Found| describe(&file, table).map_err(|it| source.error(file.pattern, it));
    let mut benchmarks = found.into_iter().map(benchmark).collect::<Result<Vec<_>, _>>()?;
    if let Some(name) = &table.expected {
        let path = source.folder().join(name.get_ref());
        expected::attach(&path, &mut benchmarks).map_err(|cause| source.error(name, cause))?;
    }
    Ok(benchmarks)
}

pub fn check_encoding_for(source: &Source, name: &Text, posing: Posing) -> Result<(), Error> {
    check_encoding(name.get_ref()).map_err(|cause| source.error(name, cause))?;
    if matches!(posing, Posing::Check | Posing::Count) {
        return Err(
            source.error(name, format!("the workload `{posing}` has no choice of encoding"))
        );
    } else if posing != Posing::Bmc && name.get_ref() != PLAIN {
        return Err(
            source.error(name, format!("the workload `{posing}` has the plain encoding only"))
        );
    }
    Ok(())
}

/// The name, and what is left of it as one extension after another is taken off.
pub fn stems(name: &str) -> impl Iterator<Item = &str> {
    std::iter::once(name).chain(name.rmatch_indices('.').map(|(dot, _)| &name[..dot]))
}

/// Keeps the benchmarks that a file names, one to a line, with or without their extensions.
fn keep_listed(source: &Source, list: &Text, found: &mut Vec<Found>) -> Result<(), String> {
    let path = source.folder().join(list.get_ref());
    let lines = input::read_to_string(&path).map_err(|cause| cause.to_string())?;
    let is_named = |file: &Found, name: &str| stems(&file.name).any(|stem| stem == name);
    let mut names = Vec::new();
    for (line, name) in (1..).zip(lines.lines().map(str::trim)) {
        if name.is_empty() || name.starts_with('#') {
            continue;
        }
        if !found.iter().any(|file| is_named(file, name)) {
            return Err(format!("{}:{line}: {name:?} is not among `files`", path.display()));
        }
        names.push(name);
    }
    if names.is_empty() {
        return Err(format!("{} names no benchmark", path.display()));
    }
    found.retain(|file| names.iter().any(|name| is_named(file, name)));
    Ok(())
}

/// Repeats, because a lengthened name may be the short name of a third file.
fn lengthen_ambiguous_names(found: &mut [Found]) {
    loop {
        let mut uses = HashMap::<String, usize>::new();
        found.iter().for_each(|file| *uses.entry(file.name.clone()).or_default() += 1);
        let can_help = |file: &&mut Found| uses[&file.name] > 1 && file.name != file.long_name;
        let lengthen = |file: &mut Found| file.name.clone_from(&file.long_name);
        if found.iter_mut().filter(can_help).map(lengthen).count() == 0 {
            return;
        }
    }
}

fn describe(file: &Found, table: &BenchmarksTable) -> Result<Benchmark, String> {
    let sha256 = digest_file(&file.path).map_err(|it| format!("{}: {it}", file.path.display()))?;
    let posing = table.workload;
    let workload = match inspect(&file.path)? {
        Kind::Circuit if posing == Posing::Count => {
            return Err(format!("{}: the task `count` needs a formula", file.path.display()));
        }
        Kind::Circuit if posing == Posing::Check => {
            Workload::Check { bound: table.bound, engines: Engines::default() }
        }
        Kind::Circuit => {
            let encoding = if posing == Posing::Bmc { DEFAULT_ENCODING } else { PLAIN };
            Workload::Circuit {
                bound: table.bound.unwrap_or(DEFAULT_BOUND),
                encoding: table.encoding.as_ref().map_or(encoding.to_owned(), Text::to_string),
                posing,
                units: false,
            }
        }
        Kind::Formula if posing == Posing::Count => Workload::Count,
        Kind::Formula if posing != Posing::Bmc => {
            let path = file.path.display();
            return Err(format!("{path}: the workload `{posing}` needs a circuit"));
        }
        Kind::Formula => Workload::Formula {
            stop_at_sat: table.stop_at_sat,
            trust_models: table.check_models == Some(false),
        },
    };
    let (name, path) = (file.name.clone(), file.path.clone());
    Ok(Benchmark { name, path, sha256, workload, expected: None })
}
