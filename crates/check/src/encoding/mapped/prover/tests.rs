//! The prover against the truth tables of random networks, large enough for it to learn, restart
//! and reduce. A wrong "equal" from it would hide a counterexample.

use std::array::from_fn;

use fastrand::Rng;

use super::Prover;
use crate::aiger::Literal;
use crate::encoding::mapped::network::{Function, Network};
use crate::encoding::mapped::truth::Truth;
use crate::stop::Stop;

const LEAVES: usize = 9;

/// A literal with its value under each assignment to the leaves.
type Signal = (Literal, [bool; 1 << LEAVES]);

fn pick(signals: &[Signal], rng: &mut Rng) -> Signal {
    let ((literal, values), negate) = (signals[rng.usize(..signals.len())], rng.bool());
    (literal ^ negate, values.map(|value| value ^ negate))
}

fn random_cell(network: &mut Network, signals: &[Signal], rng: &mut Rng) -> Signal {
    let inputs: Vec<Signal> = (0..rng.usize(2..=6)).map(|_| pick(signals, rng)).collect();
    let minterm = |row| {
        inputs.iter().rfold(0, |sum, (_, values): &Signal| 2 * sum + usize::from(values[row]))
    };
    let mut literals = inputs.iter().map(|&(literal, _)| literal).collect();
    if rng.u8(..3) == 0 {
        let all = (1 << inputs.len()) - 1;
        return (network.cell(Function::And, &mut literals), from_fn(|row| minterm(row) == all));
    }
    let unused = inputs.len()..Truth::VARIABLES;
    let table = unused.fold(Truth(rng.u64(..)), |table, index| table.cofactor(index, false));
    (network.cell(Function::Table(table), &mut literals), from_fn(|row| table.at(minterm(row))))
}

#[test]
fn answers_and_models_agree_with_truth_tables() {
    let mut answers = [0; 2];
    for seed in 0..12 {
        let (mut rng, mut network, mut prover) =
            (Rng::with_seed(seed), Network::new(), Prover::new(Stop::default()));
        let mut signals: Vec<Signal> =
            (0..LEAVES).map(|leaf| (network.leaf(), from_fn(|row| row >> leaf & 1 == 1))).collect();
        signals.push((Literal::FALSE, [false; 1 << LEAVES]));
        for _ in 0..150 {
            let nodes = network.len();
            let (new, other) =
                (random_cell(&mut network, &signals, &mut rng), pick(&signals, &mut rng));
            let is_model = |row: usize| new.1[row] && other.1[row];
            let answer = prover.solve(&network, [other.0, new.0], u64::MAX);
            assert_eq!(answer, Some((0..1 << LEAVES).any(is_model)), "seed {seed}");
            if answer == Some(true) {
                let bit = |leaf| usize::from(prover.value(1 + leaf).unwrap_or(rng.bool())) << leaf;
                assert!(is_model((0..LEAVES).map(bit).sum()), "seed {seed}");
            }
            answers[usize::from(answer == Some(true))] += 1;
            // As in sweeping, a new node that equals an old one gives way to it.
            match signals.iter().find(|(_, values)| *values == new.1) {
                Some(&(old, _)) if new.0.node() >= nodes => {
                    prover.forget(new.0.node());
                    network.replace(new.0, old);
                }
                _ => signals.push(new),
            }
            if rng.u8(..20) == 0 {
                prover.learnt = usize::MAX / 2;
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}
