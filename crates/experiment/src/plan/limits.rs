//! `[limits]`. A run always has a limit on the wall clock, or one that hangs would never end.

use toml::Spanned;

use super::file::{File, LimitsTable};
use super::source::Source;
use crate::error::Error;
use crate::store::{Engine, Limits, Solver};

/// Longer than any cluster allows, and short enough for arithmetic on clocks.
const MOST_SECONDS: f64 = 365.0 * 86_400.0;
/// The wall clock's limit by default: this many times that on CPU seconds, but at least a minute.
const SLOWDOWN: f64 = 10.0;
/// The same if only conflicts or ticks are limited.
const FALLBACK_SECONDS: f64 = 3600.0;

pub fn read(source: &Source, table: &Spanned<LimitsTable>) -> Result<Limits, Error> {
    let time = |key: &str, value: &Option<Spanned<f64>>| match value {
        Some(value) if !(*value.get_ref() > 0.0 && *value.get_ref() <= MOST_SECONDS) => {
            Err(source.error(value, format!("`{key}` must be above 0 and at most a year")))
        }
        _ => Ok(value.as_ref().map(|value| *value.get_ref())),
    };
    let LimitsTable { seconds, cpu_seconds, conflicts, ticks, memory_mb } = table.get_ref();
    let cpu_seconds = time("cpu_seconds", cpu_seconds)?;
    let [conflicts, ticks] = [conflicts, ticks].map(|it| it.as_ref().map(|it| it.get_ref().get()));
    let seconds = time("seconds", seconds)?
        .or(cpu_seconds.map(|limit| (SLOWDOWN * limit).clamp(60.0, MOST_SECONDS)))
        .or(conflicts.or(ticks).map(|_| FALLBACK_SECONDS));
    let missing = "[limits] needs `seconds`, `cpu_seconds`, `conflicts` or `ticks`";
    let seconds = seconds.ok_or_else(|| source.error(table, missing))?;
    let memory_mb = memory_mb.map(|limit| limit.get().into());
    Ok(Limits { seconds, memory_mb, cpu_seconds, conflicts, ticks })
}

/// Refuses to limit or to compare by what one of the solvers does not count.
pub fn check_measurable(source: &Source, file: &File, solvers: &[Solver]) -> Result<(), Error> {
    let Some(other) = solvers.iter().find(|it| !matches!(it.engine, Engine::Bisat { .. })) else {
        return Ok(());
    };
    let cause = format!("{:?} reports no conflicts or ticks; use `cpu_seconds`", other.contender);
    let limits = file.limits.get_ref();
    match (limits.conflicts.as_ref().or(limits.ticks.as_ref()), &file.report.by) {
        (Some(limit), _) => Err(source.error(limit, cause)),
        (_, Some(clock)) if clock.get_ref().counts_work() => Err(source.error(clock, cause)),
        _ => Ok(()),
    }
}
