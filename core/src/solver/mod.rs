//! The solver as its users see it: clauses in, answers out.
//!
//! This layer checks the input, turns scopes into selectors and hides them again in the answers. It
//! hands each query to one of its [`Contexts`].

mod answers;
mod context;
mod contexts;
mod cores;
mod dispatch;
mod flip;
mod instance;
mod journal;
mod minimize;
mod mirror;
mod propagate;
mod propagators;
mod scopes;
mod settings;
mod steer;

use std::cell::{Cell, OnceCell, RefCell};

use self::answers::Core;
use self::contexts::Contexts;
use self::dispatch::Request;
use self::flip::Flips;
pub use self::propagate::Propagation;
use self::scopes::Scope;
use crate::names::Names;
use crate::numbering::LOWEST_SELECTOR;
use crate::{Config, Error};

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
    /// In a cell, because reading a core may take another query.
    contexts: RefCell<Contexts>,
    names: Names,
    scopes: Vec<Scope>,
    /// The clause for the next query only.
    constraint: Option<Vec<i32>>,
    /// That of the last query. It is popped only when the answer can no longer be read.
    last_constraint: Scope,
    /// The answer that can be read, if any.
    answer: Option<Answer>,
    /// Made when it is first read.
    core: OnceCell<Core>,
    /// Made when a flip of the model is first asked for.
    flips: Option<Flips>,
    /// A propagator has given forgettable clauses, and has since gone or ignored a variable. So the
    /// root may have been simplified by a clause that the model of a context falsifies.
    has_unenforced_clauses: bool,
    reads_cores: bool,
    largest_variable: i32,
    /// The largest variable that the user may bring.
    variable_limit: i32,
    /// The numbers of the user's clauses, and of the selectors made.
    clauses: u64,
    selectors: u64,
    buffer: Vec<i32>,
    /// Set during each call that may run the user's code, and so still set after a panic.
    is_poisoned: Cell<bool>,
}

impl Solver {
    /// A solver without clauses.
    pub fn new(config: &Config) -> Self {
        let contexts = Contexts::new(config);
        Self {
            names: Names { aliases: contexts.root().engine.variables.aliases.clone() },
            contexts: RefCell::new(contexts),
            scopes: Vec::new(),
            constraint: None,
            last_constraint: Scope::default(),
            answer: None,
            core: OnceCell::new(),
            flips: None,
            has_unenforced_clauses: false,
            reads_cores: false,
            largest_variable: 0,
            variable_limit: i32::MAX,
            clauses: 0,
            selectors: 0,
            buffer: Vec::new(),
            is_poisoned: Cell::new(false),
        }
    }

    /// Adds a clause: for good, or until the innermost [scope](Self::push) is popped. It may be
    /// empty, repeat literals or be a tautology.
    #[inline]
    pub fn add_clause(&mut self, clause: &[i32]) -> Result<(), Error> {
        let largest = self.check_literals(clause)?;
        if self.contexts.get_mut().running().engine.proof.has_all_inputs() {
            return Err(Error::LateClause);
        }
        self.change(|solver| {
            solver.largest_variable = solver.largest_variable.max(largest);
            solver.clauses += 1;
            if solver.scopes.is_empty() && (largest as u32) < LOWEST_SELECTOR {
                solver.contexts.get_mut().add_clause(clause);
                return Ok(());
            }
            let mut scope = solver.scopes.pop();
            let added = solver.add_to(scope.as_mut(), clause);
            solver.scopes.extend(scope);
            added
        })
    }

    /// Looks for a model in which the assumptions are true.
    ///
    /// The work on the first assumptions is kept, as far as they repeat those of the last query. A
    /// strategy may have assumptions that last for many queries [treated as units](crate::ContextPlan).
    pub fn solve(&mut self, assumptions: &[i32]) -> Result<Answer, Error> {
        let largest = self.check_literals(assumptions)?;
        let answer = self.change(|solver| {
            solver.contexts.get_mut().running_mut().engine.check_health()?;
            solver.largest_variable = solver.largest_variable.max(largest);
            solver.run_query(assumptions)
        })?;
        self.answer = Some(answer);
        Ok(answer)
    }

    /// Returns the largest variable.
    #[inline]
    fn check_literals(&self, lits: &[i32]) -> Result<i32, Error> {
        match largest_variable(lits)? {
            largest if largest <= self.variable_limit => Ok(largest),
            variable => Err(Error::BeyondLimit { variable, limit: self.variable_limit }),
        }
    }

    /// Runs `work`, which outdates the last answer, and reports any fault of the solver.
    #[inline]
    fn change<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.guarded(|solver| {
            if solver.answer.is_some() || solver.last_constraint.selector.is_some() {
                solver.forget_answer();
            }
            let result = work(solver)?;
            solver.contexts.get_mut().running_mut().engine.check_health()?;
            Ok(result)
        })
    }

    /// Runs `work`, unless an earlier one has panicked and left the engine in an unknown state.
    #[inline]
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.is_poisoned.replace(true) {
            return Err(Error::Poisoned);
        }
        let result = work(self);
        self.is_poisoned.set(false);
        result
    }

    fn forget_answer(&mut self) {
        (self.answer, self.flips) = (None, None);
        if self.core.take().is_some() {
            self.reads_cores = true;
            self.contexts.get_mut().close_contexts_that_blur_cores();
        }
        let constraint = std::mem::take(&mut self.last_constraint);
        self.close(constraint);
    }

    fn run_query(&mut self, assumptions: &[i32]) -> Result<Answer, Error> {
        if let Some(clause) = self.constraint.take() {
            self.largest_variable = self.largest_variable.max(largest_variable(&clause)?);
            let mut scope = Scope::default();
            self.add_to(Some(&mut scope), &clause)?;
            self.last_constraint = scope;
        }
        let mut lits = std::mem::take(&mut self.buffer);
        lits.clear();
        lits.extend(self.scopes.iter().filter_map(|scope| scope.selector));
        let selectors = lits.len();
        self.translate(assumptions, &mut lits)?;
        lits.extend(self.last_constraint.selector);

        let contexts = self.contexts.get_mut();
        let reads_cores = self.reads_cores || contexts.needs_cores_at_once();
        let answer = contexts.solve(Request { assumptions: &lits, selectors, reads_cores });
        self.buffer = lits;
        let instance = contexts.running_mut();
        instance.search.observers.report(&instance.engine, answer.symbol());
        instance.engine.proof.flush();
        self.check_propagator()?;
        Ok(answer)
    }

    /// Appends the user's literals in the solver's own numbers.
    fn translate(&mut self, lits: &[i32], translated: &mut Vec<i32>) -> Result<(), Error> {
        let start = translated.len();
        translated.extend_from_slice(lits);
        if self.largest_variable as u32 >= LOWEST_SELECTOR {
            for lit in &mut translated[start..] {
                *lit = self.inner_literal(*lit)?;
                // Or else a selector or an alias could claim it before any instance has seen it.
                self.contexts.get_mut().announce(&[*lit]);
            }
        }
        Ok(())
    }

    fn inner_literal(&mut self, lit: i32) -> Result<i32, Error> {
        let contexts = self.contexts.get_mut();
        self.names.find_or_alias(lit, || contexts.claim_next())
    }
}

#[inline]
fn is_literal(lit: i32) -> bool {
    lit != 0 && lit != i32::MIN
}

/// Or 0 if there is none. Fails unless all numbers are literals.
#[inline]
fn largest_variable(lits: &[i32]) -> Result<i32, Error> {
    lits.iter().try_fold(0, |largest: i32, &lit| {
        if is_literal(lit) { Ok(largest.max(lit.abs())) } else { Err(Error::InvalidLiteral(lit)) }
    })
}
