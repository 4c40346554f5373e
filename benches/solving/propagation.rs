//! Propagation alone: assuming all inputs of a circuit decides every gate without a conflict.

use bisat::{Answer, Config, Solver};
use criterion::{BenchmarkId, Criterion, Throughput};
use fastrand::Rng;

const INPUTS: i32 = 64;

fn signed(random: &mut Rng, variable: i32) -> i32 {
    if random.bool() { variable } else { -variable }
}

/// Random AND gates with `width` operands. Wide ones make long clauses, whose watches must move.
fn circuit(gates: i32, width: usize, random: &mut Rng) -> Solver {
    let mut solver = Solver::new(&Config::default());
    for gate in INPUTS + 1..=INPUTS + gates {
        let mut long = vec![gate];
        for _ in 0..width {
            let variable = random.i32(1..gate);
            let operand = signed(random, variable);
            solver.add_clause(&[-gate, operand]).unwrap();
            long.push(-operand);
        }
        solver.add_clause(&long).unwrap();
    }
    solver
}

pub fn circuits(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("propagation");
    // The small circuits fit into a processor's caches, and the large one does not.
    for (gates, width) in [(5_000, 2), (5_000, 8), (500_000, 2)] {
        let (mut random, mut solver) = (Rng::with_seed(1), None);
        let mut inputs: Vec<_> = (1..=INPUTS).collect();
        group.throughput(Throughput::Elements(gates as u64));
        group.bench_function(BenchmarkId::new(format!("width {width}"), gates), |bencher| {
            let solver = solver.get_or_insert_with(|| circuit(gates, width, &mut random));
            bencher.iter(|| {
                // With every input flipped, the solver can keep nothing of the last trail.
                inputs.iter_mut().for_each(|input| *input = -*input);
                assert_eq!(solver.solve(&inputs).unwrap(), Answer::Satisfiable);
            });
            assert_eq!(solver.statistics().conflicts, 0);
        });
    }
    group.finish();
}
