//! The decisions that the search is not free to change: the assumptions, and after them the cube
//! that a strategy may hold. Literal *i*, counted from 1, has level *i*.

use crate::engine::Variables;
use crate::literal::Renumbering;
use crate::{Level, Lit};

/// Keeps its variables pinned.
#[derive(Clone, Default)]
pub struct Held {
    lits: Vec<Lit>,
    assumptions: usize,
    /// The assumptions up to this level are those of the last query too.
    pub repeated: Level,
}

impl Held {
    pub fn assume(&mut self, assumptions: impl Iterator<Item = Lit>, variables: &mut Variables) {
        self.assumptions = 0;
        self.replace_cube(assumptions, variables);
        self.assumptions = self.lits.len();
    }

    pub fn replace_cube(&mut self, cube: impl Iterator<Item = Lit>, variables: &mut Variables) {
        self.lits.drain(self.assumptions..).for_each(|lit| variables.set_pinned(lit.var(), false));
        self.lits.extend(cube);
        self.lits.iter().for_each(|lit| variables.set_pinned(lit.var(), true));
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    #[inline]
    pub fn assumption_level(&self) -> Level {
        Level::new(self.assumptions)
    }

    /// Restarts and backjumps go no lower than this.
    #[inline]
    pub fn floor(&self) -> Level {
        Level::new(self.lits.len())
    }

    /// The literal to decide when the trail has this level.
    #[inline]
    pub fn after(&self, level: Level) -> Option<Lit> {
        self.lits.get(level.index()).copied()
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        debug_assert!(
            self.lits.iter().all(|&lit| renumbering.lit(lit).is_some()),
            "they are pinned"
        );
        renumbering.apply_to_lits(&mut self.lits);
    }
}
