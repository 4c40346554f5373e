//! Shrinking (Feng and Bacchus, SAT 2020; Fleury and Biere, SAT 2021): resolves the literals that a
//! learnt clause has on one level down to their UIP, if that needs no new literal of a lower level.

use super::{Analyzer, Mark};
use crate::Lit;
use crate::engine::{Engine, Reason};

impl Analyzer {
    /// The true literal that can stand for those at these trail positions.
    pub(super) fn shrink(
        &mut self,
        engine: &Engine,
        block: impl Iterator<Item = u32>,
    ) -> Option<Lit> {
        block.for_each(|position| self.visit(engine, position));
        let uip = self.resolve_frontier(engine);
        self.frontier.clear();
        for var in self.visited.drain(..) {
            self.is_visited[var] = false;
            if uip.is_some() && self.marks[var] != Mark::Seen {
                self.marks[var] = Mark::Implied;
                self.judged.push(var);
            }
        }
        if let Some(uip) = uip.filter(|uip| self.marks[uip.var()] != Mark::Seen) {
            self.marks[uip.var()] = Mark::Seen;
            self.seen.push(uip.var());
        }
        uip
    }

    fn resolve_frontier(&mut self, engine: &Engine) -> Option<Lit> {
        loop {
            let latest = engine.trail.lits()[self.frontier.pop()? as usize];
            if self.frontier.is_empty() {
                return Some(latest);
            }
            let own = engine.trail.assignment(latest.var());
            if own.reason() == Reason::None {
                // A user's propagator has not explained it.
                return None;
            }
            for lit in engine.reason_lits(&own.reason()) {
                let other = engine.trail.assignment(lit.var());
                if other.level == own.level {
                    self.visit(engine, other.position);
                } else if !self.is_implied(engine, lit.var(), 1) {
                    return None;
                }
            }
        }
    }

    #[inline]
    fn visit(&mut self, engine: &Engine, position: u32) {
        let var = engine.trail.lits()[position as usize].var();
        if !std::mem::replace(&mut self.is_visited[var], true) {
            self.visited.push(var);
            self.frontier.push(position);
        }
    }
}
