//! Fixes the literals that are true in every model, so that they connect no components.
//!
//! Each literal of a model is a candidate until another model has its negation.

use bisat_core::{Answer, Level, Steering};

use crate::formula::Formula;

pub fn fix_backbone(steering: &mut Steering, formula: &mut Formula, ticks: u64) {
    let last_tick = steering.statistics().ticks.saturating_add(ticks);
    let whole = formula.read_anew(steering);
    let mut candidates: Vec<i32> = whole.variables.iter().map(|&var| formula.name(var)).collect();
    if steering.solve() == Answer::Satisfiable {
        candidates.retain_mut(|lit| {
            steering.value(*lit).inspect(|&value| *lit = if value { *lit } else { -*lit }).is_some()
        });
    } else {
        candidates.clear();
    }
    steering.backtrack(Level::ROOT);
    while let Some(&lit) = candidates.last() {
        if steering.statistics().ticks > last_tick || steering.is_stopped() || !steering.propagate()
        {
            break;
        }
        // A refutation learns a unit, but perhaps not yet this one.
        if steering.value(lit).is_some() {
            candidates.pop();
        } else if steering.decide(-lit) && steering.solve() == Answer::Satisfiable {
            candidates.retain(|&lit| steering.value(lit) == Some(true));
        }
        steering.backtrack(Level::ROOT);
    }
}
