//! The solver traits of [RustSAT](https://docs.rs/rustsat), so that a program written for one of its
//! solvers changes one type name.
//!
//! ```
//! use rustsat::solvers::{Solve, SolveIncremental, SolverResult};
//! use rustsat::{lit, types::TernaryVal};
//!
//! let mut solver = bisat::rustsat::Bisat::default(); // was rustsat_cadical::CaDiCaL
//! solver.add_binary(!lit![0], lit![1])?;
//! assert_eq!(solver.solve_assumps(&[lit![0]])?, SolverResult::Sat);
//! assert_eq!(solver.lit_val(lit![1])?, TernaryVal::True);
//! assert_eq!(solver.solve_assumps(&[lit![0], !lit![1]])?, SolverResult::Unsat);
//! assert_eq!(solver.core()?, [!lit![0], lit![1]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! As with CaDiCaL, a limit or an interrupt holds for one query, and each freeze needs its own melt.
//! [`Solver::propagate`] and [`Solver::can_flip`] say what `Propagate` and `FlipLit` are sure to find.

mod callbacks;
mod control;
mod literals;

use anyhow::Result;
use bisat_core::{Answer, Config, Limits, Solver};
use rustsat::solvers::{self, Solve, SolverResult, SolverState, SolverStats, StateError};
use rustsat::types::{Cl, Lit, TernaryVal, Var};
use rustsat::utils::Timer;

use self::callbacks::Callbacks;
pub use self::control::Interrupter;
use crate::freezes::Freezes;

/// A [`Solver`] behind RustSAT's traits. The default one has the preset `default`.
///
/// Its callbacks own what they use. Its methods are those of [`Borrowing`].
pub type Bisat = Borrowing<'static, 'static>;

/// A [`Bisat`] whose terminator and learner may borrow, as those of `CaDiCaL<'term, 'learn>` may.
///
/// A callback need not be `Send`. So if the solver moves to another thread, a query there fails until
/// its callbacks have been detached or attached anew.
///
/// ```
/// use rustsat::solvers::{ControlSignal, Solve, SolverResult, Terminate};
///
/// let mut polls = 0;
/// let mut solver = bisat::rustsat::Borrowing::default();
/// solver.attach_terminator(|| {
///     polls += 1;
///     ControlSignal::Terminate
/// });
/// assert_eq!(solver.solve()?, SolverResult::Interrupted);
/// drop(solver);
/// assert_eq!(polls, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Borrowing<'term, 'learn> {
    solver: Solver,
    callbacks: Callbacks<'term, 'learn>,
    freezes: Freezes,
    state: SolverState,
    /// The negated failed assumptions, in the order they were given. Made when first needed, since a
    /// solver whose cores are never read can treat assumptions as units.
    core: Option<Vec<Lit>>,
    next_limits: Limits,
    stats: SolverStats,
    literal_count: u64,
    /// The last clause or assumptions.
    numbers: Vec<i32>,
}

impl Borrowing<'_, '_> {
    /// A solver without clauses.
    pub fn new(config: &Config) -> Self {
        Self {
            solver: Solver::new(config),
            callbacks: Callbacks::default(),
            freezes: Freezes::default(),
            state: SolverState::Input,
            core: None,
            next_limits: Limits::default(),
            stats: SolverStats::default(),
            literal_count: 0,
            numbers: Vec::new(),
        }
    }

    /// The solver itself, for its full statistics. Its variable 1 is RustSAT's variable 0.
    pub fn inner(&self) -> &Solver {
        &self.solver
    }

    /// The solver itself, for a proof, a callback or a constraint. After an unsatisfiable answer
    /// this counts as reading the core.
    pub fn inner_mut(&mut self) -> &mut Solver {
        if self.state == SolverState::Unsat {
            self.read_core();
        }
        &mut self.solver
    }

    /// Opens a scope, as [`Solver::push`] does.
    pub fn push(&mut self) -> Result<()> {
        self.solver.push()?;
        self.state = SolverState::Input;
        Ok(())
    }

    /// Closes the innermost scope, as [`Solver::pop`] does.
    pub fn pop(&mut self) -> Result<()> {
        self.solver.pop()?;
        self.state = SolverState::Input;
        Ok(())
    }

    fn read_core(&mut self) -> &[Lit] {
        self.core.get_or_insert_with(|| {
            let failed = self.numbers.iter().filter(|&&lit| self.solver.failed(lit));
            failed.map(|&lit| from_number(-lit)).collect()
        })
    }

    fn translate(&mut self, lits: &[Lit]) -> Result<()> {
        self.state = SolverState::Input;
        self.numbers.clear();
        for lit in lits {
            self.numbers.push(lit.to_ipasir_with_error()?);
            self.stats.max_var = self.stats.max_var.max(Some(lit.var()));
        }
        Ok(())
    }

    fn misuse(&self, required_state: SolverState) -> anyhow::Error {
        StateError { required_state, actual_state: self.state }.into()
    }
}

impl Default for Borrowing<'_, '_> {
    fn default() -> Self {
        Self::new(&crate::preset("default").expect("the presets are valid"))
    }
}

impl std::fmt::Debug for Borrowing<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Bisat").field("state", &self.state).finish_non_exhaustive()
    }
}

impl<C: AsRef<Cl>> Extend<C> for Borrowing<'_, '_> {
    /// Panics if a clause is refused, since the trait has no way to say so.
    fn extend<T: IntoIterator<Item = C>>(&mut self, clauses: T) {
        for clause in clauses {
            self.add_clause_ref(&clause).expect("cannot add the clause");
        }
    }
}

impl Solve for Borrowing<'_, '_> {
    fn signature(&self) -> &'static str {
        concat!("bisat-", env!("CARGO_PKG_VERSION"))
    }

    fn reserve(&mut self, max_var: Var) -> Result<()> {
        self.stats.max_var = self.stats.max_var.max(Some(max_var));
        Ok(())
    }

    fn solve(&mut self) -> Result<SolverResult> {
        solvers::SolveIncremental::solve_assumps(self, &[])
    }

    fn lit_val(&self, lit: Lit) -> Result<TernaryVal> {
        let value = self.solver.value(lit.to_ipasir_with_error()?);
        value.map(TernaryVal::from).ok_or_else(|| self.misuse(SolverState::Sat))
    }

    fn add_clause_ref<C: AsRef<Cl> + ?Sized>(&mut self, clause: &C) -> Result<()> {
        self.translate(clause.as_ref().as_ref())?;
        self.solver.add_clause(&self.numbers)?;
        self.stats.n_clauses += 1;
        self.literal_count += self.numbers.len() as u64;
        Ok(())
    }
}

impl solvers::SolveIncremental for Borrowing<'_, '_> {
    fn solve_assumps(&mut self, assumptions: &[Lit]) -> Result<SolverResult> {
        self.translate(assumptions)?;
        self.solver.set_limits(std::mem::take(&mut self.next_limits));
        let timer = Timer::now();
        let answer = self.callbacks.solve(&mut self.solver, &self.numbers);
        self.stats.cpu_solve_time += timer.elapsed();
        self.solver.interrupter().clear();

        let stats = &mut self.stats;
        let (result, state, count) = match answer? {
            Answer::Satisfiable => (SolverResult::Sat, SolverState::Sat, &mut stats.n_sat),
            Answer::Unsatisfiable => (SolverResult::Unsat, SolverState::Unsat, &mut stats.n_unsat),
            Answer::Unknown => {
                (SolverResult::Interrupted, SolverState::Input, &mut stats.n_terminated)
            }
        };
        *count += 1;
        self.state = state;
        self.core = None;
        Ok(result)
    }

    fn core(&mut self) -> Result<Vec<Lit>> {
        match self.state {
            SolverState::Unsat => Ok(self.read_core().to_vec()),
            _ => Err(self.misuse(SolverState::Unsat)),
        }
    }
}

impl solvers::SolveStats for Borrowing<'_, '_> {
    fn stats(&self) -> SolverStats {
        let avg_clause_len = self.literal_count as f32 / self.stats.n_clauses.max(1) as f32;
        SolverStats { avg_clause_len, ..self.stats }
    }
}

impl solvers::GetInternalStats for Borrowing<'_, '_> {
    fn propagations(&self) -> usize {
        self.solver.statistics().propagations as usize
    }

    fn decisions(&self) -> usize {
        self.solver.statistics().decisions as usize
    }

    fn conflicts(&self) -> usize {
        self.solver.statistics().conflicts as usize
    }
}

fn from_number(lit: i32) -> Lit {
    Lit::from_ipasir(lit).expect("every literal of the solver is within RustSAT's range")
}
