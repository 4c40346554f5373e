//! The benchmarks of an experiment. A file's content tells whether it is a circuit or a formula.
//! A benchmark is named by its path below the fixed part of the pattern that found it, so that the
//! name survives a move to another machine.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::file::{BenchmarksTable, Text};
use super::pattern::{Match, search};
use super::source::Source;
use crate::error::Error;
use crate::input;
use crate::store::{Benchmark, Workload, digest_file};
use crate::worker::{Kind, check_encoding, inspect};

const DEFAULT_BOUND: u32 = 100;
const DEFAULT_ENCODING: &str = "mapped";

struct Found<'a> {
    pattern: &'a Text,
    path: PathBuf,
    name: String,
    /// With the pattern's fixed part, for when the name alone is ambiguous.
    long_name: String,
}

pub fn list(source: &Source, table: &BenchmarksTable) -> Result<Vec<Benchmark>, Error> {
    source.check_list(&table.files)?;
    if let Some(name) = &table.encoding {
        check_encoding(name.get_ref()).map_err(|cause| source.error(name, cause))?;
    }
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
    found.into_iter().map(benchmark).collect()
}

/// Keeps the benchmarks that a file names, one to a line, with or without their extensions.
fn keep_listed(source: &Source, list: &Text, found: &mut Vec<Found>) -> Result<(), String> {
    let path = source.folder().join(list.get_ref());
    let lines = input::read_to_string(&path).map_err(|cause| cause.to_string())?;
    let is_named = |file: &Found, name: &str| {
        file.name.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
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
    let workload = match inspect(&file.path)? {
        Kind::Circuit => Workload::Circuit {
            bound: table.bound.unwrap_or(DEFAULT_BOUND),
            encoding: table.encoding.as_ref().map_or(DEFAULT_ENCODING.to_owned(), Text::to_string),
        },
        Kind::Formula => Workload::Formula { stop_at_sat: table.stop_at_sat },
    };
    Ok(Benchmark { name: file.name.clone(), path: file.path.clone(), sha256, workload })
}
