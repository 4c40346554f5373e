//! The worked examples of the paper.

use crate::lab::{Lab, Named, PERVASIVE, deputy};

const A: i32 = 1;
const B: i32 = 2;
const C: i32 = 3;
const D: i32 = 4;
const E: i32 = 5;
const X: i32 = 6;

#[test]
fn a_clause_subsumes_another_until_the_search_backtracks() {
    let mut lab = Lab::with("subsumption", &[], &[&[A, B, C], &[D, B, C]]);
    lab.last(|round| assert_eq!(round.rank_of(&[D, B, C]), PERVASIVE)).sat(&[]);
    lab.last(|round| {
        assert_eq!(round.rank_of(&[D, B, C]), None);
        assert_eq!(round.rank_of(&[A, B, C]), PERVASIVE);
    })
    .sat(&[-A]);
    assert_eq!(lab.solver.statistics().conditional_subsumptions, 1);
    lab.unsat(&[A, -D, -B, -C]);
    assert_eq!(lab.solver.statistics().restored, 1);
}

#[test]
fn a_temporary_becomes_a_deputy_at_the_minimal_level() {
    let mut lab = Lab::with("subsumption", &[], &[&[A, B, X], &[-X, C], &[D, B, C]]);
    let stands_in = |round: &mut bisat_core::Round| {
        assert_eq!((round.rank_of(&[A, B, C]), round.rank_of(&[D, B, C])), (deputy(2), None));
    };
    lab.first(|round| _ = round.learn(&[A, B, C])).last(stands_in).sat(&[E, -A, 7, -8]);
    lab.first(stands_in).sat(&[E, -A]);
    lab.first(|round| {
        assert_eq!((round.rank_of(&[A, B, C]), round.rank_of(&[D, B, C])), (None, PERVASIVE))
    })
    .sat(&[E]);
}

#[test]
fn global_selfsumption_strengthens() {
    let mut lab = Lab::with("selfsumption", &[], &[&[A, X], &[A, B, -X]]);
    lab.last(|round| {
        assert_eq!((round.rank_of(&[A, B]), round.rank_of(&[A, B, -X])), (PERVASIVE, None))
    })
    .sat(&[E]);
    let statistics = lab.solver.statistics();
    assert_eq!(
        (statistics.selfsumptions, statistics.conditional_selfsumptions, statistics.stashed),
        (1, 0, 0)
    );
}

#[test]
fn conditional_selfsumption_makes_a_deputy() {
    let mut lab = Lab::with("selfsumption", &[], &[&[A, B, X], &[B, C, -X]]);
    lab.last(|round| {
        assert_eq!((round.rank_of(&[A, B, C]), round.rank_of(&[B, C, -X])), (deputy(1), None))
    })
    .sat(&[-A]);
    assert_eq!(lab.solver.statistics().conditional_selfsumptions, 1);
}

#[test]
fn conditional_selfsumption_leaves_longer_clauses_alone() {
    let mut lab = Lab::with("selfsumption", &[], &[&[A, B, X], &[B, C, D, -X]]);
    lab.last(|round| assert_eq!(round.rank_of(&[B, C, D, -X]), PERVASIVE)).sat(&[-A]);
}

#[test]
fn the_assumption_level_misses_a_selfsumption_by_a_satisfied_clause() {
    let mut lab = Lab::with("satisfied,selfsumption", &[], &[&[A, B, C], &[-A, B, C]]);
    lab.last(|round| assert_eq!((round.rank_of(&[A, B, C]), round.rank_of(&[B, C])), (None, None)))
        .sat(&[A]);
    lab.last(|round| assert_eq!(round.rank_of(&[B, C]), PERVASIVE)).sat(&[]);
}

#[test]
fn a_resolvent_has_the_higher_rank_of_its_parents() {
    let mut lab = Lab::with("selfsumption", &[], &[&[A, B, X], &[B, C, -X], &[-C, D]]);
    lab.last(|round| {
        round.remove(C);
        assert_eq!(round.rank_of(&[A, B, D]), deputy(1));
    })
    .sat(&[-A]);
    // C5: the saved deputy comes back with its rank.
    lab.first(|round| assert_eq!(round.rank_of(&[A, B, C]), deputy(1))).sat(&[-A, C]);
}

#[test]
fn stashing_satisfied_clauses_lets_more_variables_go() {
    let with_x = [[X, 10, A], [X, 11, A], [X, 12, B], [-X, 13, B], [-X, 14, B], [-X, 15, B]];
    let eliminated = |assumption| {
        let mut lab = Lab::with("satisfied,bve", &[], &with_x.each_ref().map(|clause| &clause[..]));
        [A, B, 10, 11, 12, 13, 14, 15].into_iter().for_each(|var| lab.solver.freeze(var));
        lab.sat(&[assumption]);
        lab.solver.statistics().eliminated
    };
    assert_eq!((eliminated(A), eliminated(-A)), (1, 0));
}
