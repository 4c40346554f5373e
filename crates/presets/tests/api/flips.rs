//! A flip leaves a model of all that the user has given, whatever has been simplified.

use bisat_presets::{Answer, Config, Solver};
use fastrand::Rng;

use crate::problems::{configurations, scoped};
use crate::shadow::{Shadowed, product};

/// Returns the numbers of flips that were made and refused.
fn flip_at_random(config: &Config, seed: u64) -> [u32; 2] {
    let (mut shadowed, mut random) = (Shadowed::new(config), Rng::with_seed(seed));
    let (mut counts, mut queries) = ([0; 2], 0);
    for step in product(seed as i32 % 2 * 4).chain(scoped(seed)) {
        let Some(answer) = shadowed.play(&step) else { continue };
        queries += 1;
        if answer != Answer::Satisfiable || queries <= seed % 4 {
            continue;
        }
        let clauses: Vec<_> = shadowed.clauses().chain(&shadowed.query).cloned().collect();
        let solver = &mut shadowed.solver;
        let (largest, is_exact) = (solver.max_variable() + 1, solver.statistics().defined == 0);
        let read = |solver: &Solver| Vec::from_iter((0..=largest).map(|var| solver.value(var)));
        let mut model = read(solver);
        for _ in 0..20 {
            let lit = random.i32(1..=largest) * if random.bool() { 1 } else { -1 };
            let mut other = model.clone();
            other[lit.unsigned_abs() as usize] = solver.value(-lit.abs());
            let is_true = |&lit: &i32| other[lit.unsigned_abs() as usize] == Some(lit > 0);
            let is_model = clauses.iter().all(|clause| clause.iter().any(is_true));
            let can_flip = solver.can_flip(lit).unwrap();
            assert!(can_flip == is_model || is_model && !is_exact, "seed {seed}: {lit}");
            assert_eq!(solver.flip(lit).unwrap(), can_flip);
            model = if can_flip { other } else { model };
            assert_eq!(read(solver), model);
            counts[usize::from(!can_flip)] += 1;
        }
    }
    counts
}

#[test]
fn a_flip_is_made_just_if_it_leaves_a_model() {
    for (name, config) in configurations() {
        let counts = (0..16).map(|seed| flip_at_random(&config, seed));
        let [made, refused] = counts.fold([0; 2], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
        assert!(made > 50 && refused > 50, "{name}: {made} made, {refused} refused");
    }
}

#[test]
fn flips_need_a_model_and_end_with_it() {
    let mut solver = Solver::new(&Config::default());
    assert!(!solver.flip(1).unwrap() && solver.flip(0).is_err());
    solver.solve(&[]).unwrap();
    solver.propagate(&[1]).unwrap();
    assert!(solver.flip(1).unwrap() && solver.value(1) == Some(true));
    solver.solve(&[1]).unwrap();
    assert!(solver.value(1) == Some(true) && !solver.flip(1).unwrap());
}
