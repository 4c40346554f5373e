//! Tests user propagators: some clauses of a random problem are hidden in one, and the answers must
//! be those of a plain solve. To run more problems:
//! `BISAT_TEST_SCALE=100 cargo test --release --package bisat-conformance propagators`.

mod hider;
mod session;
mod stack;

use bisat_core::{Config, Statistics};
use bisat_presets::{preset, preset_names};
use fastrand::Rng;

use self::hider::Tally;
use self::session::Session;
use crate::{generate, panics};

const EVENTS: [&str; 14] = [
    "failure",
    "flip",
    "model",
    "refutation",
    "stopped query",
    "propagation",
    "reason",
    "late reason",
    "clause",
    "clause above level 0",
    "decision",
    "rejected model",
    "forced backtrack",
    "variable observed in a query",
];

/// Plays `count` problems, times the scale, and sums up what has happened.
fn play(name: &str, count: u64, configure: impl Fn(&mut Config, &mut Rng)) -> (Tally, Statistics) {
    let scale = std::env::var("BISAT_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    let (mut tally, mut statistics) = (Tally::new(), Statistics::default());
    for seed in 0..count * scale {
        let mut rng = Rng::with_seed(seed);
        let steps = generate::problem(&mut rng, seed % 3 == 0);
        let mut config = preset(name).unwrap();
        config.set("audit", "true").unwrap();
        configure(&mut config, &mut rng);
        let run = panics::catch(|| {
            let mut session = Session::new(&config, rng.fork()).unwrap();
            steps.iter().for_each(|step| session.step(step).unwrap());
            session.finish().unwrap()
        });
        let (events, counters) = run.unwrap_or_else(|fault| panic!("{name}, seed {seed}: {fault}"));
        events.into_iter().for_each(|(event, count)| *tally.entry(event).or_default() += count);
        statistics.add(&counters);
    }
    (tally, statistics)
}

fn assert_often(name: &str, counts: impl IntoIterator<Item = (&'static str, u64)>) {
    for (event, count) in counts {
        assert!(count >= 5, "{name}: hardly any {event}: {count}");
    }
}

#[test]
fn every_preset_answers_right() {
    for name in preset_names() {
        let (tally, run) = play(name, 150, |_, _| {});
        assert_often(name, EVENTS.map(|event| (event, tally.get(event).copied().unwrap_or(0))));
        if ["al", "comb", "stress"].contains(&name) {
            let above_level_0 = [
                ("stashing", run.stashed),
                ("restoring", run.restored),
                ("conditional subsumption", run.conditional_subsumptions),
                ("conditional selfsumption", run.conditional_selfsumptions),
                ("elimination", run.eliminated),
                ("reintroduction", run.reintroduced),
            ];
            assert_often(name, above_level_0);
        }
    }
}

#[test]
fn with_the_rare_steps_of_the_search_made_frequent() {
    let (tally, run) = play("stress", 400, |config, rng| {
        let choices: [(&str, &[&str]); 6] = [
            ("audit", &["true", "false"]),
            ("seed", &["0", "1", "2"]),
            ("search.chronological_levels", &["0", "1", "100"]),
            ("search.collect_words", &["1", "32"]),
            ("search.reduce_interval", &["0", "1"]),
            ("strategy.eager_rounds", &["0", "2", "20"]),
        ];
        for (key, values) in choices {
            config.set(key, values[rng.usize(..values.len())]).unwrap();
        }
    });
    let counts = [
        ("ignored variable", tally["ignored variable"]),
        ("undone witness", run.unwitnessed),
        ("hidden variable", run.defined),
        ("collection", run.collections),
        ("reduction", run.reductions),
        ("query in a context", run.context_queries),
        ("extension of a context", run.extended_contexts),
        ("refinement of a core", run.refined_cores),
    ];
    assert_often("stress", counts);
}

#[test]
fn in_the_contexts_of_default() {
    let (_, run) = play("default", 200, |config, _| {
        config.set("strategy.context_queries", "1").unwrap();
        config.set("strategy.context_patience", "0").unwrap();
    });
    assert_often("default", [("query in a context", run.context_queries)]);
}
