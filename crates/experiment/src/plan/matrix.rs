//! `[matrix]`: every strategy with every non-empty subset of the techniques. An option of a
//! technique is set or swept only where that technique is present, so no run is made twice.

use super::file::MatrixTable;
use super::settings::{self, Setting};
use super::source::Source;
use super::variants::{self, MOST_SOLVERS, Variant};
use crate::error::Error;
use crate::store::Solver;
use crate::{Config, Registry};

pub fn list(
    source: &Source,
    table: &MatrixTable,
    registry: &Registry,
) -> Result<Vec<Solver>, Error> {
    let start = match &table.config {
        Some(name) => variants::load(source, registry, name)?,
        None => Config::new(registry),
    };
    source.check_list(&table.strategies)?;
    let techniques = techniques(source, table, &start)?;
    let (fixed, swept) = (settings::fixed(&table.set), settings::swept(source, &table.sweep)?);
    let chooses_plugins = |setting: &&Setting| {
        ["strategy", "strategy.name", "techniques"].contains(&setting.key.get_ref().as_str())
    };
    if let Some(Setting { key, .. }) = fixed.iter().chain(&swept).find(chooses_plugins) {
        return Err(source.error(key, format!("the matrix itself chooses `{key}`")));
    }

    let mut solvers = Vec::new();
    for strategy in table.strategies.get_ref() {
        for subset in subsets(&techniques) {
            let mut config = start.clone();
            let chosen = config.set("strategy", strategy.get_ref());
            let chosen = chosen.and_then(|()| config.set("techniques", &subset.join(",")));
            chosen.map_err(|error| source.error(strategy, error.cause))?;
            let relevant = |settings: &[Setting]| -> Vec<Setting> {
                let is_left_out = |name| techniques.contains(&name) && !subset.contains(&name);
                settings.iter().filter(|it| !it.owner().is_some_and(is_left_out)).cloned().collect()
            };
            let variant = Variant::new(format!("{strategy}:{}", subset.join("+")), None, config);
            let seeds = table.seeds.as_ref();
            solvers.extend(variant.expand(source, &relevant(&fixed), &relevant(&swept), seeds)?);
            if solvers.len() > MOST_SOLVERS {
                return Err(variants::too_many(source));
            }
        }
    }
    Ok(solvers)
}

/// Those listed, or else those of the configuration that the matrix starts from.
fn techniques<'a>(
    source: &Source,
    table: &'a MatrixTable,
    start: &Config,
) -> Result<Vec<&'a str>, Error> {
    let names: Vec<&str> = match &table.techniques {
        Some(list) => {
            source.check_list(list)?;
            list.get_ref()
                .iter()
                .map(|name| variants::known_technique(source, start, name))
                .collect::<Result<_, _>>()?
        }
        None => start.techniques().map(|spec| spec.name).collect(),
    };
    if names.is_empty() {
        return Err(source.error(&table.strategies, "the matrix needs `techniques`"));
    }
    if names.len() > MOST_SOLVERS.ilog2() as usize {
        return Err(variants::too_many(source));
    }
    Ok(names)
}

/// The non-empty subsets, small ones first, each in the order of `names`.
fn subsets<'a>(names: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut masks: Vec<u32> = (1..1 << names.len()).collect();
    masks.sort_by_key(|mask| mask.count_ones());
    let members = |mask: u32| (0..names.len()).filter(move |bit| mask >> bit & 1 == 1);
    masks.into_iter().map(|mask| members(mask).map(|bit| names[bit]).collect()).collect()
}
