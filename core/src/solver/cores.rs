//! The failed assumptions of a query, which get their last form when they are read.
//!
//! A context cannot tell which of its premises it has used, so all count as failed. That is no loss
//! for selectors, which the user never sees. Otherwise the core is *blurred*, and when it is read,
//! the root solves the query again to *refine* it. A caller who never reads one pays nothing.

use hashbrown::HashSet;

use super::context::Context;
use super::contexts::{Contexts, ROOT};
use super::instance::Instance;
use super::minimize::among;
use crate::Answer;

/// Refining may take this many times the ticks of all queries so far.
const REFINEMENT_TICKS: u64 = 16;

impl Contexts {
    /// After an unsatisfiable answer under these assumptions, in no order.
    pub fn read_core(&mut self, assumptions: &[i32]) -> &[i32] {
        let size = self.core.len();
        if self.is_core_blurred {
            self.refine_core();
        }
        self.minimize_core(assumptions);
        if self.core.len() < size && self.running().engine.proof.is_audited() {
            self.log(Answer::Unsatisfiable);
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

    /// The root may lack much that the context has learnt; if it takes too long, the core stays as it is.
    fn refine_core(&mut self) {
        self.is_core_blurred = false;
        self.switch_to(ROOT);
        self.read_journal();
        let ticks = REFINEMENT_TICKS.saturating_mul(self.total.1 + self.root().copy_ticks());
        self.running_mut().engine.statistics.refined_cores += 1;
        let answer = self.without_callbacks(|this| {
            let limits = &mut this.running_mut().engine.limiter.limits;
            *limits = limits.deadline_only().ticks(ticks);
            this.run(&this.core.clone())
        });
        let root = &mut self.all[ROOT].instance;
        // Any fault is reported by the next clause or query.
        if answer == Answer::Unsatisfiable && root.engine.check_health().is_ok() {
            self.core.clone_from(&root.failed);
        }
    }

    fn minimize_core(&mut self, assumptions: &[i32]) {
        let (query_ticks, effort) = (self.query_ticks, self.config.search().core_effort);
        if effort == 0.0 || self.core.len() < 2 || self.needs_cores_at_once() {
            return;
        }
        let mut open = among(assumptions, &self.core);
        let premises: HashSet<i32> = self.all[self.running].premises.iter().copied().collect();
        open.retain(|lit| !premises.contains(lit));
        let before = self.running().engine.statistics.ticks;
        let open =
            self.without_callbacks(|this| this.running_mut().minimize(open, query_ticks, effort));
        let Context { instance, premises, .. } = &mut self.all[self.running];
        self.total.1 += instance.engine.statistics.ticks - before;
        instance.engine.proof.flush();
        if instance.engine.check_health().is_ok() {
            self.core = [&premises[..], &open].concat();
        }
    }

    /// For a search in a call that only reads. The user's limits come back after it too.
    fn without_callbacks<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let Instance { engine, search: state, .. } = self.running_mut();
        let (limiter, observers) = (&mut engine.limiter, &mut state.observers);
        let saved = (
            limiter.limits,
            limiter.terminate.take(),
            observers.learn.take(),
            observers.progress.take(),
        );
        let result = search(self);
        let Instance { engine, search: state, .. } = self.running_mut();
        let (limiter, observers) = (&mut engine.limiter, &mut state.observers);
        (limiter.limits, limiter.terminate, observers.learn, observers.progress) = saved;
        result
    }
}
