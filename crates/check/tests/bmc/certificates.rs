//! A certificate runs as its model does, and its property is inductive and implies the model's.

use std::collections::BTreeSet;

use bisat_check::check::{Engine, Method, Options, Property, Verdict};
use bisat_check::encoding::{InitialState, Unroller};
use bisat_circuit::aiger::{self, Model, Simulator};
use bisat_core::Answer;

use crate::engines::{checker, counters};
use crate::random::Circuit;
use crate::{explicit, model, solver};

/// Whether the only bad state can be hit in the last of these steps, and in none before.
fn is_hit(witness: &Model, initial: InitialState, steps: usize) -> bool {
    let mut unroller = Unroller::new(Property::system(witness, &[]).unwrap(), initial);
    let (mut solver, mut assumptions) = (solver("vanilla"), Vec::new());
    for step in 1..=steps {
        unroller.add_frame(|clause| Ok(solver.add_clause(clause)?)).unwrap();
        assumptions.push(if step < steps { -unroller.target(0) } else { unroller.target(0) });
    }
    solver.solve(&assumptions).unwrap() == Answer::Satisfiable
}

/// Compares one step of the two from random states.
fn assert_simulates(witness: &Model, model: &Model) {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut bits = |count| (0..count).map(|_| rng.bool()).collect::<Vec<_>>();
    let shared = model.latches().len();
    for _ in 0..100 {
        let (state, inputs) = (bits(witness.latches().len()), bits(model.inputs()));
        let (mut own, mut other) =
            (Simulator::new(witness, &state), Simulator::new(model, &state[..shared]));
        own.step(&inputs);
        other.step(&inputs);
        assert_eq!(&own.next_state()[..shared], other.next_state());
        let mut constraints = witness.constraints().iter().zip(model.constraints());
        assert!(constraints.all(|(&one, &two)| own.value(one) == other.value(two)));
        assert!(own.value(witness.bad()[0]) || !model.bad().iter().any(|&bad| other.value(bad)));
        let resets =
            |model: &Model| model.initial_state(&vec![None; model.latches().len()], &inputs);
        assert_eq!(resets(witness)[..shared], resets(model));
    }
}

/// Checks the certificate of a safe circuit, and tells which engines have proved it, at which depth.
fn certify(circuit: &Circuit, engine: Engine) -> Vec<(Method, usize)> {
    let text = circuit.to_string();
    let mut checker =
        checker(&text, "default", &Options::default().engine(engine).certificate(true));
    let reports = checker.run().unwrap();
    assert!(reports.iter().all(|report| report.verdict == Verdict::Proved), "{text}");
    let (certificate, mut ascii, mut binary) = (checker.certificate().unwrap(), vec![], vec![]);
    certificate.write_ascii(&mut ascii).unwrap();
    certificate.write_binary(&mut binary).unwrap();
    let witness = aiger::parse(&binary).unwrap();
    assert_eq!(witness, aiger::parse(&ascii).unwrap());
    assert_simulates(&witness, &model(&text));
    assert!(!is_hit(&witness, InitialState::Reset, 1), "{text}");
    assert!(!is_hit(&witness, InitialState::Free, 2), "{text}");
    reports.iter().filter_map(|report| report.engine.zip(report.depth)).collect()
}

#[test]
fn every_engine_gives_a_certificate() {
    let mut proofs = BTreeSet::new();
    let mut equivalence = counters(12);
    equivalence.bad.pop();
    for mut circuit in (0..400).map(Circuit::random).chain([equivalence]) {
        (circuit.justice, circuit.fairness) = Default::default();
        if circuit.latches.len() < 8 {
            let depths = explicit::depths(&circuit, 130);
            let mut properties = (0..).map(Property::Bad);
            circuit.bad.retain(|_| !depths.contains_key(&properties.next().unwrap()));
        }
        for engine in
            [Engine::Induction, Engine::Ic3].into_iter().filter(|_| !circuit.bad.is_empty())
        {
            proofs.extend(certify(&circuit, engine));
        }
    }
    for wanted in [(Method::Ic3, 2), (Method::Induction, 1), (Method::Induction, 3)] {
        assert!(proofs.contains(&wanted), "{proofs:?}");
    }
}

#[test]
fn equalities_that_need_two_steps_are_proved_and_certified() {
    let width = 12;
    let latches = vec![(0, Some(false)); 3 * width + 4];
    let mut circuit = Circuit { inputs: 1, latches, ..Circuit::default() };
    // Two pairs of latches swap their values. In every step one of `a` and `c` is 0.
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| circuit.latch(3 * width + index));
    let swaps = [(b, Some(false)), (a, None), (d, None), (c, Some(false))];
    circuit.latches[3 * width..].copy_from_slice(&swaps);
    // Three counters follow the input, the last unless both are 1.
    let never = circuit.and(a, c);
    let (mut carries, mut bits) = ([2, 2, circuit.and(2, never ^ 1)], [0; 3]);
    for index in 0..3 * width {
        let (bit, carry) = (circuit.latch(index), &mut carries[index % 3]);
        circuit.latches[index].0 = circuit.equal(bit, *carry) ^ 1;
        (*carry, bits[index % 3]) = (circuit.and(bit, *carry), bit);
    }
    let same = [bits[1], bits[2]].map(|other| circuit.equal(bits[0], other));
    circuit.bad = vec![circuit.and(same[0], same[1]) ^ 1];
    assert_eq!(certify(&circuit, Engine::Induction), [(Method::Scorr, 2)]);
}

#[test]
fn a_proof_by_simple_paths_is_found_again_by_ic3() {
    // Two latches swap their zeros. While one is set, an input may set the bad latch.
    let mut circuit =
        Circuit { inputs: 1, latches: vec![(0, Some(false)); 3], ..Circuit::default() };
    let [one, two, bad] = [0, 1, 2].map(|index| circuit.latch(index));
    let next = [two, one, circuit.and(one, 2)];
    (circuit.latches, circuit.bad) = (next.map(|next| (next, Some(false))).into(), vec![bad]);
    // A reset function hides from simplification that they stay 0.
    circuit.latches[0].1 = None;
    circuit.reset_functions.insert(0, two);
    let options = Options::default().engine(Engine::Induction);
    let mut checker = checker(&circuit.to_string(), "default", &options);
    assert_eq!(checker.run().unwrap()[0].engine, Some(Method::Induction));
    assert!(checker.certificate().is_none());
    assert_eq!(certify(&circuit, Engine::Induction)[0].0, Method::Ic3);
}
