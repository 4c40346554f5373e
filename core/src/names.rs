//! Keeps the selectors of scopes apart from the user's variables, which may have any number.
//!
//! Selectors *claim* numbers from `i32::MAX` down, and skip those that the user has mentioned. If the
//! user later brings a number that a selector has claimed, that variable gets an *alias*: the next
//! number that is free. Everything inside the solver, plugins too, sees the alias.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use crate::Error;
use crate::numbering::{LOWEST_SELECTOR, is_claimed};

#[derive(Default)]
struct Table {
    claimed: u32,
    /// For the user's variables among the claimed numbers, including the skipped ones.
    inner: HashMap<i32, i32>,
    outer: HashMap<i32, i32>,
}

/// The way back to the user's numbers, for the proof and the callbacks.
#[derive(Clone, Default)]
pub struct Aliases(Arc<Mutex<Table>>);

impl Aliases {
    /// `None` for a selector.
    #[inline]
    pub fn user_literal(&self, lit: i32) -> Option<i32> {
        if lit.unsigned_abs() < LOWEST_SELECTOR {
            return Some(lit);
        }
        let table = self.table();
        translate(lit, table.claimed, &table.outer)
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct Names {
    pub aliases: Aliases,
    /// As in the table, where reading it would take the lock.
    claimed: u32,
}

impl Names {
    /// `None` if the variable would need an alias and has none, since the user has never used it.
    #[inline]
    pub fn find(&self, lit: i32) -> Option<i32> {
        if !is_claimed(lit.unsigned_abs(), self.claimed) {
            return Some(lit);
        }
        self.find_claimed(lit)
    }

    #[cold]
    #[inline(never)]
    fn find_claimed(&self, lit: i32) -> Option<i32> {
        translate(lit, self.claimed, &self.aliases.table().inner)
    }

    /// Makes the alias if need be. `claim_next` is as for [`claim`](Self::claim).
    pub fn find_or_alias(
        &mut self,
        lit: i32,
        claim_next: impl FnMut() -> bool,
    ) -> Result<i32, Error> {
        if let Some(found) = self.find(lit) {
            return Ok(found);
        }
        let alias = self.claim(claim_next)?;
        self.link(lit.abs(), alias);
        Ok(alias * lit.signum())
    }

    /// A number that nothing has used. `claim_next` claims one in the engines, and tells whether
    /// the user has mentioned it.
    pub fn claim(&mut self, mut claim_next: impl FnMut() -> bool) -> Result<i32, Error> {
        loop {
            let var = i32::MAX - self.claimed as i32;
            if (var as u32) < LOWEST_SELECTOR {
                return Err(Error::Capacity("2^30 scopes and constraints in the life of a solver"));
            }
            self.claimed += 1;
            self.aliases.table().claimed = self.claimed;
            if !claim_next() {
                return Ok(var);
            }
            self.link(var, var);
        }
    }

    fn link(&mut self, outer: i32, inner: i32) {
        let mut table = self.aliases.table();
        table.inner.insert(outer, inner);
        table.outer.insert(inner, outer);
    }
}

fn translate(lit: i32, claimed: u32, table: &HashMap<i32, i32>) -> Option<i32> {
    if is_claimed(lit.unsigned_abs(), claimed) {
        Some(table.get(&lit.abs())? * lit.signum())
    } else {
        Some(lit)
    }
}
