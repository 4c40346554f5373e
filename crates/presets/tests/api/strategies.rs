//! When the strategies inprocess, and at which level.

use bisat_presets::{Advice, Answer, Event, Level, Limits, Note, Plan, Plugin, Solver, Statistics};
use bisat_presets::{Strategy, View};

use crate::pigeons::{CROWDED, configured, pigeons, pigeons_under};

fn after_conflicts(solver: &mut Solver, conflicts: u64) -> Statistics {
    solver.set_limits(Limits::default().conflicts(conflicts));
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
    solver.statistics()
}

#[test]
fn dyn_chooses_by_its_thresholds_once_the_conflicts_are_there() {
    // No measure reaches 1e12, and every one reaches 0.
    for (base, comb, choice, rounds) in
        [("1e12", "1e12", "al", 1), ("0", "1e12", "base", 1), ("0", "0", "comb", 2)]
    {
        let settings = [
            ("strategy.decide_after_conflicts", "100"),
            ("strategy.base_threshold", base),
            ("strategy.comb_threshold", comb),
        ];
        let mut solver = pigeons("dyn", 12, &settings);
        let early = after_conflicts(&mut solver, 50);
        assert_eq!(early.strategy["choice"], Note::Text("undecided".into()));
        let decided = after_conflicts(&mut solver, 50);
        assert_eq!(decided.strategy["choice"], Note::Text(choice.into()));
        let later = after_conflicts(&mut solver, 50);
        assert_eq!(later.inprocessings - decided.inprocessings, rounds, "{choice}");
    }
}

#[test]
fn search_inprocesses_within_a_query_and_backs_off_when_nothing_is_gained() {
    let rounds = |techniques| {
        let settings = [
            ("techniques", techniques),
            ("strategy.interval", "1000"),
            ("strategy.patience", "0"),
            ("strategy.growth", "0.01"),
            ("strategy.ticks_per_gain", "1000000000"),
        ];
        after_conflicts(&mut pigeons("global", 10, &settings), 3000).inprocessings
    };
    // At level 0 `satisfied` has nothing to do.
    let (paying, idle) = (rounds("vivify,subsumption"), rounds("satisfied"));
    assert!(idle > 3 && 2 * paying > 3 * idle, "{paying} rounds that pay, {idle} that do not");
}

#[test]
fn search_leaves_short_queries_alone() {
    let mut solver = pigeons("default", 10, &[]);
    for hole in (1..=10).cycle().take(300) {
        assert_eq!(solver.solve(&[hole]).unwrap(), Answer::Satisfiable);
    }
    assert_eq!(solver.statistics().inprocessings, 0);
}

#[test]
fn cube_simplifies_above_level_0_without_any_assumption() {
    let settings =
        [("strategy", "cube"), ("strategy.interval", "2000"), ("strategy.patience", "0")];
    let mut solver = pigeons("al", 7, &settings);
    solver.add_clause(&[CROWDED]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unsatisfiable);
    let statistics = solver.statistics();
    assert!(statistics.stashed > 0 && statistics.restored > 0, "{statistics:?}");
    assert!(matches!(statistics.strategy["refuted_cubes"], Note::Number(count) if count > 0.0));
}

bisat_presets::options! {
    /// None.
    pub struct RestlessOptions {}
}

struct Restless;

impl Plugin for Restless {
    const NAME: &'static str = "restless";
    const DESCRIPTION: &'static str = "Answers every event with another round";
    type Options = RestlessOptions;

    fn new(_: RestlessOptions, _: u64) -> Self {
        Self
    }
}

impl Strategy for Restless {
    fn advise(&mut self, _: Event, _: &View) -> Advice {
        Advice::Inprocess(Plan::at(Level::ROOT))
    }
}

#[test]
fn a_strategy_that_never_lets_the_search_run_still_meets_the_limit() {
    let mut registry = bisat_presets::registry();
    registry.add_strategy::<Restless>();
    let mut solver = pigeons_under(&registry.parse("strategy.name = 'restless'", "").unwrap(), 3);
    solver.set_limits(Limits::default().ticks(10_000));
    assert_eq!(solver.solve(&[CROWDED]).unwrap(), Answer::Unknown);
}

#[test]
fn without_a_strategy_that_inprocesses_no_technique_screens() {
    let set_aside = |strategy| {
        let mut solver = configured("default", &[("strategy", strategy)]);
        solver.add_clause(&[1, 2]).unwrap();
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        solver.statistics().set_aside
    };
    assert_eq!(["search", "none", "vanilla"].map(set_aside), [1, 0, 0]);
}
