//! What cannot be seen from outside the encoding: the work of settling, and a prover that errs.

use bisat_core::{Config, Solver};

use super::network::{Function, Network};
use super::settle::Settler;
use super::{Encoder, InitialState, Mapped};
use crate::aiger::{self, Literal};
use crate::error::Error;
use crate::options::Options;
use crate::property::Property;

#[test]
fn a_chain_of_definitions_resolves_at_once() {
    let (mut network, mut settler) = (Network::new(), Settler::new());
    let leaves: Vec<Literal> = (0..100).map(|_| network.leaf()).collect();
    leaves.windows(2).for_each(|pair| settler.define(pair[1], !pair[0]));
    assert_eq!(settler.settle(leaves[99], &mut network, |_, _| None), !leaves[0]);
    assert!(leaves.iter().all(|leaf| network.distance(leaf.node()) <= 1));
}

#[test]
fn many_cycles_through_the_same_cells_search_them_once() {
    let (mut network, mut settler) = (Network::new(), Settler::new());
    let leaves: Vec<Literal> = (0..100).map(|_| network.leaf()).collect();
    let all = network.cell(Function::And, &mut leaves.clone());
    let chain = (0..100).fold(all, |last, _| {
        let other = network.leaf();
        network.cell(Function::And, &mut vec![!last, other])
    });
    leaves.iter().for_each(|&leaf| settler.define(leaf, chain));
    assert_eq!(settler.settle(all, &mut network, |_, _| None), all);
    assert!(settler.visits <= network.len(), "{}", settler.visits);
}

/// The query for a conjunction of 40 inputs, which simulation takes for false.
fn query_a_rare_target(audit: bool, is_prover_misled: bool) -> Result<Option<i32>, Error> {
    let inputs = (1..=40).map(|input| format!("{}\n", 2 * input));
    let gate = |input| {
        let so_far = if input == 2 { 2 } else { 2 * (38 + input) };
        format!("{} {so_far} {}\n", 2 * (39 + input), 2 * input)
    };
    let (inputs, gates): (String, String) = (inputs.collect(), (2..=40).map(gate).collect());
    let model = aiger::parse(format!("aag 79 40 0 1 39\n{inputs}158\n{gates}").as_bytes()).unwrap();
    let system = Property::system(&model, &[])?;
    let mut mapped = Mapped::new(system, InitialState::Reset, &Options::default().audit(audit));
    if is_prover_misled {
        mapped.sweeper.as_mut().unwrap().note(Literal::FALSE);
    }
    let mut solver = Solver::new(&Config::default());
    mapped.add_frame(&mut solver)?;
    mapped.query(0, &mut solver)
}

#[test]
fn an_audit_catches_a_wrong_merge_that_would_hide_a_counterexample() {
    assert!(matches!(query_a_rare_target(true, false), Ok(Some(_))));
    assert!(matches!(query_a_rare_target(false, true), Ok(None)));
    assert!(matches!(query_a_rare_target(true, true), Err(Error::WrongMerge { step: 0 })));
}
