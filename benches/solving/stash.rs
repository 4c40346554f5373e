//! Stashing and restoring: an assumption satisfies many clauses, and the next query takes it back.
//! The same queries without inprocessing show what is left when the stash does nothing.

use bisat::{Advice, Answer, Config, Event, Plan, Plugin, Solver, Strategy, View};
use criterion::{Criterion, Throughput};

const CLAUSES: u64 = 50_000;
const VARIABLES: i32 = 2_000;
const GUARD: i32 = VARIABLES + 1;

bisat::options! {
    /// It has none.
    struct NoOptions {}
}

/// Inprocesses in every query, whatever that costs.
struct Always;

impl Plugin for Always {
    const NAME: &'static str = "always";
    const DESCRIPTION: &'static str = "Inprocesses under the assumptions of every query";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl Strategy for Always {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        match event {
            Event::AssumptionsPropagated => Advice::Inprocess(Plan::at(view.level()).effort(1e6)),
            _ => Advice::Search,
        }
    }
}

/// Positive clauses, which one pass of decisions satisfies, each of them also by the guard.
fn solver(strategy: &str) -> Solver {
    let mut config = Config::new(bisat::registry().add_strategy::<Always>());
    config.set("strategy", strategy).unwrap();
    config.set("techniques", "satisfied").unwrap();
    let (mut solver, mut random) = (Solver::new(&config), fastrand::Rng::with_seed(1));
    for _ in 0..CLAUSES {
        let [a, b, c] = [(); 3].map(|()| random.i32(1..=VARIABLES));
        solver.add_clause(&[GUARD, a, b, c]).unwrap();
    }
    solver
}

pub fn cycle(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("stash");
    group.throughput(Throughput::Elements(CLAUSES));
    for (name, strategy, moved) in
        [("stash and restore", "always", CLAUSES), ("no stash", "none", 0)]
    {
        group.bench_function(name, |bencher| {
            let mut solver = solver(strategy);
            bencher.iter(|| {
                for guard in [GUARD, -GUARD] {
                    assert_eq!(solver.solve(&[guard]).unwrap(), Answer::Satisfiable);
                }
            });
            let statistics = solver.statistics();
            assert!(
                statistics.restored >= statistics.queries / 2 * moved * 9 / 10,
                "{statistics:?}"
            );
        });
    }
    group.finish();
}
