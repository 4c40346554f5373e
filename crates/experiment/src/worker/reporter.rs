//! What a worker tells its supervisor, a line of JSON at a time, and the thread that holds the
//! worker to its limits. The first verdict stands: an answer that comes after it does not count.

use std::io::{self, Write};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::store::{Answer, Counters, Limits, Query, Status};
use crate::system;

/// A solver overshoots its memory limit by what it can touch in this time.
const TICK: Duration = Duration::from_millis(20);
/// A crashed run's time and memory are at most this many ticks old.
const TICKS_PER_USAGE: u64 = 5;

#[derive(Deserialize, Serialize)]
pub enum Event {
    Signature(String),
    Query(Query),
    Usage { seconds: f64, cpu_seconds: f64, memory_mb: f64 },
    Verdict(Status, String),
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
    start: Instant,
    cpu_start: f64,
    stop: Arc<AtomicBool>,
}

impl Reporter {
    /// Starts the run's clock.
    pub fn start(channel: UnixStream, limits: Limits) -> Arc<Self> {
        let reporter = Arc::new(Self {
            channel: Mutex::new(channel),
            limits,
            start: Instant::now(),
            cpu_start: system::cpu_seconds(),
            stop: Arc::default(),
        });
        let watchdog = Arc::clone(&reporter);
        thread::spawn(move || watchdog.enforce_limits());
        reporter
    }

    /// Set once there is a verdict.
    pub fn stop(&self) -> &Arc<AtomicBool> {
        &self.stop
    }

    /// Reports an answer on which the solver spent `solving`.
    pub fn answered(&self, answer: Answer, solving: Duration) {
        let at = seconds(self.start.elapsed());
        if at > self.limits.seconds {
            self.conclude(Status::Timeout, String::new());
        } else {
            self.send(&Event::Query(Query { answer, seconds: seconds(solving), at }));
        }
    }

    pub fn conclude(&self, status: Status, message: String) {
        // Under the lock, so that the solver cannot see the flag and finish before this is sent.
        let channel = self.channel.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.stop.swap(true, Relaxed) {
            let _ = send(&channel, &self.usage());
            let _ = send(&channel, &Event::Verdict(status, message));
        }
    }

    pub fn send(&self, event: &Event) {
        // If the supervisor is gone, the lifeline is about to end this process.
        let _ = send(&self.channel.lock().unwrap_or_else(PoisonError::into_inner), event);
    }

    pub fn is_over_memory(&self) -> bool {
        self.limits.memory_mb.is_some_and(|limit| system::peak_memory_mb() > limit as f64)
    }

    fn enforce_limits(&self) {
        for tick in (0..).take_while(|_| !self.stop.load(Relaxed)) {
            if self.start.elapsed().as_secs_f64() > self.limits.seconds {
                self.conclude(Status::Timeout, String::new());
            } else if self.is_over_memory() {
                self.conclude(Status::Memout, String::new());
            } else if tick % TICKS_PER_USAGE == 0 {
                self.send(&self.usage());
            }
            thread::sleep(TICK);
        }
    }

    fn usage(&self) -> Event {
        Event::Usage {
            seconds: seconds(self.start.elapsed()),
            cpu_seconds: system::cpu_seconds() - self.cpu_start,
            memory_mb: system::peak_memory_mb(),
        }
    }
}

/// To the microsecond, which keeps the records short.
fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}
