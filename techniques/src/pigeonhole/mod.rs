//! Refutes formulas with more pigeons than holes, such as channel routing or mutilated chessboards.
//!
//! A *pigeon* is a clause, and shares no literal with another. A *hole* is a set of literals of which
//! at most a few are true. From one clause, the holes of its literals lead to more pigeons, and so
//! on. If the pigeons cannot be matched to holes, some of them reach too few (Hall 1935).

mod holes;
mod loft;
mod matching;

use std::collections::BTreeSet;

use bisat_core::{Budget, ClauseOwner, ClauseRef, Lit, Plugin, Preserves, Rank, Round, Technique};

use self::holes::HoleFinder;
use self::loft::Loft;
use crate::MAX_CLAUSE_SIZE;

crate::delay::options_with_delay! {
    /// Options of `pigeonhole`.
    pub struct PigeonholeOptions {
        /// Start only from clauses with at least this many open literals.
        min_size: usize = 4, 2..=1_000_000;
        /// The most pigeons that one hole may take.
        max_capacity: usize = 3, 1..=8;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.01, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 3, 0..=1_000_000;
    }
}

pub struct Pigeonhole {
    options: PigeonholeOptions,
}

impl Plugin for Pigeonhole {
    const NAME: &'static str = "pigeonhole";
    const DESCRIPTION: &'static str =
        "Refutes clauses that need more true literals than at-most constraints allow";
    type Options = PigeonholeOptions;

    fn new(options: PigeonholeOptions, _seed: u64) -> Self {
        Self { options }
    }
}

impl Technique for Pigeonhole {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
            .with_delay(self.options.delay)
            .once_per_round()
    }

    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn run(&mut self, round: &mut Round) {
        let (mut loft, mut finder) = (Loft::default(), HoleFinder::new(self.options.max_capacity));
        let mut tried = BTreeSet::new();
        round.visit_touched_clauses(|round, clause| {
            if !is_pigeon(round, clause, self.options.min_size) || tried.contains(&clause) {
                return;
            }
            loft.grow(round.variable_count());
            if !round.open_literals(clause).any(|lit| loft.is_poor[lit])
                && explore(round, &mut loft, &mut finder, clause).is_some()
            {
                tried.extend(loft.pigeons.iter().copied());
                refute(round, &loft);
            }
        });
    }
}

fn is_pigeon(round: &Round, clause: ClauseRef, min_size: usize) -> bool {
    (min_size..=MAX_CLAUSE_SIZE).contains(&round.literals(clause).len())
        && round.rank(clause) != Rank::TEMPORARY
        && round.open_size(clause) >= Some(min_size)
}

/// Gives each literal of each pigeon a hole. Fails if time runs out, or the first pigeon has a hole
/// that is just one clause, as nearly every clause of a circuit does.
fn explore(
    round: &mut Round,
    loft: &mut Loft,
    finder: &mut HoleFinder,
    first: ClauseRef,
) -> Option<()> {
    loft.start_with(round, first);
    let (mut clauses, mut next) = (Vec::new(), 0);
    while let Some(&pigeon) = loft.pigeons.get(next) {
        for lit in round.open_literals(pigeon).collect::<Vec<_>>() {
            if loft.role(lit).hole.is_some() {
                continue;
            }
            let is_free = |other| {
                loft.role(other).hole.is_none() && loft.role(other).pigeon != Some(next as u32)
            };
            let hole = finder.find(round, lit, is_free);
            loft.is_poor[lit] |= next == 0 && hole.lits.len() < hole.bound + 2;
            if round.should_stop() || next == 0 && loft.is_poor[lit] {
                return None;
            }
            for &member in &hole.lits {
                add_pigeon_of(round, loft, member, &mut clauses);
            }
            loft.add_hole(hole);
        }
        next += 1;
    }
    Some(())
}

/// Takes the longest clause with the literal that shares none with a pigeon.
fn add_pigeon_of(round: &mut Round, loft: &mut Loft, lit: Lit, clauses: &mut Vec<ClauseRef>) {
    if loft.role(lit).pigeon.is_none() {
        round.occurrences(lit, clauses);
        let is_free = |&clause: &ClauseRef| {
            is_pigeon(round, clause, 2)
                && round.open_literals(clause).all(|lit| loft.role(lit).pigeon.is_none())
        };
        let longest = clauses.iter().copied().filter(is_free).max_by_key(|&it| round.open_size(it));
        longest.into_iter().for_each(|clause| loft.add_pigeon(round, clause));
    }
}

fn refute(round: &mut Round, loft: &Loft) {
    let holes_of = |&pigeon: &ClauseRef| {
        round.open_literals(pigeon).filter_map(|lit| Some(loft.role(lit).hole? as usize)).collect()
    };
    let choices: Vec<Vec<usize>> = loft.pigeons.iter().map(holes_of).collect();
    let Some(crowd) = matching::find_crowd(round, &choices, &loft.holes) else { return };
    let demands: Vec<_> = crowd.pigeons.iter().map(|&at| loft.pigeons[at]).collect();
    let limits: Vec<_> = crowd.holes.iter().map(|&at| &loft.holes[at]).collect();
    if round.refute_by_counting(&demands, &limits) {
        round.tally("refutations", 1);
        round.propagate();
    }
}
