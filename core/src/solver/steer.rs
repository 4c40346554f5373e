//! Hands a copy of the clauses to a search that the caller steers, and takes its counters back.
//!
//! The copy is of the root's irredundant clauses, once the shown variables and the assumptions have
//! come back from wherever simplification had put them. So it has the user's models over those.

use super::Solver;
use super::contexts::ROOT;
use crate::engine::slots::Slot;
use crate::{Error, Event, Role, Steering};

impl Solver {
    /// A search of its own on the clauses, those of open scopes too, with the `assumptions` as units.
    /// Also returns its name for each of the `shown` variables, since it numbers them from 1 anew.
    ///
    /// It has the techniques that [preserve](crate::Technique::preserves) the models over the shown
    /// variables, the limits and the interrupter. It borrows the callback of
    /// [`set_terminate`](Self::set_terminate) until [`take_back`](Self::take_back). It writes no
    /// proof. The solver keeps its models, and forgets its last answer.
    pub fn steer(
        &mut self,
        assumptions: &[i32],
        shown: &[i32],
    ) -> Result<(Steering, Vec<i32>), Error> {
        self.refuse_propagator("counting or enumeration")?;
        let largest = self.check_literals(assumptions)?.max(self.check_literals(shown)?);
        self.change(|solver| {
            // Only `translate` is to see these variables: they are not part of the formula.
            let known = solver.largest_variable;
            solver.largest_variable = known.max(largest);
            let mut units: Vec<i32> = solver.scopes.iter().filter_map(|it| it.selector).collect();
            let mut inner = Vec::new();
            let translated =
                solver.translate(assumptions, &mut units).and(solver.translate(shown, &mut inner));
            solver.largest_variable = known;
            translated?;

            let mut clauses = solver.copy_clauses(&units, &inner);
            renumber(&mut clauses, &mut inner);
            let contexts = solver.contexts.get_mut();
            let mut steering = Steering::new(&contexts.config.preserving_models(), &clauses);
            inner.iter().for_each(|&var| steering.set_role(var, Role::Shown));
            let (own, lent) =
                (&mut contexts.running_mut().engine.limiter, &mut steering.engine.limiter);
            (lent.limits, lent.interrupter) = (own.limits, own.interrupter.clone());
            lent.terminate = own.terminate.take();
            lent.start_query(&steering.engine.statistics);
            steering.engine.statistics.queries = 1;
            steering.advise(Event::QueryStarted, clauses.len() as u64 / 4);
            Ok((steering, inner))
        })
    }

    /// Takes back the callback that [`steer`](Self::steer) has lent, and adds the work since the
    /// last such call to the [`statistics`](Self::statistics). The search can go on.
    pub fn take_back(&mut self, steering: &mut Steering) {
        let contexts = self.contexts.get_mut();
        let own = &mut contexts.running_mut().engine.limiter.terminate;
        if own.is_none() {
            *own = steering.engine.limiter.terminate.take();
        }
        // The search may lack some techniques, and the others have to keep their places.
        let mut work = steering.statistics().clone();
        let mut taken = std::mem::take(&mut work.plugins).into_iter().peekable();
        let all = contexts.root().engine.statistics.plugins.iter();
        work.plugins =
            all.map(|own| taken.next_if(|it| it.name == own.name).unwrap_or_default()).collect();
        contexts.add_work(&steering.reported, &work);
        steering.reported = work;
    }

    /// Each clause ends with 0.
    fn copy_clauses(&mut self, units: &[i32], shown: &[i32]) -> Vec<i32> {
        let contexts = self.contexts.get_mut();
        contexts.switch_to(ROOT);
        contexts.read_journal();
        let root = contexts.running_mut();
        let is_used = |lit: &i32| root.engine.variables.slots.get(*lit) != Slot::Unused;
        let needed: Vec<i32> = units.iter().chain(shown).copied().filter(is_used).collect();
        root.bring_back(&needed);

        let engine = &root.engine;
        let mut clauses = if engine.is_refuted() { vec![0] } else { Vec::new() };
        for clause in engine.clauses.arena.iter() {
            let header = engine.clauses.arena.header(clause);
            if header.is_active() && !header.is_temporary() {
                clauses.extend(engine.variables.export_all(engine.clauses.arena.lits(clause)));
                clauses.push(0);
            }
        }
        let fixed = engine.variables.export_all(engine.trail.lits());
        clauses.extend(fixed.chain(units.iter().copied()).flat_map(|unit| [unit, 0]));
        clauses
    }
}

/// Numbers the variables from 1 on, in their order, which heuristics read a meaning into.
fn renumber(clauses: &mut [i32], shown: &mut [i32]) {
    let mut variables: Vec<i32> = clauses.iter().chain(&*shown).map(|lit| lit.abs()).collect();
    variables.push(0);
    variables.sort_unstable();
    variables.dedup();
    for lit in clauses.iter_mut().chain(shown) {
        *lit = lit.signum() * variables.partition_point(|&var| var < lit.abs()) as i32;
    }
}
