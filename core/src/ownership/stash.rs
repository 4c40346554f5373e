//! For each level, what must be undone when the search backtracks below it.

use crate::engine::clause::Relocation;
use crate::{ClauseRef, Level};

/// The lists are lazy: an entry may have been deleted, promoted or reintroduced since.
#[derive(Clone, Default)]
pub struct Group {
    /// The paper's *S* of this level. Each clause has kept its rank.
    pub stashed: Vec<ClauseRef>,
    /// The paper's *D* of this level.
    pub deputies: Vec<ClauseRef>,
    /// Eliminated variables that have a deputy of this level among their saved clauses.
    pub with_saved_deputies: Vec<i32>,
    /// Variables that were eliminated by a definition that needs this level.
    pub conditional: Vec<i32>,
    /// One literal of each witness that needs this level.
    pub witnesses: Vec<i32>,
}

/// The groups of levels 1 and up, as far as any is in use.
#[derive(Clone, Default)]
pub struct Stash {
    groups: Vec<Group>,
}

impl Stash {
    /// The highest level that has something to undo.
    #[inline]
    pub fn level(&self) -> Level {
        Level::new(self.groups.len())
    }

    pub fn at(&mut self, level: Level) -> &mut Group {
        if level > self.level() {
            self.groups.resize_with(level.index(), Group::default);
        }
        &mut self.groups[level.index() - 1]
    }

    pub fn pop_above(&mut self, level: Level) -> Option<Group> {
        if self.level() > level { self.groups.pop() } else { None }
    }

    pub fn groups(&self) -> impl Iterator<Item = (Level, &Group)> {
        (1..).map(Level::new).zip(&self.groups)
    }

    pub fn relocate(&mut self, relocation: &Relocation) {
        for group in &mut self.groups {
            relocation.apply(&mut group.stashed);
            relocation.apply(&mut group.deputies);
            let Group { with_saved_deputies, conditional, witnesses, .. } = group;
            for names in [with_saved_deputies, conditional, witnesses] {
                names.sort_unstable();
                names.dedup();
            }
        }
    }
}
