//! The traits that watch or stop a query.

use anyhow::Result;
use rustsat::solvers::{self, ControlSignal};
use rustsat::types::Clause;

use super::Borrowing;

/// Stops the running query of a [`Bisat`](super::Bisat), or else its next one.
#[derive(Clone, Debug)]
pub struct Interrupter(bisat_core::Interrupter);

impl solvers::InterruptSolver for Interrupter {
    fn interrupt(&self) {
        self.0.interrupt();
    }
}

impl solvers::Interrupt for Borrowing<'_, '_> {
    type Interrupter = Interrupter;

    fn interrupter(&mut self) -> Interrupter {
        Interrupter(self.solver.interrupter())
    }
}

impl solvers::LimitConflicts for Borrowing<'_, '_> {
    fn limit_conflicts(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.conflicts(limit.map(u64::from));
        Ok(())
    }
}

impl solvers::LimitDecisions for Borrowing<'_, '_> {
    fn limit_decisions(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.decisions(limit.map(u64::from));
        Ok(())
    }
}

impl solvers::LimitPropagations for Borrowing<'_, '_> {
    fn limit_propagations(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.propagations(limit.map(u64::from));
        Ok(())
    }
}

impl<'term> solvers::Terminate<'term> for Borrowing<'term, '_> {
    fn attach_terminator<CB: FnMut() -> ControlSignal + 'term>(&mut self, callback: CB) {
        self.callbacks.set_terminator(Some(Box::new(callback)));
    }

    fn detach_terminator(&mut self) {
        self.callbacks.set_terminator(None);
    }
}

impl<'learn> solvers::Learn<'learn> for Borrowing<'_, 'learn> {
    fn attach_learner<CB: FnMut(Clause) + 'learn>(&mut self, callback: CB, max_len: usize) {
        self.callbacks.set_learner(Some((max_len, Box::new(callback))));
    }

    fn detach_learner(&mut self) {
        self.callbacks.set_learner(None);
    }
}
