//! A popped scope leaves nothing behind, by the count of ticks and of bytes on the heap.

use bisat_presets::{Answer, Solver};

use crate::heap::live_bytes;
use crate::pigeons::configured;
use crate::policies::eager;

const POPS: i32 = 100_000;
const OUTER: i32 = 20;

#[derive(Clone, Copy, Debug)]
struct Workload {
    has_queries: bool,
    has_fresh_variables: bool,
    is_in_context: bool,
}

impl Workload {
    fn start(self) -> Solver {
        let mut solver = eager("default", &[]);
        (1..9).for_each(|var| solver.add_clause(&[var, var + 1, var + 2]).unwrap());
        if self.is_in_context {
            solver.push().unwrap();
            solver.add_clause(&[-5, OUTER]).unwrap();
            (0..4).for_each(|_| assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable));
            assert_eq!(solver.statistics().contexts, 1);
        }
        solver
    }

    fn push_and_pop(self, solver: &mut Solver, number: i32) {
        let input = 1 + number % 9;
        let gate = OUTER + 1 + if self.has_fresh_variables { number } else { 0 };
        solver.push().unwrap();
        for clause in [&[-gate, input][..], &[-gate, -input - 1], &[gate, -input, input + 1]] {
            solver.add_clause(clause).unwrap();
        }
        if self.has_queries {
            let (other, answer) = [(input, Answer::Satisfiable), (-input, Answer::Unsatisfiable)]
                [number as usize % 2];
            assert_eq!(solver.solve(&[gate, other]).unwrap(), answer);
        }
        solver.pop().unwrap();
    }

    /// Compares the last tenth of the pops with the second. The first is for warming up.
    fn assert_level(self) {
        let mut solver = self.start();
        let mut tenths = [(0, i64::MIN); 10];
        for (tenth, (ticks, most_bytes)) in (0..).zip(&mut tenths) {
            let before = solver.statistics().ticks;
            for number in tenth * POPS / 10..(tenth + 1) * POPS / 10 {
                self.push_and_pop(&mut solver, number);
                *most_bytes = live_bytes().max(*most_bytes);
            }
            *ticks = solver.statistics().ticks - before;
        }
        let ((early_ticks, early_bytes), (late_ticks, late_bytes)) = (tenths[1], tenths[9]);
        assert!(4 * late_ticks <= 5 * early_ticks, "{self:?}: {tenths:?}");
        // The root and the context each have a few words for a variable, in vectors that double.
        let copies = 1 + i64::from(self.is_in_context);
        let per_pop = if self.has_fresh_variables { 16 * copies } else { 0 };
        let allowed = 40_000 + per_pop * i64::from(POPS);
        assert!(late_bytes - early_bytes <= allowed, "{self:?}: {tenths:?}");

        // Nor has the work been put off until the next query.
        let before = solver.statistics();
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        let after = solver.statistics();
        assert!(after.ticks - before.ticks < 20_000, "{self:?}: {before:?} {after:?}");
        if self.is_in_context {
            assert!(after.context_queries + 4 >= after.queries, "{self:?}: {after:?}");
        }
    }
}

fn assert_level(has_queries: bool, is_in_context: bool) {
    for has_fresh_variables in [false, true] {
        Workload { has_queries, has_fresh_variables, is_in_context }.assert_level();
    }
}

#[test]
fn pops_stay_level_without_queries() {
    assert_level(false, false);
    assert_level(false, true);
}

#[test]
fn pops_stay_level_with_queries() {
    assert_level(true, false);
}

#[test]
fn pops_stay_level_with_queries_in_a_context() {
    assert_level(true, true);
}

/// The bytes that a big scope takes, and those that are left after its pop and one more query.
fn bytes_of_a_big_scope(mut solver: Solver, queries: usize, defines_gates: bool) -> (i64, i64) {
    const INPUTS: i32 = 200;
    let mut random = fastrand::Rng::with_seed(1);
    let start = live_bytes();
    solver.push().unwrap();
    for number in 0..2000 {
        // No clause has two negative literals, so all true is a model.
        let gate = if defines_gates { INPUTS + 1 + number } else { 1 + number % INPUTS };
        let inputs: Vec<i32> = (0..40).map(|_| random.i32(1..=INPUTS)).collect();
        solver.add_clause(&[&inputs[..], &[-gate]].concat()).unwrap();
        inputs[..5].iter().for_each(|&input| solver.add_clause(&[gate, -input]).unwrap());
    }
    (0..queries).for_each(|_| assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable));
    let taken = live_bytes() - start;
    solver.pop().unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    (taken, live_bytes() - start)
}

#[test]
fn a_big_scope_gives_its_memory_back() {
    let mut kept_too_much = Vec::new();
    for name in ["default", "vanilla"] {
        for (queries, defines_gates) in [(0, false), (1, false), (1, true), (5, false), (5, true)] {
            let (taken, left) = bytes_of_a_big_scope(configured(name, &[]), queries, defines_gates);
            if 3 * left > taken {
                kept_too_much.push((name, queries, defines_gates, taken, left));
            }
        }
    }
    assert_eq!(kept_too_much, []);
}
