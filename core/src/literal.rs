//! Variables and literals as the search numbers them, and tables indexed by them.
//!
//! These numbers are dense and private to one solver. They change when garbage is collected, so a
//! plugin keeps none from one round to the next. The user's numbers are plain `i32`s.

use std::ops::{Index, IndexMut, Not};

/// The most variables that can take part in the search at once.
pub(crate) const MAX_VARIABLES: usize = (1 << 28) - 1;

/// A variable of the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The position of this variable in a dense table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that is true when the variable has `value`.
    #[inline]
    pub fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }
}

/// A variable or its negation. Negate it with `!`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    pub(crate) fn from_code(code: u32) -> Self {
        Self(code)
    }

    #[inline]
    pub(crate) fn code(self) -> u32 {
        self.0
    }

    /// The position of this literal in a dense table, next to its negation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The variable of this literal.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether the literal is its variable, not the negation.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The new numbers of the variables that survive a collection. It keeps their order.
pub struct Renumbering {
    new: Vec<u32>,
    kept: usize,
}

impl Renumbering {
    const DROPPED: u32 = u32::MAX;

    pub fn keeping(keep: impl Iterator<Item = bool>) -> Self {
        let mut kept = 0;
        let number = |keep| {
            kept += u32::from(keep);
            if keep { kept - 1 } else { Self::DROPPED }
        };
        let new = keep.map(number).collect();
        Self { new, kept: kept as usize }
    }

    pub fn drops_none(&self) -> bool {
        self.kept == self.new.len()
    }

    #[inline]
    pub fn var(&self, var: Var) -> Option<Var> {
        Some(self.new[var.index()]).filter(|&new| new != Self::DROPPED).map(Var)
    }

    #[inline]
    pub fn lit(&self, lit: Lit) -> Option<Lit> {
        self.var(lit.var()).map(|var| var.lit(lit.is_positive()))
    }

    pub fn apply_to_vars(&self, vars: &mut Vec<Var>) {
        vars.retain_mut(|var| self.var(*var).map(|new| *var = new).is_some());
    }

    pub fn apply_to_lits(&self, lits: &mut Vec<Lit>) {
        lits.retain_mut(|lit| self.lit(*lit).map(|new| *lit = new).is_some());
    }
}

macro_rules! table {
    ($(#[$doc:meta])* $name:ident, $key:ty, $per_variable:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name<T>(Vec<T>);

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self(Vec::new())
            }
        }

        impl<T: Clone + Default> $name<T> {
            /// Makes room for `variables` variables. New entries have the default value.
            pub fn grow(&mut self, variables: usize) {
                if self.0.len() < $per_variable * variables {
                    self.0.resize($per_variable * variables, T::default());
                }
            }
        }

        impl<T> $name<T> {
            /// Drops all entries, and keeps the memory.
            pub fn clear(&mut self) {
                self.0.clear();
            }

            /// All entries, by index.
            #[inline]
            pub fn as_slice(&self) -> &[T] {
                &self.0
            }

            #[inline]
            pub(crate) fn as_mut_slice(&mut self) -> &mut [T] {
                &mut self.0
            }

            pub(crate) fn renumber(&mut self, renumbering: &Renumbering) {
                if !renumbering.drops_none() {
                    let mut index = 0;
                    self.0.retain(|_| {
                        index += 1;
                        renumbering.var(Var((index - 1) / $per_variable)).is_some()
                    });
                }
            }
        }

        impl<T> Index<$key> for $name<T> {
            type Output = T;

            #[inline]
            fn index(&self, key: $key) -> &T {
                &self.0[key.index()]
            }
        }

        impl<T> IndexMut<$key> for $name<T> {
            #[inline]
            fn index_mut(&mut self, key: $key) -> &mut T {
                &mut self.0[key.index()]
            }
        }
    };
}

table!(
    /// One value for each variable.
    VarMap, Var, 1
);
table!(
    /// One value for each literal.
    LitMap, Lit, 2
);

/// A set of variables that remembers the order of insertion.
#[derive(Clone, Default)]
pub struct VarSet {
    members: Vec<Var>,
    contains: VarMap<bool>,
}

impl VarSet {
    /// Tells whether `var` is new to the set.
    #[inline]
    pub fn insert(&mut self, var: Var) -> bool {
        self.contains.grow(var.index() + 1);
        let is_new = !std::mem::replace(&mut self.contains[var], true);
        if is_new {
            self.members.push(var);
        }
        is_new
    }

    pub fn take(&mut self) -> Vec<Var> {
        self.members.iter().for_each(|&var| self.contains[var] = false);
        std::mem::take(&mut self.members)
    }

    pub fn members(&self) -> &[Var] {
        &self.members
    }

    pub fn clear(&mut self) {
        self.members.drain(..).for_each(|var| self.contains[var] = false);
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        renumbering.apply_to_vars(&mut self.members);
        self.contains.renumber(renumbering);
    }
}
