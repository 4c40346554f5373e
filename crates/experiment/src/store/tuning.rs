//! The course of a finished race, which the plan carries for the report.

use serde::{Deserialize, Serialize};

/// If a candidate won, the plan has the start and the winner on the benchmarks that were held out.
/// Otherwise it has the start alone, on those of the race.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Tuning {
    pub budget: usize,
    pub runs: usize,
    pub candidates: usize,
    /// How many the race has used.
    pub benchmarks: usize,
    pub rounds: Vec<Round>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Round {
    pub race: usize,
    pub candidates: usize,
    pub benchmarks: usize,
    pub leader: String,
    /// The leader's, against the start.
    pub speed: f64,
}
