//! Clauses that the user has added and the solver has not seen yet.

use bisat::{Error, Solver};

#[derive(Default)]
pub struct Backlog {
    /// Each clause is ended by 0.
    literals: Vec<i32>,
    clauses: u64,
    max_variable: i32,
}

impl Backlog {
    pub fn hold(&mut self, clause: &[i32]) -> Result<(), Error> {
        self.literals.try_reserve(clause.len() + 1).map_err(|_| Error::Capacity("memory"))?;
        self.literals.extend(clause.iter().chain(&[0]));
        self.clauses += 1;
        self.max_variable = clause.iter().fold(self.max_variable, |max, lit| max.max(lit.abs()));
        Ok(())
    }

    /// A clause that the solver refuses stays here with all after it, so no query goes without them.
    pub fn release(&mut self, solver: &mut Solver) -> Result<(), Error> {
        let mut released = 0;
        let result = self.literals.split_inclusive(|&lit| lit == 0).try_for_each(|ended| {
            solver.add_clause(&ended[..ended.len() - 1])?;
            released += ended.len();
            self.clauses -= 1;
            Ok(())
        });
        self.literals = self.literals[released..].to_vec();
        result
    }

    pub fn clauses(&self) -> u64 {
        self.clauses
    }

    /// In any clause that was ever held.
    pub fn max_variable(&self) -> i32 {
        self.max_variable
    }
}
