//! Unit propagation at level 0 through the clauses that are outside the search.
//!
//! When assumptions become units, many eliminated variables become constants. Nothing would notice,
//! as saved clauses have no watches. But the user's next clauses build on those variables, and
//! simplify only if the constants are known by then.

use super::{Kind, Ownership};
use crate::engine::Engine;
use crate::engine::slots::Slot;
use crate::gate_order;

impl Ownership {
    /// One pass, in an order that follows a circuit from its inputs. It may miss some constants.
    pub fn fix_implied_variables(&mut self, engine: &mut Engine) {
        debug_assert_eq!(engine.trail.level(), crate::Level::ROOT);
        let all = 0..self.saved.record_count() as u32;
        let saved = &self.saved;
        let of_kind = |kind| all.clone().filter(move |&it| saved.kind(it) == kind);
        let mut set_aside: Vec<u32> = of_kind(Kind::SetAside).collect();
        set_aside.sort_by_key(|&record| gate_order(saved.var(record)));
        let records: Vec<u32> = of_kind(Kind::Resolved).rev().chain(set_aside).collect();
        let ticks = self.words() as u64 / 8;
        engine.statistics.ticks += ticks;
        records.into_iter().for_each(|record| self.fix_if_implied(engine, record));
        self.tidy_saved(engine);
        self.incoming.sweep(engine);
    }

    /// The other saved clauses are not needed: with the value that the unit clause forces, they say
    /// no more than their resolvents with it, which the formula implies already.
    fn fix_if_implied(&mut self, engine: &mut Engine, record: u32) {
        let is_false = |&lit: &i32| engine.fixed_value(lit) == Some(false);
        let unit = self.saved.clauses(record).find(|clause| clause.others.iter().all(is_false));
        if let Some(lit) = unit.map(|clause| clause.pivot) {
            engine.proof.lemma([lit]);
            engine.variables.slots.set(lit, Slot::Fixed(lit > 0));
            self.saved.vacate(record);
            self.incoming.units.push(lit);
        }
    }
}
