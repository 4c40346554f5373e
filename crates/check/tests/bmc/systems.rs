//! What an engine builds on: unrolling from a free initial state, and lifting an invariant.

use std::collections::BTreeSet;

use bisat_check::bmc::{Backend, Encoding, Options, Property};
use bisat_check::encoding::{InitialState, Unroller, encoder};
use bisat_circuit::aiger::{Literal, Model, Simulator, Trace};
use bisat_circuit::transition::{Node, Reset, TransitionSystem};

use crate::random::Circuit;
use crate::{explicit, model, solver};

const BOUND: usize = 3;
const FIRST: Property = Property::Bad(0);

fn safety_circuits() -> impl Iterator<Item = (Circuit, Model)> {
    let circuits = (0..600).map(Circuit::random).filter(|circuit| circuit.justice.is_empty());
    circuits.map(|circuit| {
        let model = model(&circuit.to_string());
        (circuit, model)
    })
}

fn depth(circuit: &Circuit) -> Option<usize> {
    explicit::depths(circuit, BOUND).get(&FIRST).copied()
}

fn ends_in_a_bad_state(model: &Model, trace: &Trace) -> bool {
    let mut simulator = Simulator::new(model, &trace.state);
    let keeps_constraints = trace.inputs.iter().all(|inputs| {
        simulator.step(inputs);
        model.constraints().iter().all(|&constraint| simulator.value(constraint))
    });
    keeps_constraints && simulator.value(model.bad()[0])
}

#[test]
fn a_free_initial_state_is_as_if_no_latch_had_a_reset() {
    let mut differing = 0;
    for (mut circuit, model) in safety_circuits() {
        let from_reset = depth(&circuit);
        circuit.reset_functions.clear();
        circuit.latches.iter_mut().for_each(|(_, reset)| *reset = None);
        for encoding in [Encoding::Mapped, Encoding::Plain] {
            let (system, mut solver) =
                (Property::system(&model, &[FIRST]).unwrap(), solver("default"));
            let options = Options::default().encoding(encoding);
            let mut encoder = encoder(system.cone_of_influence(), InitialState::Free, &options);
            let found = (0..=BOUND).find(|_| {
                encoder.add_frame(&mut solver).unwrap();
                let assumption = encoder.query(0, &mut solver).unwrap();
                assumption.is_some_and(|it| Backend::solve(&mut solver, &[it]).unwrap().unwrap())
            });
            assert_eq!(found, depth(&circuit), "{encoding:?}:\n{circuit}");
            assert!(
                found.is_none() || ends_in_a_bad_state(&model, &encoder.trace(&model, &solver))
            );
            differing += usize::from(found != from_reset);
        }
    }
    assert!(differing > 50, "dull circuits: {differing}");
}

#[test]
fn assuming_the_reset_literals_is_starting_from_reset() {
    for (circuit, model) in safety_circuits() {
        let system = Property::system(&model, &[FIRST]).unwrap();
        let (mut unroller, mut solver) =
            (Unroller::new(system, InitialState::Free), solver("default"));
        let found = (0..=BOUND).find(|_| {
            unroller.add_frame(|clause| Backend::add_clause(&mut solver, clause)).unwrap();
            let assumptions = [unroller.reset_literals(), &[unroller.target(0)]].concat();
            Backend::solve(&mut solver, &assumptions).unwrap().unwrap()
        });
        assert_eq!(found, depth(&circuit), "{circuit}");
    }
}

/// A system as a circuit, and the system's node for each of its latches. It may start with any input.
fn as_circuit(system: &TransitionSystem) -> (Circuit, Vec<usize>) {
    let nodes = system.nodes();
    let inputs = nodes.iter().filter(|&&node| node == Node::Input).count();
    let code = |literal: &Literal| literal.0 as usize;
    let [bad, constraints] =
        [system.targets(), system.constraints()].map(|roots| roots.iter().map(code).collect());
    let (mut circuit, mut latches) =
        (Circuit { inputs, bad, constraints, ..Circuit::default() }, vec![]);
    for (id, node) in nodes.iter().enumerate() {
        match node {
            Node::Latch { next, reset } => {
                circuit.latches.push((code(next), Reset::constant(*reset)));
                latches.push(id);
            }
            Node::And(operands) => circuit.gates.push(operands.each_ref().map(code)),
            Node::False | Node::Input => {}
        }
    }
    (circuit, latches)
}

/// The reachable states, unless a bad state is among them.
fn safe_states(circuit: &Circuit) -> Option<BTreeSet<usize>> {
    let mut stack: Vec<usize> = explicit::initial_states(circuit).collect();
    let mut reached: BTreeSet<usize> = stack.iter().copied().collect();
    while let Some(state) = stack.pop() {
        for (next, is_bad) in explicit::successors(circuit, state) {
            if is_bad {
                return None;
            }
            stack.extend(reached.insert(next).then_some(next));
        }
    }
    Some(reached)
}

#[test]
fn an_invariant_of_the_simplified_system_lifts_to_one_that_proves_the_model() {
    let mut strengthened = 0;
    for (circuit, model) in safety_circuits() {
        let system = Property::system(&model, &[]).unwrap().cone_of_influence().simplify();
        let (small, latches) = as_circuit(&system);
        let Some(reached) = safe_states(&small) else { continue };
        let exclude = |state: usize| {
            let literal = |(bit, &node)| Literal::positive(node) ^ (state >> bit & 1usize == 1);
            latches.iter().enumerate().map(literal).collect()
        };
        let unreached = (0..1 << latches.len()).filter(|state| !reached.contains(state));
        let clauses: Vec<Vec<Literal>> = unreached.map(exclude).collect();
        let lifted = system.lifting().invariant(&clauses).unwrap();
        let holds = |state: usize| {
            let is_set = |node| state >> model.latch_index(node).unwrap() & 1 == 1;
            let is_true = |literal: &Literal| is_set(literal.node()) ^ literal.is_negated();
            lifted.iter().all(|clause| clause.iter().any(is_true))
        };
        assert!(explicit::initial_states(&circuit).all(holds), "{circuit}");
        for state in (0..1 << circuit.latches.len()).filter(|&state| holds(state)) {
            let mut successors = explicit::successors(&circuit, state).into_iter();
            assert!(successors.all(|(next, is_bad)| holds(next) && !is_bad), "{circuit}");
        }
        strengthened += usize::from(!clauses.is_empty() && lifted.len() > clauses.len());
    }
    assert!(strengthened > 10, "dull circuits: {strengthened}");
}

#[test]
fn no_invariant_lifts_from_a_justice_property() {
    let model = model("aag 1 0 1 0 0 0 0 1\n2 2\n1\n2\n");
    assert_eq!(Property::system(&model, &[]).unwrap().simplify().lifting().invariant(&[]), None);
}
