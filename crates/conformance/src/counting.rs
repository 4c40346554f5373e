//! Counts and enumerations as steps of a problem. They run the techniques that promise to preserve
//! the models over the frozen variables, at every level of a search that never restarts.

use std::collections::BTreeSet;

use bisat_core::Solver;
use bisat_count::{Ending, Query};
use fastrand::Rng;

use super::input::Input;
use super::problem::Step;

/// The oracle is asked about each assignment to these.
const MOST_SHOWN: usize = 6;

/// Adds a count before some step and one at the end. A third follows a query and a unit clause, which
/// takes effect at once and must still undo what the query has simplified.
pub fn add_counts(steps: &mut Vec<Step>, rng: &mut Rng) {
    for place in [steps.len(), rng.usize(..=steps.len())] {
        steps.insert(place, Step::Count(draw_variables(&steps[..place], rng)));
    }
    let mut shown = draw_variables(steps, rng);
    if let Some(var) = shown.pop() {
        let unit = Step::Add(vec![if rng.bool() { var } else { -var }]);
        steps.extend([Step::Solve(Vec::new()), unit, Step::Count(shown)]);
    }
}

/// A few of those in the clauses.
fn draw_variables(steps: &[Step], rng: &mut Rng) -> Vec<i32> {
    let clauses = steps.iter().filter_map(|step| match step {
        Step::Add(clause) => Some(clause),
        _ => None,
    });
    let variables: BTreeSet<i32> = clauses.flatten().map(|lit| lit.abs()).collect();
    let mut drawn = Vec::from_iter(variables);
    rng.shuffle(&mut drawn);
    drawn.truncate(rng.usize(1..=MOST_SHOWN));
    drawn
}

/// Holds a count and an enumeration against the oracle.
pub fn check(solver: &mut Solver, input: &mut Input, shown: &[i32]) -> Result<(), String> {
    // Shrinking may have taken a variable's clauses away.
    let shown: Vec<i32> = shown.iter().copied().filter(|it| input.variables.contains(it)).collect();
    let mut expected = vec![Vec::new()];
    expected.retain(|model| input.is_satisfiable(model, None));
    for &var in &shown {
        let both =
            expected.iter().flat_map(|model| [-var, var].map(|it| [model, &[it][..]].concat()));
        expected = both.filter(|model| input.is_satisfiable(model, None)).collect();
    }

    // Without truth tables, even a small formula is searched.
    let query = Query::new().showing(&shown).table_variables(0);
    input.note_query(&[], None);
    let count = query.count(solver).map_err(|error| error.to_string())?;
    let count = count.ok_or("no count in time")?;
    if count != expected.len().into() {
        return Err(format!("counted {count} models over {shown:?}, not {}", expected.len()));
    }

    input.note_query(&[], None);
    let mut models = query.models(solver).map_err(|error| error.to_string())?;
    let found: Result<Vec<_>, _> = models.by_ref().take(expected.len() + 1).collect();
    let mut found = found.map_err(|error| error.to_string())?;
    found.sort();
    if found != expected || models.ending() != Some(Ending::Complete) {
        return Err(format!("enumerated {found:?}, not {expected:?}"));
    }
    Ok(())
}
