//! The traits about single literals: phases, freezes, flips, and what propagation implies.

use anyhow::Result;
use rustsat::solvers::{self, PropagateResult, Solve};
use rustsat::types::{Lit, Var};

use super::{Borrowing, from_number};

impl solvers::PhaseLit for Borrowing<'_, '_> {
    fn phase_lit(&mut self, lit: Lit) -> Result<()> {
        self.freezes.set_phase(&mut self.solver, lit.to_ipasir_with_error()?);
        self.reserve(lit.var())
    }

    fn unphase_var(&mut self, var: Var) -> Result<()> {
        self.freezes.unset_phase(&mut self.solver, var.to_ipasir_with_error()?);
        Ok(())
    }
}

impl solvers::FreezeVar for Borrowing<'_, '_> {
    fn freeze_var(&mut self, var: Var) -> Result<()> {
        self.freezes.freeze(&mut self.solver, var.to_ipasir_with_error()?);
        Ok(())
    }

    fn melt_var(&mut self, var: Var) -> Result<()> {
        self.freezes.melt(&mut self.solver, var.to_ipasir_with_error()?);
        Ok(())
    }

    fn is_frozen(&mut self, var: Var) -> Result<bool> {
        Ok(self.freezes.is_frozen(&self.solver, var.to_ipasir_with_error()?))
    }
}

/// Without a model, both fail as `lit_val` does.
impl solvers::FlipLit for Borrowing<'_, '_> {
    fn flip_lit(&mut self, lit: Lit) -> Result<bool> {
        self.lit_val(lit)?;
        Ok(self.solver.flip(lit.to_ipasir())?)
    }

    fn is_flippable(&mut self, lit: Lit) -> Result<bool> {
        self.lit_val(lit)?;
        Ok(self.solver.can_flip(lit.to_ipasir())?)
    }
}

impl solvers::Propagate for Borrowing<'_, '_> {
    /// As with CaDiCaL, the fixed literals are among those returned, a conflict comes with none, and
    /// no phase is saved.
    fn propagate(&mut self, assumptions: &[Lit], _phase_saving: bool) -> Result<PropagateResult> {
        self.translate(assumptions)?;
        let found = self.solver.propagate(&self.numbers)?;
        let lits = if found.conflict { &[] } else { found.literals };
        let propagated = lits.iter().map(|&lit| from_number(lit)).collect();
        Ok(PropagateResult { propagated, conflict: found.conflict })
    }
}
