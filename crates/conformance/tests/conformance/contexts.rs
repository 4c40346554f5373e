//! The random problems reach every stage in the life of a context, under the real policy too.

use bisat_conformance::{Check, Report};
use bisat_presets::{Config, preset};
use fastrand::Rng;

use crate::properties::{Figure, seeds};

const LIFE_OF_A_CONTEXT: [Figure; 5] = [
    ("opening", |run| run.contexts),
    ("query in a context", |run| run.context_queries),
    ("extension", |run| run.extended_contexts),
    ("closing", |run| run.closed_contexts),
    ("refinement of a core", |run| run.refined_cores),
];

const PROBLEMS_FOR_EACH_CONFIG: u64 = 30;

/// Runs a preset with options drawn from `choices`, once with the audit and once without.
fn assert_contexts_live(name: &str, choices: &[(&str, &[&str])]) {
    for audit in ["false", "true"] {
        let mut rng = Rng::with_seed(audit.len() as u64);
        let check = |_| {
            let mut config: Config = preset(name).unwrap();
            config.set("audit", audit).unwrap();
            for (key, values) in choices {
                config.set(key, values[rng.usize(..values.len())]).unwrap();
            }
            let first = rng.u64(..1 << 40);
            Check::config(config).seeds(first..first + PROBLEMS_FOR_EACH_CONFIG).run().unwrap()
        };
        let reports: Vec<Report> = seeds(12).map(check).collect();
        for (stage, figure) in LIFE_OF_A_CONTEXT {
            let total: u64 = reports.iter().map(|report| report.total(figure)).sum();
            assert!(total >= 10, "{name}, audit = {audit}: hardly any {stage}: {total}");
        }
    }
}

#[test]
fn under_the_policy_of_default() {
    assert_contexts_live(
        "default",
        &[
            ("strategy.context_queries", &["1", "2", "3"]),
            ("strategy.context_patience", &["0", "0", "1", "100"]),
            ("strategy.context_period", &["1", "2", "4"]),
            ("strategy.levels", &["root", "both"]),
            ("strategy.interval", &["1", "100", "200000"]),
            ("strategy.patience", &["0", "1"]),
            ("search.max_contexts", &["1", "2", "4"]),
            ("search.collect_words", &["1", "32", "4096"]),
            ("search.core_effort", &["0", "1", "20"]),
        ],
    );
}

#[test]
fn under_stress() {
    assert_contexts_live(
        "stress",
        &[
            ("strategy.eager_rounds", &["0", "2"]),
            ("search.max_contexts", &["1", "2", "8"]),
            ("search.collect_words", &["1", "32"]),
            ("search.core_effort", &["0", "1", "20"]),
        ],
    );
}
