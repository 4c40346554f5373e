//! `Solver::propagate`, against plain unit propagation and against the answers of another solver.

use std::collections::BTreeSet;

use bisat_presets::{Answer, Config, Error, Solver, preset};
use fastrand::Rng;

use crate::pigeons::configured;
use crate::problems::{Step, configurations, scoped};
use crate::shadow::{Shadowed, product};

/// `None` at a conflict.
fn unit_propagation(shadowed: &Shadowed, assumptions: &[i32]) -> Option<BTreeSet<i32>> {
    let mut assigned: BTreeSet<i32> = assumptions.iter().copied().collect();
    loop {
        let before = assigned.len();
        for clause in shadowed.clauses() {
            let mut open = clause.iter().filter(|&lit| !assigned.contains(&-lit));
            let first = *open.next()?;
            if open.all(|&lit| lit == first) {
                assigned.insert(first);
            }
        }
        if assigned.len() == before {
            return assigned.iter().all(|lit| !assigned.contains(&-lit)).then_some(assigned);
        }
    }
}

/// Checks that nothing false is found, and returns the literals unless there is a conflict.
fn propagate_soundly(shadowed: &mut Shadowed, assumptions: &[i32]) -> Option<BTreeSet<i32>> {
    let mut judge = Solver::new(&Config::default());
    shadowed.clauses().for_each(|clause| judge.add_clause(clause).unwrap());
    let mut is_refuted = |lits: &[i32]| judge.solve(lits).unwrap() == Answer::Unsatisfiable;
    let largest = shadowed.solver.max_variable().max(8);
    let found = shadowed.solver.propagate(assumptions).unwrap();
    let lits: BTreeSet<i32> = found.literals.iter().copied().collect();
    assert_eq!(lits.len(), found.literals.len());
    assert!(lits.iter().all(|lit| lit.abs() <= largest), "{found:?}");
    let unconditional = found.literals.strip_suffix(found.by_assumptions).unwrap();
    assert!(unconditional.iter().all(|lit| is_refuted(&[-lit])), "{found:?}");
    assert!(found.by_assumptions.iter().all(|lit| is_refuted(&[assumptions, &[-lit]].concat())));
    assert!(!found.conflict || is_refuted(assumptions));
    (!found.conflict).then_some(lits)
}

/// Propagates a few random literals after each query from the `first` on. Returns how often unit
/// propagation has found more than the assumptions, and how often the solver has missed any of that.
fn compare(config: &Config, seed: u64, first: Option<usize>) -> (u32, u32) {
    let (mut shadowed, mut random) = (Shadowed::new(config), Rng::with_seed(seed));
    if first.is_none() {
        shadowed.solver.propagate(&[]).unwrap();
    }
    let (mut queries, mut telling, mut missed) = (0, 0, 0);
    for step in product(seed as i32 % 2 * 4).chain(scoped(seed)) {
        queries += usize::from(shadowed.play(&step).is_some());
        if queries <= first.unwrap_or(0) || matches!(step, Step::Clause(_)) {
            continue;
        }
        let largest = shadowed.solver.max_variable();
        let mut literal = || random.i32(1..=largest) * if random.bool() { 1 } else { -1 };
        let assumptions: Vec<i32> = (0..queries % 5).map(|_| literal()).collect();
        let expected = unit_propagation(&shadowed, &assumptions);
        telling += u32::from(expected.as_ref().is_none_or(|lits| lits.len() > assumptions.len()));
        if let Some(found) = propagate_soundly(&mut shadowed, &assumptions) {
            assert!(assumptions.iter().all(|lit| found.contains(lit)));
            missed += u32::from(expected.is_none_or(|lits| !lits.is_subset(&found)));
        }
    }
    (telling, missed)
}

#[test]
fn after_an_early_call_it_finds_all_that_unit_propagation_finds() {
    for (name, config) in configurations() {
        let (telling, missed): (Vec<_>, Vec<_>) =
            (0..8).map(|it| compare(&config, it, None)).unzip();
        assert!(telling.iter().sum::<u32>() > 50, "{name}: {telling:?}");
        assert_eq!(missed, [0; 8], "{name}");
    }
}

#[test]
fn a_late_call_finds_only_implied_literals_and_misses_little() {
    for (name, config) in configurations() {
        let (telling, missed): (Vec<_>, Vec<_>) =
            (0..12).map(|seed| compare(&config, seed, Some(seed as usize % 6))).unzip();
        let [telling, missed] = [telling, missed].map(|counts| counts.iter().sum::<u32>());
        assert!(telling > 50 && missed <= telling / 20, "{name}: {missed} of {telling}");
    }
}

#[test]
fn it_goes_through_eliminated_variables_and_leaves_them_so() {
    let mut solver = Solver::new(&preset("base").unwrap());
    (1..20).for_each(|var| solver.add_clause(&[-var, var + 1]).unwrap());
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    let model = |solver: &Solver| (1..=20).map(|var| solver.value(var)).collect::<Vec<_>>();
    let before = (model(&solver), solver.statistics().ticks);
    assert!(solver.statistics().eliminated > 10);
    assert_eq!(solver.propagate(&[1]).unwrap().literals, Vec::from_iter(1..=20));
    assert_eq!(solver.propagate(&[-3]).unwrap().literals, [-3, -2, -1]);
    assert_eq!((model(&solver), solver.statistics().ticks), before);
    assert_eq!(solver.statistics().reintroduced, 0);
}

#[test]
fn it_goes_through_hidden_variables_without_showing_them() {
    let mut shadowed = Shadowed::new(&Config::default());
    shadowed.solver = configured("stress", &[("techniques", "factor")]);
    product(8).for_each(|step| assert!(shadowed.play(&step).is_none()));
    (0..20).for_each(|_| assert_eq!(shadowed.solver.solve(&[]).unwrap(), Answer::Satisfiable));
    assert!(shadowed.solver.statistics().defined > 0);
    assert_eq!(propagate_soundly(&mut shadowed, &[1]), Some((9..=16).chain([1]).collect()));
}

#[test]
fn it_knows_what_the_search_has_fixed_or_refuted() {
    let mut solver = Solver::new(&Config::default());
    solver.add_clause(&[1, 2]).unwrap();
    solver.add_clause(&[1, -2]).unwrap();
    assert_eq!(solver.propagate(&[]).unwrap().literals, []);
    assert_eq!(solver.solve(&[-1]).unwrap(), Answer::Unsatisfiable);
    assert_eq!(solver.propagate(&[]).unwrap().literals, [1]);
    assert_eq!(solver.failed_assumptions(), [-1]);
    for clause in [[3, 4], [3, -4], [-3, 4], [-3, -4]] {
        solver.add_clause(&clause).unwrap();
    }
    assert!(!solver.propagate(&[]).unwrap().conflict);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unsatisfiable);
    assert!(solver.propagate(&[]).unwrap().conflict);
}

#[test]
fn any_literal_may_be_assumed_beside_selectors() {
    let (mut solver, top) = (Solver::new(&Config::default()), i32::MAX);
    solver.push().unwrap();
    solver.add_clause(&[1]).unwrap();
    let found = solver.propagate(&[-top, 7, 7, 1]).unwrap();
    assert_eq!((found.literals, found.by_assumptions), (&[1, -top, 7][..], &[-top, 7][..]));
    assert!(solver.propagate(&[top, -top]).unwrap().conflict);
    solver.add_clause(&[-top, top - 5]).unwrap();
    assert_eq!(solver.propagate(&[top]).unwrap().literals, [1, top, top - 5]);
    solver.pop().unwrap();
    assert_eq!(solver.propagate(&[top]).unwrap().literals, [top]);
    assert!(matches!(solver.propagate(&[0]), Err(Error::InvalidLiteral(0))));
}
