//! Solvers other than bisat: a library with the IPASIR interface, or any program.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::file::{List, PatternsTable, SolverTable, Text};
use super::source::Source;
use crate::error::{About, Error};
use crate::store::{Engine, Executable, Patterns, Posing, Solver, Traits, digest_file};
use crate::worker::{FILE, Library, OWN_EXECUTABLE, compile_pattern};

pub fn library(source: &Source, table: &SolverTable, name: &Text) -> Result<Solver, Error> {
    if is_configured(table) || table.seeds.is_some() {
        let cause =
            "a solver with `ipasir` takes `env`, but no `config`, `set`, `sweep` or `seeds`";
        return Err(source.error(name, cause));
    }
    let env = environment(source, table)?;
    let given = source.folder().join(name.get_ref());
    let fail = |cause: String| source.error(name, format!("{}: {cause}", given.display()));
    let path = given.canonicalize().map_err(|cause| fail(cause.to_string()))?;
    let sha256 = digest_file(&path).map_err(|cause| fail(cause.to_string()))?;
    Library::open(&path).map_err(fail)?;
    Ok(solver(table, None, Engine::Ipasir { path, sha256, env }))
}

pub fn command(
    source: &Source,
    table: &SolverTable,
    list: &List<String>,
    posing: Posing,
) -> Result<Vec<Solver>, Error> {
    let words: Vec<String> = list.get_ref().iter().map(Text::to_string).collect();
    let has = |text: &str| words.iter().skip(1).any(|word| word.contains(text));
    let faults = [
        (
            is_configured(table) || table.ipasir.is_some() || table.encoding.is_some(),
            "a solver with `command` takes no `config`, `set`, `sweep`, `ipasir` or `encoding`",
        ),
        (
            !matches!(posing, Posing::Bmc | Posing::Check | Posing::Count),
            "a program reads the circuit itself, so `workload` must be `bmc` or `check`",
        ),
        (!has(FILE), "`command` is the program and then each argument, and one must hold {file}"),
        (words.iter().any(|word| word.contains('\0')), "a command cannot hold a zero byte"),
        (table.seeds.is_some() && !has("{seed}"), "with `seeds`, an argument must hold {seed}"),
    ];
    if let Some((_, cause)) = faults.iter().find(|(is_there, _)| *is_there) {
        return Err(source.error(list, cause));
    }

    let env = environment(source, table)?;
    let folder = source.folder().canonicalize().about(source.folder())?;
    let found = (words[0] != OWN_EXECUTABLE).then(|| {
        let path = find_program(&words[0], &folder, &env)?;
        let sha256 = digest_file(&path).map_err(|it| format!("{}: {it}", path.display()))?;
        Ok::<_, String>((path, sha256))
    });
    let (path, sha256) = found.transpose().map_err(|cause| source.error(list, cause))?.unzip();
    let patterns = table.patterns.as_ref().map(|it| patterns(source, it, list)).transpose()?;
    let terminal = table.terminal;
    let engine =
        Engine::Command(Executable { words, path, sha256, folder, env, terminal, patterns });
    let Some(seeds) = &table.seeds else { return Ok(vec![solver(table, None, engine)]) };
    source.check_list(seeds)?;
    Ok(seeds
        .get_ref()
        .iter()
        .map(|it| solver(table, Some(*it.get_ref()), engine.clone()))
        .collect())
}

fn is_configured(table: &SolverTable) -> bool {
    table.config.is_some() || !table.set.is_empty() || !table.sweep.is_empty()
}

fn solver(table: &SolverTable, seed: Option<u64>, engine: Engine) -> Solver {
    let traits = Traits { table: Some(table.name.to_string()), ..Traits::default() };
    Solver::new(table.name.get_ref(), seed, engine, traits)
}

fn environment(source: &Source, table: &SolverTable) -> Result<BTreeMap<String, String>, Error> {
    let variable = |(key, value): (&Text, &String)| {
        if key.get_ref().is_empty() || key.get_ref().contains(['=', '\0']) || value.contains('\0') {
            return Err(source.error(key, "an environment cannot hold this variable"));
        }
        Ok((key.to_string(), value.clone()))
    };
    table.env.iter().map(variable).collect()
}

/// A name with a slash starts at `folder`, and any other is looked for as a shell would. Links are
/// not followed, since a program may depend on the name that it is called by.
fn find_program(
    name: &str,
    folder: &Path,
    env: &BTreeMap<String, String>,
) -> Result<PathBuf, String> {
    let can_run = |path: &Path| {
        path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
    };
    if name.contains('/') {
        let path: PathBuf = folder.join(name).components().collect();
        return match path.metadata() {
            Ok(_) if can_run(&path) => Ok(path),
            Ok(_) => Err(format!("{} is not an executable file", path.display())),
            Err(cause) => Err(format!("{}: {cause}", path.display())),
        };
    }
    let list = env.get("PATH").map(Into::into).or_else(|| std::env::var_os("PATH"));
    let mut paths = std::env::split_paths(list.as_deref().unwrap_or_default())
        .filter_map(|directory| std::path::absolute(directory.join(name)).ok());
    paths.find(|path| can_run(path)).ok_or_else(|| {
        let hint =
            if folder.join(name).is_file() { format!("; write ./{name}") } else { "".into() };
        format!("there is no program {name:?} in PATH{hint}")
    })
}

fn patterns(
    source: &Source,
    table: &PatternsTable,
    list: &List<String>,
) -> Result<Patterns, Error> {
    let PatternsTable { safe, sat, unsat } = table;
    if safe.is_none() && sat.is_none() && unsat.is_none() {
        return Err(source.error(list, "`patterns` needs `safe`, `sat` or `unsat`"));
    }
    for (text, needs_group) in [(safe, true), (sat, false), (unsat, false)] {
        let Some(text) = text else { continue };
        let pattern = compile_pattern(text.get_ref()).map_err(|cause| source.error(text, cause))?;
        if pattern.is_match("") {
            return Err(source.error(text, "the pattern matches an empty line"));
        }
        if needs_group && pattern.captures_len() < 2 {
            return Err(source.error(text, r"`safe` needs a group for the bound, such as (\d+)"));
        }
    }
    let [safe, sat, unsat] = [safe, sat, unsat].map(|it| it.as_ref().map(Text::to_string));
    Ok(Patterns { safe, sat, unsat })
}
