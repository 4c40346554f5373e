//! A proof is accepted, and each way of damaging it is found.

use std::sync::Arc;

use super::*;
use crate::check::proof::Merges;
use crate::property::Property;

/// Latches a (2) and b (4) swap their values, and c (6) takes a's. All start at 0, and c is bad.
const SWAP: &str = "aag 3 0 3 0 0 1\n2 4\n4 2\n6 2\n6\n";
/// Latch a (4) starts at 0 and stays. While it is set, the input sets b (6), which is bad.
const LINGER: &str = "aag 4 1 2 0 1 1\n2\n4 4\n6 8\n6\n8 4 2\n";

/// What is wrong with a proof of the model's first property.
fn fault(text: &str, proof: Proof) -> Option<&'static str> {
    let model = Arc::new(crate::aiger::parse(text.as_bytes()).unwrap());
    let original = Property::system(&model, &[]).unwrap().with_resets_as_constraints();
    let (config, stop) = Default::default();
    let setting = Setting { model, config, bound: 0, needs_certificate: false, stop };
    match verify(&original, &Invariant::default(), &Proof { targets: vec![0], ..proof }, &setting) {
        Ok(()) => None,
        Err(Objection::Wrong(fault)) => Some(fault),
        Err(other) => panic!("{other:?}"),
    }
}

fn lemmas(clauses: &[&[u32]]) -> Proof {
    let lemmas = clauses.iter().map(|clause| clause.iter().copied().map(Literal).collect());
    Proof { lemmas: lemmas.collect(), ..Proof::default() }
}

fn merges(pairs: &[[u32; 2]]) -> Proof {
    deep_merges(pairs, 1)
}

fn deep_merges(pairs: &[[u32; 2]], depth: usize) -> Proof {
    let pairs = pairs.iter().map(|pair| pair.map(Literal)).collect();
    Proof { merges: Merges { pairs, depth }, ..Proof::default() }
}

fn simple_path(depth: usize, latches: &[u32], pairs: &[[usize; 2]]) -> Proof {
    let latches = latches.iter().copied().map(Literal).collect();
    Proof {
        depth,
        simple_path: Some(SimplePath { latches, pairs: pairs.into() }),
        ..Proof::default()
    }
}

#[test]
fn lemmas_must_hold_at_first_be_inductive_and_exclude_the_bad_state() {
    let fault = |clauses| fault(SWAP, lemmas(clauses));
    assert_eq!(fault(&[&[3], &[5], &[7]]), None);
    assert_eq!(fault(&[&[3], &[7]]), Some("a lemma is not inductive"));
    assert_eq!(fault(&[&[3], &[5]]), Some("the property does not follow"));
    assert_eq!(fault(&[&[3], &[5], &[7], &[2, 4]]), Some("a lemma is false in an initial state"));
    assert_eq!(fault(&[&[]]), Some("a lemma is false in an initial state"));
}

#[test]
fn merges_must_hold_at_first_and_be_inductive() {
    assert_eq!(fault(SWAP, merges(&[[2, 0], [4, 0], [6, 0]])), None);
    assert_eq!(fault(SWAP, merges(&[[2, 0], [6, 0]])), Some("a merge is wrong"));
    assert_eq!(fault(SWAP, merges(&[[2, 1], [4, 1], [6, 1]])), Some("a merge is wrong"));
    assert_eq!(fault(SWAP, merges(&[[2, 4], [4, 2]])), Some("a merge is ill-formed"));
    assert_eq!(fault(LINGER, merges(&[[8, 0], [6, 0]])), Some("a merge is wrong"));
}

#[test]
fn merges_over_several_steps_need_their_depth_and_their_base_case() {
    let pairs = &[[2, 0], [6, 0]];
    assert_eq!(fault(SWAP, deep_merges(pairs, 2)), None);
    assert_eq!(fault(SWAP, deep_merges(&[[6, 0]], 2)), Some("a merge is wrong"));
    let starts_set = SWAP.replace("4 2\n", "4 2 1\n");
    assert_eq!(fault(&starts_set, deep_merges(pairs, 2)), Some("a merge is wrong"));
}

#[test]
fn an_induction_needs_its_depth_and_its_base_case() {
    let depth = |depth| Proof { depth, ..Proof::default() };
    assert_eq!(fault(SWAP, depth(3)), None);
    assert_eq!(fault(SWAP, depth(2)), Some("the property does not follow"));
    let starts_set = SWAP.replace("4 2\n", "4 2 1\n");
    assert_eq!(fault(&starts_set, depth(3)), Some("the property fails in the base case"));
}

#[test]
fn a_simple_path_must_be_over_the_whole_state() {
    assert_eq!(fault(LINGER, simple_path(2, &[4, 6], &[[0, 1]])), None);
    assert_eq!(fault(LINGER, simple_path(2, &[4, 6], &[])), Some("the property does not follow"));
    assert_eq!(fault(LINGER, simple_path(2, &[6], &[[0, 1]])), Some("the state lacks a latch"));
    assert_eq!(
        fault(LINGER, simple_path(2, &[4, 6], &[[1, 1]])),
        Some("a step is not on the path")
    );
}

#[test]
fn a_constraint_counts_for_lemmas_and_not_for_merges() {
    // The input sets the bad latch, and the constraint forbids the input.
    let guarded = "aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n";
    assert_eq!(fault(guarded, lemmas(&[&[5]])), None);
    assert_eq!(fault(guarded, merges(&[[4, 0]])), Some("a merge is wrong"));
}
