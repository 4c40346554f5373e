//! RustSAT's callbacks, which may borrow and need not be `Send`, unlike those of the solver.
//!
//! They stay outside the solver, which borrows them for the length of one query. They are
//! called and dropped only on the thread that has attached them, so the solver can still be sent.

use std::mem::ManuallyDrop;
use std::thread::{self, ThreadId};

use anyhow::{Result, ensure};
use bisat_core::{Answer, LearnCallback, Solver, Terminate};
use rustsat::solvers::ControlSignal;
use rustsat::types::Clause;

use super::from_number;

#[derive(Default)]
pub struct Callbacks<'term, 'learn> {
    terminator: Option<ThreadBound<Terminator<'term>>>,
    learner: Option<ThreadBound<Learner<'learn>>>,
}

type Terminator<'a> = Box<dyn FnMut() -> ControlSignal + 'a>;
/// With the size of the longest clause that it wants.
type Learner<'a> = (usize, Box<dyn FnMut(Clause) + 'a>);

impl<'term, 'learn> Callbacks<'term, 'learn> {
    pub fn set_terminator(&mut self, callback: Option<Terminator<'term>>) {
        self.terminator = callback.map(ThreadBound::new);
    }

    pub fn set_learner(&mut self, learner: Option<Learner<'learn>>) {
        self.learner = learner.map(ThreadBound::new);
    }

    pub fn solve(&mut self, solver: &mut Solver, assumptions: &[i32]) -> Result<Answer> {
        let terminator = self.terminator.as_mut().map(ThreadBound::get).transpose()?;
        let learner = self.learner.as_mut().map(ThreadBound::get).transpose()?;
        let loan =
            Loan { solver, has_terminator: terminator.is_some(), has_learner: learner.is_some() };
        if let Some(callback) = terminator {
            let lent: LentTerminator = Box::new(|| callback() == ControlSignal::Terminate);
            // SAFETY: only the bounds change. The solver calls it on this thread, and the loan drops
            // it before this function returns or unwinds.
            let lent = unsafe { std::mem::transmute::<LentTerminator, Terminate>(lent) };
            loan.solver.set_terminate(Some(lent));
        }
        if let Some((max_len, callback)) = learner {
            let lent: LentLearner =
                Box::new(|clause| callback(clause.iter().map(|&lit| from_number(lit)).collect()));
            // SAFETY: as above.
            let lent = unsafe { std::mem::transmute::<LentLearner, LearnCallback>(lent) };
            loan.solver.set_learn(*max_len, Some(lent));
        }
        Ok(loan.solver.solve(assumptions)?)
    }
}

type LentTerminator<'a> = Box<dyn FnMut() -> bool + 'a>;
type LentLearner<'a> = Box<dyn FnMut(&[i32]) + 'a>;

/// Takes the callbacks out of the solver again, also after a panic.
struct Loan<'a> {
    solver: &'a mut Solver,
    has_terminator: bool,
    has_learner: bool,
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        if self.has_terminator {
            self.solver.set_terminate(None);
        }
        if self.has_learner {
            self.solver.set_learn(0, None);
        }
    }
}

/// A value that only the thread which has made it can reach. On any other it is leaked, not dropped.
struct ThreadBound<T> {
    value: ManuallyDrop<T>,
    thread: ThreadId,
}

// SAFETY: no other thread can use or drop the value.
unsafe impl<T> Send for ThreadBound<T> {}

impl<T> ThreadBound<T> {
    fn new(value: T) -> Self {
        Self { value: ManuallyDrop::new(value), thread: thread::current().id() }
    }

    fn get(&mut self) -> Result<&mut T> {
        ensure!(
            self.thread == thread::current().id(),
            "a callback was attached on another thread; attach it on the thread that solves"
        );
        Ok(&mut self.value)
    }
}

impl<T> Drop for ThreadBound<T> {
    fn drop(&mut self) {
        if self.thread == thread::current().id() {
            // SAFETY: it is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) }
        }
    }
}
