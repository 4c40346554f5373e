//! Dense variables for the elaborator's tables. Unlike those of the search, they never change.

use hashbrown::HashMap;

use crate::{Lit, Var};

#[derive(Default)]
pub struct Names {
    /// The user's variables below this keep their numbers. The others follow, as they come.
    unchanged: usize,
    others: Vec<i32>,
    numbers: HashMap<i32, Var>,
}

impl Names {
    /// Leaves no more unused numbers than there are literals.
    pub fn fitting(lits: &[i32]) -> Self {
        let variables = lits.iter().map(|lit| lit.unsigned_abs() as usize);
        let largest = variables.filter(|&var| var <= lits.len()).max().unwrap_or(0);
        Self { unchanged: largest + 1, ..Self::default() }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.unchanged + self.others.len()
    }

    #[inline]
    pub fn import(&mut self, lit: i32) -> Lit {
        let var = lit.unsigned_abs() as usize;
        if var < self.unchanged { Var::new(var) } else { self.import_other(lit.abs()) }.lit(lit > 0)
    }

    fn import_other(&mut self, var: i32) -> Var {
        let next = Var::new(self.count());
        *self.numbers.entry(var).or_insert_with(|| {
            self.others.push(var);
            next
        })
    }

    #[inline]
    pub fn export(&self, lit: Lit) -> i32 {
        let index = lit.var().index();
        let var = index.checked_sub(self.unchanged).map_or(index as i32, |at| self.others[at]);
        if lit.is_positive() { var } else { -var }
    }
}
