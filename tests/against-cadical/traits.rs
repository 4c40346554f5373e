//! The same generic code drives bisat and CaDiCaL, and must see the same.

use std::cell::RefCell;
use std::collections::BTreeSet;

use bisat::rustsat::{Bisat, Borrowing};
use fastrand::Rng;
use rustsat::solvers::SolverResult::{Interrupted, Sat, Unsat};
use rustsat::solvers::*;
use rustsat::types::{Clause, Lit, TernaryVal, Var};
use rustsat::{clause, lit, var};
use rustsat_cadical::CaDiCaL;

fn random_lits(rng: &mut Rng, variables: u32, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Lit::new(rng.u32(..variables), rng.bool())).collect()
}

fn flip<S: Solve + FlipLit>(solver: &mut S, lit: Lit) {
    let (before, is_flippable) = (solver.lit_val(lit).unwrap(), solver.is_flippable(lit).unwrap());
    assert_eq!(solver.flip_lit(lit).unwrap(), is_flippable);
    assert_eq!(solver.lit_val(lit).unwrap() != before, is_flippable);
}

/// Checks each model and each core, and returns the answers.
fn play<S: SolveIncremental + SolveStats + PhaseLit + FreezeVar + FlipLit>(
    mut solver: S,
    seed: u64,
) -> (Vec<SolverResult>, usize, Option<Var>) {
    let mut rng = Rng::with_seed(seed);
    let variables = rng.u32(5..50);
    let solver_is_bisat = solver.signature().starts_with("bisat");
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
            // CaDiCaL would flip an assumption too.
            let is_free = |lit: &Lit| {
                solver_is_bisat || assumptions.iter().all(|assumed| assumed.var() != lit.var())
            };
            let flipped = random_lits(&mut rng, variables, seed as usize % 2 * 8);
            flipped.into_iter().filter(is_free).for_each(|lit| flip(&mut solver, lit));
            let model = solver.full_solution().unwrap();
            let is_true = |&lit: &Lit| model.lit_value(lit) == TernaryVal::True;
            assert!(clauses.iter().all(|clause| clause.iter().any(is_true)), "seed {seed}");
            assert!(assumptions.iter().all(is_true) && solver.core().is_err(), "seed {seed}");
        } else {
            let failed: Vec<Lit> = solver.core().unwrap().into_iter().map(|lit| !lit).collect();
            assert!(failed.iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
            assert!(solver.lit_val(lit![0]).unwrap_err().is::<StateError>());
            assert!(solver.flip_lit(lit![0]).unwrap_err().is::<StateError>());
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

/// What is frozen after each of some random freezes, melts and phases.
fn freezes<S: SolveIncremental + Default + FreezeVar + PhaseLit>(seed: u64) -> Vec<bool> {
    let (mut solver, mut rng, mut frozen) = (S::default(), Rng::with_seed(seed), Vec::new());
    solver.add_ternary(lit![0], lit![1], lit![2]).unwrap();
    for lit in random_lits(&mut rng, 3, 60) {
        match rng.u8(..8) {
            0 | 1 => solver.freeze_var(lit.var()).unwrap(),
            2 => solver.phase_lit(lit).unwrap(),
            3 => solver.unphase_lit(lit).unwrap(),
            4 => assert_eq!(solver.solve().unwrap(), Sat),
            _ if solver.is_frozen(lit.var()).unwrap() => solver.melt_var(lit.var()).unwrap(),
            _ => {}
        }
        frozen.extend((0..3).map(|var| solver.is_frozen(Var::new(var)).unwrap()));
    }
    frozen
}

#[test]
fn freezes_are_counted_and_a_phase_is_none() {
    for seed in 0..20 {
        assert_eq!(freezes::<Bisat>(seed), freezes::<CaDiCaL>(seed), "seed {seed}");
    }
}

#[test]
fn a_phase_outlasts_a_melt() {
    let mut solver = Bisat::default();
    solver.phase_lit(lit![0]).unwrap();
    solver.freeze_var(var![0]).unwrap();
    solver.melt_var(var![0]).unwrap();
    assert!(solver.inner().is_frozen(1));
    solver.unphase_var(var![0]).unwrap();
    assert!(!solver.inner().is_frozen(1));
}

/// `None` at a conflict.
fn implied(solver: &mut impl Propagate, assumptions: &[Lit]) -> Option<BTreeSet<Lit>> {
    let result = solver.propagate(assumptions, false).unwrap();
    (!result.conflict).then(|| result.propagated.into_iter().collect())
}

#[test]
fn propagation_finds_the_same_and_after_a_query_no_less() {
    let presets: Vec<_> = bisat::preset_names().map(|name| bisat::preset(name).unwrap()).collect();
    let mut conflicts = 0;
    for (seed, config) in (0..90).zip(presets.iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let clauses: Vec<Clause> =
            (0..40).map(|at| random_lits(&mut rng, 20, 2 + at % 2).into_iter().collect()).collect();
        let assumptions = random_lits(&mut rng, 20, 2);
        let (mut ours, mut theirs) = (Bisat::new(config), CaDiCaL::default());
        ours.extend(&clauses);
        theirs.extend(&clauses);
        let expected = implied(&mut theirs, &assumptions);
        assert_eq!(implied(&mut ours, &assumptions), expected, "seed {seed}");
        conflicts += usize::from(expected.is_none());
        ours.solve().unwrap();
        if let Some(found) = implied(&mut ours, &assumptions) {
            assert!(expected.is_some_and(|lits| lits.is_subset(&found)), "seed {seed}");
        }
    }
    assert!((10..80).contains(&conflicts), "{conflicts} of 90");
}

/// The callbacks borrow, and are not `Send`.
fn callbacks_watch_and_stop<'a, S>(learnt: &'a RefCell<Vec<Clause>>)
where
    S: SolveIncremental + Default + Terminate<'a> + Learn<'a>,
{
    let mut solver: S = pigeons();
    solver.attach_learner(|clause| learnt.borrow_mut().push(clause), 60);
    solver.attach_terminator(|| match learnt.borrow().len() {
        ..10 => ControlSignal::Continue,
        _ => ControlSignal::Terminate,
    });
    assert_eq!(solver.solve_assumps(&[CROWDED]).unwrap(), Interrupted);
    let clauses = learnt.borrow().clone();
    assert!(clauses.len() >= 10 && clauses.iter().all(|clause| clause.len() <= 60));
    solver.detach_learner();
    solver.detach_terminator();
    let denial: Vec<Lit> = clauses[0].iter().map(|&lit| !lit).collect();
    assert_eq!(solver.solve_assumps(&denial).unwrap(), Unsat);
    assert_eq!(solver.solve_assumps(&[!CROWDED]).unwrap(), Sat);
    assert_eq!(learnt.borrow().len(), clauses.len());
}

#[test]
fn callbacks() {
    callbacks_watch_and_stop::<CaDiCaL>(&RefCell::default());
    callbacks_watch_and_stop::<Borrowing>(&RefCell::default());
}

#[test]
fn a_solver_moves_to_another_thread_but_its_callbacks_do_not() {
    let mut solver = Bisat::default();
    solver.attach_terminator(|| ControlSignal::Terminate);
    let elsewhere = std::thread::spawn(move || {
        assert!(solver.solve().unwrap_err().to_string().contains("another thread"));
        solver.detach_terminator();
        solver.solve().unwrap()
    });
    assert_eq!(elsewhere.join().unwrap(), Sat);
}
