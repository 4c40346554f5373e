//! A value for every variable of the search.

use crate::engine::Engine;
use crate::{Lit, LitMap, Var};

/// After a satisfiable answer, it satisfies the active clauses and agrees with the trail. It is
/// numbered as the search was then, and no collection runs before the next clause or query.
#[derive(Clone, Default)]
pub struct Model {
    is_true: LitMap<bool>,
}

impl Model {
    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit]
    }

    #[inline]
    pub(crate) fn set(&mut self, lit: Lit) {
        (self.is_true[lit], self.is_true[!lit]) = (true, false);
    }

    /// New variables are false.
    pub(crate) fn grow(&mut self, variables: usize) {
        let known = self.is_true.as_slice().len() / 2;
        self.is_true.grow(variables);
        (known..variables).for_each(|var| self.set(Var::new(var).lit(false)));
    }

    /// Takes the values of a trail that has every open variable.
    pub(crate) fn copy_trail(&mut self, engine: &Engine) {
        debug_assert!(engine.is_propagated());
        self.grow(engine.variables.count());
        engine.trail.lits().iter().for_each(|&lit| self.set(lit));
    }
}
