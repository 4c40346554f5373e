//! What to decide. Most queries need no more than justification, so the heap of VSIDS starts
//! out empty in each, and gets only the variables of that query's conflicts.

use std::collections::BinaryHeap;

use super::Definitions;
use super::trail::{OPEN, Trail};
use crate::{Lit, LitMap, Var, VarMap};

const DECAY: f32 = 0.95;
const LARGEST: f32 = 1e30;
const COST_WITHOUT_REST: f32 = 0.02;

#[derive(Clone, Copy, Default)]
struct Entry {
    activity: f32,
    phase: bool,
    /// Whether it belongs in the heap while it is open.
    is_contested: bool,
    /// Whether the heap has it with its present activity. Older copies may be there too.
    is_queued: bool,
}

#[derive(Default)]
pub struct Order {
    entries: VarMap<Entry>,
    increment: f32,
    costs: LitMap<f32>,
    contested: Vec<Var>,
    /// Positive floats order like their bits.
    heap: BinaryHeap<(u32, Var)>,
}

impl Order {
    pub fn new(variables: usize) -> Self {
        let mut order = Self { increment: 1.0, ..Self::default() };
        order.entries.grow(variables);
        order
    }

    pub fn start_query(&mut self) {
        self.heap.clear();
        for var in self.contested.drain(..) {
            self.entries[var] =
                Entry { is_contested: false, is_queued: false, ..self.entries[var] };
        }
    }

    #[inline]
    pub fn save_phase(&mut self, lit: Lit) {
        self.entries[lit.var()].phase = lit.is_positive();
    }

    #[inline]
    pub fn unassign(&mut self, lit: Lit) {
        let entry = &mut self.entries[lit.var()];
        entry.phase = lit.is_positive();
        if entry.is_contested && !std::mem::replace(&mut entry.is_queued, true) {
            self.heap.push((entry.activity.to_bits(), lit.var()));
        }
    }

    /// For the variables of a conflict, which are assigned.
    pub fn bump(&mut self, variables: &[Var]) {
        for &var in variables {
            let entry = &mut self.entries[var];
            (entry.activity, entry.is_queued) = (entry.activity + self.increment, false);
            if !std::mem::replace(&mut entry.is_contested, true) {
                self.contested.push(var);
            }
        }
        self.increment /= DECAY;
        if self.increment > LARGEST {
            self.entries.as_mut_slice().iter_mut().for_each(|it| it.activity /= LARGEST);
            self.increment /= LARGEST;
            self.rebuild_heap();
        } else if self.heap.len() > 4 * self.contested.len() {
            self.rebuild_heap();
        }
    }

    /// Estimates for each literal how much it takes to justify it, as if the circuit were a tree
    /// (Goldstein's *controllability*). Variables with a rest value count most, since a model that
    /// leaves them open is quicker to find and says more.
    pub fn estimate_costs(&mut self, definitions: &Definitions, is_rest: &LitMap<bool>) {
        let variables = definitions.variables() as usize + 1;
        self.costs.grow(variables);
        for lit in (1..variables).map(Var::new).flat_map(|var| [var.lit(true), var.lit(false)]) {
            let own = if is_rest[lit] || is_rest[!lit] { 1.0 } else { COST_WITHOUT_REST };
            let least =
                |lits: &[Lit]| lits.iter().map(|&it| self.costs[it]).fold(LARGEST, f32::min);
            self.costs[lit] = own + definitions.needs(lit).map(least).sum::<f32>();
        }
    }

    /// Of the literals that would justify a value, the search takes the one with the lowest: one that
    /// was true last time, and of those the cheapest.
    #[inline]
    pub fn reluctance(&self, lit: Lit) -> u32 {
        u32::from(self.entries[lit.var()].phase != lit.is_positive()) << 31
            | self.costs[lit].to_bits()
    }

    /// The most active open variable among those of this query's conflicts, in its last phase.
    #[inline]
    pub fn next(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let (_, var) = self.heap.pop()?;
            self.entries[var].is_queued = false;
            if trail.values[var.lit(true)] == OPEN {
                return Some(var.lit(self.entries[var].phase));
            }
        }
    }

    fn rebuild_heap(&mut self) {
        let queued = self.contested.iter().filter(|&&var| self.entries[var].is_queued);
        self.heap = queued.map(|&var| (self.entries[var].activity.to_bits(), var)).collect();
    }
}
