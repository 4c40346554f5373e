//! One test for each point that the paper leaves open, numbered as in `docs/architecture.md`.

use bisat_core::{Answer, ClauseOwner, Level};

use crate::lab::{Lab, Named, PERVASIVE, TEMPORARY, deputy};

#[test]
fn p01_a_satisfied_clause_is_stashed_only_above_its_rank() {
    let indexed = [("search.indexed_size", "4")];
    let mut lab = Lab::with("satisfied", &indexed, &[&[1, 2, 6], &[-6, 3], &[4, 2, 3]]);
    lab.first(|round| {
        round.learn(&[1, 2, 3]);
        round.retire_by(&[4, 2, 3], &[&[1, 2, 3]], 1);
        round.learn(&[1, 2, 3, 4]);
    })
    .sat(&[-1]);
    // A deputy of level 1 that level 2 satisfies is stashed. A temporary stays.
    lab.last(|round| {
        assert_eq!((round.rank_of(&[1, 2, 3]), round.rank_of(&[1, 2, 3, 4])), (None, TEMPORARY))
    })
    .sat(&[-1, 2]);
    lab.first(|round| assert_eq!(round.rank_of(&[1, 2, 3]), deputy(1))).sat(&[-1]);

    let mut lab = Lab::new(&[&[1, 2, 6], &[-6, 3], &[4, 2, 3], &[-5, 2], &[-5, -1]]);
    lab.first(|round| {
        let deputy = round.learn(&[1, 2, 3]);
        round.retire_by(&[4, 2, 3], &[&[1, 2, 3]], 1);
        round.retire(deputy, &[], Level::new(1));
    })
    .sat(&[5]);
    assert_eq!(lab.solver.statistics().stashed, 1, "a deputy of its satisfaction level is deleted");
}

#[test]
fn p02_a_witness_is_promoted() {
    let mut lab = Lab::new(&[&[1, 2, 6], &[-6, 3], &[4, 2, 3], &[1, 2, 3, 5]]);
    lab.first(|round| {
        round.learn(&[1, 2, 3]);
        round.retire_by(&[4, 2, 3], &[&[1, 2, 3]], 1);
        assert_eq!(round.rank_of(&[1, 2, 3]), deputy(1));
        round.retire_by(&[1, 2, 3, 5], &[&[1, 2, 3]], 0);
        assert_eq!(round.rank_of(&[1, 2, 3]), PERVASIVE);
    })
    .sat(&[-1]);
    lab.agrees_with_input(6);
}

#[test]
fn p03_conditional_selfsumption_never_edits_the_old_clause() {
    let mut lab = Lab::with("selfsumption", &[("audit", "false")], &[&[1, 2, 4], &[2, 3, -4]]);
    lab.sat(&[-1]);
    lab.sat(&[1, -2, -3, -4]);
    lab.agrees_with_input(4);
}

#[test]
fn p04_resolvents_keep_their_false_literals() {
    let mut lab = Lab::new(&[&[1, 2, 4], &[3, -4]]);
    lab.first(|round| {
        round.remove(4);
        assert_eq!(round.rank_of(&[1, 2, 3]), PERVASIVE);
    })
    .sat(&[-1]);
    lab.sat(&[1, -2, -3]);
}

#[test]
fn p05_a_satisfied_resolvent_is_no_tautology() {
    let mut lab = Lab::new(&[&[2, 4], &[3, -4]]);
    lab.first(|round| round.remove(4)).sat(&[1]);
    lab.add(&[1, 5, -4]);
    lab.sat(&[1]);
    assert_eq!(lab.solver.statistics().reeliminated, 1);
    lab.unsat(&[-1, -2, -5]);

    let mut lab = Lab::new(&[&[2, 4], &[1, 5, -4]]);
    lab.first(|round| round.remove(4)).sat(&[1]);
    assert_eq!(lab.solver.statistics().stashed, 1);
    lab.unsat(&[-1, -2, -5]);
}

#[test]
fn p06_elimination_deletes_every_temporary_with_the_variable() {
    let mut lab = Lab::new(&[&[2, 4], &[3, -4], &[1, 5, 6]]);
    lab.first(|round| {
        // The longer one is satisfied, and in no occurrence list.
        let temporaries = [round.learn(&[2, 4, 5]), round.learn(&[1, 2, 4, 5, 6])];
        round.remove(4);
        assert!(round.propagate());
        assert!(temporaries.iter().all(|&clause| !round.is_active(clause)));
    })
    .sat(&[1]);
}

#[test]
fn p07_dead_deputies_leave_the_saved_clauses() {
    let mut lab = Lab::new(&[&[1, 2, 6], &[-6, 3], &[4, 2, 3]]);
    lab.first(|round| {
        round.learn(&[1, 2, 3]);
        round.retire_by(&[4, 2, 3], &[&[1, 2, 3]], 1);
        round.remove(2);
    })
    .sat(&[-1]);
    lab.first(|round| assert_eq!(round.rank_of(&[1, 2, 3]), None)).sat(&[2]);
    lab.agrees_with_input(6);
}

#[test]
fn p08_restored_and_new_clauses_are_repaired_in_elimination_order() {
    let mut lab = Lab::new(&[&[1, 2, 4], &[-4, 5], &[-5, 3]]);
    lab.first(|round| {
        round.retire_by(&[1, 2, 4], &[], 1);
        round.remove(4);
        round.remove(5);
    })
    .sat(&[1]);
    lab.unsat(&[-1, -2, -3]);
    assert_eq!(lab.solver.statistics().reeliminated, 2);
    lab.add(&[5, 4, 6]);
    lab.unsat(&[-6, -3]);
    lab.agrees_with_input(6);

    // Saved with 5, the new clause would make the values of 4 and 5 depend on each other.
    let mut lab = Lab::new(&[&[4, -5], &[-4, 1], &[5, 2]]);
    lab.first(|round| [4, 5].into_iter().for_each(|var| round.remove(var))).sat(&[]);
    lab.add(&[5, 4, 3]);
    lab.sat(&[1, 2, -3]);
}

#[test]
fn p09_an_assumption_reintroduces_its_variable() {
    let mut lab = Lab::new(&[&[1, 4], &[2, -4]]);
    lab.first(|round| round.remove(4)).sat(&[]);
    lab.unsat(&[4, -2]);
    assert_eq!(lab.solver.failed_assumptions(), [-2, 4]);
    assert_eq!(lab.solver.statistics().reintroduced, 1);
}

#[test]
fn p10_reintroduction_keeps_the_old_resolvents() {
    let mut lab = Lab::new(&[&[1, 4], &[2, -4], &[1, 2, 3]]);
    lab.first(|round| {
        round.remove(4);
        round.retire_by(&[1, 2, 3], &[&[1, 2]], 0);
    })
    .sat(&[]);
    lab.first(|round| assert_eq!(round.rank_of(&[1, 2]), PERVASIVE)).sat(&[3, 4]);
}

#[test]
fn p11_a_stashed_or_deleted_reason_survives_collection() {
    let mut lab = Lab::new(&[
        &[-1, -2, 3],
        &[-1, -2, 8, 4],
        &[-1, -2, -8, 4],
        &[-3, -4, -5, 6],
        &[7, 9],
        &[7, -9],
    ]);
    (0..200).for_each(|_| lab.add(&[7, 10, 11]));
    lab.first(|round| {
        round.retire_by(&[-1, -2, 3], &[], 2);
        let reason = round.learn(&[-1, -2, 4]);
        round.retire(reason, &[], Level::new(2));
        round.settle(7);
    })
    .sat(&[1, 2]);
    assert!(lab.solver.statistics().collections > 0);
    lab.unsat(&[1, 2, 5, -6]);
    assert_eq!(lab.solver.failed_assumptions(), [-6, 1, 2, 5]);
}

#[test]
fn p12_a_clause_takes_effect_at_its_true_level() {
    let level = |name, level| {
        move |round: &mut bisat_core::Round| {
            assert_eq!(round.level_of(round.lit(name)), Some(Level::new(level)))
        }
    };
    let mut lab = Lab::new(&[]);
    lab.sat(&[1, 2, 3]);
    lab.add(&[-1, 4]);
    lab.first(level(4, 1)).sat(&[1, 2, 3]);
    // True at level 3, and unit once that level has gone.
    lab.add(&[-1, 3]);
    lab.sat(&[1, 2, 3]);
    lab.first(level(3, 1)).sat(&[1, 2]);
    // False at level 2.
    lab.sat(&[1, 2, 5, 6]);
    lab.add(&[-4, -2]);
    lab.unsat(&[1, 2, 5, 6]);
    assert_eq!(lab.solver.failed_assumptions(), [1, 2]);
}

#[test]
fn p13_binary_clauses_are_stashed_and_promoted() {
    let mut lab = Lab::with("satisfied", &[], &[&[1, 2], &[3, 5], &[4, -5], &[3, 4, 6]]);
    lab.first(|round| {
        round.learn(&[3, 4]);
        round.retire_by(&[3, 4, 6], &[&[3, 4]], 1);
    })
    .last(|round| assert_eq!((round.rank_of(&[1, 2]), round.rank_of(&[3, 4])), (None, deputy(1))))
    .sat(&[1]);
    lab.unsat(&[-1, -2]);
    lab.agrees_with_input(6);
}

#[test]
fn p14_clauses_that_are_equal_under_the_trail_start_no_loop() {
    let mut lab = Lab::with("subsumption", &[], &[&[1, 3, 4], &[2, 3, 4], &[2, 3, 4]]);
    lab.last(|round| assert!(round.find(&[1, 3, 4]).is_some() != round.find(&[2, 3, 4]).is_some()))
        .sat(&[-1, -2]);
    assert_eq!(lab.solver.statistics().subsumptions, 2);
    lab.agrees_with_input(4);
}

#[test]
fn p15_a_model_stands_as_it_was_at_the_answer() {
    let mut lab = Lab::with(
        "",
        &[("audit", "false")],
        &[&[-4, 1], &[4, -1], &[-5, 4, 2], &[5, -4], &[5, -2]],
    );
    lab.first(|round| [5, 4].into_iter().for_each(|var| round.remove(var))).sat(&[]);
    lab.sat(&[1, -2]);
    lab.sat(&[-1, -2]);
    lab.sat(&[-1, 2]);
    assert_eq!(lab.solver.statistics().reintroduced, 0);
    lab.add(&[3]);
    assert_eq!(lab.solver.value(5), None);
}

#[test]
fn p15_an_interrupt_leaves_the_invariants_intact() {
    let mut lab = Lab::new(&[&[1, 2, 4], &[-4, 3]]);
    let interrupter = lab.solver.interrupter();
    lab.first(|round| {
        round.retire_by(&[1, 2, 4], &[], 1);
        round.remove(4);
    })
    .sat(&[1]);
    interrupter.interrupt();
    assert_eq!(lab.try_solve(&[-1]).unwrap(), Answer::Unknown);
    interrupter.clear();
    lab.unsat(&[-1, -2, -3]);
    lab.agrees_with_input(4);
}

#[test]
fn levels_past_the_highest_rank_are_undone_too() {
    let mut lab = Lab::with("satisfied,selfsumption", &[], &[&[1, 2, 4], &[2, 3, -4]]);
    let mut assumptions: Vec<i32> = (10..1500).chain([-1]).collect();
    lab.last(|round| assert_eq!(round.rank_of(&[2, 3, -4]), None)).sat(&assumptions);
    assumptions.pop();
    assumptions.extend([1, -2, -3]);
    lab.sat(&assumptions);
    assumptions.push(4);
    lab.unsat(&assumptions);
    lab.agrees_with_input(4);
}
