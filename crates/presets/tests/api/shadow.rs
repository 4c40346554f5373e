//! A solver beside a plain record of the clauses that are in force.

use bisat_presets::{Answer, Config, Solver};

use crate::problems::Step;

pub struct Shadowed {
    pub solver: Solver,
    /// The clauses outside scopes, and then those of each open scope.
    scopes: Vec<Vec<Vec<i32>>>,
    waiting_constraint: Option<Vec<i32>>,
    /// The constraint of the last query, and its assumptions as units.
    pub query: Vec<Vec<i32>>,
}

impl Shadowed {
    pub fn new(config: &Config) -> Self {
        let solver = Solver::new(config);
        Self { solver, scopes: vec![Vec::new()], waiting_constraint: None, query: Vec::new() }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Vec<i32>> + Clone {
        self.scopes.iter().flatten()
    }

    pub fn play(&mut self, step: &Step) -> Option<Answer> {
        match step {
            Step::Clause(clause) => {
                self.solver.add_clause(clause).unwrap();
                self.scopes.last_mut().unwrap().push(clause.clone());
            }
            Step::Push => {
                self.solver.push().unwrap();
                self.scopes.push(Vec::new());
            }
            Step::Pop => {
                self.solver.pop().unwrap();
                self.scopes.pop();
            }
            Step::Constrain(clause) => {
                self.solver.constrain(clause).unwrap();
                self.waiting_constraint = Some(clause.clone());
            }
            Step::Query(assumptions) => {
                let units = assumptions.iter().map(|&lit| vec![lit]);
                self.query = units.chain(self.waiting_constraint.take()).collect();
                return Some(self.solver.solve(assumptions).unwrap());
            }
        }
        None
    }
}

/// Each of the first variables implies each of as many others, which makes `factor` define one.
pub fn product(size: i32) -> impl Iterator<Item = Step> {
    (1..=size).flat_map(move |a| (1..=size).map(move |b| Step::Clause(vec![-a, size + b])))
}
