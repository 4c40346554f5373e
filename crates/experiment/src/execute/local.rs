//! Runs jobs on this machine: a thread for each worker that may run at once.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::progress::Progress;
use super::supervisor::supervise;
use crate::error::Error;
use crate::store::{Folder, Job};
use crate::system;

/// Runs `width` jobs at once, by default one for each core, until all are recorded or `stop` is set.
pub fn run(
    jobs: &[Job],
    folder: &Folder,
    width: Option<usize>,
    progress: &Progress,
    stop: &AtomicBool,
) -> Result<(), Error> {
    let width = self::width(width).min(jobs.len());
    progress.set_width(width);
    if let Some(each) = jobs.first().and_then(|job| job.limits.memory_mb)
        && let Some(total) = system::total_memory_mb()
        && (each * width as u64) as f64 > total
    {
        progress.warn(&format!(
            "{width} runs of up to {each} MB may not fit into this machine's {total:.0} MB"
        ));
    }

    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Relaxed)) {
            if stop.load(Relaxed) {
                return Err(Error::Interrupted);
            }
            // After a failure the runs under way may finish, but no new one starts.
            let outcome = supervise(job, folder, stop);
            progress.finished(&outcome.inspect_err(|_| next.store(jobs.len(), Relaxed))?);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..width).map(|_| scope.spawn(work)).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("a supervisor panicked"))
    })
}

/// How many jobs run at once.
pub fn width(asked: Option<usize>) -> usize {
    asked.unwrap_or_else(system::cores)
}
