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

/// The first step up to `bound` in which no trace keeps the constraints.
pub fn dead_end(circuit: &Circuit, bound: usize) -> Option<usize> {
    let mut states: BTreeSet<usize> = initial_states(circuit).collect();
    (0..=bound).find(|&step| {
        let steps = states.iter().flat_map(|&state| steps(circuit, state, step == 0, &[]));
        states = steps.map(|(next, _)| next).collect();
        states.is_empty()
    })
}

/// For each input that keeps the constraints, the next state and whether a bad state is hit.
pub fn successors(circuit: &Circuit, state: usize) -> Vec<(usize, bool)> {
    let steps = steps(circuit, state, false, &circuit.bad);
    steps.into_iter().map(|(next, hits)| (next, hits != 0)).collect()
}

fn reach(circuit: &Circuit, bad: usize, bound: usize) -> Option<usize> {
    let mut states: BTreeSet<usize> = initial_states(circuit).collect();
    // Reset functions may rule out inputs in step 0, so its states do not count as seen.
    let mut seen = BTreeSet::new();
    (0..=bound).find(|&step| {
        let steps: Vec<_> =
            states.iter().flat_map(|&state| steps(circuit, state, step == 0, &[bad])).collect();
        states = steps.iter().map(|&(next, _)| next).filter(|&next| seen.insert(next)).collect();
        steps.iter().any(|&(_, hit)| hit == 1)
    })
}

/// Searches over a state and, once the loop has begun, its first state and the literals seen in it.
fn lasso(circuit: &Circuit, recurring: &[usize], bound: usize) -> Option<usize> {
    let all = (1 << recurring.len()) - 1;
    let mut places: BTreeSet<_> = initial_states(circuit).map(|state| (state, None)).collect();
    (0..=bound).find(|&step| {
        for (state, cycle) in std::mem::take(&mut places) {
            for (next, hit) in steps(circuit, state, step == 0, recurring) {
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

/// The states that agree with the constant resets.
pub fn initial_states(circuit: &Circuit) -> impl Iterator<Item = usize> {
    (0..1 << circuit.latches.len()).filter(|state| {
        let mut latches = circuit.latches.iter().enumerate();
        latches.all(|(index, &(_, reset))| reset != Some(state >> index & 1 == 0))
    })
}

/// For each input that keeps the constraints, the next state and the values of `watched`. In the
/// first step it must keep the reset functions too.
fn steps(
    circuit: &Circuit,
    state: usize,
    is_first: bool,
    watched: &[usize],
) -> Vec<(usize, usize)> {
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
        let is_reset = |(&index, function)| append(0, function) == state >> index & 1;
        let is_allowed = is_allowed && (!is_first || circuit.reset_functions.iter().all(is_reset));
        is_allowed.then(|| (next, watched.iter().rfold(0, append)))
    };
    (0..1 << circuit.inputs).filter_map(step).collect()
}
