//! Every engine of `check` against explicit state search.

use std::collections::BTreeMap;

use bisat_check::check::{Checker, Engine, Method, Options, Report, Verdict};

use crate::random::Circuit;
use crate::{explicit, model};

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
