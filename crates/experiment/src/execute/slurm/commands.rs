//! The four Slurm commands that the executor uses. Arguments never pass through a shell.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::Error;

/// A task of one of our arrays that is pending or running.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    /// Our number of the array.
    pub array: usize,
    /// Slurm's.
    pub job: u64,
    pub index: usize,
    pub is_running: bool,
}

/// The tasks of the arrays whose names are `prefix` and a number, ordered by array.
pub fn queue(prefix: &str) -> Result<Vec<Task>, Error> {
    // `--all` includes hidden partitions, and `--array` lists pending tasks one by one.
    let text = call("squeue", ["--me", "--all", "--array", "--noheader", "--format=%F %K %t %j"])?;
    let mut tasks: Vec<_> = text.lines().filter_map(|line| parse_task(line, prefix)).collect();
    tasks.sort_by_key(|task| task.array);
    Ok(tasks)
}

fn parse_task(line: &str, prefix: &str) -> Option<Task> {
    let [job, index, state, name] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let task = Task {
        array: name.strip_prefix(prefix)?.parse().ok()?,
        job: job.parse().ok()?,
        index: index.parse().ok()?,
        is_running: state == "R",
    };
    // A completing task has ended or been cancelled: no record will come of it.
    (state != "CG").then_some(task)
}

/// Returns the array's job id.
pub fn submit(arguments: &[String], script: &Path) -> Result<u64, Error> {
    let arguments = arguments.iter().map(OsStr::new);
    let text = call("sbatch", arguments.chain(["--parsable".as_ref(), script.as_os_str()]))?;
    // The reply is `ID` or `ID;CLUSTER`, and some sites print a greeting before it.
    let id = text.lines().rev().find_map(|line| line.split(';').next()?.trim().parse().ok());
    id.ok_or_else(|| Error::Executor(format!("sbatch gave no job id: {}", text.trim())))
}

pub fn cancel(tasks: &[Task]) -> Result<(), Error> {
    // Pending tasks go first, or they would start on the cores that the others leave.
    let mut tasks = tasks.to_vec();
    tasks.sort_by_key(|task| (task.is_running, std::cmp::Reverse(task.job)));
    for tasks in tasks.chunk_by(|a, b| (a.job, a.is_running) == (b.job, b.is_running)) {
        let lists = tasks.chunks(500).map(|tasks| {
            let indices: Vec<_> = tasks.iter().map(|task| task.index.to_string()).collect();
            format!("{}_[{}]", tasks[0].job, indices.join(","))
        });
        call("scancel", std::iter::once("--quiet".to_owned()).chain(lists))?;
    }
    Ok(())
}

/// The site's settings, as lines of `NAME = VALUE`.
pub fn configuration() -> Result<String, Error> {
    call("scontrol", ["show", "config"])
}

fn call(program: &str, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<String, Error> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    // A user's defaults for these two would filter out our jobs.
    for (name, _) in std::env::vars_os() {
        if ["SQUEUE_", "SCANCEL_"].iter().any(|it| name.to_string_lossy().starts_with(it)) {
            command.env_remove(name);
        }
    }
    // With this `sbatch` would not return. Our own arguments override the other reserved options.
    command.env_remove("SBATCH_WAIT");
    let output = command.output().map_err(|cause| {
        Error::Executor(format!("cannot run Slurm's `{program}`: {cause}; is this a login node?"))
    })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Executor(format!("`{program}` failed: {}", complaint.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_live_tasks_of_this_folder_are_ours() {
        let task = |line| parse_task(line, "bisat-ab-");
        let running = Task { array: 3, job: 17, index: 5, is_running: true };
        assert_eq!(task("17 5 R bisat-ab-3"), Some(running.clone()));
        assert_eq!(task("17 5 PD bisat-ab-3"), Some(Task { is_running: false, ..running }));
        for other in ["17 5 CG bisat-ab-3", "17 5 R bisat-cd-3", "18 N/A R my job", ""] {
            assert_eq!(task(other), None, "{other}");
        }
    }
}
