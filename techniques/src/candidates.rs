//! The variables that elimination has yet to try in one pass, cheapest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bisat_core::{ClauseRef, Lit, Round, Var, VarMap};

#[derive(Default)]
pub struct Candidates {
    /// A variable enters again when its cost changes, and only the entry with that cost counts.
    heap: BinaryHeap<Reverse<(u32, Var)>>,
    /// Zero for a variable that is not waiting.
    costs: VarMap<u32>,
    found: Vec<ClauseRef>,
}

impl Candidates {
    /// Longer lists are not counted exactly: a few clauses fewer would not make them cheap.
    const MAX_COUNTED: usize = 40;

    pub fn start(&mut self, round: &mut Round, variables: &[Var]) {
        round.spend(variables.len());
        self.costs.grow(round.variable_count());
        for &var in variables {
            self.costs[var] = cost(var, |lit| round.occurrence_bound(lit));
        }
        self.heap.extend(variables.iter().map(|&var| Reverse((self.costs[var], var))));
    }

    /// Adds a variable that has lost clauses, or moves it up.
    pub fn update(&mut self, round: &mut Round, var: Var) {
        let cost = cost(var, |lit| match round.occurrence_bound(lit) {
            bound if bound > Self::MAX_COUNTED => bound,
            _ => {
                round.occurrences(lit, &mut self.found);
                self.found.len()
            }
        });
        if std::mem::replace(&mut self.costs[var], cost) != cost {
            self.heap.push(Reverse((cost, var)));
        }
    }

    pub fn pop(&mut self) -> Option<Var> {
        let (_, var) = std::iter::from_fn(|| self.heap.pop().map(|Reverse(entry)| entry))
            .find(|&(cost, var)| self.costs[var] == cost)?;
        self.costs[var] = 0;
        Some(var)
    }

    /// Ends the pass. Those that are still waiting come back with the next touched variables.
    pub fn postpone_rest(&mut self, round: &mut Round) {
        let mut rest: Vec<_> = self.heap.drain().map(|Reverse((_, var))| var).collect();
        rest.retain(|&var| std::mem::take(&mut self.costs[var]) != 0);
        round.postpone_variables(&rest);
    }
}

/// The pairs to resolve, plus the clauses, plus one.
fn cost(var: Var, mut count: impl FnMut(Lit) -> usize) -> u32 {
    let [with, against] = [true, false].map(|sign| count(var.lit(sign)));
    u32::try_from((with + 1) * (against + 1)).unwrap_or(u32::MAX)
}
