//! The rules for witnesses and new variables, against a technique that makes any true claim.
//!
//! It guesses a clause, a witness, some support and a level, and judges the guess by a truth table.
//! So it makes the odd claims that no published technique would, at every level and among all others.

use bisat_conformance::{Check, Failure};
use bisat_presets::{
    ClauseOwner, ClauseRef, Level, Lit, Plugin, Preserves, Rank, Round, Technique,
};
use bisat_presets::{Registry, registry};
use fastrand::Rng;

use crate::faulty::NoOptions;
use crate::properties::seeds;

const HONEST: u8 = 0;
const FORGETS_THE_LEVEL: u8 = 1;
const FORGETS_THE_SUPPORT: u8 = 2;
const PROMISES_EQUIVALENCE: u8 = 3;
const DEFINES_TOO_MUCH: u8 = 4;

struct Guesser<const FAULT: u8> {
    rng: Rng,
    /// Elimination undoes each, so without a limit a round would never end.
    abbreviations_left: std::ops::Range<u32>,
}

impl<const FAULT: u8> Plugin for Guesser<FAULT> {
    const NAME: &'static str = "guesser";
    const DESCRIPTION: &'static str = "removes whatever it finds to be redundant";
    type Options = NoOptions;

    fn new(_: NoOptions, seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), abbreviations_left: 0..20 }
    }
}

impl<const FAULT: u8> Technique for Guesser<FAULT> {
    fn preserves(&self) -> Preserves {
        if FAULT == PROMISES_EQUIVALENCE { Preserves::Equivalence } else { Preserves::FrozenModels }
    }

    fn run(&mut self, round: &mut Round) {
        let mut clauses = Vec::new();
        round.visit_touched_variables(|round, var| {
            let pivot = var.lit(self.rng.bool());
            round.occurrences(pivot, &mut clauses);
            match self.rng.choice(&clauses) {
                Some(&clause)
                    if self.rng.u8(..16) == 0 && self.abbreviations_left.next().is_some() =>
                {
                    self.abbreviate(round, clause)
                }
                Some(&clause) => self.guess(round, clause, pivot),
                None => {}
            }
        });
    }
}

impl<const FAULT: u8> Guesser<FAULT> {
    fn guess(&mut self, round: &mut Round, clause: ClauseRef, pivot: Lit) {
        let (mut witness, mut touched) = (vec![pivot], clauses_with(round, !pivot));
        if let Some(&other) = self.rng.choice(&touched)
            && let Some(&lit) = self.rng.choice(round.literals(other))
            && lit.var() != pivot.var()
            && self.rng.bool()
        {
            witness.push(lit);
            touched.extend(clauses_with(round, !lit));
        }
        let mut support = Vec::new();
        for lit in round.literals(clause).to_vec() {
            support.extend(self.rng.choice(clauses_with(round, lit)));
        }
        support.retain(|&other| other != clause && self.rng.bool());
        touched.retain(|it| round.rank(*it) != Rank::TEMPORARY || support.contains(it));
        let level = [Level::ROOT, round.level()][self.rng.usize(..2)];
        if touched.iter().all(|&it| is_safe(round, [clause, it], &witness, &support, level)) {
            let support = if FAULT == FORGETS_THE_SUPPORT { &[] } else { &support[..] };
            let level = if FAULT == FORGETS_THE_LEVEL { Level::ROOT } else { level };
            round.remove_redundant(clause, &witness, support, level);
        }
    }

    /// Lets a new variable stand for the first two literals of a clause.
    fn abbreviate(&mut self, round: &mut Round, clause: ClauseRef) {
        let lits = round.literals(clause).to_vec();
        let [first, second, _, ..] = lits[..] else { return };
        let second = if FAULT == DEFINES_TOO_MUCH { [second, !second] } else { [second; 2] };
        let definition = round.define(&|new| {
            vec![vec![!new, first, second[0]], vec![new, !first], vec![new, !second[1]]]
        });
        if let Some((new, definition)) = definition {
            let shorter = round.derive(&[&[new], &lits[2..]].concat());
            round.retire(clause, &[shorter, definition[0]], Level::ROOT);
        }
    }
}

fn clauses_with(round: &mut Round, lit: Lit) -> Vec<ClauseRef> {
    let mut clauses = Vec::new();
    round.occurrences(lit, &mut clauses);
    clauses
}

/// Whether the witness leaves `other` true wherever `clause` is false. No if the table is too large.
fn is_safe(
    round: &Round,
    [clause, other]: [ClauseRef; 2],
    witness: &[Lit],
    support: &[ClauseRef],
    level: Level,
) -> bool {
    let given = |lit: Lit| {
        let own = round.literals(clause).iter().find(|own| own.var() == lit.var());
        let on_trail = round.value(lit).filter(|_| round.level_of(lit) <= Some(level));
        on_trail.or(own.map(|&own| own != lit))
    };
    let lits = support.iter().chain([&other]).flat_map(|&it| round.literals(it));
    let mut free: Vec<_> = lits.filter(|&&it| given(it).is_none()).map(|it| it.var()).collect();
    free.sort_unstable();
    free.dedup();
    free.len() <= 8
        && (0..1_u32 << free.len()).all(|row| {
            let bit = |lit: Lit| row >> free.binary_search(&lit.var()).unwrap() & 1 == 1;
            let before = |lit: &Lit| given(*lit).unwrap_or_else(|| bit(*lit) == lit.is_positive());
            let after =
                |lit: &Lit| witness.contains(lit) || before(lit) && !witness.contains(&!*lit);
            let holds = |it: &ClauseRef| round.literals(*it).iter().any(before);
            let matters = !holds(&clause) && holds(&other) && support.iter().all(holds);
            !matters || round.literals(other).iter().any(after)
        })
}

fn with_guesser<const FAULT: u8>() -> Registry {
    let mut registry = registry();
    registry.add_technique::<Guesser<FAULT>>();
    registry
}

#[test]
fn any_true_claim_keeps_the_answers_right() {
    let registry = with_guesser::<HONEST>();
    let report = Check::plugin(&registry, "guesser").seeds(seeds(1000)).run().unwrap();
    assert!(report.total(|run| run.unwitnessed) > 1000 && report.total(|run| run.defined) > 1000);
}

#[test]
fn false_claims_and_promises_are_caught() {
    for (registry, words) in [
        (with_guesser::<FORGETS_THE_LEVEL>(), "but that can falsify"),
        (with_guesser::<FORGETS_THE_SUPPORT>(), "but that can falsify"),
        (with_guesser::<PROMISES_EQUIVALENCE>(), "promised equivalence"),
        (with_guesser::<DEFINES_TOO_MUCH>(), "for a definition of the new variable"),
    ] {
        match Check::plugin(&registry, "guesser").folder(env!("CARGO_TARGET_TMPDIR")).run() {
            Err(Failure::Wrong(found)) => assert!(found.fault.contains(words), "{found}"),
            outcome => panic!("{words}: {outcome:?}"),
        }
    }
}
