//! The solvers of an experiment: each `[[solver]]`, then the ablation, then the matrix.

use std::collections::HashSet;

use super::benchmarks::check_encoding_for;
use super::file::{File, SolverTable};
use super::source::Source;
use super::variants::{self, Variant};
use super::{ablation, matrix, outside, settings};
use crate::Registry;
use crate::error::Error;
use crate::store::{Engines, Posing, Solver};
use crate::worker::check_engine;

pub fn list(source: &Source, file: &File, registry: &Registry) -> Result<Vec<Solver>, Error> {
    let mut roster = Roster::default();
    for table in &file.solvers {
        let solvers = listed(source, table, file.benchmarks.workload, registry)?;
        roster.add(solvers).map_err(|cause| source.error(&table.name, cause))?;
    }
    if let Some(table) = &file.ablation {
        let solvers = ablation::list(source, table, registry, &roster.names)?;
        roster.add(solvers).map_err(|cause| source.error(table, cause))?;
    }
    if let Some(table) = &file.matrix {
        let solvers = matrix::list(source, table.get_ref(), registry)?;
        roster.add(solvers).map_err(|cause| source.error(table, cause))?;
    }
    if roster.solvers.is_empty() {
        return Err(source.error_anywhere(match file.tune {
            Some(_) => "there is no solver; a [tune] table is for `bisat experiment tune`",
            None => "there is no solver; add a [[solver]], an [ablation] or a [matrix]",
        }));
    }
    Ok(roster.solvers)
}

fn listed(
    source: &Source,
    table: &SolverTable,
    posing: Posing,
    registry: &Registry,
) -> Result<Vec<Solver>, Error> {
    if table.name.get_ref().trim().is_empty() {
        return Err(source.error(&table.name, "the solver's name is empty"));
    }
    if table.command.is_none() && (table.patterns.is_some() || table.terminal) {
        let cause = "`patterns` and `terminal` are only for a solver with `command`";
        return Err(source.error(&table.name, cause));
    }
    let mut solvers = match (&table.command, &table.ipasir) {
        (Some(words), _) => outside::command(source, table, words, posing)?,
        (None, Some(path)) => vec![outside::library(source, table, path)?],
        (None, None) => configured(source, table, registry)?,
    };
    table.encoding.iter().try_for_each(|name| check_encoding_for(source, name, posing))?;
    let units = table.units.as_ref().filter(|units| *units.get_ref());
    if let Some(units) = units.filter(|_| !posing.has_contexts()) {
        let cause = "`units` needs the workload `reset`, `push`, `cases` or `induction`";
        return Err(source.error(units, cause));
    }
    let engines = engines(source, table, posing)?;
    for solver in &mut solvers {
        solver.engines.clone_from(&engines);
        solver.encoding = table.encoding.as_ref().map(|name| name.to_string());
        solver.units = units.is_some();
    }
    Ok(solvers)
}

fn engines(source: &Source, table: &SolverTable, posing: Posing) -> Result<Option<Engines>, Error> {
    if matches!(posing, Posing::Check | Posing::Count) && table.ipasir.is_some() {
        let cause =
            format!("the workload `{posing}` needs a configuration or a `command`, not a library");
        return Err(source.error(&table.name, cause));
    } else if table.engine.is_none() && table.threads.is_none() {
        return Ok(None);
    } else if posing != Posing::Check || table.command.is_some() {
        let cause = "`engine` and `threads` are only for a configuration in the workload `check`";
        return Err(source.error(&table.name, cause));
    }
    let mut engines = Engines::default();
    if let Some(name) = &table.engine {
        check_engine(name.get_ref()).map_err(|cause| source.error(name, cause))?;
        engines.engine = name.to_string();
    }
    Ok(Some(Engines { threads: table.threads.unwrap_or(engines.threads), ..engines }))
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
        return Err(source.error(key, "`env` is only for a solver with `ipasir` or `command`"));
    }
    // A solver called `al` must never turn out to have run something else.
    let config = variants::load(source, registry, table.config.as_ref().unwrap_or(&table.name))?;
    let name = table.name.to_string();
    let (fixed, swept) = (settings::fixed(&table.set), settings::swept(source, &table.sweep)?);
    let variant = Variant::new(name.clone(), Some(name), config);
    variant.expand(source, &fixed, &swept, table.seeds.as_ref())
}
