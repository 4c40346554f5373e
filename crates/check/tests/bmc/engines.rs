//! Every engine of `check` against explicit state search.

use std::collections::BTreeMap;

use bisat_check::check::{Checker, Engine, Event, Method, Options, Report, Verdict};

use crate::random::Circuit;
use crate::{example, explicit, model};

/// No random circuit has a shortest counterexample as long as this.
const DIAMETER: usize = 130;

pub fn checker(text: &str, preset: &str, options: &Options) -> Checker {
    Checker::new(model(text), &bisat_presets::preset(preset).unwrap(), options).unwrap()
}

/// Checks the circuits of these seeds, and counts the verdicts by their word and engine.
fn compare(
    seeds: std::ops::Range<u64>,
    preset: &str,
    options: &Options,
) -> BTreeMap<(&'static str, Option<Method>), usize> {
    let mut counts = BTreeMap::new();
    for seed in seeds {
        let circuit = Circuit::random(seed);
        let depths = explicit::depths(&circuit, DIAMETER);
        let reports = checker(&circuit.to_string(), preset, options).run();
        for Report { property, verdict, engine, depth, .. } in
            reports.unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        {
            let shortest = depths.get(&property).copied();
            let is_right = match verdict {
                Verdict::Proved => shortest.is_none(),
                Verdict::Failed(_) => shortest.is_some() && shortest <= depth,
                Verdict::Open => shortest.is_none_or(|shortest| Some(shortest) > depth),
            };
            assert!(is_right, "seed {seed}: {property} is {}\n{circuit}", verdict.word());
            *counts.entry((verdict.word(), engine)).or_default() += 1;
        }
    }
    counts
}

#[test]
fn induction_decides_every_property() {
    let counts = compare(0..300, "default", &Options::default().engine(Engine::Induction));
    assert!(counts.keys().all(|&(verdict, _)| verdict != "open"), "{counts:?}");
    assert!(counts[&("proved", Some(Method::Induction))] > 20, "{counts:?}");
}

#[test]
fn bounded_checking_proves_nothing() {
    let counts = compare(0..100, "default", &Options::default().engine(Engine::Bmc).bound(6));
    let verdicts: Vec<_> = counts.into_keys().collect();
    assert_eq!(verdicts, ["failed", "open"].map(|verdict| (verdict, Some(Method::Bmc))));
}

#[test]
fn ic3_decides_every_property() {
    let counts = compare(0..600, "default", &Options::default().engine(Engine::Ic3));
    assert!(counts.keys().all(|&(verdict, _)| verdict != "open"), "{counts:?}");
    assert!(counts[&("proved", Some(Method::Ic3))] > 100, "{counts:?}");
}

#[test]
fn all_engines_together_decide_every_property_on_any_number_of_threads() {
    for (threads, preset, seeds) in
        [(1, "stress", 600..750), (2, "default", 750..850), (6, "al", 850..900)]
    {
        let counts = compare(seeds, preset, &Options::default().threads(threads));
        assert!(counts.keys().all(|&(verdict, _)| verdict != "open"), "{counts:?}");
    }
}

#[test]
fn a_constraint_may_be_a_latch_outside_the_cone_of_a_query() {
    // The bad state is an input, and the constraint is a latch that starts at 1 and follows another.
    let text = "aag 3 2 1 0 0 1 1\n2\n4\n6 4 1\n2\n6\n";
    let report = checker(text, "default", &Options::default().engine(Engine::Ic3)).run().unwrap();
    assert_eq!((report[0].verdict.word(), report[0].depth), ("failed", Some(0)));
}

#[test]
fn ic3_works_on_the_whole_solver_too() {
    let mut config = bisat_presets::preset("stress").unwrap();
    config.set("search.cone_conflicts", "0").unwrap();
    let text = std::fs::read_to_string(example("circuits/gray.aag")).unwrap();
    let options = Options::default().engine(Engine::Ic3);
    let mut checker = Checker::new(model(&text), &config, &options).unwrap();
    assert_eq!(checker.run().unwrap()[0].verdict, Verdict::Proved);
    assert!(checker.statistics_of(Method::Ic3).inprocessings > 0);
}

/// Two counters of this width that count while the input is set, one of them on negated latches and
/// with other gates. They never differ, and the first is all ones after a long time.
pub fn counters(width: usize) -> Circuit {
    let mut circuit =
        Circuit { inputs: 1, latches: vec![(0, None); 2 * width], ..Circuit::default() };
    let (mut carries, mut same) = ([2, 2], 1);
    for bit in 0..width {
        let (one, two) = (circuit.latch(bit), circuit.latch(width + bit) ^ 1);
        circuit.latches[bit] = (circuit.equal(one, carries[0]) ^ 1, Some(false));
        circuit.latches[width + bit] = (circuit.equal(carries[1], two), Some(true));
        carries = [circuit.and(one, carries[0]), circuit.choose(two, carries[1], 0)];
        let equal = circuit.equal(one, two);
        same = circuit.and(same, equal);
    }
    circuit.bad = vec![same ^ 1, carries[0]];
    circuit
}

#[test]
fn a_hard_property_does_not_hold_up_the_others() {
    let mut circuit = counters(40);
    circuit.bad.push(circuit.latch(2));
    for engine in [Engine::Auto, Engine::Induction, Engine::Ic3] {
        let mut checker =
            checker(&circuit.to_string(), "default", &Options::default().engine(engine));
        let events = std::iter::from_fn(|| checker.next_event().unwrap());
        assert_eq!(events.filter(|event| matches!(event, Event::Decided(_))).take(2).count(), 2);
        let verdicts: Vec<_> = checker.reports().iter().map(|it| it.verdict.word()).collect();
        assert_eq!(verdicts, ["proved", "open", "failed"]);
    }
}

#[test]
fn a_run_on_one_thread_repeats() {
    let text = std::fs::read_to_string(example("circuits/elevator.aag")).unwrap();
    let run = || {
        let mut checker = checker(&text, "default", &Options::default());
        let verdict = checker.run().unwrap().remove(0).verdict;
        (verdict, Method::ALL.map(|method| checker.statistics_of(method).ticks))
    };
    assert_eq!(run(), run());
}

#[test]
fn a_bound_a_limit_and_an_interrupt_end_the_check() {
    let mut circuit = counters(40);
    circuit.bad.remove(0);
    let (text, stop) = (circuit.to_string(), bisat_core::Interrupter::default());
    for threads in [1, 3] {
        let options = Options::default().threads(threads);
        let end = |options: Options| checker(&text, "default", &options).run().unwrap().remove(0);
        let bounded = end(options.clone().bound(7));
        assert_eq!((bounded.verdict, bounded.depth), (Verdict::Open, Some(7)));
        assert_eq!(end(options.clone().conflict_limit(50)).verdict, Verdict::Open);
        assert_eq!(end(options.clone().deadline(std::time::Instant::now())).depth, None);

        stop.clear();
        let mut checker = checker(&text, "default", &options.interrupter(stop.clone()));
        while !matches!(checker.next_event().unwrap(), Some(Event::Safe(_))) {}
        stop.interrupt();
        assert_eq!(checker.run().unwrap()[0].verdict, Verdict::Open);
    }
}
