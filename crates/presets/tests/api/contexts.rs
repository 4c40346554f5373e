//! Long-lived assumptions become units, and the caller notices nothing but the speed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bisat_presets::{Advice, Answer, ClauseOwner, ContextPlan, Error, Event, Level, Limits};
use bisat_presets::{NextQuery, Plan, Plugin, Round, Solver, Strategy, Technique, View, registry};

use crate::pigeons::{CROWDED, add_pigeons, configured};

/// Gives a context to any assumption in its third query, however little work it has seen.
pub fn eager(preset_name: &str, settings: &[(&str, &str)]) -> Solver {
    configured(preset_name, &[&[("strategy.context_patience", "0")], settings].concat())
}

/// Repeats a satisfiable query until it runs in a context.
fn settle(solver: &mut Solver, assumptions: &[i32]) {
    let before = solver.statistics().context_queries;
    (0..4).for_each(|_| assert_eq!(solver.solve(assumptions).unwrap(), Answer::Satisfiable));
    assert!(solver.statistics().context_queries > before);
}

/// An assumption that no pigeon uses.
const LASTING: i32 = 2_000;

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

bisat_presets::options! {
    /// None.
    pub struct NoOptions {}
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

/// Of the assumptions 1 to 50, only 7 and 30 contradict 100. No core has been read.
fn refuted_late(mut solver: Solver) -> Solver {
    for clause in [[-7, 101, 102], [-7, 101, -102], [-30, -100, -101]] {
        solver.add_clause(&clause).unwrap();
    }
    let mut assumptions: Vec<i32> = (1..=50).collect();
    (0..5).for_each(|_| assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Satisfiable));
    assumptions.push(100);
    assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Unsatisfiable);
    solver
}

#[test]
fn a_late_first_core_is_as_small_as_without_contexts_and_only_it_costs_a_second_solve() {
    let plain = refuted_late(eager("default", &[("search.max_contexts", "0")]));
    let mut solver = refuted_late(eager("default", &[]));
    assert_eq!(plain.failed_assumptions(), [7, 30, 100]);
    let before = solver.statistics();
    assert!(before.context_queries > 0 && before.refined_cores == 0);
    assert_eq!(solver.failed_assumptions(), plain.failed_assumptions());

    let assumptions: Vec<i32> = (1..=50).chain([100]).collect();
    for _ in 0..10 {
        assert_eq!(solver.solve(&assumptions).unwrap(), Answer::Unsatisfiable);
        assert_eq!(solver.failed_assumptions(), plain.failed_assumptions());
    }
    assert_eq!(solver.statistics().refined_cores, 1);
}

#[test]
fn a_caller_who_expects_cores_pays_for_no_second_solve() {
    let mut solver = eager("default", &[]);
    solver.expect_cores();
    let solver = refuted_late(solver);
    assert_eq!(solver.failed_assumptions(), [7, 30, 100]);
    assert_eq!(solver.statistics().refined_cores, 0);
}

#[test]
fn reading_a_core_runs_no_callback_and_leaves_callbacks_and_limits_in_place() {
    let mut solver = refuted_late(eager("default", &[]));
    let calls = Arc::new(AtomicU64::new(0));
    let counter = calls.clone();
    solver.set_terminate(Some(Box::new(move || counter.fetch_add(1, Ordering::Relaxed) == 0)));
    solver.set_limits(Limits::default().ticks(0));
    assert_eq!(solver.failed_assumptions(), [7, 30, 100]);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
    assert_eq!(calls.load(Ordering::Relaxed), 0);
    solver.set_limits(Limits::default());
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
}

/// Opens a context for all assumptions at once, and has a round at the start of each query. With
/// `PANICS`, it panics if a query does run at the root.
struct Hasty<const PANICS: bool> {
    is_at_root: bool,
}

impl<const PANICS: bool> Plugin for Hasty<PANICS> {
    const NAME: &'static str = "hasty";
    const DESCRIPTION: &'static str = "Treats every assumption as a unit";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self { is_at_root: false }
    }
}

impl<const PANICS: bool> Strategy for Hasty<PANICS> {
    fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
        self.is_at_root = query.is_at_root();
        // No query assumes `-LASTING`, so the core has to ignore that part.
        ContextPlan::Open([query.assumptions(), &[-LASTING]].concat())
    }

    fn advise(&mut self, event: Event, _: &View) -> Advice {
        assert!(!(PANICS && self.is_at_root), "planted");
        match event {
            Event::QueryStarted => Advice::Inprocess(Plan::at(Level::ROOT)),
            _ => Advice::Search,
        }
    }
}

fn hasty<const PANICS: bool>(techniques: &str) -> Solver {
    let text = format!("strategy.name = 'hasty'\n{techniques}");
    Solver::new(&registry().add_strategy::<Hasty<PANICS>>().parse(&text, "test").unwrap())
}

#[test]
fn a_panic_in_the_read_of_a_core_poisons_the_solver() {
    let mut solver = hasty::<true>("");
    solver.add_clause(&[-1, -2]).unwrap();
    assert_eq!(solver.solve(&[1, 2, 3]).unwrap(), Answer::Unsatisfiable);
    let panic = catch_unwind(AssertUnwindSafe(|| solver.failed(1))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"planted"));
    assert_eq!(solver.failed_assumptions(), [1, 2, 3]);
    assert!(matches!(solver.solve(&[]), Err(Error::Poisoned)));
    assert!(matches!(solver.add_clause(&[1]), Err(Error::Poisoned)));
    assert!(matches!(solver.push(), Err(Error::Poisoned)));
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
