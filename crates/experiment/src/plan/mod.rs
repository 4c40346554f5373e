//! From an experiment file to a [`Plan`]. Everything that the file names is opened and checked
//! here, so that a slip costs a second and not a night on the cluster.

mod ablation;
mod benchmarks;
mod expected;
mod file;
mod limits;
mod matrix;
mod outside;
mod pattern;
mod settings;
mod solvers;
mod source;
mod tuning;
mod variants;

use std::path::Path;

use crate::Registry;
use crate::error::{About, Error};
use crate::execute::slurm::Site;
use crate::store::{Plan, Program, digest_file};
use crate::system;
use crate::tune::Tuner;
use file::{File, SlurmTable};
use source::Source;
pub use variants::bisat_solver;

/// The version of the file format that this release reads, and all before it.
const VERSION: u64 = 1;

/// Where the running executable comes from, as far as that is known.
#[derive(Clone, Copy)]
pub struct Build {
    pub commit: Option<&'static str>,
    pub compiler: Option<&'static str>,
}

/// An experiment file that has been read.
pub struct Experiment {
    source: Source,
    file: File,
}

impl Experiment {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let source = Source::read(path)?;
        if let Some(version) = source.parse::<file::Versioned>()?.version
            && !(1..=VERSION).contains(version.get_ref())
        {
            let cause = format!("version {version} is unknown; this release reads up to {VERSION}");
            return Err(source.error(&version, cause));
        }
        Ok(Self { file: source.parse()?, source })
    }

    pub fn site(&self) -> Result<Site, Error> {
        site(&self.source, &self.file.slurm)
    }

    /// Every solver of the file on every benchmark.
    pub fn plan(&self, registry: &Registry, build: Build) -> Result<Plan, Error> {
        let solvers = solvers::list(&self.source, &self.file, registry)?;
        limits::check_measurable(&self.source, &self.file, &solvers)?;
        Ok(Plan { solvers, ..self.without_solvers(build)? })
    }

    /// The race that the table `[tune]` describes.
    pub fn tuner(&self, registry: &Registry, build: Build) -> Result<Tuner, Error> {
        let missing = || self.source.error_anywhere("there is no [tune] table");
        let table = self.file.tune.as_ref().ok_or_else(missing)?;
        tuning::read(&self.source, table, registry, self.without_solvers(build)?)
    }

    fn without_solvers(&self, build: Build) -> Result<Plan, Error> {
        let Self { source, file } = self;
        let limits = limits::read(source, &file.limits)?;
        Ok(Plan {
            limits,
            clock: file.report.by.as_ref().map_or(limits.main().0, |clock| *clock.get_ref()),
            benchmarks: benchmarks::list(source, &file.benchmarks)?,
            program: program(build)?,
            title: file.title.clone().unwrap_or_else(|| source.stem()),
            solvers: Vec::new(),
            tuning: None,
        })
    }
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

fn program(build: Build) -> Result<Program, Error> {
    let name = Path::new("the running executable");
    let sha256 = system::executable().and_then(|path| digest_file(&path)).about(name)?;
    Ok(Program {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        sha256,
        commit: build.commit.map(String::from),
        compiler: build.compiler.map(String::from),
    })
}
