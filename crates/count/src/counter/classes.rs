//! Which variables are connected by clauses: a union-find structure.

use crate::formula::Var;

#[derive(Default)]
pub struct Classes {
    /// No parent is higher than its variable, so the lowest of a class is its root.
    parents: Vec<Var>,
}

impl Classes {
    /// New variables are alone.
    pub fn grow(&mut self, variables: usize) {
        self.parents.extend(self.parents.len() as Var..variables as Var);
    }

    #[inline]
    pub fn isolate(&mut self, var: Var) {
        self.parents[var as usize] = var;
    }

    #[inline]
    pub fn root(&mut self, mut var: Var) -> Var {
        loop {
            let parent = self.parents[var as usize];
            let grandparent = self.parents[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parents[var as usize] = grandparent;
            var = grandparent;
        }
    }

    /// Joins the class of `var` to that which `root` stands for, and returns the root of both.
    #[inline]
    pub fn join(&mut self, root: Var, var: Var) -> Var {
        let other = self.root(var);
        self.parents[root.max(other) as usize] = root.min(other);
        root.min(other)
    }
}
