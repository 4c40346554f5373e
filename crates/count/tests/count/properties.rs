//! Counts and enumerations against brute force. `BISAT_TEST_SCALE` multiplies the number of seeds.

use std::collections::BTreeSet;

use bisat_core::{Answer, Config, Limits, Solver, Statistics};
use bisat_count::{BigUint, Ending, Query};
use bisat_presets::{preset, preset_names};
use fastrand::Rng;

use crate::formulas::{Clauses, formula, literal, models};

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("BISAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// A solver, and the clauses that it should have.
struct Session {
    rng: Rng,
    solver: Solver,
    clauses: Clauses,
    variables: i32,
    name: String,
}

impl Session {
    fn new(mut config: Config, name: &str, seed: u64, most_variables: i32) -> Self {
        let mut rng = Rng::with_seed(seed);
        config.set("seed", &seed.to_string()).unwrap();
        config.set("audit", &(rng.u32(..4) == 0).to_string()).unwrap();
        let variables = rng.i32(1..=most_variables).max(rng.i32(1..=most_variables));
        let name = format!("{name}, seed {seed}");
        Self { rng, solver: Solver::new(&config), clauses: Vec::new(), variables, name }
    }

    fn add(&mut self, clauses: &[Vec<i32>]) {
        clauses.iter().for_each(|clause| self.solver.add_clause(clause).unwrap());
        self.clauses.extend_from_slice(clauses);
    }

    /// The last variable is in no clause.
    fn literals(&mut self, count: usize) -> Vec<i32> {
        (0..count).map(|_| literal(&mut self.rng, 1..=self.variables + 1)).collect()
    }

    /// Queries leave eliminated variables and removed clauses behind, for the counts to cope with.
    fn play(&mut self, check: fn(&mut Self, Query, &[i32], &BTreeSet<Vec<i32>>)) -> Statistics {
        let clauses = formula(&mut self.rng, self.variables);
        let (lasting, scoped) = clauses.split_at(self.rng.usize(clauses.len() / 2..=clauses.len()));
        self.add(lasting);
        if self.rng.bool() {
            self.solve();
        }
        self.solver.push().unwrap();
        self.add(scoped);
        self.ask(check);
        self.solve();
        if self.rng.bool() {
            self.solver.pop().unwrap();
            self.clauses.truncate(lasting.len());
        }
        self.ask(check);
        self.solve();
        self.solver.statistics()
    }

    fn solve(&mut self) {
        let assumptions = self.literals(2);
        if self.solver.solve(&assumptions).unwrap() == Answer::Satisfiable {
            let holds = |lit: &i32| self.solver.value(*lit) == Some(true);
            assert!(self.clauses.iter().all(|it| it.iter().any(holds)), "{}", self.name);
        } else {
            assert!(self.models(&assumptions, &[]).is_empty(), "{}", self.name);
        }
    }

    fn models(&self, assumptions: &[i32], shown: &[i32]) -> BTreeSet<Vec<i32>> {
        let units = assumptions.iter().map(|&lit| vec![lit]);
        let clauses: Clauses = self.clauses.iter().cloned().chain(units).collect();
        models(&clauses, self.variables + 1, shown)
    }

    fn ask(&mut self, check: fn(&mut Self, Query, &[i32], &BTreeSet<Vec<i32>>)) {
        let count = self.rng.usize(..5).saturating_sub(2);
        let assumptions = self.literals(count);
        let mut query = Query::new().assuming(&assumptions);
        let mut shown: Vec<i32> = (1..=self.solver.max_variable()).collect();
        if self.rng.u32(..3) > 0 {
            let share = self.rng.u32(..=8);
            shown = (1..=self.variables + 1).filter(|_| self.rng.u32(..8) < share).collect();
            self.rng.shuffle(&mut shown);
            query = query.showing(&shown);
        }
        let expected = self.models(&assumptions, &shown);
        check(self, query, &shown, &expected);
    }

    fn count(&mut self, query: Query, _shown: &[i32], expected: &BTreeSet<Vec<i32>>) {
        let query = query
            .cache_bytes([0, 300, 1 << 20, 1 << 20][self.rng.usize(..4)])
            .table_variables([0, 0, 3, 7, 100][self.rng.usize(..5)])
            .first_attempt([0, 30, 100_000][self.rng.usize(..3)]);
        let expected = BigUint::from(expected.len());
        if self.rng.u32(..4) == 0 {
            self.solver.set_limits(Limits::default().ticks(self.rng.u64(..3000)));
            let count = query.count(&mut self.solver).unwrap();
            assert!(count.is_none_or(|count| count == expected), "{}", self.name);
            self.solver.set_limits(Limits::default());
        }
        let count = query.count(&mut self.solver).map_err(|error| error.to_string());
        assert_eq!(count, Ok(Some(expected)), "{}", self.name);
    }

    fn enumerate(&mut self, query: Query, shown: &[i32], expected: &BTreeSet<Vec<i32>>) {
        let wants_cubes = self.rng.bool();
        let mut iterator = query.cubes(wants_cubes).models(&mut self.solver).unwrap();
        let mut found = Vec::new();
        for cube in iterator.by_ref().map(Result::unwrap) {
            assert!(wants_cubes || cube.len() == shown.len(), "{}", self.name);
            let mut inside = vec![Vec::new()];
            for &var in shown {
                let lits = [var, -var].into_iter().filter(|lit| !cube.contains(&-lit));
                let longer = |lit| inside.iter().map(move |it| [&it[..], &[lit]].concat());
                inside = lits.flat_map(longer).collect();
            }
            found.extend(inside);
        }
        found.sort();
        assert!(found.iter().eq(expected), "{}", self.name);
        assert_eq!(iterator.ending(), Some(Ending::Complete));
    }
}

#[test]
fn every_preset_counts_right() {
    for (name, seed) in preset_names().flat_map(|name| seeds(40).map(move |seed| (name, seed))) {
        Session::new(preset(name).unwrap(), name, seed, 14).play(Session::count);
    }
}

#[test]
fn every_preset_lists_each_model_once() {
    for (name, seed) in preset_names().flat_map(|name| seeds(30).map(move |seed| (name, seed))) {
        Session::new(preset(name).unwrap(), name, seed, 10).play(Session::enumerate);
    }
}

/// A random set of techniques, in rounds at every component or at random ones.
fn eager(seed: u64) -> Config {
    let mut config = preset("stress").unwrap();
    if seed.is_multiple_of(2) {
        config.set("strategy", "deep").unwrap();
        for (option, value) in [("share", "1000"), ("payback", "0"), ("least_yield", "0")] {
            config.set(&format!("strategy.{option}"), value).unwrap();
        }
    }
    let mut rng = Rng::with_seed(!seed);
    let names: Vec<_> =
        config.techniques().map(|it| it.name).filter(|_| rng.u32(..3) > 0).collect();
    config.set("techniques", &names.join(",")).unwrap();
    config
}

#[test]
fn simplifying_under_the_trail_changes_no_count() {
    let play = |seed| Session::new(eager(seed), "eager", seed, 17).play(Session::count);
    assert!(seeds(300).map(play).map(|run| run.restored).sum::<u64>() > 100);
}

#[test]
fn simplifying_under_the_trail_loses_no_model() {
    let play = |seed| Session::new(eager(seed), "eager", seed, 11).play(Session::enumerate);
    assert!(seeds(200).map(play).map(|run| run.restored).sum::<u64>() > 100);
}

/// Too large for brute force, and large enough for conflicts, hits and evictions. The plainest way
/// to count is the reference, and an enumeration confirms it where that is quick.
#[test]
fn all_ways_agree_on_larger_formulas() {
    let (mut conflicts, mut returned) = (0, 0);
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let variables = rng.i32(20..=40);
        let mut clauses = formula(&mut rng, variables);
        if rng.bool() {
            clauses.truncate(variables as usize / 2);
        }
        for _ in clauses.len()..variables as usize * rng.usize(20..38) / 10 {
            clauses.push((0..3).map(|_| literal(&mut rng, 1..=variables)).collect());
        }
        let share = rng.u32(2..=6);
        let shown: Vec<i32> = (1..=variables).filter(|_| rng.u32(..4) < share).collect();
        let query = Query::new().showing(&shown);
        let solver = |config: Config| {
            let mut solver = Solver::new(&config);
            clauses.iter().for_each(|clause| solver.add_clause(clause).unwrap());
            solver
        };
        let expected = query.count(&mut solver(Config::default())).unwrap().unwrap();
        let cubes = query.clone().cubes(true).models(&mut solver(eager(seed))).unwrap();
        let sizes: Vec<_> = cubes.take(300).map(|cube| shown.len() - cube.unwrap().len()).collect();
        let listed: BigUint = sizes.iter().map(|free| BigUint::from(1u32) << *free).sum();
        assert!(listed == expected || sizes.len() == 300 && listed < expected, "seed {seed}");

        let mut solver = solver(eager(seed));
        let query = query.table_variables(rng.usize(..8)).first_attempt(rng.u64(..2000));
        assert_eq!(query.count(&mut solver).unwrap(), Some(expected), "seed {seed}");
        conflicts += solver.statistics().conflicts;
        returned += solver.statistics().reintroduced;
    }
    assert!(conflicts > 50 && returned > 20, "{conflicts} conflicts, {returned} variables");
}
