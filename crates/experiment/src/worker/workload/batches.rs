//! Many short queries on one step of a circuit, in the manner of IC3: can a cube of states be entered
//! from outside itself? The cubes are random. They depend on the circuit alone and never on an
//! answer, so every solver gets the same. A batch shares a prefix of assumptions, and counts as one
//! query, which is satisfiable if any of its calls is.

use std::path::Path;

use fastrand::Rng;

use super::BadModel;
use crate::aiger::Literal;
use crate::bmc::{Backend, BackendError, Property};
use crate::design;
use crate::encoding::{InitialState, Unroller};
use crate::transition::Node;
use crate::worker::session::Session;

const QUERIES_PER_BATCH: usize = 200;
/// The most latches in a prefix, and in a cube.
const PREFIX: usize = 4;
const CUBE: usize = 8;

/// A latch with a value: its literal in the system in this step, and in the next.
#[derive(Clone, Copy)]
struct Bit {
    now: Literal,
    next: Literal,
}

/// Unless it `reads_models`, it reads only the values of the assumptions.
pub fn run(
    path: &Path,
    batches: u32,
    reads_models: bool,
    mut session: &mut Session,
) -> Result<(), BackendError> {
    let system = Property::system(&design::open(path)?.into_model(), &[])?.cone_of_influence();
    let latch = |(id, node): (usize, &Node)| match *node {
        Node::Latch { next, .. } => Some(Bit { now: Literal::positive(id), next }),
        _ => None,
    };
    let mut latches: Vec<_> = system.nodes().iter().enumerate().filter_map(latch).collect();
    if latches.is_empty() {
        return Err("its properties depend on no latch, so there is no cube to ask about".into());
    }
    let mut unroller = Unroller::new(system, InitialState::Free);
    unroller.add_frame(|clause| session.add_clause(clause))?;

    let mut random = Rng::with_seed(0);
    for _ in 0..batches {
        let prefix = cube(&mut latches, PREFIX, &mut random);
        let mut is_any_sat = false;
        for _ in 0..QUERIES_PER_BATCH {
            let (cube, active) =
                (cube(&mut latches, CUBE, &mut random), unroller.fresh_variable()?);
            let outside = cube.iter().map(|bit| -unroller.literal(bit.now));
            session.add_clause(&outside.chain([-active]).collect::<Vec<_>>())?;
            let mut assumptions: Vec<_> =
                prefix.iter().map(|bit| unroller.literal(bit.now)).collect();
            assumptions.push(active);
            assumptions.extend(cube.iter().map(|bit| unroller.literal(bit.next)));
            if session.is_satisfiable(&assumptions)? {
                is_any_sat = true;
                let holds = assumptions.iter().all(|&literal| session.value(literal));
                if !holds || reads_models && !enters(&unroller, &cube, &session) {
                    return Err(BadModel.into());
                }
            }
            session.add_clause(&[-active])?;
        }
        session.report_batch(is_any_sat)?;
    }
    Ok(())
}

/// From one to `most` distinct latches, each with a random value.
fn cube(latches: &mut [Bit], most: usize, random: &mut Rng) -> Vec<Bit> {
    let size = random.usize(1..=most.min(latches.len()));
    let draw = |index: usize| {
        latches.swap(index, random.usize(index..latches.len()));
        let Bit { now, next } = latches[index];
        if random.bool() { Bit { now, next } } else { Bit { now: !now, next: !next } }
    };
    (0..size).map(draw).collect()
}

/// Whether the solver's state and inputs lead into the cube from outside it.
fn enters(unroller: &Unroller, cube: &[Bit], solver: &impl Backend) -> bool {
    let value = |values: &[bool], literal: Literal| values[literal.node()] != literal.is_negated();
    let system = unroller.system();
    let mut values = Vec::with_capacity(system.nodes().len());
    for (id, node) in system.nodes().iter().enumerate() {
        values.push(match *node {
            Node::False => false,
            Node::And([left, right]) => value(&values, left) && value(&values, right),
            Node::Input | Node::Latch { .. } => {
                solver.value(unroller.literal(Literal::positive(id)))
            }
        });
    }
    system.constraints().iter().all(|&literal| value(&values, literal))
        && cube.iter().all(|bit| value(&values, bit.next))
        && !cube.iter().all(|bit| value(&values, bit.now))
}
