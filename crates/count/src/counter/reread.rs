//! Reads a component again, after a round has simplified the engine's clauses under the trail.
//!
//! What has to be counted is still the same: the values of the component's shown variables that
//! extend to a model. The clauses that say so are now those connected to these variables.

use bisat_core::Steering;

use super::classes::Classes;
use crate::formula::{Formula, Lit, Part, Var, var_of};

/// `None` if the clauses now tie the component to a shown variable outside it, as a learnt clause
/// can that has become irredundant. The old clauses are then as good as they were.
pub fn reread(steering: &mut Steering, formula: &mut Formula, old: &Part) -> Option<Part> {
    let clauses = unsatisfied_clauses(steering, formula);
    let is_open = |formula: &Formula, lit: Lit| steering.value(formula.export(lit)).is_none();
    let mut classes = Classes::default();
    classes.grow(formula.variable_count());
    let mut members = Vec::new();
    for lits in clauses.split_inclusive(|&lit| lit == END) {
        let open = lits.iter().filter(|&&lit| lit != END && is_open(formula, lit));
        let mut open = open.map(|&lit| var_of(lit));
        let root = classes.root(open.next()?);
        members.push(open.fold(root, |root, var| classes.join(root, var)));
    }

    let mut is_wanted = vec![false; formula.variable_count()];
    for &var in old.variables.iter().filter(|&&var| formula.is_shown(var)) {
        is_wanted[classes.root(var) as usize] = true;
    }
    let mut belongs = |var: Var| is_wanted[classes.root(var) as usize];
    let variables: Vec<Var> =
        (0..formula.variable_count() as Var).filter(|&it| belongs(it)).collect();
    if variables
        .iter()
        .any(|var| formula.is_shown(*var) && old.variables.binary_search(var).is_err())
    {
        return None;
    }

    let mut part = Part { variables, clauses: Vec::new(), is_original: false };
    let mut sorted = Vec::new();
    for (lits, member) in clauses.split_inclusive(|&lit| lit == END).zip(members) {
        if belongs(member) {
            lits[..lits.len() - 1].clone_into(&mut sorted);
            sorted.sort_unstable();
            // A new clause is entered without the conditions that it was derived under, so that
            // it gets the same number under other conditions.
            part.clauses.push(formula.find(&sorted).unwrap_or_else(|| {
                sorted.retain(|&lit| is_open(formula, lit));
                formula.enter(&sorted)
            }));
        }
    }
    part.clauses.sort_unstable();
    part.clauses.dedup();
    Some(part)
}

const END: Lit = Lit::MAX;

/// Each ends with `END`.
fn unsatisfied_clauses(steering: &mut Steering, formula: &mut Formula) -> Vec<Lit> {
    let mut clauses = Vec::new();
    steering.visit_clauses(|steering, lits| {
        if lits.iter().all(|&lit| steering.value(lit) != Some(true)) {
            clauses.extend(lits.iter().map(|&lit| formula.import(lit)).chain([END]));
        }
    });
    clauses
}
