//! LRAT through the Rust API, against our own checker.

use std::io;

use bisat_presets::{Answer, ClauseOwner, Config, Error, Limits, Plugin, ProofFormat, Round};
use bisat_presets::{Control, Propagator, Solver, Technique};
use fastrand::Rng;

use crate::lrat::{self, Summary};
use crate::problems;
use crate::proofs::{Memory, seeds};

fn proving(config: &Config, format: ProofFormat, formula: &[Vec<i32>]) -> (Solver, Memory) {
    let (mut solver, file) = (Solver::new(config), Memory::default());
    solver.set_proof(format, Box::new(file.clone())).unwrap();
    formula.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver.limit_variables(0);
    (solver, file)
}

/// Checks the proof in both encodings, and that it is a refutation just if the answer needs one.
#[track_caller]
fn prove(config: &Config, formula: &[Vec<i32>], name: &str) -> Summary {
    let [text, binary] = [ProofFormat::Lrat, ProofFormat::BinaryLrat].map(|format| {
        let (mut solver, file) = proving(config, format, formula);
        let answer = solver.solve(&[]).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(solver.statistics().plugins.iter().all(|plugin| !plugin.stood_down), "{name}");
        let summary = lrat::check(formula, &file.bytes(), format == ProofFormat::BinaryLrat);
        let summary = summary.unwrap_or_else(|fault| panic!("{name}, {format:?}: {fault}"));
        assert_eq!(summary.is_refutation, answer == Answer::Unsatisfiable, "{name}");
        summary
    });
    assert_eq!(text, binary, "{name}");
    text
}

#[test]
fn the_checker_rejects_each_kind_of_damage() {
    let formula = [vec![1, 2], vec![1, -2], vec![-1, 2], vec![-1, -2]];
    let proof = "5 3 -1 0 0\n6 -3 1 0 -5 0\n7 1 0 1 2 0\n7 d 1 0\n8 0 7 3 4 0\n";
    let check = |proof: &str| lrat::check(&formula, proof.as_bytes(), false);
    assert_eq!(check(proof), Ok(Summary { is_refutation: true, deletions: 1, rat_steps: 1 }));
    for (good, bad, fault) in [
        ("7 3 4 0\n", "7 3 4", "bad syntax"),
        ("7 3 4", "7 3", "8: no conflict"),
        ("7 3 4 ", "", "8: no conflict"),
        ("7 3 4", "3 7 4", "8: a hint is not unit"),
        ("7 3 4", "7 7 3 4", "8: a hint is not unit"),
        ("7 3 4", "7 3 4 4", "8: hints after the conflict"),
        ("d 1", "d 3", "8: a hint is not there"),
        ("d 1", "d 1 1", "1 is deleted but not there"),
        ("8 0", "9 0", "9: wrong id"),
        ("7 1 0", "7 1 1 0", "7: a repeated variable"),
        ("-5 ", "", "6: wrong list of parents"),
        ("-3 1", "-3 2", "6: not blocked"),
        ("3 4 0\n", "3 4 0\n8 d 2 0\n", "a line after the empty clause"),
    ] {
        assert_eq!(check(&proof.replace(good, bad)), Err(fault.into()), "{bad}");
    }
    let binary = b"a\x0a\x02\0\x02\x04\0d\x02\0a\x0c\0\x0a\x06\x08\0";
    assert!(lrat::check(&formula, binary, true).unwrap().is_refutation);
    assert!(lrat::check(&formula, &binary[..binary.len() - 1], true).is_err());
}

#[test]
fn lrat_proves_random_formulas_under_every_configuration() {
    for (name, mut config) in problems::configurations() {
        let (mut refuted, mut deletions) = (0, 0);
        for seed in seeds(6) {
            config.set("seed", &seed.to_string()).unwrap();
            let summary = prove(&config, &problems::plain(seed), &format!("{name}, seed {seed}"));
            refuted += usize::from(summary.is_refutation);
            deletions += summary.deletions;
        }
        assert!(refuted >= 3 && deletions > 0, "{name}");
    }
}

#[test]
fn lrat_has_rat_steps_for_each_technique_that_defines_variables() {
    let mut config = bisat_presets::preset("stress").unwrap();
    for (technique, formula) in problems::NEEDING_DEFINITIONS {
        config.set("techniques", technique).unwrap();
        let mut rat_steps = 0;
        for seed in seeds(12) {
            config.set("seed", &seed.to_string()).unwrap();
            rat_steps += prove(&config, &formula(seed), &format!("{technique}, {seed}")).rat_steps;
        }
        assert!(rat_steps > 0, "{technique}");
    }
}

#[test]
fn ids_count_every_clause_however_odd() {
    let config = bisat_presets::preset("default").unwrap();
    assert_eq!(prove(&config, &[], "no clause"), Summary::default());
    let mut refuted = 0;
    for seed in seeds(500) {
        // Few variables make for repeats, tautologies and duplicates, and the first seeds have none.
        let mut random = Rng::with_seed(seed);
        let variables = [1, 2, 3, 4, [5, 1 << 20, 1 << 30, i32::MAX][seed as usize % 4]];
        let clause = |_| {
            let len = [random.usize(..2), 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 5][random.usize(..12)];
            (0..len).map(|_| variables[random.usize(..5)] * [1, -1][random.usize(..2)]).collect()
        };
        let formula: Vec<Vec<i32>> = (0..seed % 30).map(clause).collect();
        refuted += u64::from(prove(&config, &formula, &format!("{formula:?}")).is_refutation);
    }
    assert!(refuted > 100);
}

#[test]
fn lrat_goes_on_through_stopped_queries_and_assumptions_but_takes_no_late_clause() {
    let formula = problems::plain(5);
    for name in ["default", "stress"] {
        let config = bisat_presets::preset(name).unwrap();
        let (mut solver, file) = proving(&config, ProofFormat::Lrat, &formula);
        let is_refuted = || lrat::check(&formula, &file.bytes(), false).unwrap().is_refutation;
        solver.set_limits(Limits::default().conflicts(1));
        assert_eq!((solver.solve(&[]).unwrap(), is_refuted()), (Answer::Unknown, false));
        assert!(matches!(solver.add_clause(&[1]), Err(Error::LateClause)));
        assert!(matches!(solver.push(), Err(Error::ScopeInDrat)));
        solver.set_limits(Limits::default());
        for assumptions in [&[1, 2, 3][..], &[1, 2, -3], &[1, -4], &[]] {
            assert_eq!(solver.solve(assumptions).unwrap(), Answer::Unsatisfiable);
        }
        assert!(is_refuted());
    }
}

#[test]
fn a_failed_write_takes_the_place_of_the_answer() {
    let mut solver = Solver::new(&Config::default());
    solver.set_proof(ProofFormat::Lrat, Box::new(io::Cursor::new([0; 100]))).unwrap();
    problems::plain(5).iter().for_each(|clause| solver.add_clause(clause).unwrap());
    assert!(matches!(solver.solve(&[]), Err(Error::Proof(_))));
}

#[test]
fn a_propagator_is_refused() {
    struct Silent;
    impl Propagator for Silent {
        fn check_model(&mut self, _: &mut Control, _: &[i32]) -> bool {
            true
        }
    }
    let (mut solver, _) = proving(&Config::default(), ProofFormat::Lrat, &[]);
    assert!(matches!(solver.connect_propagator(Silent), Err(Error::WithPropagator(_))));
    let mut solver = Solver::new(&Config::default());
    solver.connect_propagator(Silent).unwrap();
    let started = solver.set_proof(ProofFormat::BinaryLrat, Box::new(io::sink()));
    assert!(matches!(started, Err(Error::WithPropagator(_))));
}

bisat_presets::options! {
    /// None.
    pub struct NoOptions {}
}

/// Derives the unit clause 1, with the clauses that have -1 for hints.
struct Guesser;

impl Plugin for Guesser {
    const NAME: &'static str = "guesser";
    const DESCRIPTION: &'static str = "Guesses a unit";
    type Options = NoOptions;

    fn new(_: NoOptions, _seed: u64) -> Self {
        Self
    }
}

impl Technique for Guesser {
    fn run(&mut self, round: &mut Round) {
        if let Some(lit) = round.internal(1).filter(|lit| round.is_open(lit.var())) {
            let mut useless = Vec::new();
            round.occurrences(!lit, &mut useless);
            round.hint(&useless);
            round.derive(&[lit]);
        }
    }
}

#[test]
fn wrong_hints_do_no_harm_and_a_wrong_lemma_is_an_error() {
    let mut registry = bisat_presets::registry();
    registry.add_technique::<Guesser>();
    let text = "[strategy]\nname = 'base'\n[[technique]]\nname = 'guesser'";
    let config = registry.parse(text, "guesser").unwrap();
    let formula = [vec![-1, 3], vec![1, 2], vec![1, -2]];
    let (mut solver, file) = proving(&config, ProofFormat::Lrat, &formula);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert!(file.bytes().starts_with(b"4 1 0 2 3 0\n"));

    let (mut solver, file) = proving(&config, ProofFormat::Lrat, &formula[..2]);
    let error = solver.solve(&[]).unwrap_err().to_string();
    assert!(error.ends_with("the lemma [1] does not follow by unit propagation"), "{error}");
    assert_eq!(file.bytes(), b"");
}
