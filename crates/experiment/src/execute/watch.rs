//! Listens to a worker, and notes what it says.

use std::io::{self, BufRead, BufReader, ErrorKind};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::store::{Job, Record, Status};
use crate::worker::{Event, Evidence};

pub const POLL: Duration = Duration::from_millis(50);
/// For what a worker does while its clock stands: starting, checking digests, and reading models.
const UNTIMED: Duration = Duration::from_secs(120);
/// For a worker past its time to hand over its statistics.
const TIME_GRACE: Duration = Duration::from_secs(3);
/// The same past its memory, where waiting is a risk to the machine.
const MEMORY_GRACE: Duration = Duration::from_millis(250);

pub struct Watch {
    pub record: Record,
    pub verdict: Option<(Status, String)>,
    pub evidence: Vec<Evidence>,
    /// How the solver's own process ended, if it had one and that gave no verdict.
    pub death: Option<ExitStatus>,
    deadline: Instant,
}

impl Watch {
    pub fn new(job: &Job) -> Self {
        let deadline = Instant::now() + Duration::from_secs_f64(job.limits.seconds) + UNTIMED;
        Self {
            record: Record::new(job),
            verdict: None,
            evidence: Vec::new(),
            death: None,
            deadline,
        }
    }

    /// Returns when the worker has ended, or is to be killed.
    pub fn listen(&mut self, channel: &UnixStream, stop: &AtomicBool) -> io::Result<()> {
        channel.set_read_timeout(Some(POLL))?;
        let (mut channel, mut line) = (BufReader::new(channel), Vec::new());
        while !stop.load(Relaxed) {
            match channel.read_until(b'\n', &mut line) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    if Instant::now() > self.deadline {
                        self.verdict.get_or_insert((Status::Timeout, String::new()));
                        break;
                    }
                }
                Ok(_) if line.ends_with(b"\n") => {
                    match serde_json::from_slice(&line) {
                        Ok(Event::Finished) | Err(_) => break,
                        Ok(event) => self.note(event),
                    }
                    line.clear();
                }
                Ok(_) | Err(_) => break,
            }
        }
        Ok(())
    }

    fn note(&mut self, event: Event) {
        match event {
            Event::Signature(signature) => self.record.signature = Some(signature),
            Event::Statistics(statistics) => self.record.statistics = Some(statistics),
            Event::Evidence(evidence) => self.evidence.push(evidence),
            _ if self.verdict.is_some() => {}
            Event::Count(count) => self.record.count = Some(count),
            Event::Retraction => _ = self.record.queries.pop(),
            Event::Finding(finding) => self.record.finding = Some(finding),
            Event::Died(status) => self.death = Some(ExitStatus::from_raw(status)),
            Event::Query(query) => {
                self.record.seconds = query.at;
                self.record.queries.push(query);
            }
            Event::Usage { times, memory_mb } => {
                self.record.seconds = times.seconds;
                self.record.cpu_seconds = times.cpu_seconds;
                self.record.memory_mb = memory_mb;
            }
            Event::Verdict(status, message) => {
                let grace = if status == Status::Memout { MEMORY_GRACE } else { TIME_GRACE };
                self.deadline = Instant::now() + grace;
                self.verdict = Some((status, message));
            }
            Event::Finished => {}
        }
    }
}
