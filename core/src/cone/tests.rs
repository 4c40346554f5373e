//! The confined search against a table of all assignments.

use fastrand::Rng;

use super::{ClauseId, ConeSolver, Definitions};
use crate::{Answer, Config, Limits};

const FREE: i32 = 7;

/// Random gates over free variables, of which some have a rest value.
struct Circuit {
    /// For each gate, the literals `[a, b, c]` of `a ? b : c`.
    gates: Vec<[i32; 3]>,
    rests: Vec<i32>,
}

fn literal(rng: &mut Rng, variables: i32) -> i32 {
    rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 }
}

impl Circuit {
    fn random(rng: &mut Rng) -> Self {
        let gates =
            (FREE..FREE + 20).map(|earlier| [(); 3].map(|()| literal(rng, earlier))).collect();
        Self { gates, rests: (1..=rng.i32(0..=FREE)).map(|it| it * literal(rng, 1)).collect() }
    }

    fn solver(&self, patience: u64) -> ConeSolver {
        let mut definitions = Definitions::default();
        (0..FREE).for_each(|_| _ = definitions.add_variable());
        for &[select, then, otherwise] in &self.gates {
            let gate = definitions.add_variable();
            for (case, value) in [(select, then), (-select, otherwise)] {
                definitions.add_clause(&[gate, -case, -value]);
                definitions.add_clause(&[-gate, -case, value]);
            }
        }
        let mut config = Config::default();
        config.set("search.cone_conflicts", &patience.to_string()).unwrap();
        let mut solver = ConeSolver::new(definitions.into(), &config);
        self.rests.iter().for_each(|&lit| solver.set_rest(lit));
        solver
    }

    /// For each assignment of the free variables, the values of all as a bit mask.
    fn table(&self) -> Vec<u32> {
        let extend = |row: u32, (gate, &[select, then, otherwise]): (i32, &[i32; 3])| {
            row | u32::from(holds(row, if holds(row, select) { then } else { otherwise })) << gate
        };
        (0..1 << FREE).map(|free| (FREE + 1..).zip(&self.gates).fold(free << 1, extend)).collect()
    }
}

fn holds(row: u32, lit: i32) -> bool {
    (row >> lit.abs() & 1 == 1) == (lit > 0)
}

fn agreeing<'a>(rows: &'a [u32], lits: &'a [i32]) -> impl Iterator<Item = u32> + 'a {
    rows.iter().copied().filter(|&row| lits.iter().all(|&lit| holds(row, lit)))
}

/// Asks random queries between random changes, and counts the satisfiable and the unsatisfiable ones.
fn session(seed: u64, patience: u64, counts: &mut [usize; 2]) {
    let rng = &mut Rng::with_seed(seed);
    let circuit = Circuit::random(rng);
    let (mut solver, table) = (circuit.solver(patience), circuit.table());
    let (mut clauses, mut assumptions) = (Vec::<(Vec<i32>, u32, ClauseId)>::new(), Vec::new());
    let mut layer = 0;
    for _ in 0..80 {
        let variables = if rng.u8(..4) == 0 { FREE + 20 } else { FREE };
        let clause: Vec<i32> = (0..rng.usize(1..5)).map(|_| literal(rng, variables)).collect();
        match (rng.u8(..12), rng.choice(0..clauses.len()), rng.u32(0..4)) {
            (0 | 1, _, to) => clauses.push((clause.clone(), to, solver.add_clause(&clause, to))),
            (2, Some(at), to) => {
                solver.raise(clauses[at].2, to);
                clauses[at].1 = clauses[at].1.max(to);
            }
            (3, Some(at), _) => {
                let copy = solver.add_clause(&clauses[at].0, clauses[at].1);
                solver.forget(std::mem::replace(&mut clauses[at].2, copy));
            }
            (4 | 5, _, to) => layer = to,
            _ => {}
        }
        assumptions.truncate(rng.usize(..4));
        assumptions.extend((0..rng.usize(..3)).map(|_| literal(rng, FREE + 20)));
        let constraint = rng.bool().then_some(&clause[..]);
        let seen = clauses.iter().filter(|it| it.1 >= layer).map(|it| &it.0[..]).chain(constraint);
        let satisfies = |&row: &u32| seen.clone().all(|it| it.iter().any(|&lit| holds(row, lit)));
        let allowed: Vec<u32> = table.iter().copied().filter(satisfies).collect();

        let answer = solver.solve(layer, &assumptions, constraint).unwrap();
        counts[usize::from(answer == Answer::Unsatisfiable)] += 1;
        if answer == Answer::Unsatisfiable {
            let failed: Vec<_> =
                assumptions.iter().copied().filter(|&it| solver.failed(it)).collect();
            assert_eq!(agreeing(&allowed, &failed).next(), None, "seed {seed}");
            continue;
        }
        let model: Vec<i32> = solver.model().collect();
        let rests = circuit.rests.iter().filter(|&&lit| solver.value(lit).is_none());
        let free: Vec<_> =
            model.iter().filter(|it| it.abs() <= FREE).chain(rests).copied().collect();
        let is_model = |row| {
            allowed.contains(&row) && model.iter().chain(&assumptions).all(|&lit| holds(row, lit))
        };
        assert!(agreeing(&table, &free).all(is_model), "seed {seed}");
        let causes = solver.explain(&assumptions, |variable| variable as f32);
        assert!(causes.iter().all(|cause| cause.abs() <= FREE && model.contains(cause)));
        let is_explained = |row| assumptions.iter().all(|&lit| holds(row, lit));
        assert!(agreeing(&table, &causes).all(is_explained), "seed {seed}");
    }
}

#[test]
fn answers_models_cores_and_explanations_are_right() {
    // The whole solver gets no query, those with a conflict, and all.
    for (patience, seeds) in [(1000, 0..400), (1, 400..500), (0, 500..530)] {
        let mut counts = [0; 2];
        seeds.for_each(|seed| session(seed, patience, &mut counts));
        assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
    }
}

/// A chain of this many gates for each of the free variables 1 and 2, and the last gate of the first.
fn chains(lengths: [usize; 2]) -> (ConeSolver, i32) {
    let mut definitions = Definitions::default();
    let starts = [(); 2].map(|()| definitions.add_variable());
    let ends = [0, 1].map(|chain| {
        (0..lengths[chain]).fold(starts[chain], |last, _| {
            let gate = definitions.add_variable();
            definitions.add_clause(&[gate, last]);
            definitions.add_clause(&[-gate, -last]);
            gate
        })
    });
    (ConeSolver::new(definitions.into(), &Config::default()), ends[0])
}

#[test]
fn a_query_pays_nothing_for_the_rest_of_the_circuit() {
    let ticks = |outside| {
        let (mut solver, end) = chains([10, outside]);
        let before = solver.statistics().ticks;
        assert_eq!(solver.solve(0, &[end, 2], None).unwrap(), Answer::Satisfiable);
        solver.statistics().ticks - before
    };
    assert_eq!(ticks(10), ticks(10_000));
}

#[test]
fn constraints_leave_no_garbage_behind() {
    let (mut solver, end) = chains([10, 10]);
    solver.add_clause(&[-1, 2], 0);
    for _ in 0..30_000 {
        assert_eq!(solver.solve(0, &[end], Some(&[-1, -2])).unwrap(), Answer::Unsatisfiable);
        assert_eq!(solver.solve(1, &[end], Some(&[-1, -2])).unwrap(), Answer::Satisfiable);
    }
    assert!(solver.statistics().collections > 0);
}

#[test]
fn a_literal_at_rest_explains_itself() {
    let (mut solver, end) = chains([2, 2]);
    solver.set_rest(2);
    solver.add_clause(&[2], ConeSolver::TOP);
    assert_eq!(solver.solve(0, &[end], None).unwrap(), Answer::Satisfiable);
    let mut causes = solver.explain(&[end, 2], |_| 1.0);
    causes.sort_unstable();
    assert_eq!(causes, [1, 2]);
}

#[test]
fn a_limit_ends_a_query_and_the_next_one_is_answered() {
    let (mut solver, end) = chains([10, 10]);
    solver.set_limits(Limits::default().ticks(0));
    assert_eq!(solver.solve(0, &[end], None).unwrap(), Answer::Unknown);
    assert_eq!(solver.value(end), None);
    solver.set_limits(Limits::default());
    assert_eq!(solver.solve(0, &[end, -1], None).unwrap(), Answer::Unsatisfiable);
}
