//! The variables that a propagator observes.

use std::collections::BTreeMap;

use crate::Lit;
use crate::engine::Engine;
use crate::numbering::LOWEST_SELECTOR;

#[derive(Default)]
pub struct Observed {
    /// For each of the user's numbers, the solver's own. They differ only for an alias.
    names: BTreeMap<u32, i32>,
    /// Those that the running search has yet to take in, in the solver's numbers.
    pub unlinked: Vec<i32>,
}

impl Observed {
    pub fn insert(&mut self, var: i32, inner: i32) {
        if self.names.insert(var.unsigned_abs(), inner).is_none() {
            self.unlinked.push(inner);
        }
    }

    /// Returns the solver's number for it, if it was observed.
    pub fn remove(&mut self, lit: i32) -> Option<i32> {
        self.names.remove(&lit.unsigned_abs())
    }

    pub fn has(&self, lit: i32) -> bool {
        self.names.contains_key(&lit.unsigned_abs())
    }

    /// In the user's numbers, in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = i32> {
        self.names.keys().map(|&var| var as i32)
    }

    /// For a search that may know none of them.
    pub fn unlink_all(&mut self) {
        self.unlinked = self.names.values().copied().collect();
    }

    /// The search's literal for any number, if that is an observed literal of the user's.
    #[inline]
    pub fn import(&self, engine: &Engine, lit: i32) -> Option<Lit> {
        let inner = match lit.unsigned_abs() {
            ..LOWEST_SELECTOR => lit,
            high => self.names.get(&high)? * lit.signum(),
        };
        engine.variables.import(inner).filter(|lit| engine.variables.is_observed(lit.var()))
    }
}

/// The user's name for an observed literal.
#[inline]
pub fn export(engine: &Engine, lit: Lit) -> i32 {
    let variables = &engine.variables;
    variables.aliases.user_literal(variables.export(lit)).expect("only the user's are observed")
}
