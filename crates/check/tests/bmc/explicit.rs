//! Finds the depth of each property's shortest counterexample by trying every input in every
//! reachable state. States and inputs are bit masks.

use std::collections::{BTreeMap, BTreeSet};

use bisat_check::bmc::Property;

use crate::random::Circuit;

/// The properties that fail within `bound`, each with its depth.
pub fn depths(circuit: &Circuit, bound: usize) -> BTreeMap<Property, usize> {
    let bad = (circuit.bad.iter().enumerate())
        .map(|(index, &bad)| (Property::Bad(index), reach(circuit, bad, bound)));
    let justice = circuit.justice.iter().enumerate().map(|(index, literals)| {
        let recurring = [&literals[..], &circuit.fairness].concat();
        (Property::Justice(index), lasso(circuit, &recurring, bound))
    });
    bad.chain(justice).filter_map(|(property, depth)| Some((property, depth?))).collect()
}

fn reach(circuit: &Circuit, bad: usize, bound: usize) -> Option<usize> {
    let mut states: BTreeSet<usize> = initial_states(circuit).collect();
    let mut seen = states.clone();
    (0..=bound).find(|_| {
        let steps: Vec<_> =
            states.iter().flat_map(|&state| steps(circuit, state, &[bad])).collect();
        states = steps.iter().map(|&(next, _)| next).filter(|&next| seen.insert(next)).collect();
        steps.iter().any(|&(_, hit)| hit == 1)
    })
}

/// Searches over a state and, once the loop has begun, its first state and the literals seen in it.
fn lasso(circuit: &Circuit, recurring: &[usize], bound: usize) -> Option<usize> {
    let all = (1 << recurring.len()) - 1;
    let mut places: BTreeSet<_> = initial_states(circuit).map(|state| (state, None)).collect();
    (0..=bound).find(|_| {
        for (state, cycle) in std::mem::take(&mut places) {
            for (next, hit) in steps(circuit, state, recurring) {
                let (start, seen) = cycle.unwrap_or((state, 0));
                places.insert((next, Some((start, seen | hit))));
                if cycle.is_none() {
                    places.insert((next, None));
                }
            }
        }
        places.iter().any(|&(state, cycle)| cycle == Some((state, all)))
    })
}

fn initial_states(circuit: &Circuit) -> impl Iterator<Item = usize> {
    (0..1 << circuit.latches.len()).filter(|state| {
        let mut latches = circuit.latches.iter().enumerate();
        latches.all(|(index, &(_, reset))| reset != Some(state >> index & 1 == 0))
    })
}

/// For each input that keeps the constraints, the next state and the values of `watched`.
fn steps(circuit: &Circuit, state: usize, watched: &[usize]) -> Vec<(usize, usize)> {
    let step = |inputs: usize| {
        let leaves = (state << circuit.inputs | inputs) << 1;
        let count = 1 + circuit.inputs + circuit.latches.len();
        let mut nodes: Vec<usize> = (0..count).map(|node| leaves >> node & 1).collect();
        for &[left, right] in &circuit.gates {
            nodes.push((nodes[left / 2] ^ left) & (nodes[right / 2] ^ right) & 1);
        }
        let append = |mask: usize, literal: &usize| 2 * mask + ((nodes[literal / 2] ^ literal) & 1);
        let next = circuit.latches.iter().map(|(next, _)| next).rfold(0, append);
        let is_allowed = circuit.constraints.iter().all(|literal| append(0, literal) == 1);
        is_allowed.then(|| (next, watched.iter().rfold(0, append)))
    };
    (0..1 << circuit.inputs).filter_map(step).collect()
}
