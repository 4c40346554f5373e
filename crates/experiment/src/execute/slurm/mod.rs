//! Runs jobs on a Slurm cluster, as job arrays with a task for each run.
//!
//! Tasks write their records into the result folder, which the nodes must share. The runner only
//! submits and watches, and keeps no state of its own: an array's list of jobs is saved before it
//! is submitted, and its Slurm job name says which folder and which list it belongs to. So a runner
//! that is killed at any moment finds its arrays in the queue again, and submits no run twice.

mod commands;
mod site;
mod spool;

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::progress::Progress;
use super::supervisor::supervise;
use crate::error::Error;
use crate::store::{Folder, Job};
use commands::Task;
pub use site::Site;
use spool::Spool;
pub use spool::check_idle;

const TICK: Duration = Duration::from_millis(200);
/// The controller serves everybody, so the longer we wait, the less often we ask it.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// How many looks at an empty queue a network file system gets to show the last records.
const LAST_LOOKS: usize = 3;
/// How many failures of `squeue` in a row count as the controller being busy or restarting.
const PATIENCE: usize = 20;

/// Submits the jobs and waits for them. If `stop` is set, cancels those that are left.
pub fn run(
    jobs: &[Job],
    folder: &Folder,
    site: &Site,
    width: Option<usize>,
    progress: &Progress,
    stop: &AtomicBool,
) -> Result<(), Error> {
    site::check_cluster(|name| std::env::var(name).ok())?;
    let spool = Spool::open(folder)?;
    let queue = commands::queue(spool.prefix())?;
    let waiting = jobs.iter().map(|job| (job.key(), job)).collect();
    let mut runner = Runner {
        folder,
        spool,
        site,
        width,
        progress,
        waiting,
        queue,
        handed: HashSet::new(),
        was_refused: false,
    };
    runner.adopt_queued()?;
    if !runner.handed.is_empty() {
        progress.say(&format!("found {} runs still in the queue", runner.handed.len()));
    }
    let outcome = runner.wait(stop);
    // Ctrl-C also reaches a Slurm command under way, whose failure is then beside the point.
    if stop.load(Relaxed) {
        commands::cancel(&commands::queue(runner.spool.prefix())?)?;
        runner.spool.mark_idle()?;
        return Err(Error::Interrupted);
    }
    if runner.waiting.is_empty() || runner.queue.is_empty() {
        runner.spool.mark_idle()?;
        folder.remove_leftovers();
    }
    outcome
}

/// What a task of an array does on its node.
pub fn task(folder: &Path, array: usize, index: usize, stop: &AtomicBool) -> Result<(), Error> {
    let folder = Folder::at(folder);
    let jobs = Spool::open(&folder)?.jobs(array)?;
    let job = jobs.get(index);
    let job = job.ok_or_else(|| Error::Executor(format!("array {array} has no task {index}")))?;
    // Slurm may start a task again, as after a node's failure.
    if folder.record(job)?.is_none() {
        supervise(job, &folder, stop)?;
    }
    Ok(())
}

struct Runner<'a> {
    folder: &'a Folder,
    spool: Spool,
    site: &'a Site,
    width: Option<usize>,
    progress: &'a Progress,
    /// The jobs without a record, with their keys.
    waiting: Vec<(String, &'a Job)>,
    /// Our tasks, as last seen.
    queue: Vec<Task>,
    /// The keys of the jobs that Slurm has been given.
    handed: HashSet<String>,
    was_refused: bool,
}

impl Runner<'_> {
    /// Takes over what an earlier runner left in the queue, and cancels what is no longer wanted.
    fn adopt_queued(&mut self) -> Result<(), Error> {
        let waiting: HashMap<_, _> = self.waiting.iter().cloned().collect();
        let mut unwanted = Vec::new();
        for tasks in self.queue.chunk_by(|a, b| a.array == b.array) {
            let jobs = self.spool.jobs(tasks[0].array)?;
            for (task, old) in tasks.iter().filter_map(|it| Some((it, jobs.get(it.index)?))) {
                let key = old.key();
                match waiting.get(&key) {
                    Some(job) if job.changes_since(old).is_empty() => _ = self.handed.insert(key),
                    _ => unwanted.push(task.clone()),
                }
            }
        }

        commands::cancel(&unwanted)
    }

    fn wait(&mut self, stop: &AtomicBool) -> Result<(), Error> {
        let (start, mut empty_looks, mut failures) = (Instant::now(), 0, 0);
        self.collect()?;
        while !self.waiting.is_empty() && !stop.load(Relaxed) {
            self.submit()?;
            let pause = (start.elapsed() / 10).clamp(5 * TICK, LONGEST_PAUSE);
            let until = Instant::now() + pause;
            while Instant::now() < until && !stop.load(Relaxed) {
                thread::sleep(TICK);
            }
            match commands::queue(self.spool.prefix()) {
                Ok(queue) => (self.queue, failures) = (queue, 0),
                Err(error) if failures == PATIENCE => return Err(error),
                Err(error) => {
                    failures += 1;
                    self.progress.warn(&format!("{error}; trying again"));
                }
            }
            self.progress.set_width(self.queue.iter().filter(|task| task.is_running).count());
            self.collect()?;
            empty_looks = if self.queue.is_empty() && failures == 0 { empty_looks + 1 } else { 0 };
            if empty_looks > LAST_LOOKS && !self.waiting.is_empty() && self.unhanded().is_empty() {
                return Err(Error::Executor(format!(
                    "{} runs left the queue without a result; Slurm's logs are in {}, and the same \
                     command submits them again",
                    self.waiting.len(),
                    self.spool.path().display()
                )));
            }
        }
        Ok(())
    }

    fn unhanded(&self) -> Vec<Job> {
        let waiting = self.waiting.iter().filter(|(key, _)| !self.handed.contains(key));
        waiting.map(|(_, job)| (*job).clone()).collect()
    }

    /// Submits what Slurm has not been given yet, as far as it takes it.
    fn submit(&mut self) -> Result<(), Error> {
        let jobs = self.unhanded();
        if jobs.is_empty() {
            return Ok(());
        }
        for jobs in jobs.chunks(self.site.array_size(&commands::configuration()?)?) {
            let array = self.spool.add(jobs)?;
            // A throttle holds for one array, so under `--jobs` each array waits for the last.
            let after = self.width.and(self.queue.iter().map(|task| task.job).max());
            let arguments = self.site.arguments(&array, jobs[0].limits, self.width, after);
            match commands::submit(&arguments, &array.script) {
                Ok(job) => {
                    self.progress.say(&format!("submitted job array {job} of {} runs", jobs.len()));
                    self.handed.extend(jobs.iter().map(Job::key));
                    self.queue.push(Task { array: array.number, job, index: 0, is_running: false });
                }
                Err(error) if self.queue.is_empty() => return Err(error),
                // Most sites limit the jobs that a user may have in the queue.
                Err(error) => {
                    if !std::mem::replace(&mut self.was_refused, true) {
                        self.progress.warn(&format!("{error}; trying again as the queue drains"));
                    }
                    // A refusal may also be a lost reply, with the array queued after all.
                    self.queue = commands::queue(self.spool.prefix())?;
                    return self.adopt_queued();
                }
            }
        }
        Ok(())
    }

    /// Counts the records that have appeared.
    fn collect(&mut self) -> Result<(), Error> {
        let recorded = self.folder.recorded_keys();
        let mut finished = HashSet::new();
        for (key, job) in self.waiting.iter().filter(|(key, _)| recorded.contains(key)) {
            match self.folder.record(job)? {
                Some(record) if job.changes_since(&record.job).is_empty() => {
                    self.progress.finished(&record);
                    finished.insert(key.clone());
                }
                // A task of earlier settings finished just before it was cancelled.
                Some(_) => self.folder.retire_record(job)?,
                None => {}
            }
        }
        self.waiting.retain(|(key, _)| !finished.contains(key));
        Ok(())
    }
}
