//! `[tune]`: what a race may change, and how many runs it has.

use serde::Deserialize;
use toml::{Spanned, Value};

use super::file::{Text, TuneTable};
use super::source::Source;
use super::{settings, variants};
use crate::Registry;
use crate::error::Error;
use crate::report::FEWEST_FOR_INTERVAL;
use crate::store::Plan;
use crate::tune::{Dimension, Range, Space, Tuner};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RangeTable {
    min: Value,
    max: Value,
    #[serde(default)]
    log: bool,
}

/// `plan` has the benchmarks and the limits.
pub fn read(
    source: &Source,
    spanned: &Spanned<TuneTable>,
    registry: &Registry,
    plan: Plan,
) -> Result<Tuner, Error> {
    let table = spanned.get_ref();
    let (name, start) = variants::start(source, registry, spanned, (&table.config, &table.set))?;
    let techniques: Vec<&str> = match &table.techniques {
        None => registry.techniques().map(|spec| spec.name).collect(),
        Some(list) => {
            let names = list.iter().map(|name| variants::known_technique(source, &start, name));
            names.collect::<Result<_, _>>()?
        }
    };
    let mut dimensions: Vec<_> =
        techniques.iter().map(|&it| Dimension::Technique(it.into())).collect();
    let options = settings::flatten(&table.options);
    for (key, value) in &options {
        dimensions.push(dimension(key, value).map_err(|cause| source.error(key, cause))?);
    }
    let space = Space { name, start, dimensions };
    for ((key, _), dimension) in options.iter().zip(&space.dimensions[techniques.len()..]) {
        space.check(dimension).map_err(|cause| source.error(key, cause))?;
    }
    if space.dimensions.is_empty() {
        return Err(
            source.error(spanned, "there is nothing to tune; add `techniques` or `options`")
        );
    }
    if plan.benchmarks.len() < 2 {
        return Err(source.error(spanned, "a race needs two benchmarks, to hold one out"));
    }
    let held_out = held_out(source, table, plan.benchmarks.len())?;
    let tuner = Tuner::new(plan, space, held_out, *table.runs.get_ref(), table.seed);
    tuner.map_err(|cause| source.error(&table.runs, cause))
}

/// By default a third, but enough for an interval if that leaves the race as many.
fn held_out(source: &Source, table: &TuneTable, benchmarks: usize) -> Result<usize, Error> {
    let Some(share) = &table.held_out else {
        return Ok((benchmarks / 3).max(FEWEST_FOR_INTERVAL).min(benchmarks / 2));
    };
    if !(*share.get_ref() > 0.0 && *share.get_ref() < 1.0) {
        return Err(source.error(share, "`held_out` is a share, above 0 and below 1"));
    }
    Ok(((share.get_ref() * benchmarks as f64).round() as usize).clamp(1, benchmarks - 1))
}

fn dimension(key: &Text, value: &Value) -> Result<Dimension, String> {
    let key = match key.get_ref().as_str() {
        "seed" => return Err("a seed that wins is luck, so `seed` cannot be tuned".to_owned()),
        "techniques" => return Err("list them in `techniques` of [tune] itself".to_owned()),
        "strategy.name" => "strategy".to_owned(),
        key => key.to_owned(),
    };
    let form =
        || format!("`{key}` needs a list of values, or {{ min = 1, max = 100, log = true }}");
    if let Some(values) = value.as_array().filter(|values| !values.is_empty()) {
        return Ok(Dimension::Choice(key, values.iter().map(settings::argument).collect()));
    }
    let table: RangeTable =
        value.as_table().ok_or_else(form)?.clone().try_into().map_err(|_| form())?;
    let number = |value: &Value| value.as_float().or(value.as_integer().map(|it| it as f64));
    let (min, max) = number(&table.min).zip(number(&table.max)).ok_or_else(form)?;
    if !(min < max && (max - min).is_finite()) {
        return Err(format!("the `min` of `{key}` must be below its `max`"));
    }
    if table.log && min <= 0.0 {
        return Err(format!("with `log`, the `min` of `{key}` must be above 0"));
    }
    let is_whole = table.min.is_integer() && table.max.is_integer();
    Ok(Dimension::Range(key, Range { min, max, is_whole, is_log: table.log }))
}
