//! One context: an instance that has some assumptions, its *premises*, as unit clauses.

use hashbrown::HashSet;

use super::instance::Instance;
use crate::Statistics;

pub struct Context {
    pub instance: Instance,
    /// In the order in which they were last assumed. Only the root has none.
    pub premises: Vec<i32>,
    /// Some premise is not a selector, so the core of an answer may be larger than it has to be.
    pub blurs_cores: bool,
    /// It has got more premises since it was made.
    pub is_extended: bool,
    /// How far it has read the journal.
    pub bookmark: usize,
    /// The total queries and ticks after its last query.
    pub last_used: (u64, u64),
    /// The counters that it was copied with.
    pub inherited: Statistics,
}

impl Context {
    pub fn root(instance: Instance) -> Self {
        Self {
            instance,
            premises: Vec::new(),
            blurs_cores: false,
            is_extended: false,
            bookmark: 0,
            last_used: (0, 0),
            inherited: Statistics::default(),
        }
    }

    /// Whether every premise is assumed. If so, `rest` gets the other assumptions, in their order.
    pub fn matches(&mut self, assumptions: &[i32], rest: &mut Vec<i32>) -> bool {
        match self.first_missed_premise(assumptions, rest) {
            None => true,
            Some(missed) => assumptions.contains(&missed) && self.reorder(assumptions, rest),
        }
    }

    /// Callers mostly keep their order, and then one pass without hashing is enough.
    fn first_missed_premise(&self, assumptions: &[i32], rest: &mut Vec<i32>) -> Option<i32> {
        rest.clear();
        if let Some(tail) = assumptions.strip_prefix(self.premises.as_slice()) {
            rest.extend_from_slice(tail);
            return None;
        }
        let mut premises = self.premises.iter().peekable();
        rest.extend(assumptions.iter().filter(|lit| premises.next_if_eq(lit).is_none()));
        premises.next().copied()
    }

    fn reorder(&mut self, assumptions: &[i32], rest: &mut Vec<i32>) -> bool {
        let mut missing: HashSet<i32> = self.premises.iter().copied().collect();
        let (premises, others) = assumptions.iter().partition(|&lit| missing.remove(lit));
        if missing.is_empty() {
            (self.premises, *rest) = (premises, others);
        }
        missing.is_empty()
    }

    /// Whether the unit clause contradicts a premise, so that this context is of no more use.
    #[inline]
    pub fn is_ended_by(&self, unit: i32) -> bool {
        self.instance.engine.fixed_value(unit) == Some(false) && self.premises.contains(&-unit)
    }

    /// The ticks that were spent in it.
    pub fn own_ticks(&self) -> u64 {
        self.instance.engine.statistics.ticks - self.inherited.ticks
    }
}
