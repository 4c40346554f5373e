//! The `slurm/` part of the result folder: for each array its jobs and its batch script, and a copy
//! of the executable, so that a rebuild changes nothing for the tasks still in the queue.

use std::fs;

use std::path::{Path, PathBuf};

use crate::error::{About, Error};
use crate::store::{Folder, Job, read_json, short_digest, write_atomically};
use crate::system;

/// Exists while Slurm may have tasks of this folder.
const MARKER: &str = "slurm/submitted";

/// An array that is ready for `sbatch`.
pub struct Array {
    pub number: usize,
    pub name: String,
    pub size: usize,
    pub script: PathBuf,
}

pub struct Spool {
    root: PathBuf,
    prefix: String,
}

impl Spool {
    pub fn open(folder: &Folder) -> Result<Self, Error> {
        let root = folder.root().canonicalize().about(folder.root())?;
        let text = root.to_str().ok_or_else(|| Error::file(&root, "the path is not UTF-8"))?;
        let prefix = format!("bisat-{}-", short_digest(text.as_bytes()));
        Ok(Self { root, prefix })
    }

    pub fn path(&self) -> PathBuf {
        self.root.join("slurm")
    }

    /// How the job names of this folder's arrays start.
    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    pub fn jobs(&self, array: usize) -> Result<Vec<Job>, Error> {
        read_json(&self.file(array, "json"))
    }

    pub fn add(&self, jobs: &[Job]) -> Result<Array, Error> {
        // An array that is offered again keeps its files.
        let list = serde_json::to_vec(jobs).about(&self.root)?;
        let is_taken =
            |&number: &usize| fs::read(self.file(number, "json")).is_ok_and(|old| old != list);
        let number = (0..).take_while(is_taken).count();
        write_atomically(&self.file(number, "json"), &list)?;
        let executable = self.path().join(format!("bisat-{:.16}", jobs[0].program.sha256));
        if !executable.exists() {
            let partial = executable.with_extension("partial");
            system::executable().and_then(|own| fs::copy(own, &partial)).about(&partial)?;
            fs::rename(&partial, &executable).about(&executable)?;
        }
        let script = self.file(number, "sh");
        write_atomically(&script, batch_script(&executable, &self.root, number).as_bytes())?;
        write_atomically(&self.root.join(MARKER), b"")?;
        Ok(Array { number, name: format!("{}{number}", self.prefix), size: jobs.len(), script })
    }

    pub fn mark_idle(&self) -> Result<(), Error> {
        let marker = self.root.join(MARKER);
        if marker.exists() { fs::remove_file(&marker).about(&marker) } else { Ok(()) }
    }

    fn file(&self, array: usize, extension: &str) -> PathBuf {
        self.path().join(format!("array-{array}.{extension}"))
    }
}

/// Fails if tasks in the queue might make the same runs as a local executor.
pub fn check_idle(folder: &Folder) -> Result<(), Error> {
    let marker = folder.root().join(MARKER);
    if marker.exists() {
        let cause = "runs of this folder may still be in Slurm's queue; \
                     resume with --executor slurm, or delete this file if none is";
        return Err(Error::file(&marker, cause));
    }
    Ok(())
}

/// The names of solvers and benchmarks stay in the list of jobs: the shell sees only two paths.
fn batch_script(executable: &Path, folder: &Path, array: usize) -> String {
    let quote = |path: &Path| format!("'{}'", path.to_string_lossy().replace('\'', r"'\''"));
    let (executable, folder) = (quote(executable), quote(folder));
    format!(
        "#!/bin/sh\nexec {executable} experiment task {folder} {array} \"$SLURM_ARRAY_TASK_ID\"\n"
    )
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn a_path_stays_one_word_in_the_batch_script() {
        let folder = "/a b/it's \"$(echo x)\" `echo y`; %j \\ *\n#SBATCH";
        let script = batch_script(Path::new("echo"), Path::new(folder), 3);

        let mut shell = Command::new("sh");
        let output = shell.args(["-c", &script]).env("SLURM_ARRAY_TASK_ID", "7").output().unwrap();
        assert_eq!(output.stdout, format!("experiment task {folder} 3 7\n").as_bytes());
    }
}
