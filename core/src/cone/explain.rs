//! Follows the justifications of true literals down to free variables.
//!
//! A first pass gives each literal that could be needed the cost of its cheapest justification, as if
//! the circuit were a tree. A second one goes down from the top and takes, for each clause that needs
//! a true input, one that is taken already or else the cheapest.

use super::search::Search;
use super::trail::TRUE;
use crate::{Lit, Var, VarMap};

#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    None,
    Priced,
    Taken,
}

#[derive(Default)]
pub struct Explainer {
    marks: VarMap<Mark>,
    costs: VarMap<f32>,
    stack: Vec<Lit>,
    /// The true literals that could be needed, each after its inputs.
    priced: Vec<Lit>,
}

impl Explainer {
    pub fn explain(
        &mut self,
        search: &mut Search,
        lits: impl Iterator<Item = Lit> + Clone,
        cost: impl Fn(Var) -> f32,
    ) -> Vec<Lit> {
        let variables = search.definitions.variables() as usize + 1;
        self.marks.grow(variables);
        self.costs.grow(variables);
        self.stack.extend(lits.clone());
        self.price(search, cost);
        search.statistics.ticks += 3 * self.priced.len() as u64;

        lits.for_each(|lit| self.marks[lit.var()] = Mark::Taken);
        let mut causes = Vec::new();
        for &lit in self.priced.iter().rev() {
            if self.marks[lit.var()] != Mark::Taken {
                continue;
            } else if search.definitions.is_free(lit.var()) {
                causes.push(lit);
            }
            for inputs in search.definitions.needs(lit) {
                let is_true = |input: &&Lit| search.trail.values[**input] == TRUE;
                let price =
                    |var: &Var| (self.marks[*var] != Mark::Taken, self.costs[*var].to_bits());
                let best = inputs.iter().filter(is_true).map(|it| it.var()).min_by_key(price);
                self.marks[best.expect("a model is justified")] = Mark::Taken;
            }
        }
        self.priced.drain(..).for_each(|lit| self.marks[lit.var()] = Mark::None);
        causes
    }

    fn price(&mut self, search: &Search, cost: impl Fn(Var) -> f32) {
        let (definitions, values) = (&*search.definitions, &search.trail.values);
        while let Some(&lit) = self.stack.last() {
            let (var, height) = (lit.var(), self.stack.len());
            if self.marks[var] == Mark::None {
                let mut sum = if definitions.is_free(var) { cost(var) } else { 0.0 };
                for inputs in definitions.needs(lit) {
                    let mut least = f32::MAX;
                    for &input in inputs.iter().filter(|&&input| values[input] == TRUE) {
                        match self.marks[input.var()] {
                            Mark::None => self.stack.push(input),
                            _ => least = least.min(self.costs[input.var()]),
                        }
                    }
                    sum += least;
                }
                if self.stack.len() > height {
                    continue;
                }
                (self.marks[var], self.costs[var]) = (Mark::Priced, sum);
                self.priced.push(lit);
            }
            self.stack.pop();
        }
    }
}
