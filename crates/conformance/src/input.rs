//! The judge's own account of what the solver has been given.

use std::collections::BTreeSet;

use bisat_core::Solver;

use super::oracle::Oracle;
use super::problem::Step;

#[derive(Default)]
pub struct Input<'a> {
    /// Those that hold now.
    pub clauses: Vec<&'a [i32]>,
    /// Has the clauses outside scopes.
    pub lasting: Oracle,
    /// Those of all clauses and queries so far.
    pub variables: BTreeSet<i32>,
    /// Has `clauses`.
    current: Oracle,
    /// Where each open scope starts in `clauses`.
    scopes: Vec<usize>,
    frozen: BTreeSet<i32>,
    phased: BTreeSet<i32>,
    added: u64,
    queries: u64,
}

impl<'a> Input<'a> {
    pub fn scopes(&self) -> usize {
        self.scopes.len()
    }

    /// Takes any step but a query.
    pub fn note(&mut self, step: &'a Step) {
        match step {
            Step::Add(clause) => {
                self.added += 1;
                self.variables.extend(clause.iter().map(|lit| lit.abs()));
                self.clauses.push(clause);
                self.current.add(clause);
                if self.scopes.is_empty() {
                    self.lasting.add(clause);
                }
            }
            Step::Push => {
                self.scopes.push(self.clauses.len());
                self.current.push();
            }
            Step::Pop => {
                self.clauses.truncate(self.scopes.pop().expect("a scope is open"));
                self.current.pop();
            }
            Step::Freeze(lit) => self.frozen.extend([lit.abs()]),
            Step::Thaw(lit) => self.frozen.retain(|&var| var != lit.abs()),
            Step::Phase(lit) => {
                self.frozen.insert(lit.abs());
                self.phased.insert(lit.abs());
            }
            Step::Solve(_)
            | Step::Count(_)
            | Step::Constrain(_)
            | Step::ReadCores(_)
            | Step::Stop(_) => {}
        }
    }

    pub fn note_query(&mut self, assumptions: &[i32], constraint: Option<&[i32]>) {
        self.queries += 1;
        let lits = assumptions.iter().chain(constraint.unwrap_or_default());
        self.variables.extend(lits.map(|lit| lit.abs()));
    }

    pub fn is_satisfiable(&mut self, assumptions: &[i32], constraint: Option<&[i32]>) -> bool {
        self.current.push();
        constraint.into_iter().for_each(|clause| self.current.add(clause));
        let answer = self.current.is_satisfiable(assumptions);
        self.current.pop();
        answer
    }

    /// With the highest numbers, where the solver keeps variables of its own that must never show.
    pub fn variables_to_probe(&self) -> impl Iterator<Item = i32> {
        self.variables.iter().copied().chain(i32::MAX - 3..=i32::MAX)
    }

    pub fn check_counts(&self, solver: &Solver) -> Result<(), String> {
        let statistics = solver.statistics();
        let variables = self.variables.len() as u64;
        // A variable that has only had a phase may count too.
        let most_variables = variables + self.phased.difference(&self.variables).count() as u64;
        let largest = self.variables.last().map_or(0, |&var| var as u64);
        for (name, found, expected) in [
            ("max_variable", solver.max_variable() as u64, largest..=largest),
            ("the number of variables", statistics.variables, variables..=most_variables),
            ("the number of clauses", statistics.clauses, self.added..=self.added),
            ("the number of queries", statistics.queries, self.queries..=self.queries),
        ] {
            if !expected.contains(&found) {
                return Err(format!("{name} is {found}, not {}", expected.start()));
            }
        }
        let is_wrong = |var: &i32| solver.is_frozen(*var) != self.frozen.contains(var);
        match self.variables_to_probe().find(is_wrong) {
            Some(var) => Err(format!("is_frozen({var}) is {}", solver.is_frozen(var))),
            None => Ok(()),
        }
    }
}
