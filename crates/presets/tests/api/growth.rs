//! Work that must not grow faster than the problem, counted in ticks.

use bisat_presets::{Answer, Limits, Solver};

use crate::pigeons::configured;

/// The ticks up to `bound` in a circuit whose property does not read its state.
fn unrolling_ticks(mut solver: Solver, bound: usize) -> u64 {
    const LATCHES: usize = 12;
    let mut variables = 1..;
    let mut state: Vec<i32> = variables.by_ref().take(LATCHES).collect();
    for _ in 0..bound {
        // Each latch becomes the XOR of itself and the AND of the next two.
        state = (0..LATCHES)
            .map(|at| {
                let [own, left, right] = [0, 1, 2].map(|next| state[(at + next) % LATCHES]);
                let [and, xor] = [(); 2].map(|()| variables.next().unwrap());
                for clause in [&[-and, left][..], &[-and, right], &[and, -left, -right]] {
                    solver.add_clause(clause).unwrap();
                }
                for (a, b) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
                    solver.add_clause(&[a * own, b * and, -a * b * xor]).unwrap();
                }
                xor
            })
            .collect();
        let activation = variables.next().unwrap();
        solver.add_clause(&[-activation]).unwrap();
        assert_eq!(solver.solve(&[activation]).unwrap(), Answer::Unsatisfiable);
    }
    solver.statistics().ticks
}

#[test]
fn base_does_not_eliminate_the_same_logic_at_every_bound() {
    let growth = |settings| {
        let [short, long] = [15, 150].map(|k| unrolling_ticks(configured("base", settings), k));
        long / short
    };
    assert!(growth(&[]) < 15, "{}", growth(&[]));
    let unchecked = growth(&[("search.max_reintroductions", "1000000")]);
    assert!(unchecked > 20, "the circuit does not provoke the fault: {unchecked}");
}

fn enumeration_ticks(mut solver: Solver) -> u64 {
    const SELECTOR: i32 = 31;
    solver.add_clause(&(1..SELECTOR).collect::<Vec<_>>()).unwrap();
    for _ in 0..4000 {
        assert_eq!(solver.solve(&[SELECTOR]).unwrap(), Answer::Satisfiable);
        let excluding = |var| if solver.value(var).unwrap() { -var } else { var };
        solver.add_clause(&(1..=SELECTOR).map(excluding).collect::<Vec<_>>()).unwrap();
    }
    solver.statistics().ticks
}

#[test]
fn patching_backs_off_among_blocking_clauses() {
    let with = enumeration_ticks(configured("global", &[]));
    let without = enumeration_ticks(configured("global", &[("search.patch_conflicts", "0")]));
    assert!(with < 2 * without, "{with} ticks against {without}");
}

#[test]
fn patching_goes_on_where_it_pays() {
    let decisions = |settings| {
        let mut solver = configured("global", settings);
        (1..2000).for_each(|var| solver.add_clause(&[var, var + 1]).unwrap());
        (1..2000).for_each(|var| solver.add_clause(&[-var, -var - 1, var + 2]).unwrap());
        (1..=2001).for_each(|var| solver.freeze(var));
        for var in 1..500 {
            assert_eq!(solver.solve(&[-3 * var]).unwrap(), Answer::Satisfiable);
        }
        solver.statistics().decisions
    };
    let (with, without) = (decisions(&[]), decisions(&[("search.patch_conflicts", "0")]));
    assert!(10 * with < without, "{with} decisions against {without}");
}

#[test]
fn stress_gets_to_the_last_decision_however_eager_it_is() {
    let settings = [("strategy.eager_rounds", "1000000"), ("techniques", "subsumption")];
    let mut solver = configured("stress", &settings);
    (1..100).for_each(|var| solver.add_clause(&[-2 * var, -2 * var - 1]).unwrap());
    solver.set_limits(Limits::default().decisions(20_000));
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
}
