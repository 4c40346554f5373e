//! Changes single values of a model, where the clauses allow it.
//!
//! The search's model stays as it is, since the values of eliminated variables depend on it. The
//! flipped variables are only noted, and each flip is checked against the mirror.

use hashbrown::HashSet;

use super::Solver;
use super::contexts::ROOT;
use crate::Error;

/// Both sets have the user's variables.
pub(super) struct Flips {
    flipped: HashSet<i32>,
    assumed: HashSet<i32>,
}

impl Flips {
    pub fn has(&self, lit: i32) -> bool {
        self.flipped.contains(&lit.abs())
    }
}

impl Solver {
    /// Gives the literal's variable its other value in the model, if [`can_flip`](Self::can_flip),
    /// and tells whether it has. No other value changes.
    ///
    /// ```
    /// use bisat_core::{Config, Solver};
    ///
    /// let mut solver = Solver::new(&Config::default());
    /// solver.add_clause(&[1, 2])?;
    /// solver.solve(&[1])?;
    /// let before = solver.value(2);
    /// assert!(solver.flip(2)? && solver.value(2) != before);
    /// assert!(!solver.flip(1)?);
    /// # Ok::<(), bisat_core::Error>(())
    /// ```
    pub fn flip(&mut self, lit: i32) -> Result<bool, Error> {
        let can_flip = self.can_flip(lit)?;
        if let Some(Flips { flipped, .. }) = self.flips.as_mut().filter(|_| can_flip)
            && !flipped.remove(&lit.abs())
        {
            flipped.insert(lit.abs());
        }
        Ok(can_flip)
    }

    /// Whether there is a model, and it satisfies the clauses, the assumptions and the constraint of
    /// its query with the other value of the literal's variable too.
    ///
    /// It works on the same copy of the clauses as [`propagate`](Self::propagate). If a technique has
    /// defined variables of its own before that copy is made, it may say no without need. So it may
    /// once a propagator with forgettable clauses has gone, or has ignored a variable. It always does
    /// for a variable that a propagator [observes](Self::observe).
    pub fn can_flip(&mut self, lit: i32) -> Result<bool, Error> {
        self.check_literals(&[lit])?;
        let Some(value) = self.value(lit).filter(|_| !self.is_observed(lit)) else {
            return Ok(false);
        };
        if self.has_unenforced_clauses && self.contexts.get_mut().running != ROOT {
            return Ok(false);
        }
        self.update_mirror()?;
        self.contexts.get_mut().mirror_mut().list_occurrences();
        let flips = self.flips.get_or_insert_with(|| {
            let assumed = self.buffer.iter().filter_map(|&it| self.names.aliases.user_literal(it));
            Flips { flipped: HashSet::new(), assumed: assumed.map(i32::abs).collect() }
        });
        if flips.assumed.contains(&lit.abs()) {
            return Ok(false);
        }
        let (contexts, true_lit) = (self.contexts.borrow(), if value { lit } else { -lit });
        let is_true = |other| self.value(other) == Some(true);
        Ok(self.names.find(true_lit).is_none_or(|lit| !contexts.mirror().is_needed(lit, is_true)))
    }
}
