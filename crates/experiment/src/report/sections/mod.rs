//! The sections of a report, in order. One that the data cannot support has no blocks, and is left out.

mod ablation;
mod benchmarks;
mod caveats;
mod choice;
mod disagreements;
mod effects;
mod pairs;
mod plugins;
mod progress;
mod setup;
mod simplification;
mod summary;
mod tuning;

use super::content::{Kind, Section};
use super::results::{Results, Standings};
use crate::store::Status;
pub use setup::subtitle;

pub fn all(results: &Results, standings: &Standings) -> Vec<Section> {
    let sections = [
        ("Solvers disagree", Kind::Alarm, disagreements::blocks(results)),
        ("Wrong answers", Kind::Alarm, summary::wrong_answers(results)),
        ("Tuning", Kind::Headline, tuning::blocks(results, standings)),
        ("Summary", Kind::Headline, summary::blocks(results, standings)),
        ("Failed runs", Kind::Headline, summary::failures(results)),
        ("Progress over time", Kind::Detail, progress::blocks(standings, results.limit())),
        ("What each technique adds", Kind::Headline, effects::techniques(standings)),
        ("Ablation", Kind::Headline, ablation::blocks(standings)),
        ("Swept options", Kind::Headline, effects::options(standings)),
        ("Noise between seeds", Kind::Headline, effects::seeds(standings)),
        ("The choice of the dynamic strategy", Kind::Detail, choice::blocks(standings)),
        ("Simplifying under assumptions", Kind::Detail, simplification::blocks(standings)),
        ("Solver against solver", Kind::Detail, pairs::blocks(standings)),
        ("Time by plugin", Kind::Detail, plugins::blocks(standings)),
        ("Benchmarks", Kind::Detail, benchmarks::blocks(results)),
        ("Set-up", Kind::Detail, setup::blocks(results)),
    ];
    let sections =
        sections.into_iter().map(|(title, kind, blocks)| Section { title, kind, blocks });
    sections.filter(|section| !section.blocks.is_empty()).collect()
}

pub fn has_wrong_answer(results: &Results) -> bool {
    results.runs().any(|run| run.status == Status::Wrong)
        || !disagreements::blocks(results).is_empty()
}
