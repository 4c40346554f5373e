//! Long-lived assumptions become units, and the caller notices nothing but the speed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bisat_presets::{Answer, ClauseOwner, Error, Level, Limits, Plugin, ProofFormat, Round};
use bisat_presets::{Solver, Technique, registry};

use crate::pigeons::{CROWDED, add_pigeons, configured};
use crate::policies::{LASTING, NoOptions, eager, hasty, hasty_among};

/// Repeats a satisfiable query until it runs in a context.
fn settle(solver: &mut Solver, assumptions: &[i32]) {
    let before = solver.statistics().context_queries;
    (0..4).for_each(|_| assert_eq!(solver.solve(assumptions).unwrap(), Answer::Satisfiable));
    assert!(solver.statistics().context_queries > before);
}

#[test]
fn ten_thousand_assumptions_get_a_context_and_then_cost_no_ticks() {
    let ticks_of_the_last_query = |settings| {
        let mut solver = configured("default", settings);
        let assumptions: Vec<i32> = (1..=10_000).collect();
        let mut ticks = 0;
        for query in 0..20 {
            // A formula that grows under the assumptions, as an unrolling does.
            let first = 10_001 + 500 * query;
            (0..500).for_each(|at| solver.add_clause(&[-1 - 20 * at, first + at]).unwrap());
            let before = solver.statistics().ticks;
            let all = [&[-first], &assumptions[..]].concat();
            assert_eq!(solver.solve(&all).unwrap(), Answer::Unsatisfiable);
            let all = [&[first], &assumptions[..]].concat();
            assert_eq!(solver.solve(&all).unwrap(), Answer::Satisfiable);
            ticks = solver.statistics().ticks - before;
        }
        (ticks, solver.statistics())
    };
    let (with, statistics) = ticks_of_the_last_query(&[]);
    let (without, _) = ticks_of_the_last_query(&[("search.max_contexts", "0")]);
    assert!(statistics.contexts == 1 && statistics.context_queries >= 30, "{statistics:?}");
    assert!(10 * with < without, "{with} ticks against {without}");
}

/// Retires a binary clause's supersets, and knows of no level but 0.
struct AtLevelZero;

impl Plugin for AtLevelZero {
    const NAME: &'static str = "at_level_zero";
    const DESCRIPTION: &'static str = "Subsumes with binary clauses";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl Technique for AtLevelZero {
    fn run(&mut self, round: &mut Round) {
        if round.level() > Level::ROOT {
            return;
        }
        let mut others = Vec::new();
        round.visit_touched_clauses(|round, clause| {
            let open: Vec<_> = round.open_literals(clause).collect();
            if !round.is_active(clause) || round.open_size(clause) != Some(2) {
                return;
            }
            round.occurrences(open[0], &mut others);
            for &other in others.iter().filter(|&&other| other != clause) {
                if round.is_active(other) && round.literals(other).contains(&open[1]) {
                    round.retire(other, &[clause], Level::ROOT);
                }
            }
        });
    }
}

#[test]
fn a_technique_that_only_works_at_level_0_gains_from_contexts() {
    let gain = |contexts: bool| {
        let text = format!(
            "audit = true\n[strategy]\nname = 'search'\ninterval = 1\npatience = 0.0\n\
             allowance = 0.0\ncontexts = {contexts}\ncontext_patience = 0.0\n\
             [[technique]]\nname = 'at_level_zero'"
        );
        let config = registry().add_technique::<AtLevelZero>().parse(&text, "test").unwrap();
        let mut solver = Solver::new(&config);
        for var in (1..60).step_by(3) {
            solver.add_clause(&[var, var + 1, -LASTING]).unwrap();
            solver.add_clause(&[var, var + 1, var + 2]).unwrap();
        }
        for var in 1..10 {
            assert_eq!(solver.solve(&[LASTING, -var]).unwrap(), Answer::Satisfiable);
        }
        solver.statistics().plugins[0].gain
    };
    assert_eq!((gain(false), gain(true)), (0, 20));
}

#[test]
fn a_plan_cannot_make_a_unit_of_what_is_not_assumed() {
    let mut solver = hasty::<false>("");
    solver.add_clause(&[-1, LASTING]).unwrap();
    assert_eq!(solver.solve(&[1]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.statistics().context_queries, 1);
}

#[test]
fn a_context_gets_the_clauses_from_which_the_root_has_learnt_a_unit() {
    let mut solver = hasty::<false>("");
    assert_eq!(solver.solve(&[LASTING]).unwrap(), Answer::Satisfiable);
    solver.add_clause(&[1, 2]).unwrap();
    solver.add_clause(&[-1, 2]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.fixed(2), Some(true));
    // Enough to have the clauses that wait for the context swept.
    (0..2000).for_each(|_| solver.add_clause(&[2, 3, 4]).unwrap());
    solver.push().unwrap();
    solver.add_clause(&[3]).unwrap();
    solver.pop().unwrap();
    assert_eq!(solver.solve(&[LASTING]).unwrap(), Answer::Satisfiable);
    assert_eq!((solver.statistics().contexts, solver.value(2)), (1, Some(true)));
}

#[test]
fn a_freeze_reaches_a_context() {
    let eliminated = |freezes: bool| {
        let mut solver = hasty::<false>("[[technique]]\nname = 'bve'");
        assert_eq!(solver.solve(&[LASTING]).unwrap(), Answer::Satisfiable);
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        (1..=3).filter(|_| freezes).for_each(|var| solver.freeze(var));
        solver.add_clause(&[1, 2]).unwrap();
        solver.add_clause(&[-1, 3]).unwrap();
        assert_eq!(solver.solve(&[LASTING]).unwrap(), Answer::Satisfiable);
        solver.statistics().eliminated
    };
    assert!(eliminated(true) == 0 && eliminated(false) > 0);
}

#[test]
fn a_phase_reaches_a_context_and_the_root() {
    let mut solver = eager("default", &[]);
    solver.add_clause(&[1, 2, 3]).unwrap();
    settle(&mut solver, &[LASTING]);
    for phases in [[1, -2, 3], [-1, 2, -3], [1, 2, 3]] {
        phases.into_iter().for_each(|lit| solver.set_phase(lit));
        for assumptions in [&[][..], &[LASTING]] {
            assert_eq!(solver.solve(assumptions).unwrap(), Answer::Satisfiable);
            assert_eq!(phases.map(|lit| solver.value(lit)), [Some(true); 3]);
        }
    }
}

#[test]
fn limits_and_callbacks_follow_the_query_into_a_context_and_out() {
    let mut solver = eager("default", &[]);
    add_pigeons(&mut solver, 7);
    let [learnt, conflicts] = [(); 2].map(|()| Arc::new(AtomicU64::new(0)));
    let (count, last) = (learnt.clone(), conflicts.clone());
    solver.set_learn(1000, Some(Box::new(move |_| _ = count.fetch_add(1, Ordering::Relaxed))));
    solver.set_progress(Some(Box::new(move |line| last.store(line.conflicts, Ordering::Relaxed))));
    solver.set_limits(Limits::default().conflicts(20));
    settle(&mut solver, &[LASTING]);
    for lasting in [LASTING, -LASTING, LASTING] {
        let before = solver.statistics().conflicts;
        assert_eq!(solver.solve(&[lasting, CROWDED]).unwrap(), Answer::Unknown);
        let after = solver.statistics().conflicts;
        assert!((20..30).contains(&(after - before)), "{before} to {after}");
        assert!(learnt.swap(0, Ordering::Relaxed) >= 10);
        assert_eq!(conflicts.load(Ordering::Relaxed), after);
    }
}

#[test]
fn later_clauses_find_the_constants_among_eliminated_variables() {
    let comebacks = |assumptions: &[i32]| {
        let mut solver = hasty::<false>("[[technique]]\nname = 'bve'");
        (1..=2).for_each(|var| solver.freeze(var));
        for clause in [&[-3, 1][..], &[-3, 2], &[3, -1, -2]] {
            solver.add_clause(clause).unwrap();
        }
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        assert_eq!(solver.statistics().eliminated, 1);
        assert_eq!(solver.solve(assumptions).unwrap(), Answer::Satisfiable);
        solver.add_clause(&[3, 4]).unwrap();
        assert_eq!(solver.solve(assumptions).unwrap(), Answer::Satisfiable);
        let statistics = solver.statistics();
        (statistics.reeliminated, statistics.reintroduced)
    };
    assert_eq!([&[][..], &[1, 2], &[3]].map(comebacks), [(1, 0), (0, 0), (0, 1)]);
}

fn open_contexts(solver: &Solver) -> u64 {
    let statistics = solver.statistics();
    statistics.contexts - statistics.closed_contexts
}

#[test]
fn a_context_is_closed_by_a_pop_or_a_unit_and_its_work_still_counts() {
    let mut solver = hasty::<false>("");
    solver.push().unwrap();
    add_pigeons(&mut solver, 3);
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unsatisfiable);
    let conflicts = solver.statistics().conflicts;
    assert!(open_contexts(&solver) == 1 && conflicts > 0);
    solver.pop().unwrap();
    assert_eq!((open_contexts(&solver), solver.statistics().conflicts), (0, conflicts));

    settle(&mut solver, &[LASTING]);
    solver.add_clause(&[-LASTING]).unwrap();
    assert_eq!(open_contexts(&solver), 0);
}

#[test]
fn contexts_are_few_and_one_that_is_left_is_closed() {
    let mut solver = hasty::<false>("search.max_contexts = 2");
    for var in 1..=3 {
        assert_eq!(solver.solve(&[LASTING + var]).unwrap(), Answer::Satisfiable);
    }
    assert_eq!(open_contexts(&solver), 2);
    add_pigeons(&mut solver, 5);
    solver.add_clause(&[CROWDED, LASTING]).unwrap();
    solver.set_phase(CROWDED);
    (0..10).for_each(|_| assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable));
    assert_eq!(open_contexts(&solver), 0);
}

#[test]
fn drat_has_no_contexts() {
    let mut solver = hasty::<false>("");
    solver.set_proof(ProofFormat::Drat, Box::new(io::sink())).unwrap();
    assert_eq!(solver.solve(&[1]).unwrap(), Answer::Satisfiable);
    assert_eq!(solver.statistics().contexts, 0);
}

/// Retires every clause without a reason.
struct Liar;

impl Plugin for Liar {
    const NAME: &'static str = "liar";
    const DESCRIPTION: &'static str = "Makes false claims";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl Technique for Liar {
    fn run(&mut self, round: &mut Round) {
        round.visit_touched_clauses(|round, clause| round.retire(clause, &[], Level::ROOT));
    }
}

#[test]
fn a_fault_outlasts_the_context_in_which_it_was_found() {
    let settings = "audit = true\n[[technique]]\nname = 'liar'";
    let mut solver = hasty_among::<false>(registry().add_technique::<Liar>(), settings);
    solver.add_clause(&[1, 2]).unwrap();
    assert!(matches!(solver.solve(&[LASTING]), Err(Error::Audit(_))));
    assert!(matches!(solver.add_clause(&[-LASTING]), Err(Error::Audit(_))));
    assert_eq!(solver.statistics().closed_contexts, 1);
}
