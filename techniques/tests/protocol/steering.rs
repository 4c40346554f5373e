//! Phases, local search, and what a strategy sees.

use bisat_core::{Advice, Event, Level, Plugin, Registry, Solver, Strategy, View};
use fastrand::Rng;

use crate::lab::{Lab, Named, NoOptions};
use crate::techniques::lab_of;

/// Random 3-SAT that the assignment of the odd variables satisfies.
fn planted(variables: i32, ratio: i32) -> Vec<Vec<i32>> {
    let mut rng = Rng::with_seed(2);
    let draw = || (0..3).map(|_| rng.i32(1..=variables) * [1, -1][rng.usize(..2)]).collect();
    let holds = |lits: &Vec<i32>| lits.iter().any(|&lit| (lit % 2 != 0) == (lit > 0));
    std::iter::repeat_with(draw).filter(holds).take((ratio * variables) as usize).collect()
}

#[test]
fn the_search_follows_the_phases_that_a_technique_sets() {
    let mut lab = Lab::new(&[&[1, 2, 3, 4]]);
    lab.first(|round| {
        assert_eq!(round.phase(round.lit(2).var()), round.lit(-2));
        [1, 2, -3, 4].into_iter().for_each(|name| round.set_phase(round.lit(name)));
        assert_eq!(round.best_phase(round.lit(2).var()), round.lit(2));
        assert_ne!(round.activity(round.lit(1).var()), round.activity(round.lit(4).var()));
        round.tally("set", 3);
        round.tally("set", 1);
    });
    lab.sat(&[]);
    assert_eq!([1, 2, -3, 4].map(|lit| lab.solver.value(lit)), [Some(true); 4]);
    assert_eq!(lab.counter("set"), 4);
}

#[test]
fn a_model_of_walk_ends_the_query_without_a_conflict() {
    for (method, modes) in [("saps", "focused"), ("probsat", "stable")] {
        let settings = [
            ("walk.method", method),
            ("walk.ticks_per_literal", "1000"),
            ("search.modes", modes),
            ("search.rephase_interval", "1"),
            ("seed", "7"),
        ];
        let mut lab = lab_of("walk", &settings, &planted(200, 4));
        lab.sat(&[1, -2]);
        assert_eq!((lab.counter("models"), lab.solver.statistics().conflicts), (1, 0));
    }
}

#[test]
fn walk_tries_its_luck() {
    let mut clauses = planted(200, 8);
    clauses.iter_mut().flatten().filter(|lit| **lit % 2 == 0).for_each(|lit| *lit = -*lit);
    let mut lab = lab_of("walk", &[], &clauses);
    lab.sat(&[]);
    assert_eq!((lab.counter("lucky"), lab.solver.statistics().conflicts), (1, 0));
}

/// Checks its view at every step, and restarts once, after the third conflict.
struct Watcher {
    has_restarted: bool,
}

impl Plugin for Watcher {
    const NAME: &'static str = "watcher";
    const DESCRIPTION: &'static str = "For tests";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self { has_restarted: false }
    }
}

impl Strategy for Watcher {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        assert!(view.trail().iter().all(|&lit| view.value(lit) == Some(true)));
        assert_eq!(view.decision(Level::new(view.level().index() + 1)), None);
        assert_eq!(view.glue().long_term > 0.0, view.statistics().conflicts > 0);
        if event == Event::AssumptionsPropagated {
            let decision = view.decision(Level::new(1)).unwrap();
            assert_eq!((view.external(decision), view.internal(-2)), (-2, Some(decision)));
            assert_eq!(view.level_of(decision), Some(Level::new(1)));
        }
        let is_due = view.statistics().conflicts >= 3 && !self.has_restarted;
        self.has_restarted |= is_due;
        if is_due { Advice::Restart } else { Advice::Search }
    }

    fn next_checkpoint(&self) -> u64 {
        0
    }
}

#[test]
fn a_strategy_sees_the_trail_and_can_restart() {
    let mut registry = Registry::new();
    registry.add_strategy::<Watcher>();
    let text = "strategy.name = 'watcher'\nsearch.modes = 'stable'";
    let mut solver = Solver::new(&registry.parse(text, "test").unwrap());
    planted(100, 5).iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver.solve(&[-2]).unwrap();
    assert_eq!(solver.statistics().restarts, 1);
}
