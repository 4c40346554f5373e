//! The counter: simplifies, tries briefly, and if that is not enough prepares well and starts again.
//!
//! Most formulas in practice are counted in milliseconds, which is less than a good preparation
//! takes. A later attempt keeps the clauses that the earlier ones have learnt. The last attempt is
//! the one after a preparation that more time would not have improved.

mod cache;
mod classes;
mod reread;
mod search;
mod split;
mod table;

use bisat_core::{Answer, Level, Steering};

use self::search::{Outcome, Search};
pub use self::table::COLUMNS;
use crate::formula::Formula;
use crate::prepare::{self, Care};
use crate::{BigUint, tree};

/// The ticks of the first attempt: so many, and so many more for each variable and clause.
const FIRST_TICKS: u64 = 1_000_000;
const FIRST_WALKS: u64 = 100;
/// The ticks of the first thorough preparation, and the factor for each further one.
const THOROUGH_TICKS: u64 = 20_000_000;
const GROWTH: u64 = 8;

/// As [`Query`](crate::Query) documents them.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub cache_bytes: usize,
    pub table_variables: usize,
    pub first_attempt: Option<u64>,
}

/// `None` if the search has been stopped.
pub fn count(steering: &mut Steering, shown: &[i32], options: Options) -> Option<BigUint> {
    let count = make_attempts(steering, &mut Formula::new(shown), options);
    // A stop may have cut short a step that the count relies on.
    count.filter(|_| !steering.is_stopped())
}

fn make_attempts(
    steering: &mut Steering,
    formula: &mut Formula,
    options: Options,
) -> Option<BigUint> {
    let mut care = Care::Quick;
    loop {
        let wants_more = prepare::prepare(steering, formula, care);
        match steering.solve() {
            Answer::Satisfiable => steering.backtrack(Level::ROOT),
            Answer::Unsatisfiable => return Some(BigUint::ZERO),
            Answer::Unknown => return None,
        }
        // There is a model, so this cannot fail.
        steering.propagate();
        let whole = formula.read_anew(steering);
        let scores = tree::scores(steering, formula, &whole, care);
        let first_ticks = FIRST_TICKS + FIRST_WALKS * whole.ticks() as u64;
        let (ticks, next_ticks) = match care {
            Care::Quick => (options.first_attempt.unwrap_or(first_ticks), THOROUGH_TICKS),
            Care::Thorough(ticks) => (ticks.saturating_mul(2), ticks.saturating_mul(GROWTH)),
        };
        let ticks = if wants_more { ticks } else { u64::MAX };
        match Search::new(steering, formula, scores, options).run(whole, ticks) {
            Outcome::Counted(count) => return Some(count),
            Outcome::Stopped => return None,
            Outcome::OutOfTicks => care = Care::Thorough(next_ticks),
        }
    }
}
