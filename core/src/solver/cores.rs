//! The failed assumptions of a query that ran in a context.
//!
//! A context cannot tell which of its premises it has used, so all count as failed. That is no loss
//! for selectors, which the user never sees. Otherwise the core is *blurred*, and when it is read,
//! the root solves the query again to *refine* it. A caller who never reads one pays nothing.

use super::context::Context;
use super::contexts::{Contexts, ROOT};
use crate::Answer;

/// Refining may take this many times the ticks of all queries so far.
const REFINEMENT_TICKS: u64 = 16;

impl Contexts {
    /// After an unsatisfiable answer, in no order.
    pub fn read_core(&mut self) -> &[i32] {
        if self.is_core_blurred {
            self.refine_core();
            if self.running().engine.proof.is_audited() {
                self.log(Answer::Unsatisfiable);
            }
        }
        &self.core
    }

    /// For a caller who has turned out to read cores.
    pub fn close_contexts_that_blur_cores(&mut self) {
        self.close_where(|context| context.blurs_cores);
    }

    /// The running context has just answered "unsatisfiable".
    pub(super) fn note_core(&mut self) {
        let Context { instance, premises, blurs_cores, .. } = &self.all[self.running];
        self.core.clear();
        self.core.extend(premises.iter().chain(&instance.failed));
        self.is_core_blurred = *blurs_cores;
        if self.is_core_blurred && self.needs_cores_at_once() {
            self.refine_core();
        }
    }

    /// A proof must have the core that the user will get, and a propagator runs only within a query.
    #[inline]
    pub(super) fn needs_cores_at_once(&self) -> bool {
        let instance = self.running();
        instance.engine.proof.is_idrup() || instance.search.observers.propagator.is_some()
    }

    /// This may happen in a call that only reads, so it runs without the user's callbacks. The root
    /// may lack much that the context has learnt; if it takes too long, the core stays as it is.
    fn refine_core(&mut self) {
        self.is_core_blurred = false;
        self.switch_to(ROOT);
        self.read_journal();
        let ticks = REFINEMENT_TICKS.saturating_mul(self.total.1 + self.root().copy_ticks());
        let root = self.running_mut();
        let (limiter, observers) = (&mut root.engine.limiter, &mut root.search.observers);
        let callbacks =
            (limiter.terminate.take(), observers.learn.take(), observers.progress.take());
        let limits = limiter.limits;
        limiter.limits = limits.deadline_only().ticks(ticks);
        root.engine.statistics.refined_cores += 1;

        let answer = self.run(&self.core.clone());

        let root = &mut self.all[ROOT].instance;
        let (limiter, observers) = (&mut root.engine.limiter, &mut root.search.observers);
        (limiter.terminate, observers.learn, observers.progress) = callbacks;
        limiter.limits = limits;
        // Any fault is reported by the next clause or query.
        if answer == Answer::Unsatisfiable && root.engine.check_health().is_ok() {
            self.core.clone_from(&root.failed);
        }
    }
}
