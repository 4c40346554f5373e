//! Both encodings find what explicit search finds, and `mapped` saves what it sets out to save.

use std::collections::BTreeMap;

use bisat_check::bmc::{Encoding, Options, Property, Sweeping};
use bisat_circuit::aiger::{self, Model};
use bisat_presets::{Solver, Statistics};

use crate::random::Circuit;
use crate::{check, example, explicit, model, solver};

const BOUND: usize = 7;

/// `BISAT_SEEDS` asks for a longer run.
fn seeds() -> u64 {
    std::env::var("BISAT_SEEDS").map_or(1500, |count| count.parse().unwrap())
}

#[test]
fn random_circuits_fail_at_the_depths_that_explicit_search_finds() {
    let configs =
        ["vanilla", "default", "al", "stress"].map(|name| bisat_presets::preset(name).unwrap());
    let (mut deep, mut lassos, mut safe) = (0, 0, 0);
    for (seed, config) in (0..seeds()).zip(configs.iter().cycle()) {
        let circuit = Circuit::random(seed);
        let (model, expected) = (model(&circuit.to_string()), explicit::depths(&circuit, BOUND));
        for encoding in [Encoding::Mapped, Encoding::Plain] {
            let options = Options::default().encoding(encoding).feedback(seed % 3 > 0).audit(true);
            let options = if seed % 5 == 0 { options.sweeping(Sweeping::Off) } else { options };
            let (witnesses, _) = check(&model, Solver::new(config), &options, BOUND);
            let found: BTreeMap<_, _> =
                witnesses.iter().map(|witness| (witness.property(), witness.depth())).collect();
            assert_eq!(found, expected, "seed {seed}, {encoding:?}:\n{circuit}");
            lassos += witnesses.iter().filter(|witness| witness.loop_start() > Some(0)).count();
        }
        deep += expected.values().filter(|&&depth| depth >= 3).count();
        safe += usize::from(expected.is_empty());
    }
    assert!(deep > 10 && lassos > 10 && safe > 10, "dull circuits: {deep} {lassos} {safe}");
}

fn work(model: &Model, options: &Options, bound: usize) -> Statistics {
    let (witnesses, solver) = check(model, solver("vanilla"), options, bound);
    assert_eq!(witnesses, []);
    solver.statistics()
}

#[test]
fn plain_has_three_clauses_for_each_gate_in_the_cone_and_one_query_for_each_bound() {
    // The target is `x & !x`. A second gate is outside its cone.
    let model = model("aag 3 1 0 1 2\n2\n4\n4 2 3\n6 2 2\n");
    let plain = work(&model, &Options::default().encoding(Encoding::Plain), 9);
    assert_eq!((plain.queries, plain.clauses), (10, 1 + 10 * (3 + 2)));
    assert_eq!(work(&model, &Options::default(), 9).queries, 0);
}

#[test]
fn one_trace_closes_all_the_properties_that_it_breaks() {
    // One property for each conjunction of three literals over ten inputs.
    let mut circuit = Circuit { inputs: 10, ..Circuit::default() };
    for first in 2..22 {
        for second in (first | 1) + 1..22 {
            let both = circuit.and(first, second);
            for third in (second | 1) + 1..22 {
                let all = circuit.and(both, third);
                circuit.bad.push(all);
            }
        }
    }
    for encoding in [Encoding::Mapped, Encoding::Plain] {
        let options = Options::default().encoding(encoding);
        let (witnesses, solver) =
            check(&model(&circuit.to_string()), solver("default"), &options, 0);
        let failed = witnesses.iter().map(|witness| witness.property());
        assert!(failed.eq((0..960).map(Property::Bad)));
        assert!(solver.statistics().queries < 200, "{}", solver.statistics().queries);
    }
}

#[test]
fn a_parity_a_multiplexer_and_a_wide_gate_are_one_cell_each() {
    let mut wide = Circuit { inputs: 40, ..Circuit::default() };
    wide.bad = vec![(2..=40).fold(2, |all, input| wide.and(all, 2 * input))];
    let mut parity = Circuit { inputs: 2, ..Circuit::default() };
    parity.bad = vec![parity.equal(2, 4)];
    let mut multiplexer = Circuit { inputs: 3, ..Circuit::default() };
    multiplexer.bad = vec![multiplexer.choose(2, 4, 6)];
    for (circuit, clauses) in [(wide, 41), (parity, 4), (multiplexer, 4)] {
        let (_, solver) =
            check(&model(&circuit.to_string()), solver("vanilla"), &Options::default(), 0);
        let Statistics { variables, clauses: added, .. } = solver.statistics();
        assert_eq!((variables, added), (circuit.inputs as u64 + 1, clauses));
    }
}

/// Two registers take up the parity of eight inputs, in opposite orders. They never differ.
fn parity_miter() -> Model {
    let mut circuit =
        Circuit { inputs: 8, latches: vec![(0, Some(false)); 2], ..Circuit::default() };
    let [up, down] = [0, 1].map(|index| circuit.latch(index));
    circuit.latches[0].0 = (1..=8).fold(up, |sum, input| circuit.equal(sum, 2 * input));
    circuit.latches[1].0 = (1..=8).rfold(down, |sum, input| circuit.equal(sum, 2 * input));
    circuit.bad = vec![circuit.equal(up, down ^ 1)];
    model(&circuit.to_string())
}

#[test]
fn sweeping_merges_equal_logic_of_different_shapes() {
    assert_eq!(work(&parity_miter(), &Options::default(), 20).queries, 0);
    assert_eq!(work(&parity_miter(), &Options::default().sweeping(Sweeping::Off), 20).queries, 20);
}

#[test]
fn a_transition_relation_in_a_sticky_latch_becomes_a_circuit_again() {
    // The input is the next value of `state`, and is valid only if it equals `state & other`.
    let mut circuit = Circuit { inputs: 2, ..Circuit::default() };
    circuit.latches = vec![(2, Some(false)), (0, Some(true))];
    let [state, valid] = [0, 1].map(|index| circuit.latch(index));
    let next = circuit.and(state, 4);
    let follows = circuit.equal(2, next);
    circuit.latches[1].0 = circuit.and(valid, follows);
    circuit.bad = vec![circuit.and(valid, state)];
    let (model, options) =
        (model(&circuit.to_string()), Options::default().sweeping(Sweeping::Off));
    assert_eq!(work(&model, &options, 50).clauses, work(&model, &options, 5).clauses);
}

#[test]
fn a_deep_circuit_needs_no_call_stack() {
    let mut circuit = Circuit { inputs: 5, ..Circuit::default() };
    let link = |last, step: usize| circuit.choose(2 + 2 * (step % 5), last, 2 + 2 * (step * 3 % 4));
    circuit.bad = vec![(0..15_000).fold(2, link)];
    let model = model(&circuit.to_string());
    for encoding in [Encoding::Mapped, Encoding::Plain] {
        let run = || check(&model, solver("vanilla"), &Options::default().encoding(encoding), 0).0;
        let small_stack = std::thread::Builder::new().stack_size(256 << 10);
        let found =
            std::thread::scope(|scope| small_stack.spawn_scoped(scope, run).unwrap().join());
        assert_eq!(found.unwrap().len(), 1);
    }
}

#[test]
fn the_shipped_circuits_behave_as_the_manual_says() {
    let safe = ["arbiter", "gray", "multiplier", "mutex", "queues"].map(|name| (name, 6, None));
    for (name, bound, depth) in safe.into_iter().chain([("elevator", 20, Some(13))]) {
        let model = aiger::open(example(&format!("circuits/{name}.aag"))).unwrap();
        for encoding in [Encoding::Mapped, Encoding::Plain] {
            let options = Options::default().encoding(encoding);
            let (witnesses, _) = check(&model, solver("default"), &options, bound);
            assert_eq!(witnesses.first().map(|witness| witness.depth()), depth, "{name}");
        }
    }
}
