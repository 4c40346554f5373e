//! Random formulas, and their models by brute force.

use std::collections::BTreeSet;

use fastrand::Rng;

pub type Clauses = Vec<Vec<i32>>;

pub fn literal(rng: &mut Rng, variables: std::ops::RangeInclusive<i32>) -> i32 {
    rng.i32(variables) * if rng.bool() { 1 } else { -1 }
}

/// Gates for definitions and eliminations, and clauses on nearby variables for components.
pub fn formula(rng: &mut Rng, variables: i32) -> Clauses {
    let (reach, gates, density) = (rng.i32(2..=variables.max(2)), rng.u32(..4), rng.u32(..8));
    let mut clauses = Vec::new();
    for out in 2..=variables {
        let near = (out - reach).max(1)..=out - 1;
        let [a, b, c] = [(); 3].map(|()| literal(rng, near.clone()));
        let o = literal(rng, out..=out);
        if rng.u32(..4) < gates {
            let mut gate = match rng.u32(..7) {
                0 => vec![vec![o, a], vec![-o, -a]],
                1 => vec![vec![-o, a, b], vec![-o, -a, -b], vec![o, -a, b], vec![o, a, -b]],
                2 => vec![vec![-o, -a, b], vec![-o, a, c], vec![o, -a, -b], vec![o, a, -c]],
                3 => vec![vec![-o, a], vec![-o, b], vec![-o, c], vec![o, -a, -b, -c]],
                _ => vec![vec![-o, a], vec![-o, b], vec![o, -a, -b]],
            };
            if rng.u32(..8) == 0 {
                gate.swap_remove(rng.usize(..gate.len()));
            }
            clauses.extend(gate);
        }
        for _ in 0..rng.u32(..=density / (1 + gates)) {
            let size = [2, 3, 3, 3, 3, 4, 4, 5][rng.usize(..8)];
            clauses.push((0..size).map(|_| literal(rng, *near.start()..=out)).collect());
        }
    }
    rng.shuffle(&mut clauses);
    clauses
}

/// Each has the `shown` variables in their order. None of those is above `variables`.
pub fn models(clauses: &[Vec<i32>], variables: i32, shown: &[i32]) -> BTreeSet<Vec<i32>> {
    let mut by_last = vec![Vec::new(); variables as usize + 1];
    for clause in clauses {
        by_last[clause.iter().map(|lit| lit.abs()).max().unwrap_or(0) as usize].push(clause);
    }
    let mask = shown.iter().fold(0, |mask, var| mask | 1 << var);
    let (mut rows, mut open) = (BTreeSet::new(), vec![(0, 0u64)]);
    while let Some((last, row)) = open.pop() {
        let holds = |lit: &i32| (row >> lit.abs() & 1 == 1) == (*lit > 0);
        if !by_last[last].iter().all(|clause| clause.iter().any(holds)) {
            continue;
        } else if last == variables as usize {
            rows.insert(row & mask);
        } else {
            open.extend([(last + 1, row), (last + 1, row | 2 << last)]);
        }
    }
    let signed = |row: u64, var: i32| if row >> var & 1 == 1 { var } else { -var };
    rows.into_iter().map(|row| shown.iter().map(|&var| signed(row, var)).collect()).collect()
}
