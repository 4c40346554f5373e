//! The result folder: where each file lies, and who may write. A record is one file, written once,
//! so any number of processes on any number of machines can add to the folder without a lock.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::digest::short_digest;
use super::files::{read_json, remove_unfinished, write_atomically, write_json};
use super::job::{Job, Plan};
use super::record::Record;
use crate::error::{About, Error};

/// The version of the folder that this release writes, and the newest that it reads.
const FORMAT: u64 = 1;
const MANIFEST: &str = "experiment.json";
/// No report takes this long to write a file.
const REPORTING: Duration = Duration::from_secs(600);

#[derive(Deserialize)]
struct Version {
    format: u64,
}

#[derive(Deserialize, Serialize)]
struct Manifest {
    format: u64,
    plan: Plan,
}

pub struct Folder {
    root: PathBuf,
}

impl Folder {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned() }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Refuses a folder that holds something else, or an experiment that this release cannot read.
    pub fn check_usable(&self) -> Result<(), Error> {
        if self.root.join(MANIFEST).exists() {
            return self.plan().map(drop);
        }
        let mut entries = fs::read_dir(&self.root).into_iter().flatten().flatten();
        if entries.any(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            return Err(Error::file(&self.root, "holds other files; choose another --out"));
        }
        Ok(())
    }

    /// Makes the folder and keeps other runners out of it for as long as the returned file is open.
    pub fn lock(&self) -> Result<File, Error> {
        fs::create_dir_all(&self.root).about(&self.root)?;
        let path = self.root.join(".lock");
        let file = File::create(&path).about(&path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => {
                Err(Error::file(&self.root, "another `bisat experiment run` is using this folder"))
            }
            // Some cluster file systems have no locks.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
        }
    }

    /// Removes half-written files. Only for the holder of the lock, while no run is under way.
    pub fn remove_leftovers(&self) {
        for name in ["runs", "slurm"] {
            remove_unfinished(&self.root.join(name), Duration::ZERO);
        }
        // A report takes no lock, so one may be written at this moment.
        for name in ["", "figures", "tables"] {
            remove_unfinished(&self.root.join(name), REPORTING);
        }
    }

    pub fn plan(&self) -> Result<Plan, Error> {
        let path = self.root.join(MANIFEST);
        if !path.exists() {
            return Err(Error::file(
                &self.root,
                format!("no experiment here: {MANIFEST} is missing"),
            ));
        }
        match read_json(&path)? {
            Version { format: FORMAT } => Ok(read_json::<Manifest>(&path)?.plan),
            Version { format } => Err(Error::file(
                &path,
                format!("the folder has format {format}, and this release reads up to {FORMAT}"),
            )),
        }
    }

    pub fn save_plan(&self, plan: &Plan) -> Result<(), Error> {
        let path = self.root.join(MANIFEST);
        let manifest = Manifest { format: FORMAT, plan: plan.clone() };
        write_atomically(&path, &serde_json::to_vec_pretty(&manifest).about(&path)?)
    }

    /// The record under the job's names, which may be of other settings.
    pub fn record(&self, job: &Job) -> Result<Option<Record>, Error> {
        let path = self.run_file(job, "json");
        path.exists().then(|| read_json(&path)).transpose()
    }

    pub fn save_record(&self, record: &Record) -> Result<(), Error> {
        write_json(&self.run_file(&record.job, "json"), record)
    }

    /// The [keys](Job::key) that have a record.
    pub fn recorded_keys(&self) -> HashSet<String> {
        let entries = fs::read_dir(self.root.join("runs")).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter_map(|name| Some(name.strip_suffix(".json")?.to_owned())).collect()
    }

    /// Moves the job's record to `outdated/`, where nothing reads it.
    pub fn retire_record(&self, job: &Job) -> Result<(), Error> {
        let (path, outdated) = (self.run_file(job, "json"), self.root.join("outdated"));
        let digest = short_digest(&fs::read(&path).about(&path)?);
        fs::create_dir_all(&outdated).about(&outdated)?;
        fs::rename(&path, outdated.join(format!("{}-{digest}.json", job.key()))).about(&path)
    }

    /// Where the output of the job's process goes.
    pub fn log_path(&self, job: &Job) -> PathBuf {
        self.run_file(job, "log")
    }

    fn run_file(&self, job: &Job, extension: &str) -> PathBuf {
        self.root.join("runs").join(format!("{}.{extension}", job.key()))
    }
}
