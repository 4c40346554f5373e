//! The same generic code drives bisat and CaDiCaL, and must see the same.

use bisat::rustsat::Bisat;
use fastrand::Rng;
use rustsat::solvers::SolverResult::{Interrupted, Sat, Unsat};
use rustsat::solvers::*;
use rustsat::types::{Clause, Lit, TernaryVal, Var};
use rustsat::{clause, lit, var};
use rustsat_cadical::CaDiCaL;

fn random_lits(rng: &mut Rng, variables: u32, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Lit::new(rng.u32(..variables), rng.bool())).collect()
}

/// Checks each model and each core, and returns the answers.
fn play<S: SolveIncremental + SolveStats + PhaseLit + FreezeVar>(
    mut solver: S,
    seed: u64,
) -> (Vec<SolverResult>, usize, Option<Var>) {
    let mut rng = Rng::with_seed(seed);
    let variables = rng.u32(5..50);
    solver.reserve(Var::new(variables - 1)).unwrap();
    let (mut clauses, mut answers, mut assumptions) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..16 {
        for _ in 0..rng.u32(..variables / 2) {
            let size = rng.usize(2..5);
            clauses.push(Clause::from_iter(random_lits(&mut rng, variables, size)));
            solver.extend(clauses.last());
        }
        match (rng.u8(..8), random_lits(&mut rng, variables, 1)[0]) {
            (0, lit) => solver.phase_lit(lit).unwrap(),
            (1, lit) => solver.unphase_lit(lit).unwrap(),
            (2, lit) => solver.freeze_var(lit.var()).unwrap(),
            _ => {}
        }
        assumptions.truncate(rng.usize(..4));
        let count = rng.usize(..4);
        assumptions.extend(random_lits(&mut rng, variables, count));
        answers.push(solver.solve_assumps(&assumptions).unwrap());
        if answers.last() == Some(&Sat) {
            let model = solver.full_solution().unwrap();
            let is_true = |&lit: &Lit| model.lit_value(lit) == TernaryVal::True;
            assert!(clauses.iter().all(|clause| clause.iter().any(is_true)), "seed {seed}");
            assert!(assumptions.iter().all(is_true) && solver.core().is_err(), "seed {seed}");
        } else {
            let failed: Vec<Lit> = solver.core().unwrap().into_iter().map(|lit| !lit).collect();
            assert!(failed.iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
            assert!(solver.lit_val(lit![0]).unwrap_err().is::<StateError>());
            let mut judge = CaDiCaL::default();
            judge.extend(&clauses);
            assert_eq!(judge.solve_assumps(&failed).unwrap(), Unsat, "seed {seed}");
        }
    }
    (answers, solver.n_sat_solves(), solver.max_var())
}

#[test]
fn random_incremental_problems_get_the_same_answers() {
    let presets: Vec<_> = bisat::preset_names().map(|name| bisat::preset(name).unwrap()).collect();
    let mut satisfiable = 0;
    for (seed, config) in (0..400).zip(presets.iter().cycle()) {
        let ours = play(Bisat::new(config), seed);
        assert_eq!(ours, play(CaDiCaL::default(), seed), "seed {seed}");
        satisfiable += ours.1;
    }
    assert!((1000..5400).contains(&satisfiable), "{satisfiable} of 6400");
}

const CROWDED: Lit = Lit::positive(1000);

/// Far too hard to refute under `CROWDED`, and easy without.
fn pigeons<S: Solve + Default>() -> S {
    const HOLES: u32 = 16;
    let mut solver = S::default();
    let sits = |pigeon, hole| Lit::positive(pigeon * HOLES + hole);
    for pigeon in 0..=HOLES {
        let somewhere = (0..HOLES).map(|hole| sits(pigeon, hole));
        solver.add_clause(somewhere.chain([!CROWDED]).collect()).unwrap();
        for other in 0..pigeon {
            solver.extend((0..HOLES).map(|hole| clause![!sits(pigeon, hole), !sits(other, hole)]));
        }
    }
    solver
}

fn a_limit_stops_one_query<S>()
where
    S: SolveIncremental + Default + SolveStats + GetInternalStats + LimitConflicts + LimitDecisions,
{
    let mut solver: S = pigeons();
    solver.limit_conflicts(Some(100)).unwrap();
    assert_eq!(solver.solve_assumps(&[CROWDED]).unwrap(), Interrupted);
    assert!((100..120).contains(&solver.conflicts()), "{}", solver.conflicts());
    solver.limit_decisions(Some(5)).unwrap();
    assert_eq!(solver.solve_assumps(&[CROWDED]).unwrap(), Interrupted);
    assert_eq!(solver.solve_assumps(&[!CROWDED]).unwrap(), Sat);
    assert_eq!((solver.n_terminated(), solver.n_solves()), (2, 3));
}

#[test]
fn limits() {
    a_limit_stops_one_query::<CaDiCaL>();
    a_limit_stops_one_query::<Bisat>();
    let mut solver: Bisat = pigeons();
    solver.limit_propagations(Some(1000)).unwrap();
    assert_eq!(solver.solve_assumps(&[CROWDED]).unwrap(), Interrupted);
    assert!((1000..1500).contains(&solver.propagations()), "{}", solver.propagations());
}

fn an_interrupt_stops_one_query<S: SolveIncremental + Default + Interrupt>() {
    let mut solver: S = pigeons();
    let interrupter = solver.interrupter();
    let other = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        interrupter.interrupt();
    });
    assert_eq!(solver.solve_assumps(&[CROWDED]).unwrap(), Interrupted);
    other.join().unwrap();
    assert_eq!(solver.solve_assumps(&[!CROWDED]).unwrap(), Sat);
}

#[test]
fn interruption() {
    an_interrupt_stops_one_query::<CaDiCaL>();
    an_interrupt_stops_one_query::<Bisat>();
}

#[test]
fn phases_freezing_and_clause_statistics() {
    let mut solver = Bisat::default();
    solver.add_ternary(lit![0], lit![1], lit![2]).unwrap();
    solver.add_binary(lit![0], lit![1]).unwrap();
    assert_eq!((solver.n_clauses(), solver.n_vars(), solver.avg_clause_len()), (2, 3, 2.5));
    for wanted in [lit![2], !lit![2]] {
        solver.phase_lit(wanted).unwrap();
        assert_eq!(solver.solve().unwrap(), Sat);
        assert_eq!(solver.lit_val(wanted).unwrap(), TernaryVal::True);
    }
    solver.freeze_var(var![0]).unwrap();
    assert!(solver.is_frozen(var![0]).unwrap());
    solver.melt_var(var![0]).unwrap();
    assert!(!solver.is_frozen(var![0]).unwrap());
}

#[test]
fn assumptions_become_units_until_a_core_is_read() {
    let mut solver = Bisat::default();
    for step in 1..40 {
        solver.add_binary(!lit![step], lit![step + 1]).unwrap();
        assert_eq!(solver.solve_assumps(&[lit![0], lit![1], !lit![step + 1]]).unwrap(), Unsat);
    }
    let statistics = solver.inner().statistics();
    assert!(statistics.context_queries > 0 && statistics.refined_cores == 0);
    solver.inner_mut().add_clause(&[-2]).unwrap();
    assert_eq!(solver.core().unwrap(), [!lit![1], lit![40]]);
}

#[test]
fn a_pop_takes_clauses_and_the_core_away() {
    let mut solver = Bisat::default();
    solver.push().unwrap();
    solver.add_unit(lit![0]).unwrap();
    assert_eq!(solver.solve_assumps(&[!lit![0]]).unwrap(), Unsat);
    solver.pop().unwrap();
    assert!(solver.core().is_err() && solver.pop().is_err());
    assert_eq!(solver.solve_assumps(&[!lit![0]]).unwrap(), Sat);
}
