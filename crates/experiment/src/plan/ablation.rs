//! `[ablation]`: a configuration, and the same with one technique left out or one added.

use std::collections::HashSet;

use toml::Spanned;

use super::file::{AblationTable, Text};
use super::source::Source;
use super::variants::{self, Variant};
use crate::error::Error;
use crate::store::Solver;
use crate::{Config, Registry};

/// The start comes first. Its name is none of those that are `taken`.
pub fn list(
    source: &Source,
    table: &Spanned<AblationTable>,
    registry: &Registry,
    taken: &HashSet<String>,
) -> Result<Vec<Solver>, Error> {
    let AblationTable { config, set, without, with, seeds } = table.get_ref();
    let (mut name, start) = variants::start(source, registry, table, (config, set))?;
    if taken.contains(&name) {
        name += " (ablation)";
    }
    if start.strategy().is_none() {
        return Err(source.error(table, format!("{name:?} has no strategy, so no technique runs")));
    }
    let mut changes = vec![None];
    for (sign, list) in [('-', without), ('+', with)] {
        let techniques = techniques(source, registry, &start, list.as_deref(), sign == '-')?;
        changes.extend(techniques.iter().map(|technique| Some(format!("{sign}{technique}"))));
    }
    if changes.len() == 1 {
        return Err(source.error(table, "the ablation changes nothing"));
    }

    let mut solvers = Vec::new();
    for change in changes {
        let (mut own_name, mut config) = (name.clone(), start.clone());
        if let Some(change) = &change {
            config.set("techniques", change).map_err(|error| source.error(table, error.cause))?;
            own_name += &format!(" {change}");
        }
        let variant = Variant::new(own_name, Some(name.clone()), config);
        for mut solver in variant.expand(source, &[], &[], seeds.as_ref())? {
            solver.traits.change.clone_from(&change);
            solvers.push(solver);
        }
    }
    Ok(solvers)
}

/// The listed techniques, or else all, of those that the start has or of those that it lacks.
fn techniques<'a>(
    source: &Source,
    registry: &'a Registry,
    start: &Config,
    list: Option<&'a [Text]>,
    are_present: bool,
) -> Result<Vec<&'a str>, Error> {
    let fits = |name: &str| start.techniques().any(|spec| spec.name == name) == are_present;
    let Some(list) = list else {
        return Ok(registry.techniques().map(|spec| spec.name).filter(|name| fits(name)).collect());
    };
    let check = |name: &'a Text| match variants::known_technique(source, start, name)? {
        known if fits(known) => Ok(known),
        _ if are_present => {
            Err(source.error(name, format!("the start has no `{name}` to leave out")))
        }
        _ => Err(source.error(name, format!("the start has `{name}` already"))),
    };
    list.iter().map(check).collect()
}
