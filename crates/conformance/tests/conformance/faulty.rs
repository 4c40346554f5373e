//! Every built-in plugin passes the conformance check, and faulty plugins do not.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use bisat_conformance::{Check, Counterexample, Failure};
use bisat_presets::{Advice, Event, Plan, Strategy, View};
use bisat_presets::{ClauseOwner, Level, Plugin, Rank, Registry, Round, Technique, registry};

use crate::properties::seeds;

fn assert_conforms(name: &str) {
    match (name, Check::plugin(&registry(), name).seeds(seeds(200)).run()) {
        ("vanilla", outcome) => assert!(matches!(outcome, Err(Failure::Idle(_))), "{outcome:?}"),
        (_, outcome) => drop(outcome.expect(name)),
    }
}

#[test]
fn every_technique_conforms() {
    registry().techniques().for_each(|technique| assert_conforms(technique.name));
}

#[test]
fn every_strategy_conforms() {
    registry().strategies().for_each(|strategy| assert_conforms(strategy.name));
}

const FORGETS_THE_LEVEL: u8 = 0;
const DROPS_A_LITERAL: u8 = 1;
const PANICS: u8 = 2;
const KEEPS_GLOBAL_STATE: u8 = 3;
const DOES_NOTHING: u8 = 4;
const STARVES_THE_SEARCH: u8 = 5;
const ONLY_DERIVES: u8 = 6;
const ONLY_PROBES: u8 = 7;
const ONLY_HOLDS: u8 = 8;

bisat_presets::options! {
    /// None.
    pub struct NoOptions {}
}

struct Faulty<const FAULT: u8>;

impl<const FAULT: u8> Plugin for Faulty<FAULT> {
    const NAME: &'static str = "faulty";
    const DESCRIPTION: &'static str = "makes a mistake";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl<const FAULT: u8> Technique for Faulty<FAULT> {
    fn run(&mut self, round: &mut Round) {
        static CALLS: AtomicUsize = AtomicUsize::new(0);
        for clause in round.take_touched_clauses() {
            let lits = round.literals(clause).to_vec();
            match FAULT {
                // Deletes for good a clause that only the trail satisfies.
                FORGETS_THE_LEVEL if round.open_size(clause).is_none() => {
                    round.retire(clause, &[], Level::ROOT);
                }
                DROPS_A_LITERAL if lits.len() > 2 && round.rank(clause) == Rank::PERVASIVE => {
                    round.derive(&lits[1..]);
                }
                PANICS => assert!(lits.len() < 4, "too long for me"),
                KEEPS_GLOBAL_STATE => round.spend(CALLS.fetch_add(1, Ordering::Relaxed)),
                // A sound copy of a clause, which implies no literal and retires nothing.
                ONLY_DERIVES
                    if round.rank(clause) == Rank::PERVASIVE
                        && round.open_size(clause) > Some(2) =>
                {
                    round.derive(&lits);
                }
                ONLY_PROBES if round.propagate() && round.is_open(lits[0].var()) => {
                    round.probe(lits[0]);
                    round.unprobe(0);
                }
                _ => {}
            }
        }
    }
}

/// Takes back each decision as soon as it is made.
impl Strategy for Faulty<STARVES_THE_SEARCH> {
    fn advise(&mut self, event: Event, _: &View) -> Advice {
        match event {
            Event::Checkpoint => Advice::Inprocess(Plan::at(Level::ROOT)),
            _ => Advice::Search,
        }
    }

    fn next_checkpoint(&self) -> u64 {
        0
    }
}

impl Strategy for Faulty<ONLY_HOLDS> {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        match event {
            Event::AssumptionsPropagated => Advice::Hold(view.most_active(2)),
            _ => Advice::Search,
        }
    }
}

/// Asks to be asked all the time, and never acts.
impl Strategy for Faulty<DOES_NOTHING> {
    fn advise(&mut self, _: Event, _: &View) -> Advice {
        Advice::Search
    }

    fn next_checkpoint(&self) -> u64 {
        0
    }
}

fn with_faulty<const FAULT: u8>() -> Registry {
    let mut registry = registry();
    registry.add_technique::<Faulty<FAULT>>();
    registry
}

fn counterexample(check: Check) -> Counterexample {
    static CHECKS: AtomicUsize = AtomicUsize::new(0);
    let number = CHECKS.fetch_add(1, Ordering::Relaxed);
    match check.folder(format!("{}/faulty-{number}", env!("CARGO_TARGET_TMPDIR"))).run() {
        Err(Failure::Wrong(counterexample)) => *counterexample,
        other => panic!("no counterexample: {:?}", other.err()),
    }
}

fn assert_small(found: &Counterexample, fault: &str) {
    assert!(found.fault.contains(fault) && found.problem.lines().count() <= 10, "{found}");
}

#[test]
fn the_audit_names_a_plugin_that_lies_and_the_problem_is_shrunk_and_saved() {
    let registry = with_faulty::<FORGETS_THE_LEVEL>();
    let found = counterexample(Check::plugin(&registry, "faulty"));
    assert_small(&found, "plugin `faulty` retired [");
    let file = found.file.as_ref().unwrap();
    assert_eq!(std::fs::read_to_string(file).unwrap(), found.problem);
    let saved =
        bisat_presets::load_config(&registry, file.with_extension("toml").to_str().unwrap());
    assert_eq!(saved.unwrap().to_toml(), found.config.to_toml());

    let found = counterexample(Check::plugin(&with_faulty::<DROPS_A_LITERAL>(), "faulty"));
    assert_small(&found, "plugin `faulty`");
}

#[test]
fn wrong_answers_are_caught_without_the_audit() {
    let unaudited = |registry: Registry| {
        let text = "strategy.name = 'al'\n[[technique]]\nname = 'faulty'";
        counterexample(Check::config(registry.parse(text, "unaudited").unwrap()))
    };
    assert_small(&unaudited(with_faulty::<FORGETS_THE_LEVEL>()), "the model falsifies");
    assert_small(&unaudited(with_faulty::<DROPS_A_LITERAL>()), "does not follow");
}

#[test]
fn a_panic_is_a_failure() {
    let found = counterexample(Check::plugin(&with_faulty::<PANICS>(), "faulty"));
    assert_small(&found, "too long for me");
}

#[test]
fn a_query_that_never_ends_is_a_failure() {
    let mut registry = registry();
    registry.add_strategy::<Faulty<STARVES_THE_SEARCH>>();
    let check = Check::plugin(&registry, "faulty").timeout(Duration::from_millis(20));
    assert_small(&counterexample(check), "no answer in 20ms");
}

#[test]
fn a_run_that_does_not_repeat_is_a_failure() {
    let found = counterexample(Check::plugin(&with_faulty::<KEEPS_GLOBAL_STATE>(), "faulty"));
    assert_small(&found, "two runs differ");
}

#[test]
fn a_plugin_that_does_nothing_or_is_not_there_does_not_pass() {
    let registry = with_faulty::<DOES_NOTHING>();
    let run = |name| Check::plugin(&registry, name).seeds(0..10).run();
    assert!(matches!(run("faulty"), Err(Failure::Idle(_))));
    assert!(matches!(run("fualty"), Err(Failure::Setup(_))));
}

#[test]
fn deriving_and_holding_count_as_work_but_looking_does_not() {
    let run = |registry: &Registry| Check::plugin(registry, "faulty").seeds(0..40).run();
    run(&with_faulty::<ONLY_DERIVES>()).unwrap();
    run(registry().add_strategy::<Faulty<ONLY_HOLDS>>()).unwrap();
    assert!(matches!(run(&with_faulty::<ONLY_PROBES>()), Err(Failure::Idle(_))));
    let idle = run(registry().add_strategy::<Faulty<DOES_NOTHING>>());
    assert!(matches!(idle, Err(Failure::Idle(_))));
}

#[test]
fn the_headline_blames_the_plugin_at_fault() {
    let assert_headline = |registry: Registry, name, expected| {
        let found = counterexample(Check::plugin(&registry, name));
        assert_eq!(found.headline(name), expected, "{found}");
    };
    let lying = with_faulty::<FORGETS_THE_LEVEL>;
    assert_headline(lying(), "faulty", "`faulty` fails the conformance check");
    assert_headline(lying(), "bve", "`faulty` makes a false claim, which stops the check of `bve`");
    assert_headline(lying(), "al", "`faulty` makes a false claim, which stops the check of `al`");
    let panicking = with_faulty::<PANICS>;
    assert_headline(
        panicking(),
        "bve",
        "a fault under `faulty` stops the check of `bve`, and shows without it",
    );
    assert_headline(panicking(), "al", "`al` together with `faulty` fails the conformance check");
}

#[test]
#[should_panic = "the plugin name `faulty` is taken"]
fn a_name_cannot_be_registered_twice() {
    with_faulty::<PANICS>().add_technique::<Faulty<DOES_NOTHING>>();
}
