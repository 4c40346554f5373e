//! The solvers of an experiment: each `[[solver]]`, then the matrix.

use std::collections::HashSet;

use super::file::{File, SolverTable, Text};
use super::source::Source;
use super::variants::{self, Variant};
use super::{matrix, settings};
use crate::Registry;
use crate::error::Error;
use crate::store::{Engine, Solver, Traits, digest_file};
use crate::worker::Library;

pub fn list(source: &Source, file: &File, registry: &Registry) -> Result<Vec<Solver>, Error> {
    let mut roster = Roster::default();
    for table in &file.solvers {
        if table.name.get_ref().trim().is_empty() {
            return Err(source.error(&table.name, "the solver's name is empty"));
        }
        let solvers = match &table.ipasir {
            Some(path) => vec![library(source, table, path)?],
            None => configured(source, table, registry)?,
        };
        roster.add(solvers).map_err(|cause| source.error(&table.name, cause))?;
    }
    if let Some(table) = &file.matrix {
        let solvers = matrix::list(source, table.get_ref(), registry)?;
        roster.add(solvers).map_err(|cause| source.error(table, cause))?;
    }
    if roster.solvers.is_empty() {
        return Err(source.error_anywhere("there is no solver; add a [[solver]] or a [matrix]"));
    }
    Ok(roster.solvers)
}

/// Solvers with names of their own, with and without the seed.
#[derive(Default)]
struct Roster {
    solvers: Vec<Solver>,
    names: HashSet<String>,
}

impl Roster {
    fn add(&mut self, solvers: Vec<Solver>) -> Result<(), String> {
        let earlier = self.names.clone();
        for solver in solvers {
            if earlier.contains(&solver.contender) || !self.names.insert(solver.name.clone()) {
                return Err(format!("there are two solvers called {:?}", solver.contender));
            }
            self.names.insert(solver.contender.clone());
            self.solvers.push(solver);
        }
        Ok(())
    }
}

fn configured(
    source: &Source,
    table: &SolverTable,
    registry: &Registry,
) -> Result<Vec<Solver>, Error> {
    if let Some(key) = table.env.keys().next() {
        return Err(source.error(key, "`env` is only for a solver with `ipasir`"));
    }
    // A solver called `al` must never turn out to have run something else.
    let config = variants::load(source, registry, table.config.as_ref().unwrap_or(&table.name))?;
    let name = table.name.to_string();
    let (fixed, swept) = (settings::fixed(&table.set), settings::swept(source, &table.sweep)?);
    let variant = Variant::new(name.clone(), Some(name), config);
    variant.expand(source, &fixed, &swept, table.seeds.as_ref())
}

fn library(source: &Source, table: &SolverTable, name: &Text) -> Result<Solver, Error> {
    let has_settings = !table.set.is_empty() || !table.sweep.is_empty();
    if has_settings || table.config.is_some() || table.seeds.is_some() {
        let cause =
            "a solver with `ipasir` takes `env`, but no `config`, `set`, `sweep` or `seeds`";
        return Err(source.error(name, cause));
    }
    for (key, value) in &table.env {
        if key.get_ref().is_empty() || key.get_ref().contains(['=', '\0']) || value.contains('\0') {
            return Err(source.error(key, "an environment cannot hold this variable"));
        }
    }
    let given = source.folder().join(name.get_ref());
    let fail = |cause: String| source.error(name, format!("{}: {cause}", given.display()));
    let path = given.canonicalize().map_err(|cause| fail(cause.to_string()))?;
    let sha256 = digest_file(&path).map_err(|cause| fail(cause.to_string()))?;
    Library::open(&path).map_err(fail)?;
    let env = table.env.iter().map(|(key, value)| (key.to_string(), value.clone())).collect();
    Ok(Solver {
        name: table.name.to_string(),
        contender: table.name.to_string(),
        seed: None,
        engine: Engine::Ipasir { path, sha256, env },
        traits: Traits { table: Some(table.name.to_string()), ..Traits::default() },
    })
}
