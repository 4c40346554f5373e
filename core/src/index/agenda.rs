//! The clauses and variables that one technique has yet to look at.
//!
//! An agenda starts when the technique first asks for it, with everything on it. So a technique
//! that never asks costs nothing.

use crate::engine::{Collection, Engine};
use crate::literal::VarSet;
use crate::{ClauseRef, Var};

#[derive(Clone, Default)]
pub struct Agenda {
    clauses: Option<Vec<ClauseRef>>,
    variables: Option<VarSet>,
}

impl Agenda {
    pub fn add_clauses(&mut self, touched: &[ClauseRef], engine: &Engine) {
        if let Some(clauses) = &mut self.clauses {
            clauses.extend_from_slice(touched);
            if clauses.len() > engine.clauses.arena.words() / 2 {
                tidy(clauses, engine);
            }
        }
    }

    pub fn add_variables(&mut self, touched: &[Var]) {
        if let Some(variables) = &mut self.variables {
            for &var in touched {
                variables.insert(var);
            }
        }
    }

    pub fn take_clauses(&mut self, engine: &Engine) -> Vec<ClauseRef> {
        let arena = &engine.clauses.arena;
        let all = || arena.iter().filter(|&clause| arena.header(clause).is_indexed()).collect();
        let mut clauses = self.clauses.replace(Vec::new()).unwrap_or_else(all);
        tidy(&mut clauses, engine);
        clauses
    }

    pub fn take_variables(&mut self, engine: &Engine) -> Vec<Var> {
        let mut variables = match &mut self.variables {
            Some(variables) => variables.take(),
            None => engine.variables.all().collect(),
        };
        self.variables.get_or_insert_default();
        variables.retain(|&var| engine.is_open(var));
        variables.sort_unstable();
        variables
    }

    pub fn relocate(&mut self, collection: &Collection) {
        self.clauses.iter_mut().for_each(|clauses| collection.clauses.apply(clauses));
        self.variables.iter_mut().for_each(|variables| variables.renumber(&collection.variables));
    }
}

/// A stashed clause is touched again when it is restored.
fn tidy(clauses: &mut Vec<ClauseRef>, engine: &Engine) {
    clauses.retain(|&clause| engine.clauses.arena.header(clause).is_active());
    clauses.sort();
    clauses.dedup();
}
