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
//! As with CaDiCaL, a limit or an interrupt holds for one query. `Terminate`, `Learn`, `Propagate`
//! and `FlipLit` are not implemented; [`Bisat::inner_mut`] takes callbacks that are `Send`.

use anyhow::Result;
use bisat_core::{Answer, Config, Limits, Solver};
use rustsat::solvers::{self, Solve, SolverResult, SolverState, SolverStats, StateError};
use rustsat::types::{Cl, Lit, TernaryVal, Var};
use rustsat::utils::Timer;

/// A [`Solver`] behind RustSAT's traits. The default one has the preset `default`.
pub struct Bisat {
    solver: Solver,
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

impl Bisat {
    /// A solver without clauses.
    pub fn new(config: &Config) -> Self {
        Self {
            solver: Solver::new(config),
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
            failed.map(|&lit| Lit::from_ipasir(-lit).expect("it was a `Lit`")).collect()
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

impl Default for Bisat {
    fn default() -> Self {
        Self::new(&crate::preset("default").expect("the presets are valid"))
    }
}

impl std::fmt::Debug for Bisat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Bisat").field("state", &self.state).finish_non_exhaustive()
    }
}

impl<C: AsRef<Cl>> Extend<C> for Bisat {
    /// Panics if a clause is refused, since the trait has no way to say so.
    fn extend<T: IntoIterator<Item = C>>(&mut self, clauses: T) {
        for clause in clauses {
            self.add_clause_ref(&clause).expect("cannot add the clause");
        }
    }
}

impl Solve for Bisat {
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

impl solvers::SolveIncremental for Bisat {
    fn solve_assumps(&mut self, assumptions: &[Lit]) -> Result<SolverResult> {
        self.translate(assumptions)?;
        self.solver.set_limits(std::mem::take(&mut self.next_limits));
        let timer = Timer::now();
        let answer = self.solver.solve(&self.numbers);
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

/// Stops the running query of a [`Bisat`], or else its next one.
#[derive(Clone, Debug)]
pub struct Interrupter(bisat_core::Interrupter);

impl solvers::InterruptSolver for Interrupter {
    fn interrupt(&self) {
        self.0.interrupt();
    }
}

impl solvers::Interrupt for Bisat {
    type Interrupter = Interrupter;

    fn interrupter(&mut self) -> Interrupter {
        Interrupter(self.solver.interrupter())
    }
}

impl solvers::LimitConflicts for Bisat {
    fn limit_conflicts(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.conflicts(limit.map(u64::from));
        Ok(())
    }
}

impl solvers::LimitDecisions for Bisat {
    fn limit_decisions(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.decisions(limit.map(u64::from));
        Ok(())
    }
}

impl solvers::LimitPropagations for Bisat {
    fn limit_propagations(&mut self, limit: Option<u32>) -> Result<()> {
        self.next_limits = self.next_limits.propagations(limit.map(u64::from));
        Ok(())
    }
}

impl solvers::PhaseLit for Bisat {
    fn phase_lit(&mut self, lit: Lit) -> Result<()> {
        self.solver.set_phase(lit.to_ipasir_with_error()?);
        self.reserve(lit.var())
    }

    fn unphase_var(&mut self, var: Var) -> Result<()> {
        self.solver.unset_phase(var.to_ipasir_with_error()?);
        Ok(())
    }
}

impl solvers::FreezeVar for Bisat {
    fn freeze_var(&mut self, var: Var) -> Result<()> {
        self.solver.freeze(var.to_ipasir_with_error()?);
        Ok(())
    }

    fn melt_var(&mut self, var: Var) -> Result<()> {
        self.solver.thaw(var.to_ipasir_with_error()?);
        Ok(())
    }

    fn is_frozen(&mut self, var: Var) -> Result<bool> {
        Ok(self.solver.is_frozen(var.to_ipasir_with_error()?))
    }
}

impl solvers::SolveStats for Bisat {
    fn stats(&self) -> SolverStats {
        let avg_clause_len = self.literal_count as f32 / self.stats.n_clauses.max(1) as f32;
        SolverStats { avg_clause_len, ..self.stats }
    }
}

impl solvers::GetInternalStats for Bisat {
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
