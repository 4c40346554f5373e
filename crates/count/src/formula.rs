//! The clauses that have been read from the engine, under numbers that never change.
//!
//! The engine moves, shortens and renumbers its clauses. The cache needs names that last, so each
//! distinct clause is entered here once. Nothing here propagates: values come from the engine.

use std::hash::BuildHasher;

use bisat_core::{Role, Steering};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

/// A variable, by its place in the formula.
pub type Var = u32;

/// Twice the variable, plus one if it is negated.
pub type Lit = u32;

/// A clause, by its place in the formula.
pub type Clause = u32;

#[inline]
pub fn var_of(lit: Lit) -> Var {
    lit >> 1
}

#[inline]
pub fn is_positive(lit: Lit) -> bool {
    lit & 1 == 0
}

#[inline]
pub fn lit_of(var: Var, value: bool) -> Lit {
    var << 1 | Lit::from(!value)
}

/// Some variables and the clauses on them, each list in rising order. The clauses may have other
/// variables too, whose literals are false.
#[derive(Clone, Default)]
pub struct Part {
    pub variables: Vec<Var>,
    pub clauses: Vec<Clause>,
    /// It comes from the first reading, and so has every clause of that whose variables it has.
    pub is_original: bool,
}

impl Part {
    /// Roughly the ticks of one walk over it.
    pub fn ticks(&self) -> usize {
        self.variables.len() + self.clauses.len()
    }
}

pub struct Formula {
    /// By variable: the steered search's name for it, and its role.
    names: Vec<i32>,
    pub roles: Vec<Role>,
    /// By name, for the names that count up from 1; then for the rest.
    low_names: Vec<Option<Var>>,
    high_names: HashMap<i32, Var>,
    lits: Vec<Lit>,
    /// Where each clause starts in `lits`, and where the last one ends.
    starts: Vec<usize>,
    by_content: HashTable<Clause>,
    hasher: DefaultHashBuilder,
}

impl Formula {
    /// Techniques take the names of their own variables from here on.
    const HIGH_NAME: i32 = 1 << 30;

    /// The variables are numbered in the order of `shown`, and all that come later are hidden.
    pub fn new(shown: &[i32]) -> Self {
        let (names, roles, low_names, high_names, lits, by_content, hasher) = Default::default();
        let starts = vec![0];
        let mut formula =
            Self { names, roles, low_names, high_names, lits, starts, by_content, hasher };
        for &name in shown {
            formula.import(name);
        }
        formula.roles.fill(Role::Shown);
        formula
    }

    pub fn variable_count(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub fn name(&self, var: Var) -> i32 {
        self.names[var as usize]
    }

    #[inline]
    pub fn export(&self, lit: Lit) -> i32 {
        if is_positive(lit) { self.name(var_of(lit)) } else { -self.name(var_of(lit)) }
    }

    #[inline]
    pub fn role(&self, var: Var) -> Role {
        self.roles[var as usize]
    }

    #[inline]
    pub fn is_shown(&self, var: Var) -> bool {
        self.role(var) == Role::Shown
    }

    #[inline]
    pub fn lits(&self, clause: Clause) -> &[Lit] {
        &self.lits[self.starts[clause as usize]..self.starts[clause as usize + 1]]
    }

    pub fn bytes(&self) -> usize {
        4 * self.lits.capacity() + 16 * self.starts.len()
    }

    pub fn import(&mut self, lit: i32) -> Lit {
        let (name, next) = (lit.abs(), self.names.len() as Var);
        let var = if name < Self::HIGH_NAME {
            self.low_names.resize(self.low_names.len().max(name as usize + 1), None);
            *self.low_names[name as usize].get_or_insert(next)
        } else {
            *self.high_names.entry(name).or_insert(next)
        };
        if var == next {
            self.names.push(name);
            self.roles.push(Role::Hidden);
        }
        lit_of(var, lit > 0)
    }

    /// The clause with these literals, which are in rising order, if there is one.
    pub fn find(&self, lits: &[Lit]) -> Option<Clause> {
        let hash = self.hasher.hash_one(lits);
        self.by_content.find(hash, |&clause| self.lits(clause) == lits).copied()
    }

    /// The same, but enters the clause if it is new.
    pub fn enter(&mut self, lits: &[Lit]) -> Clause {
        self.find(lits).unwrap_or_else(|| {
            let Self { lits: all, starts, by_content, hasher, .. } = self;
            let clause = starts.len() as Clause - 1;
            all.extend_from_slice(lits);
            starts.push(all.len());
            let hash =
                |&it: &Clause| hasher.hash_one(&all[starts[it as usize]..starts[it as usize + 1]]);
            by_content.insert_unique(hash(&clause), clause, hash);
            clause
        })
    }

    /// Forgets all clauses, and reads those that the engine has, less what the trail has decided.
    /// The part has their variables and the shown ones that are open.
    pub fn read_anew(&mut self, steering: &mut Steering) -> Part {
        self.lits.clear();
        self.starts.truncate(1);
        self.by_content.clear();
        let mut open = Vec::new();
        steering.visit_clauses(|steering, lits| {
            if lits.iter().all(|&lit| steering.value(lit) != Some(true)) {
                let unassigned = lits.iter().filter(|&&lit| steering.value(lit).is_none());
                open.clear();
                open.extend(unassigned.map(|&lit| self.import(lit)));
                open.sort_unstable();
                self.enter(&open);
            }
        });
        let mut is_used = vec![false; self.variable_count()];
        self.lits.iter().for_each(|&lit| is_used[var_of(lit) as usize] = true);
        let belongs = |&var: &Var| {
            is_used[var as usize] || self.is_shown(var) && steering.value(self.name(var)).is_none()
        };
        Part {
            variables: (0..self.variable_count() as Var).filter(belongs).collect(),
            clauses: (0..self.starts.len() as Clause - 1).collect(),
            is_original: true,
        }
    }
}
