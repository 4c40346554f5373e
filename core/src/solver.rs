//! The solver as its users see it: clauses in, answers out.

use std::io::Write;

use crate::engine::Engine;
use crate::inprocessor::Inprocessor;
use crate::proof::ProofStep;
use crate::search::{Outcome, Query, SearchState};
use crate::{Backtrackable, ProofFormat, Statistics, Terminate};
use crate::{Config, Error, Interrupter, LearnCallback, Level, Limits, Lit, ProgressCallback};

/// The result of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a model; see [`Solver::value`].
    Satisfiable,
    /// There is none under the assumptions; see [`Solver::failed`].
    Unsatisfiable,
    /// A limit or an interrupt came first. The solver can go on.
    Unknown,
}

impl Answer {
    /// As in [`Progress::event`](crate::Progress::event).
    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Satisfiable => '1',
            Self::Unsatisfiable => '0',
            Self::Unknown => '?',
        }
    }
}

/// An incremental SAT solver.
///
/// Literals are non-zero `i32`s as in DIMACS. Any variable may be used in any later clause or
/// assumption, whatever has been simplified meanwhile.
///
/// A panic in a callback, a proof writer or a plugin reaches the caller. If it is caught, later
/// clauses and queries fail with [`Error::Poisoned`].
///
/// ```
/// use bisat_core::{Answer, Registry, Solver};
///
/// let mut solver = Solver::new(&Registry::new().parse("", "empty")?);
/// solver.add_clause(&[1, 2])?;
/// solver.add_clause(&[-1, 2])?;
/// assert_eq!(solver.solve(&[])?, Answer::Satisfiable);
/// assert_eq!(solver.value(2), Some(true));
/// assert_eq!(solver.solve(&[1, -2])?, Answer::Unsatisfiable);
/// assert!(solver.failed(-2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solver {
    engine: Engine,
    search: SearchState,
    inprocessor: Inprocessor,
    /// Those of the last query, whose levels the trail may still have.
    assumptions: Vec<i32>,
    /// Variables that have to be in the search for their phases to count.
    newly_phased: Vec<i32>,
    has_model: bool,
    /// Sorted.
    failed: Vec<i32>,
    /// Set during each call that may run the user's code, and so still set after a panic.
    is_poisoned: bool,
}

impl Solver {
    /// A solver without clauses.
    pub fn new(config: &Config) -> Self {
        let mut engine = Engine::default();
        if config.audit() {
            engine.proof.start_audit();
        }
        let inprocessor = Inprocessor::new(config, &mut engine.statistics);
        let search = SearchState::new(config.search(), config.seed());
        Self {
            engine,
            search,
            inprocessor,
            assumptions: Vec::new(),
            newly_phased: Vec::new(),
            has_model: false,
            failed: Vec::new(),
            is_poisoned: false,
        }
    }

    /// Adds a clause for good. It may be empty, repeat literals or be a tautology.
    #[inline]
    pub fn add_clause(&mut self, clause: &[i32]) -> Result<(), Error> {
        check_literals(clause)?;
        self.forget_answer();
        self.guarded(|Self { engine, inprocessor, .. }| {
            engine.statistics.clauses += 1;
            inprocessor.add_clause(engine, clause);
            engine.check_health()
        })
    }

    /// Looks for a model in which the assumptions are true.
    ///
    /// The work on the first assumptions is kept, as far as they repeat those of the last query.
    pub fn solve(&mut self, assumptions: &[i32]) -> Result<Answer, Error> {
        check_literals(assumptions)?;
        self.guarded(|solver| solver.answer(assumptions))
    }

    /// Runs `work`, unless an earlier one has panicked and left the engine in an unknown state.
    #[inline]
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if std::mem::replace(&mut self.is_poisoned, true) {
            return Err(Error::Poisoned);
        }
        let result = work(self);
        self.is_poisoned = false;
        result
    }

    fn answer(&mut self, assumptions: &[i32]) -> Result<Answer, Error> {
        self.engine.check_health()?;
        self.forget_answer();
        self.engine.statistics.queries += 1;
        self.engine.limiter.start_query(&self.engine.statistics);
        self.engine.proof.log(ProofStep::Query, assumptions.iter().copied());

        let shared = self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new);
        let shared = Level::new(shared.count());
        self.query().backtrack(shared);
        self.assume(assumptions);
        self.inprocessor.screen(&mut self.engine);
        let outcome = self.query().solve();

        let answer = self.conclude(outcome);
        // No answer may be readable if one of these calls fails or panics.
        let evidence = (std::mem::take(&mut self.has_model), std::mem::take(&mut self.failed));
        self.search.observers.report(&self.engine, answer.symbol());
        self.engine.proof.flush();
        self.engine.check_health()?;
        (self.has_model, self.failed) = evidence;
        Ok(answer)
    }

    /// The literal's value in the model, from a satisfiable answer until the next clause or query.
    #[inline]
    pub fn value(&self, lit: i32) -> Option<bool> {
        (self.has_model && is_literal(lit))
            .then(|| self.inprocessor.value(&self.engine, &self.search.model, lit))
    }

    /// Whether this is one of the [`failed_assumptions`](Self::failed_assumptions).
    pub fn failed(&self, lit: i32) -> bool {
        self.failed.binary_search(&lit).is_ok()
    }

    /// Assumptions that contradict the clauses, from an unsatisfiable answer until the next clause
    /// or query. They are sorted, and need not be a minimal set.
    pub fn failed_assumptions(&self) -> &[i32] {
        &self.failed
    }

    /// The literal's value, if it is known to be the same in all models of the clauses.
    #[inline]
    pub fn fixed(&self, lit: i32) -> Option<bool> {
        self.engine.fixed_value(lit)
    }

    /// Keeps the literal's variable from being eliminated. This is never needed, but saves work if
    /// later clauses are sure to use it.
    pub fn freeze(&mut self, lit: i32) {
        if is_literal(lit) {
            self.engine.variables.slots.set_frozen(lit, true);
        }
    }

    /// Undoes any number of calls to [`freeze`](Self::freeze).
    pub fn thaw(&mut self, lit: i32) {
        if is_literal(lit) {
            self.engine.variables.slots.set_frozen(lit, false);
            if let Some(lit) = self.engine.variables.import(lit) {
                self.engine.variables.touched.insert(lit.var());
            }
        }
    }

    /// Whether [`freeze`](Self::freeze) is in force for the literal's variable.
    pub fn is_frozen(&self, lit: i32) -> bool {
        is_literal(lit) && self.engine.variables.slots.is_frozen(lit)
    }

    /// Makes the search try this literal before its negation. This [freezes](Self::freeze) the
    /// variable, since an eliminated one is never decided.
    pub fn set_phase(&mut self, lit: i32) {
        if is_literal(lit) {
            self.freeze(lit);
            self.newly_phased.push(lit);
            self.search.phases.force(lit.abs(), Some(lit > 0), &self.engine.variables);
        }
    }

    /// Leaves the phase of the literal's variable to the search again. It stays frozen.
    pub fn unset_phase(&mut self, lit: i32) {
        if is_literal(lit) {
            self.search.phases.force(lit.abs(), None, &self.engine.variables);
        }
    }

    /// The largest variable in any clause or assumption so far, or 0.
    pub fn max_variable(&self) -> i32 {
        self.engine.variables.slots.largest()
    }

    /// Sets the limits of all later queries.
    pub fn set_limits(&mut self, limits: Limits) {
        self.engine.limiter.limits = limits;
    }

    /// A handle that stops this solver from elsewhere.
    pub fn interrupter(&self) -> Interrupter {
        self.engine.limiter.interrupter.clone()
    }

    /// Listens to this handle instead.
    pub fn set_interrupter(&mut self, interrupter: Interrupter) {
        self.engine.limiter.interrupter = interrupter;
    }

    /// A query gives up when the callback returns true.
    pub fn set_terminate(&mut self, callback: Option<Terminate>) {
        self.engine.limiter.terminate = callback;
    }

    /// Shows the callback each learnt clause of at most `max_len` literals.
    pub fn set_learn(&mut self, max_len: usize, callback: Option<LearnCallback>) {
        self.search.observers.learn = callback.map(|callback| (max_len, callback));
    }

    /// Shows the callback the state of the search at each notable event.
    pub fn set_progress(&mut self, callback: Option<ProgressCallback>) {
        self.search.observers.progress = callback;
    }

    /// Writes a proof to `sink`, which needs no buffer. Each query ends by flushing it.
    pub fn set_proof(
        &mut self,
        format: ProofFormat,
        sink: Box<dyn Write + Send>,
    ) -> Result<(), Error> {
        if self.engine.statistics.clauses + self.engine.statistics.queries > 0 {
            return Err(Error::LateProof);
        }
        self.engine.proof.write_to(format, sink);
        Ok(())
    }

    /// Writes out the steps since the last query.
    pub fn flush_proof(&mut self) -> Result<(), Error> {
        self.guarded(|solver| {
            solver.engine.proof.flush();
            solver.engine.proof.check()
        })
    }

    /// The counters so far.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.engine.statistics.clone();
        statistics.variables = self.engine.variables.slots.used() as u64;
        let notes = self.inprocessor.notes(&statistics);
        statistics.strategy = notes.into_iter().map(|(key, note)| (key.into(), note)).collect();
        statistics
    }

    fn query(&mut self) -> Query<'_, Inprocessor> {
        Query::new(&mut self.engine, &mut self.search, &mut self.inprocessor)
    }

    #[inline]
    fn forget_answer(&mut self) {
        self.has_model = false;
        self.failed.clear();
    }

    fn assume(&mut self, assumptions: &[i32]) {
        for lit in std::mem::take(&mut self.newly_phased) {
            self.inprocessor.assume(&mut self.engine, lit);
        }
        let lits: Vec<Lit> =
            assumptions.iter().map(|&lit| self.inprocessor.assume(&mut self.engine, lit)).collect();
        self.engine.stop_if_full();
        self.search.held.assume(lits.into_iter(), &mut self.engine.variables);
        assumptions.clone_into(&mut self.assumptions);
    }

    fn conclude(&mut self, outcome: Outcome) -> Answer {
        match outcome {
            Outcome::Satisfiable => {
                self.has_model = true;
                self.inprocessor.start_model();
                if self.engine.proof.wants_models() {
                    let mut model = self.engine.variables.slots.used_variables();
                    model
                        .iter_mut()
                        .filter(|var| self.value(**var) == Some(false))
                        .for_each(|var| *var *= -1);
                    self.engine.proof.log(ProofStep::Model, model);
                }
                Answer::Satisfiable
            }
            Outcome::Unsatisfiable(failed) => {
                self.failed.extend(self.engine.variables.export_all(&failed));
                self.failed.sort_unstable();
                self.engine.proof.log(ProofStep::Core, self.failed.iter().copied());
                Answer::Unsatisfiable
            }
            Outcome::Unknown => {
                self.engine.proof.log(ProofStep::Unknown, []);
                Answer::Unknown
            }
        }
    }
}

#[inline]
fn is_literal(lit: i32) -> bool {
    lit != 0 && lit != i32::MIN
}

#[inline]
fn check_literals(lits: &[i32]) -> Result<(), Error> {
    lits.iter()
        .find(|&&lit| !is_literal(lit))
        .map_or(Ok(()), |&lit| Err(Error::InvalidLiteral(lit)))
}
