//! From an experiment file to a [`Plan`]. Everything that the file names is opened and checked
//! here, so that a slip costs a second and not a night on the cluster.

mod benchmarks;
mod file;
mod matrix;
mod pattern;
mod settings;
mod solvers;
mod source;
mod variants;

use std::path::Path;

use crate::Registry;
use crate::error::{About, Error};
use crate::execute::slurm::Site;
use crate::store::{Limits, Plan, Program, digest_file};
use crate::system;
use file::{File, LimitsTable, SlurmTable};
use source::Source;

/// The version of the file format that this release reads, and all before it.
const VERSION: u64 = 1;

/// Longer than any cluster allows, and short enough for arithmetic on clocks.
const MOST_SECONDS: f64 = 365.0 * 86_400.0;

/// Reads and checks an experiment file.
pub fn read(path: &Path, registry: &Registry) -> Result<(Plan, Site), Error> {
    let source = Source::read(path)?;
    if let Some(version) = source.parse::<file::Versioned>()?.version
        && !(1..=VERSION).contains(version.get_ref())
    {
        let cause = format!("version {version} is unknown; this release reads up to {VERSION}");
        return Err(source.error(&version, cause));
    }
    let file: File = source.parse()?;
    let site = site(&source, &file.slurm)?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let plan = Plan {
        limits: limits(&source, &file.limits)?,
        solvers: solvers::list(&source, &file, registry)?,
        benchmarks: benchmarks::list(&source, &file.benchmarks)?,
        program: program()?,
        title: file.title.unwrap_or(stem),
    };
    Ok((plan, site))
}

fn limits(source: &Source, table: &LimitsTable) -> Result<Limits, Error> {
    let seconds = *table.seconds.get_ref();
    if !(seconds > 0.0 && seconds <= MOST_SECONDS) {
        return Err(source.error(&table.seconds, "`seconds` must be above 0 and at most a year"));
    }
    Ok(Limits { seconds, memory_mb: table.memory_mb.map(|limit| limit.get().into()) })
}

fn site(source: &Source, table: &SlurmTable) -> Result<Site, Error> {
    let mut site = Site::new(table.max_array_size);
    let named = [("partition", &table.partition), ("account", &table.account), ("qos", &table.qos)];
    for (name, value) in named {
        if let Some(value) = value {
            site.pass(&format!("--{name}={value}")).map_err(|cause| source.error(value, cause))?;
        }
    }
    for option in &table.options {
        site.pass(option.get_ref()).map_err(|cause| source.error(option, cause))?;
    }
    Ok(site)
}

fn program() -> Result<Program, Error> {
    let name = Path::new("the running executable");
    let sha256 = system::executable().and_then(|path| digest_file(&path)).about(name)?;
    Ok(Program { version: env!("CARGO_PKG_VERSION").to_owned(), sha256 })
}
