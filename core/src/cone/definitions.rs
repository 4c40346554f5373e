//! A circuit as clauses: each variable is free, or a function of earlier ones.

use crate::{Lit, Var};

/// Variables from 1, each with the clauses that define it.
///
/// The clauses of a variable must allow it exactly one value, whatever values the earlier variables
/// have. A variable without clauses is *free*.
///
/// ```
/// let mut definitions = bisat_core::Definitions::default();
/// let [left, right, both] = [(); 3].map(|()| definitions.add_variable());
/// definitions.add_clause(&[-both, left]);
/// definitions.add_clause(&[-both, right]);
/// definitions.add_clause(&[both, -left, -right]);
/// assert!(definitions.inputs(both).eq([left, right]));
/// assert_eq!(definitions.clauses(both).count(), 3);
/// ```
#[derive(Clone, Debug)]
pub struct Definitions {
    /// Where the words and the inputs of each variable start, and where the last ones end.
    starts: Vec<[u32; 2]>,
    /// For each clause its length, the defined literal and the others.
    words: Vec<Lit>,
    inputs: Vec<Var>,
    /// For each variable, the last one that has it as an input.
    last_reader: Vec<Var>,
}

impl Default for Definitions {
    fn default() -> Self {
        // Variable 0 has no number outside.
        let (starts, last_reader) = (vec![[0; 2]; 2], vec![Var::default()]);
        Self { starts, words: Vec::new(), inputs: Vec::new(), last_reader }
    }
}

impl Definitions {
    /// A new variable. It is free unless clauses follow.
    pub fn add_variable(&mut self) -> i32 {
        assert!(self.starts.len() <= crate::literal::MAX_VARIABLES, "too many variables");
        self.starts.push(self.ends());
        self.last_reader.push(Var::default());
        self.variables()
    }

    /// Adds a clause to the definition of the newest variable.
    ///
    /// # Panics
    ///
    /// Unless its first literal is of that variable, and the others are of earlier ones.
    pub fn add_clause(&mut self, clause: &[i32]) {
        let newest = self.variables();
        assert!(clause.first().is_some_and(|first| first.abs() == newest && newest > 0));
        self.words.push(Lit::from_code(clause.len() as u32));
        self.words.extend(clause.iter().map(|&lit| import(lit)));
        let reader = import(newest).var();
        for &lit in &clause[1..] {
            assert!((1..newest).contains(&lit.abs()), "an input is an earlier variable");
            let input = import(lit).var();
            if std::mem::replace(&mut self.last_reader[input.index()], reader) != reader {
                self.inputs.push(input);
            }
        }
        self.starts[reader.index() + 1] = self.ends();
    }

    /// How many variables there are.
    #[inline]
    pub fn variables(&self) -> i32 {
        self.starts.len() as i32 - 2
    }

    /// The variables that the clauses of this one read, each once.
    pub fn inputs(&self, variable: i32) -> impl Iterator<Item = i32> {
        self.inputs_of(import(variable).var()).iter().map(|input| input.index() as i32)
    }

    /// The clauses that define a variable.
    pub fn clauses(&self, variable: i32) -> impl Iterator<Item = impl Iterator<Item = i32>> {
        self.clauses_of(import(variable).var()).map(|clause| clause.iter().map(|&lit| export(lit)))
    }

    #[inline]
    pub(super) fn inputs_of(&self, var: Var) -> &[Var] {
        &self.inputs[self.starts[var.index()][1] as usize..self.starts[var.index() + 1][1] as usize]
    }

    #[inline]
    pub(super) fn clauses_of(&self, var: Var) -> impl Iterator<Item = &[Lit]> {
        let [start, end] = [0, 1].map(|next| self.starts[var.index() + next][0] as usize);
        let mut rest = &self.words[start..end];
        std::iter::from_fn(move || {
            let (len, words) = rest.split_first()?;
            let clause;
            (clause, rest) = words.split_at(len.index());
            Some(clause)
        })
    }

    #[inline]
    pub(super) fn is_free(&self, var: Var) -> bool {
        self.starts[var.index()][0] == self.starts[var.index() + 1][0]
    }

    /// The inputs of each clause of its definition that a true literal leaves to them to satisfy.
    #[inline]
    pub(super) fn needs(&self, lit: Lit) -> impl Iterator<Item = &[Lit]> {
        let clauses = self.clauses_of(lit.var()).filter_map(<[Lit]>::split_first);
        clauses.filter(move |&(&own, _)| own != lit).map(|(_, inputs)| inputs)
    }

    fn ends(&self) -> [u32; 2] {
        [self.words.len(), self.inputs.len()].map(|len| len.try_into().expect("too many clauses"))
    }
}

#[inline]
pub(super) fn import(lit: i32) -> Lit {
    Var::new(lit.unsigned_abs() as usize).lit(lit > 0)
}

#[inline]
pub(super) fn export(lit: Lit) -> i32 {
    let variable = lit.var().index() as i32;
    if lit.is_positive() { variable } else { -variable }
}
