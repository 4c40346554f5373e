//! Proofs through the Rust API: IDRUP against our own checker, and DRAT against `rate`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};

use bisat_formats::dimacs::{Item, Reader};
use bisat_presets::{Answer, Config, Error, Limits, ProofFormat, Solver};

use crate::claims::Claims;
use crate::idrup::{self, Fact};
use crate::pigeons::{CROWDED, add_pigeons};
use crate::policies::hasty;
use crate::problems::{self, Step};

/// A file in memory that stays readable while the solver owns it.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<Vec<u8>>>);

impl Memory {
    pub fn bytes(&self) -> Vec<u8> {
        self.0.lock().unwrap().clone()
    }
}

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `PROOF_SEEDS` asks for a longer run.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROOF_SEEDS").map_or(default, |count| count.parse().unwrap())
}

/// Runs the problem of `seed`, with some queries cut off, and returns what the solver claimed. Odd
/// seeds have scopes.
fn claims(solver: &mut Solver, seed: u64) -> Claims {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut claims = Claims::default();
    for step in if seed % 2 == 1 { problems::scoped(seed) } else { problems::incremental(seed) } {
        if let Step::Query(_) = step {
            let cut_off = random.u8(..4) == 0;
            let limits = Limits::default();
            solver.set_limits(if cut_off { limits.conflicts(random.u64(..3)) } else { limits });
        }
        claims.play(solver, step);
    }
    claims
}

fn proving(config: &Config) -> (Solver, impl Fn() -> String + use<>) {
    let (mut solver, file) = (Solver::new(config), Memory::default());
    solver.set_proof(ProofFormat::Idrup, Box::new(file.clone())).unwrap();
    (solver, move || String::from_utf8(file.bytes()).unwrap())
}

fn claims_with_proof(config: &Config, seed: u64) -> (Claims, String) {
    let (mut solver, proof) = proving(config);
    let claims = claims(&mut solver, seed);
    solver.flush_proof().unwrap();
    (claims, proof())
}

/// Checks the proof, and that it proves what was claimed.
fn assert_proves(proof: &str, claims: &Claims, name: &str) {
    let mut facts = idrup::check(proof).unwrap_or_else(|fault| panic!("{name}: {fault}"));
    for (at, fact) in facts.iter_mut().enumerate() {
        if let (Fact::Unsatisfiable(core), Some(open)) = (fact, claims.open_selectors.get(&at)) {
            core.retain(|lit| !open.contains(lit));
        }
    }
    assert_eq!(facts, claims.facts, "{name}");
}

#[test]
fn idrup_proves_the_answers_of_contexts() {
    let mut eager = bisat_presets::preset("default").unwrap();
    eager.set("strategy.context_queries", "1").unwrap();
    eager.set("strategy.context_patience", "0").unwrap();
    for (name, mut config) in
        [("eager", eager), ("stress", bisat_presets::preset("stress").unwrap())]
    {
        let mut totals = [0; 4];
        for seed in seeds(40).map(|seed| 101 + 2 * seed) {
            config.set("seed", &seed.to_string()).unwrap();
            let (mut solver, proof) = proving(&config);
            let claims = claims(&mut solver, seed);
            solver.flush_proof().unwrap();
            assert_proves(&proof(), &claims, &format!("{name}, seed {seed}"));
            let run = solver.statistics();
            let counts =
                [run.contexts, run.context_queries, run.closed_contexts, run.refined_cores];
            totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        }
        // The real policy knows that the proof needs every core, and blurs none.
        assert!(totals[..3].iter().all(|&total| total >= 10), "{name}: {totals:?}");
        assert_eq!(totals[3] > 0, name == "stress", "{name}: {totals:?}");
    }
}

#[test]
fn idrup_deletes_the_lemmas_of_a_closed_context() {
    let (mut solver, file) = (hasty::<false>(""), Memory::default());
    solver.set_proof(ProofFormat::Idrup, Box::new(file.clone())).unwrap();
    add_pigeons(&mut solver, 4);
    solver.push().unwrap();
    solver.add_clause(&[CROWDED]).unwrap();
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unsatisfiable);
    solver.pop().unwrap();
    solver.flush_proof().unwrap();
    let proof = String::from_utf8(file.bytes()).unwrap();
    idrup::check(&proof).unwrap();
    let (_, after_pop) = proof.rsplit_once("\ni ").unwrap();
    assert!(after_pop.matches("\nd ").count() >= 10, "{after_pop}");
}

#[test]
fn idrup_numbers_selectors_between_the_later_variables() {
    let (mut solver, proof) = proving(&Config::default());
    solver.add_clause(&[1, 3]).unwrap();
    solver.push().unwrap();
    solver.add_clause(&[-2]).unwrap();
    solver.push().unwrap();
    solver.add_clause(&[4, -5]).unwrap();
    // Inside the solver, the first selector has this number.
    solver.add_clause(&[i32::MAX, 1]).unwrap();
    solver.pop().unwrap();
    solver.flush_proof().unwrap();
    let expected = "p idrup\ni 1 3 0\ni -2 -4 0\ni 5 -7 -6 0\ni 4294967291 1 -6 0\ni -6 0\n";
    assert!(proof().starts_with(expected), "{}", proof());
}

#[test]
fn idrup_proves_every_answer_under_every_configuration() {
    for (name, mut config) in problems::configurations() {
        let mut proofs = String::new();
        for seed in seeds(25) {
            config.set("seed", &seed.to_string()).unwrap();
            let (claims, proof) = claims_with_proof(&config, seed);
            assert_proves(&proof, &claims, &format!("{name}, seed {seed}"));
            proofs += &proof;
        }
        for start in ["\nl ", "\nd ", "\nm ", "\nu ", "\ns UNKNOWN"] {
            assert!(proofs.contains(start), "{name} never wrote {start:?}");
        }
    }
}

#[test]
fn a_proof_does_not_change_the_search() {
    let mut config = bisat_presets::preset("stress").unwrap();
    let never_stands_down = |name: &&str| !["factor", "pigeonhole", "xor"].contains(name);
    let names: Vec<_> =
        config.techniques().map(|spec| spec.name).filter(never_stands_down).collect();
    config.set("techniques", &names.join(",")).unwrap();
    for seed in seeds(20) {
        let unproved = claims(&mut Solver::new(&config), seed);
        assert_eq!(claims_with_proof(&config, seed).0.facts, unproved.facts);
    }
}

#[test]
fn real_proofs_do_not_survive_the_loss_of_their_lemmas() {
    let config = bisat_presets::preset("stress").unwrap();
    let is_lemma_or_deletion = |line: &&str| line.starts_with(['l', 'd']);
    let rejected = (0..20).filter(|&seed| {
        let (_, proof) = claims_with_proof(&config, seed);
        let rest: Vec<_> = proof.lines().filter(|line| !is_lemma_or_deletion(line)).collect();
        idrup::check(&rest.join("\n")).is_err_and(|fault| fault.ends_with("no conflict"))
    });
    assert!(rejected.count() >= 10);
}

#[test]
fn a_proof_must_start_before_the_first_clause() {
    let mut solver = Solver::new(&Config::default());
    solver.add_clause(&[1]).unwrap();
    assert!(matches!(
        solver.set_proof(ProofFormat::Drat, Box::new(io::sink())),
        Err(Error::LateProof)
    ));
}

#[test]
fn no_answer_comes_without_its_proof() {
    let mut solver = Solver::new(&Config::default());
    solver.set_proof(ProofFormat::Idrup, Box::new(io::Cursor::new([0; 10]))).unwrap();
    let outcome = solver.add_clause(&[1, 2]).and_then(|()| solver.solve(&[]));
    assert!(matches!(outcome, Err(Error::Proof(_))));
}

fn solve_with_drat(config: &Config, format: ProofFormat, formula: &Path, proof: &Path) -> Answer {
    let mut solver = Solver::new(config);
    solver.set_proof(format, Box::new(File::create(proof).unwrap())).unwrap();
    let mut reader = Reader::open(formula).unwrap();
    while let Some(Item::Clause(clause)) = reader.next_item().unwrap() {
        solver.add_clause(clause).unwrap();
    }
    solver.limit_variables(0);
    solver.solve(&[]).unwrap()
}

/// `rate` honours every deletion, also that of a reason, and `--forward` checks every lemma.
fn rate_accepts(formula: &Path, proof: &Path) -> bool {
    let output = Command::new("rate").arg("--forward").args([formula, proof]).output().unwrap();
    output.status.success() && String::from_utf8_lossy(&output.stdout).contains("s VERIFIED")
}

#[test]
#[ignore = "needs rate"]
fn rate_accepts_drat_under_every_configuration() {
    let folder = tempfile::tempdir().unwrap();
    let (formula, proof) = (folder.path().join("f.cnf"), folder.path().join("f.drat"));
    for (name, config) in problems::configurations() {
        let mut refuted = 0;
        for seed in seeds(6) {
            fs::write(&formula, problems::dimacs(&problems::plain(seed))).unwrap();
            for format in [ProofFormat::Drat, ProofFormat::BinaryDrat] {
                if solve_with_drat(&config, format, &formula, &proof) == Answer::Unsatisfiable {
                    assert!(rate_accepts(&formula, &proof), "{name}, seed {seed}, {format:?}");
                    refuted += 1;
                }
            }
        }
        assert!(refuted >= 6, "{name} refuted too few");
    }
    let mut config = bisat_presets::preset("stress").unwrap();
    for (technique, clauses) in problems::NEEDING_DEFINITIONS {
        config.set("techniques", technique).unwrap();
        for seed in seeds(6) {
            fs::write(&formula, problems::dimacs(&clauses(seed))).unwrap();
            solve_with_drat(&config, ProofFormat::Drat, &formula, &proof);
            assert!(rate_accepts(&formula, &proof), "{technique}, seed {seed}");
        }
    }
    fs::write(&proof, "0\n").unwrap();
    assert!(!rate_accepts(&formula, &proof), "rate accepts a bare empty clause");
}
