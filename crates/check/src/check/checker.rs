//! Runs the schedule, on the caller's thread or on threads of its own.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use bisat_core::{Config, Interrupter, Statistics};

use super::certificate::Certificate;
use super::engine::Setting;
use super::options::Options;
use super::report::{Event, Method, Report};
use super::schedule::{Board, Schedule, Task};
use crate::aiger::Model;
use crate::error::Error;
use crate::property::Property;

/// How long the caller waits for the threads before it looks at the interrupter again.
const POLL: Duration = Duration::from_millis(20);

/// A model checker for one model. Dropping it stops its threads and waits for them.
pub struct Checker {
    shared: Arc<Shared>,
    workers: Vec<JoinHandle<()>>,
}

struct Shared {
    task: Task,
    options: Options,
    state: Mutex<State>,
    /// Signalled after each turn.
    changed: Condvar,
}

struct State {
    schedule: Schedule,
    is_over: bool,
    /// What has ended the check, until the caller has been told.
    fault: Option<Fault>,
}

enum Fault {
    Error(Error),
    Panic(Box<dyn Any + Send>),
}

impl Checker {
    /// Prepares the check. The engines' solvers get `config`. Threads start work at once.
    ///
    /// # Errors
    ///
    /// If the model has no property, or not the ones that `options` ask for.
    pub fn new(
        model: impl Into<Arc<Model>>,
        config: &Config,
        options: &Options,
    ) -> Result<Self, Error> {
        let (start, model) = (Instant::now(), model.into());
        let properties = Property::select(&model, &options.properties)?;
        let original = Property::system(&model, &properties)?.with_resets_as_constraints();
        let board = Board::new(&properties, original.cone_of_influence().simplify(), start);
        let schedule = Schedule::new(board, options);
        let threads = if options.threads > 1 { options.threads.min(schedule.lanes()) } else { 0 };
        let mut stop = options.stop.clone();
        if threads > 0 {
            // Threads need one that can be set when the check is over.
            stop.interrupter = Interrupter::default();
        }
        let setting = Setting {
            model,
            config: config.clone(),
            bound: options.bound.unwrap_or(usize::MAX),
            needs_certificate: options.certificate,
            stop,
        };
        let shared = Arc::new(Shared {
            task: Task { setting, properties, original },
            options: options.clone(),
            state: Mutex::new(State { schedule, is_over: false, fault: None }),
            changed: Condvar::new(),
        });
        let mut checker = Self { shared, workers: Vec::new() };
        for _ in 0..threads {
            let shared = Arc::clone(&checker.shared);
            let worker = thread::Builder::new().spawn(move || shared.work());
            checker.workers.push(worker.map_err(Error::Thread)?);
        }
        Ok(checker)
    }

    /// Works, or waits for the threads, until there is something to tell. There is nothing more once
    /// all properties are decided, all engines have reached the bound, or a limit has been met.
    ///
    /// # Errors
    ///
    /// If a solver fails, or a trace or a proof does not hold on the model. The check is then over.
    ///
    /// # Panics
    ///
    /// If a plugin has, on any thread.
    pub fn next_event(&mut self) -> Result<Option<Event>, Error> {
        let shared = &*self.shared;
        let mut state = shared.lock();
        if state.schedule.board.events.is_empty() && !state.is_over {
            state = if self.workers.is_empty() {
                shared.take_turn(state)
            } else {
                shared.changed.wait_timeout(state, POLL).unwrap_or_else(PoisonError::into_inner).0
            };
            if shared.options.stop.is_due() {
                shared.end(&mut state);
            }
        }
        if let Some(event) = state.schedule.board.events.pop_front() {
            return Ok(Some(event));
        }
        match state.fault.take() {
            Some(Fault::Error(error)) => Err(error),
            Some(Fault::Panic(payload)) => panic::resume_unwind(payload),
            None => Ok((!state.is_over).then_some(Event::Working)),
        }
    }

    /// Runs the check to its end, and gives the [`reports`](Self::reports).
    ///
    /// # Errors
    ///
    /// As for [`next_event`](Self::next_event).
    pub fn run(&mut self) -> Result<Vec<Report>, Error> {
        while self.next_event()?.is_some() {}
        Ok(self.reports())
    }

    /// Ends the check. Events that are still to be read stay, and no others come.
    pub fn stop(&mut self) {
        self.shared.end(&mut self.shared.lock());
    }

    /// The present state of each property that is checked, the bad states first.
    pub fn reports(&self) -> Vec<Report> {
        self.shared.lock().schedule.board.reports()
    }

    /// The counters of all engines together, as of the end of their last turns.
    pub fn statistics(&self) -> Statistics {
        self.shared.lock().schedule.statistics(|_| true)
    }

    /// The same for one engine.
    pub fn statistics_of(&self, method: Method) -> Statistics {
        self.shared.lock().schedule.statistics(|other| other == method)
    }

    /// A witness circuit for the bad states that have been proved, if there are any. Without
    /// [`Options::certificate`], a proof may have been accepted that no such circuit can hold.
    pub fn certificate(&self) -> Option<Certificate> {
        let Task { setting, properties, original } = &self.shared.task;
        let invariant = Arc::clone(&self.shared.lock().schedule.board.invariant);
        let is_bad_state = |&target: &usize| matches!(properties[target], Property::Bad(_));
        (invariant.targets.iter().any(is_bad_state) && !invariant.needs_simple_paths)
            .then(|| Certificate::new(&setting.model, original, &invariant))
    }
}

impl Drop for Checker {
    fn drop(&mut self) {
        self.stop();
        for worker in self.workers.drain(..) {
            // A panic in a turn is caught, and `next_event` passes it on.
            let _ = worker.join();
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let mut state = self.lock();
        while !state.is_over {
            state = self.take_turn(state);
        }
    }

    /// Runs a job without the lock. If there is none, waits for another thread's, or ends the check.
    fn take_turn<'a>(&'a self, mut state: MutexGuard<'a, State>) -> MutexGuard<'a, State> {
        let is_stopped = self.options.stop.is_due();
        let Some(mut job) = (!is_stopped).then(|| state.schedule.next_job()).flatten() else {
            if state.schedule.is_running() && !is_stopped {
                return self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
            self.end(&mut state);
            return state;
        };
        drop(state);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| job.run(&self.task)));
        let mut state = self.lock();
        if !state.is_over {
            match outcome {
                Ok(Ok(progress)) => state.schedule.hand_in(job, progress),
                Ok(Err(error)) => state.fault = Some(Fault::Error(error)),
                Err(payload) => state.fault = Some(Fault::Panic(payload)),
            }
        }
        if state.fault.is_some() || state.schedule.board.is_complete() {
            self.end(&mut state);
        }
        self.changed.notify_all();
        state
    }

    fn end(&self, state: &mut State) {
        state.is_over = true;
        if self.options.threads > 1 {
            self.task.setting.stop.interrupter.interrupt();
        }
        self.changed.notify_all();
    }
}
