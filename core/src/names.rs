//! Keeps the solver's own variables apart from the user's, which may have any number.
//!
//! The selectors of scopes *claim* numbers from `i32::MAX` down, and the *hidden* variables that
//! techniques define count up from 2^30. Both skip the numbers that the user has mentioned. If the
//! user later brings a number that is taken, that variable gets an *alias*: the next number that can
//! be claimed. Everything inside the solver, plugins too, sees the alias.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use crate::Error;
use crate::numbering::{FIRST_HIDDEN, LOWEST_SELECTOR, MOST_HIDDEN, is_claimed};

#[derive(Default)]
struct Table {
    claimed: u32,
    hidden: u32,
    /// For the user's variables among the numbers that are taken or may be hidden, also skipped ones.
    inner: HashMap<i32, i32>,
    outer: HashMap<i32, i32>,
}

impl Table {
    fn translate(&self, lit: i32, names: &HashMap<i32, i32>) -> Option<i32> {
        let var = lit.unsigned_abs();
        if is_claimed(var, self.claimed) || var - FIRST_HIDDEN < self.hidden {
            Some(names.get(&lit.abs())? * lit.signum())
        } else {
            Some(lit)
        }
    }

    fn link(&mut self, outer: i32, inner: i32) {
        self.inner.insert(outer, inner);
        self.outer.insert(inner, outer);
    }
}

/// The way back to the user's numbers. All contexts, the proof and the callbacks share it.
#[derive(Clone, Default)]
pub struct Aliases(Arc<Mutex<Table>>);

impl Aliases {
    /// `None` for a selector or a hidden variable.
    #[inline]
    pub fn user_literal(&self, lit: i32) -> Option<i32> {
        if lit.unsigned_abs() < LOWEST_SELECTOR {
            return Some(lit);
        }
        let table = self.table();
        table.translate(lit, &table.outer)
    }

    /// A number for a hidden variable, if any is left.
    pub fn hide_next(&self) -> Option<i32> {
        let mut table = self.table();
        while table.hidden < MOST_HIDDEN {
            let var = (FIRST_HIDDEN + table.hidden) as i32;
            table.hidden += 1;
            if !table.inner.contains_key(&var) {
                return Some(var);
            }
        }
        None
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Names {
    pub aliases: Aliases,
}

impl Names {
    /// `None` if the variable would need an alias and has none, since the user has never used it.
    #[inline]
    pub fn find(&self, lit: i32) -> Option<i32> {
        if lit.unsigned_abs() < LOWEST_SELECTOR { Some(lit) } else { self.find_high(lit) }
    }

    #[cold]
    #[inline(never)]
    fn find_high(&self, lit: i32) -> Option<i32> {
        let table = self.aliases.table();
        table.translate(lit, &table.inner)
    }

    /// Makes the alias if need be. `claim_next` is as for [`claim`](Self::claim).
    pub fn find_or_alias(
        &mut self,
        lit: i32,
        claim_next: impl FnMut() -> bool,
    ) -> Result<i32, Error> {
        if let Some(found) = self.find(lit) {
            if found.unsigned_abs().wrapping_sub(FIRST_HIDDEN) < MOST_HIDDEN {
                self.aliases.table().link(found.abs(), found.abs());
            }
            return Ok(found);
        }
        let alias = self.claim(claim_next)?;
        self.aliases.table().link(lit.abs(), alias);
        Ok(alias * lit.signum())
    }

    /// A number that nothing has used. `claim_next` claims one in the engines, and tells whether
    /// the user has mentioned it.
    pub fn claim(&mut self, mut claim_next: impl FnMut() -> bool) -> Result<i32, Error> {
        let mut table = self.aliases.table();
        loop {
            let var = i32::MAX - table.claimed as i32;
            if (var as u32) < FIRST_HIDDEN + MOST_HIDDEN {
                return Err(Error::Capacity("10^9 scopes and constraints in the life of a solver"));
            }
            table.claimed += 1;
            if !claim_next() {
                return Ok(var);
            }
            table.link(var, var);
        }
    }
}
