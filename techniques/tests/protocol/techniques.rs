//! What each technique beyond the paper finds, at level 0 and under the trail.

use crate::lab::{Lab, Named, PERVASIVE, deputy};

pub fn lab_of(techniques: &str, settings: &[(&str, &str)], clauses: &[Vec<i32>]) -> Lab {
    Lab::with(techniques, settings, &clauses.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

pub fn and(out: i32, a: i32, b: i32) -> Vec<Vec<i32>> {
    vec![vec![-out, a], vec![-out, b], vec![out, -a, -b]]
}

fn ite(out: i32, selector: i32, then: i32, other: i32) -> Vec<Vec<i32>> {
    let branch = |guard, data: i32| [vec![guard, -out, data], vec![guard, out, -data]];
    [branch(-selector, then), branch(selector, other)].concat()
}

pub fn parity(vars: &[i32]) -> Vec<Vec<i32>> {
    let clause = |bits: u32| {
        vars.iter().enumerate().map(|(at, &v)| if bits >> at & 1 == 1 { -v } else { v }).collect()
    };
    (0..1u32 << vars.len()).filter(|bits| bits.count_ones() % 2 == 1).map(clause).collect()
}

/// The clauses hold only if `guard` is false.
pub fn unless(guard: i32, clauses: Vec<Vec<i32>>) -> Vec<Vec<i32>> {
    clauses.into_iter().map(|clause| [clause, vec![guard]].concat()).collect()
}

/// Whether variable 1 goes, given a gate and four more clauses of each sign.
fn eliminates(gate: Vec<Vec<i32>>, gates: &str, growth: &str, assumptions: &[i32]) -> bool {
    let users = (10..14).flat_map(|var| [vec![1, var, 20], vec![-1, var + 4, 21]]);
    let clauses: Vec<_> = gate.into_iter().chain(users).collect();
    let mut lab = lab_of("bve", &[("bve.gates", gates), ("bve.max_growth", growth)], &clauses);
    (2..22).for_each(|var| lab.solver.freeze(var));
    lab.sat(assumptions);
    let is_eliminated = lab.solver.statistics().eliminated == 1;
    lab.sat(&[5, -10, -20, -2]);
    lab.unsat(&[5, -10, -20, -14, -21]);
    is_eliminated
}

#[test]
fn gates_and_growth_let_bve_eliminate_more() {
    let equivalence = vec![vec![-1, 2], vec![1, -2]];
    for (gate, growth) in [
        (equivalence, "0"),
        (and(1, 2, 3), "1"),
        (ite(1, 2, 3, 4), "4"),
        (parity(&[1, 2, 3, 4]), "16"),
    ] {
        let guarded = unless(5, gate);
        assert!(eliminates(guarded.clone(), "conditional", growth, &[-5]), "{guarded:?}");
        assert!(!eliminates(guarded.clone(), "global", growth, &[-5]), "{guarded:?}");
    }
    assert!(eliminates(and(1, -2, 3), "global", "1", &[]));
    assert!(!eliminates(and(1, -2, 3), "global", "0", &[]));
    assert!(!eliminates(and(1, -2, 3), "none", "1", &[]));
}

#[test]
fn congruence_merges_twins_and_what_is_built_on_them() {
    let clauses =
        [and(4, 1, 2), and(5, 1, 2), ite(6, 4, 3, -3), ite(7, 5, 3, -3), vec![vec![7, 8]]].concat();
    let mut lab = lab_of("congruence", &[], &clauses);
    lab.last(|round| assert_eq!((round.internal(5), round.rank_of(&[6, 8])), (None, PERVASIVE)))
        .sat(&[]);
    lab.agrees_with_input(8);
}

#[test]
fn congruence_merges_gates_that_are_twins_under_the_trail() {
    let wider = vec![vec![-5, 1], vec![-5, 2], vec![-5, 3], vec![5, -1, -2, -3], vec![5, 6]];
    let mut lab = lab_of("congruence", &[], &[and(4, 1, 2), wider].concat());
    lab.last(|round| assert_eq!(round.rank_of(&[4, 6, -3]), deputy(1))).sat(&[3]);
    lab.agrees_with_input(6);
}

#[test]
fn substitute_merges_a_cycle_at_the_level_it_needs() {
    let clauses: [&[i32]; 6] = [&[-1, 2], &[-2, 3], &[-3, 1], &[-3, 4, 6], &[-4, 1], &[4, 2, 5]];
    let mut lab = Lab::with("substitute", &[], &clauses);
    lab.last(|round| {
        assert!([2, 3, 4].iter().all(|&var| round.internal(var).is_none()));
        assert_eq!(round.rank_of(&[1, 5, 6]), deputy(1));
    })
    .sat(&[-6]);
    lab.first(|round| assert_eq!(round.rank_of(&[4, 1, 5]), PERVASIVE)).sat(&[]);
    lab.agrees_with_input(6);
}

#[test]
fn a_failed_literal_is_a_unit_under_the_one_assumption_behind_its_conditions() {
    let clauses: [&[i32]; 5] = [&[-9, 5], &[-9, 6], &[-1, 2, -5], &[-1, 3, -6], &[-2, -3, -1]];
    let mut lab = Lab::with("probe", &[], &clauses);
    lab.last(|round| {
        assert_eq!(round.level_of(round.lit(-1)).map(|level| level.index()), Some(2));
        assert!(round.find(&[-1, -9]).is_some());
    })
    .sat(&[8, 9]);
}

#[test]
fn probe_finds_what_both_values_imply() {
    let mut lab = Lab::with(
        "probe",
        &[],
        &[&[-1, 2], &[-1, 3], &[-2, -3, 6], &[1, 4], &[1, 5], &[-4, -5, 6]],
    );
    lab.last(|round| assert_eq!(round.value(round.lit(6)), Some(true))).sat(&[]);
    assert_eq!(lab.solver.fixed(6), Some(true));
}

#[test]
fn vivify_shortens_with_the_conditions_it_used() {
    let mut lab = Lab::with("vivify", &[], &[&[1, 2, 3], &[1, 4, 5], &[2, -4]]);
    lab.last(|round| {
        assert_eq!((round.rank_of(&[1, 2, 5]), round.rank_of(&[1, 2, 3])), (deputy(1), None))
    })
    .sat(&[-5]);
    lab.agrees_with_input(5);
}

#[test]
fn cone_sets_unused_gates_aside_until_they_are_needed() {
    let mut lab = lab_of("cone", &[], &[and(4, 1, 2), and(5, 4, 3), and(6, -4, 3)].concat());
    lab.last(|round| assert_eq!((round.internal(4).is_some(), round.internal(6)), (true, None)))
        .sat(&[5]);
    and(7, 6, 1).iter().for_each(|clause| lab.add(clause));
    lab.sat(&[-5, 1, 3]);
    let statistics = lab.solver.statistics();
    assert_eq!((statistics.set_aside, statistics.woken), (2, 0));
    lab.unsat(&[7, 2]);
    assert_eq!(lab.solver.statistics().woken, 2);
    lab.agrees_with_input(7);
}

#[test]
fn bve_removes_logic_that_nothing_reads_in_one_pass() {
    const LAST: i32 = 60;
    let clauses: Vec<_> = (3..=LAST).flat_map(|out| and(out, 1 - out, out / 3)).collect();
    let mut lab = lab_of("bve", &[], &clauses);
    lab.last(|round| assert!((1..=LAST).all(|var| round.internal(var).is_none()))).sat(&[]);
    let plugins = &lab.solver.statistics().plugins;
    // The second call finds that nothing is left.
    assert_eq!(plugins.iter().find(|plugin| plugin.name == "bve").unwrap().calls, 2);
}
