//! Seeded random problems against exhaustive search. To run more of them:
//! `BISAT_TEST_SCALE=100 cargo test --release --package bisat-conformance`.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use bisat_conformance::{Check, Report};
use bisat_presets::{Statistics, preset, preset_names, registry};

/// `count` seeds, times the scale.
pub fn seeds(count: u64) -> Range<u64> {
    let scale = std::env::var("BISAT_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    0..count * scale
}

/// Several tests look at the run of one preset.
fn check_preset(name: &str) -> &'static Report {
    static REPORTS: LazyLock<HashMap<&str, OnceLock<Report>>> =
        LazyLock::new(|| preset_names().map(|name| (name, OnceLock::new())).collect());
    let check = || Check::config(preset(name).unwrap()).seeds(seeds(300)).run().expect(name);
    REPORTS[name].get_or_init(check)
}

pub type Figure = (&'static str, fn(&Statistics) -> u64);

const CONDITIONAL_WORK: [Figure; 5] = [
    ("stashing", |run| run.stashed),
    ("promotion", |run| run.promoted),
    ("restoring", |run| run.restored),
    ("conditional subsumption", |run| run.conditional_subsumptions),
    ("conditional selfsumption", |run| run.conditional_selfsumptions),
];

const ELIMINATION: [Figure; 3] = [
    ("elimination", |run| run.eliminated),
    ("reelimination", |run| run.reeliminated),
    ("reintroduction", |run| run.reintroduced),
];

const HOUSEKEEPING: [Figure; 3] = [
    ("restart", |run| run.restarts),
    ("reduction", |run| run.reductions),
    ("collection", |run| run.collections),
];

fn assert_all_happened(report: &Report, figures: &[Figure]) {
    for &(name, figure) in figures {
        assert!(report.total(figure) >= 10, "hardly any {name}: {}", report.total(figure));
    }
}

#[test]
fn every_preset_answers_right() {
    for name in preset_names() {
        let report = check_preset(name);
        let answers = [report.satisfiable, report.unsatisfiable, report.stopped];
        assert!(answers.iter().all(|&count| count > 50), "{name}: {answers:?}");
    }
}

#[test]
fn the_whole_protocol_is_at_work_above_level_0() {
    for name in ["al", "comb", "stress"] {
        let report = check_preset(name);
        assert_all_happened(report, &CONDITIONAL_WORK);
        assert_all_happened(report, &ELIMINATION);
    }
}

#[test]
fn base_does_no_conditional_work_and_vanilla_none_at_all() {
    let base = check_preset("base");
    assert_all_happened(base, &ELIMINATION);
    let conditional = |run: &Statistics| {
        run.stashed + run.conditional_subsumptions + run.conditional_selfsumptions
    };
    assert_eq!(base.total(conditional), 0);
    assert_eq!(check_preset("vanilla").total(|run| run.inprocessings + run.eliminated), 0);
}

#[test]
fn any_mixture_of_plugins_and_options_answers_right() {
    let report = Check::mixtures(&registry()).seeds(seeds(2000)).run().unwrap();
    for figures in [&CONDITIONAL_WORK[..], &ELIMINATION, &HOUSEKEEPING] {
        assert_all_happened(&report, figures);
    }
}
