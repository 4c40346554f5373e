//! What a user can set: hints about variables, limits, callbacks and the proof.

use std::io::Write;

use super::instance::Instance;
use super::propagators::PROOF_OF_ONE_FORMULA;
use super::{Solver, is_literal};
use crate::{Error, Interrupter, LearnCallback, Limits, ProgressCallback, ProofFormat, Terminate};

impl Solver {
    /// Keeps the literal's variable from being eliminated. This is never needed, but saves work if
    /// later clauses are sure to use it.
    pub fn freeze(&mut self, lit: i32) {
        self.hint(lit, |instance, var| instance.set_frozen(var, true));
    }

    /// Undoes any number of calls to [`freeze`](Self::freeze).
    pub fn thaw(&mut self, lit: i32) {
        self.hint(lit, |instance, var| instance.set_frozen(var, false));
    }

    /// Whether [`freeze`](Self::freeze) is in force for the literal's variable.
    pub fn is_frozen(&self, lit: i32) -> bool {
        let is_frozen = |lit| self.contexts.borrow().root().engine.variables.slots.is_frozen(lit);
        is_literal(lit) && self.names.find(lit).is_some_and(is_frozen)
    }

    /// Makes the search try this literal before its negation. This [freezes](Self::freeze) the
    /// variable, since an eliminated one is never decided.
    pub fn set_phase(&mut self, lit: i32) {
        self.hint(lit, |instance, var| instance.set_phase(var, Some(lit > 0)));
    }

    /// Leaves the phase of the literal's variable to the search again. It stays frozen.
    pub fn unset_phase(&mut self, lit: i32) {
        self.hint(lit, |instance, var| instance.set_phase(var, None));
    }

    /// Says that [`failed_assumptions`](Self::failed_assumptions) will be read. The solver finds that
    /// out by itself, but if the first read comes late, it costs a second solve of its query.
    pub fn expect_cores(&mut self) {
        self.reads_cores = true;
    }

    /// Sets the limits of all later queries.
    pub fn set_limits(&mut self, limits: Limits) {
        self.running().engine.limiter.limits = limits;
    }

    /// A handle that stops this solver from elsewhere.
    pub fn interrupter(&self) -> Interrupter {
        self.contexts.borrow().running().engine.limiter.interrupter.clone()
    }

    /// Listens to this handle instead.
    pub fn set_interrupter(&mut self, interrupter: Interrupter) {
        self.running().engine.limiter.interrupter = interrupter;
    }

    /// A query gives up when the callback returns true.
    pub fn set_terminate(&mut self, callback: Option<Terminate>) {
        self.running().engine.limiter.terminate = callback;
    }

    /// Shows the callback each learnt clause of at most `max_len` literals, unless it depends on a
    /// scope or a constraint.
    pub fn set_learn(&mut self, max_len: usize, callback: Option<LearnCallback>) {
        let aliases = self.names.aliases.clone();
        let translating = callback.map(|mut callback| -> LearnCallback {
            Box::new(move |clause| {
                let lits = clause.iter().map(|&lit| aliases.user_literal(lit));
                if let Some(lits) = lits.collect::<Option<Vec<_>>>() {
                    callback(&lits);
                }
            })
        });
        self.running().search.observers.learn = translating.map(|callback| (max_len, callback));
    }

    /// Shows the callback the state of the search at each notable event.
    pub fn set_progress(&mut self, callback: Option<ProgressCallback>) {
        self.running().search.observers.progress = callback;
    }

    /// Writes a proof to `sink`, which needs no buffer. Each query ends by flushing it.
    pub fn set_proof(
        &mut self,
        format: ProofFormat,
        sink: Box<dyn Write + Send>,
    ) -> Result<(), Error> {
        if self.clauses + self.contexts.get_mut().total.0 > 0 {
            return Err(Error::LateProof);
        }
        if format != ProofFormat::Idrup && (self.scopes() > 0 || self.constraint.is_some()) {
            return Err(Error::ScopeInDrat);
        }
        if format != ProofFormat::Idrup {
            self.refuse_propagator(PROOF_OF_ONE_FORMULA)?;
        }
        self.running().engine.proof.write_to(format, sink);
        self.limit_variables(self.variable_limit);
        Ok(())
    }

    /// Promises that no later clause or assumption has a variable beyond `largest` and beyond those
    /// so far. DRAT and LRAT need that to number the variables that techniques define; without it,
    /// they stand down. The limit cannot be raised again.
    pub fn limit_variables(&mut self, largest: i32) {
        let limit = largest.max(self.largest_variable).min(self.variable_limit);
        self.variable_limit = limit;
        self.running().engine.proof.make_room_for_definitions(limit);
    }

    /// Writes out the steps since the last query.
    pub fn flush_proof(&mut self) -> Result<(), Error> {
        self.guarded(|solver| {
            let proof = &mut solver.running().engine.proof;
            proof.flush();
            proof.check()
        })
    }

    fn running(&mut self) -> &mut Instance {
        self.contexts.get_mut().running_mut()
    }

    /// A hint changes no answer, so one that cannot be given is dropped.
    fn hint(&mut self, lit: i32, apply: impl Fn(&mut Instance, i32)) {
        if is_literal(lit)
            && let Ok(lit) = self.inner_literal(lit)
        {
            self.contexts.get_mut().instances().for_each(|instance| apply(instance, lit.abs()));
        }
    }
}
