//! The clauses near a few variables, in a sub-solver: for `sweep` and `fraig`.
//!
//! The window grows breadth first. A variable is *expanded* when its clauses have been looked at. Other
//! clauses are missing, so a refutation here holds for the whole formula, but a model need not.

use bisat_core::{ClauseOwner, ClauseRef, Lit, Rank, Round, SubSolver, Var};

#[derive(Default)]
pub struct Window {
    pub solver: SubSolver,
    expanded: usize,
    clause_count: usize,
    occurrences: Vec<ClauseRef>,
}

impl Window {
    /// Starts anew from these literals.
    pub fn open(&mut self, roots: &[Lit]) {
        self.solver.clear();
        (self.expanded, self.clause_count) = (0, 0);
        roots.iter().for_each(|&lit| self.solver.set_phase(lit));
    }

    /// Nearest first.
    pub fn expanded(&self) -> &[Var] {
        &self.solver.variables()[..self.expanded]
    }

    pub fn clause_count(&self) -> usize {
        self.clause_count
    }

    /// The nearest variable that has not been expanded.
    pub fn next_variable(&self) -> Option<Var> {
        self.solver.variables().get(self.expanded).copied()
    }

    /// Adds the wanted ones among the irredundant clauses of the next variable. A literal with more
    /// than `max_occurrences` clauses brings none.
    pub fn expand_next(
        &mut self,
        round: &mut Round,
        max_occurrences: usize,
        is_wanted: impl Fn(&Round, ClauseRef) -> bool,
    ) {
        let Some(var) = self.next_variable() else { return };
        self.expanded += 1;
        for lit in [var.lit(true), var.lit(false)] {
            if round.occurrence_bound(lit) > max_occurrences {
                continue;
            }
            round.occurrences(lit, &mut self.occurrences);
            for &clause in &self.occurrences {
                if round.rank(clause) != Rank::TEMPORARY && is_wanted(round, clause) {
                    self.solver.add(round, clause);
                    self.clause_count += 1;
                }
            }
        }
    }
}
