//! What a worker tells its supervisor, a line of JSON at a time, and the thread that holds the
//! worker to its limits. The first verdict stands: an answer that comes after it does not count.

use std::io::{self, Write};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use serde::{Deserialize, Serialize};

use super::evidence::Evidence;
use super::stopwatch::{Stopwatch, Subject, Times};
use crate::store::{Answer, Clock, Counters, Finding, Limits, Query, Status, extend_digest};
use crate::system::tree;

/// A solver overshoots its memory limit by what it can touch in this time.
const PERIOD: Duration = Duration::from_millis(20);
/// A crashed run's time and memory are at most this many periods old.
const PERIODS_PER_USAGE: u64 = 5;

#[derive(Deserialize, Serialize)]
pub enum Event {
    Signature(String),
    Query(Query),
    /// Takes the last query back.
    Retraction,
    /// The number of models that the last query has found.
    Count(String),
    Finding(Finding),
    Evidence(Evidence),
    Usage {
        times: Times,
        memory_mb: f64,
    },
    Verdict(Status, String),
    /// In place of a verdict: the program ended badly, with this status of `wait`.
    Died(i32),
    Statistics(Counters),
    Finished,
}

pub fn send(mut channel: &UnixStream, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    channel.write_all(&line)
}

pub struct Reporter {
    channel: Mutex<UnixStream>,
    limits: Limits,
    /// Whoever needs both locks takes this one first.
    stopwatch: Mutex<Stopwatch>,
    stop: Arc<AtomicBool>,
}

impl Reporter {
    /// Starts the run's clock.
    pub fn start(channel: UnixStream, limits: Limits, subject: Subject) -> Arc<Self> {
        let reporter = Arc::new(Self {
            channel: Mutex::new(channel),
            limits,
            stopwatch: Mutex::new(Stopwatch::start(subject)),
            stop: Arc::default(),
        });
        let watchdog = Arc::clone(&reporter);
        thread::spawn(move || {
            watchdog.enforce_limits();
            if subject == Subject::Descendants {
                tree::kill_descendants(process::id());
            }
        });
        reporter
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Set once there is a verdict.
    pub fn stop(&self) -> &Arc<AtomicBool> {
        &self.stop
    }

    pub fn is_over(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// Puts the time on an answer, unless it is too late.
    pub fn stamp(&self, query: Query) -> Option<Query> {
        let times = lock(&self.stopwatch).times();
        let query = Query { at: times.seconds, cpu_seconds: Some(times.cpu_seconds), ..query };
        self.check_effort(|clock| query.reading(clock));
        (!self.is_over()).then_some(query)
    }

    /// Sends a count in decimal as the answer to `query`, unless it is too late.
    pub fn send_count(&self, query: Query, count: String) {
        let digest = Some(count.bytes().fold(2_166_136_261, extend_digest));
        let answer = Answer::from_sat(count != "0");
        if let Some(query) = self.stamp(Query { answer, digest, ..query }) {
            self.send(&Event::Query(query));
            self.send(&Event::Count(count));
        }
    }

    /// Ends a run that has answered all, unless it took too much memory to do so.
    pub fn complete(&self) {
        self.check_memory();
        self.conclude(Status::Done, String::new());
    }

    /// Ends a run that has met its limit on this clock.
    pub fn time_out(&self, clock: Clock) {
        let message =
            if clock == Clock::Seconds { String::new() } else { format!("the limit on {clock}") };
        self.conclude(Status::Timeout, message);
    }

    pub fn conclude(&self, status: Status, message: String) {
        self.end_with(&Event::Verdict(status, message));
    }

    pub fn end_with(&self, event: &Event) {
        let usage = self.usage();
        // Under the lock, so that the solver cannot see the flag and finish before this is sent.
        let channel = lock(&self.channel);
        if !self.stop.swap(true, Relaxed) {
            let _ = send(&channel, &usage);
            let _ = send(&channel, event);
        }
    }

    pub fn send(&self, event: &Event) {
        // If the supervisor is gone, the lifeline is about to end this process.
        let _ = send(&lock(&self.channel), event);
    }

    /// Sends what `gather` returns. The time that both take is not the solver's.
    pub fn send_untimed(&self, gather: impl FnOnce() -> Evidence) {
        lock(&self.stopwatch).exclude(|| self.send(&Event::Evidence(gather())));
    }

    fn enforce_limits(&self) {
        for period in (0..).take_while(|_| !self.is_over()) {
            let times = lock(&self.stopwatch).times();
            self.check_effort(|clock| match clock {
                Clock::Seconds => Some(times.seconds),
                Clock::CpuSeconds => Some(times.cpu_seconds),
                Clock::Conflicts | Clock::Ticks => None,
            });
            self.check_memory();
            if period % PERIODS_PER_USAGE == 0 {
                self.send(&self.usage());
            }
            thread::sleep(PERIOD);
        }
    }

    fn check_effort(&self, reading: impl Fn(Clock) -> Option<f64>) {
        let is_passed = |&(clock, limit): &_| reading(clock).is_some_and(|used| used > limit);
        if let Some((clock, _)) = self.limits.all().find(is_passed) {
            self.time_out(clock);
        }
    }

    fn check_memory(&self) {
        let memory_mb = || lock(&self.stopwatch).memory_mb();
        if self.limits.memory_mb.is_some_and(|limit| memory_mb() > limit as f64) {
            self.conclude(Status::Memout, String::new());
        }
    }

    fn usage(&self) -> Event {
        let mut stopwatch = lock(&self.stopwatch);
        Event::Usage { times: stopwatch.times(), memory_mb: stopwatch.memory_mb() }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
