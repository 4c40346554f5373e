//! Bounded variable addition (Manthey, Heule and Biere, HVC 2012).
//!
//! If each of some *factors* occurs in a clause with each of some *quotients*, a new variable can
//! stand for "all factors are true". Then *f* + *q* clauses do the work of *f* × *q*. The factors are
//! chosen greedily. Ties go to the literal that is nearest in the order of the variables, which keeps
//! the rows of an at-most-one constraint alike (compare Haberlandt, Green and Heule, SAT 2023).
//!
//! Clauses are matched with the literals that they have at level 0, so no rewriting is ever undone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bisat_core::{
    Budget, ClauseOwner, ClauseRef, Level, Lit, LitMap, Plugin, Preserves, Rank, Round, Technique,
};

bisat_core::options! {
    /// Options of `factor`.
    pub struct FactorOptions {
        /// The fewest clauses that a new variable has to save.
        min_saving: u32 = 1, 1..=1_000_000;
        /// Leave longer clauses alone.
        max_size: u32 = 5, 2..=200;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.05, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 10, 0..=1_000_000;
    }
}

/// A clause that is one of the first factor's, but with another factor in its place.
#[derive(Clone, Copy)]
struct Match {
    /// The place of that clause in `quotients`.
    quotient: usize,
    factor: Lit,
    clause: ClauseRef,
}

pub struct Factor {
    options: FactorOptions,
    /// The clauses of the first factor.
    quotients: Vec<ClauseRef>,
    /// In the order of `quotients`.
    matches: Vec<Match>,
    counts: LitMap<u32>,
    found: Vec<ClauseRef>,
}

impl Plugin for Factor {
    const NAME: &'static str = "factor";
    const DESCRIPTION: &'static str = "Adds variables that let fewer clauses say the same";
    type Options = FactorOptions;

    fn new(options: FactorOptions, _seed: u64) -> Self {
        let (quotients, matches, counts, found) = Default::default();
        Self { options, quotients, matches, counts, found }
    }
}

impl Technique for Factor {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    /// The literals with the most clauses go first.
    fn run(&mut self, round: &mut Round) {
        let ranked = |round: &Round, lit: Lit| (round.occurrence_bound(lit), Reverse(lit));
        let touched = round.take_touched_variables();
        let lits = touched.iter().flat_map(|var| [var.lit(true), var.lit(false)]);
        let mut queue: BinaryHeap<_> = lits.map(|lit| ranked(round, lit)).collect();
        while !round.should_stop()
            && let Some((bound, Reverse(first))) = queue.pop()
        {
            if bound < 3 || !round.is_open(first.var()) {
                continue;
            }
            self.gather_quotients(round, first);
            if round.occurrence_bound(first) < bound {
                queue.push(ranked(round, first));
                continue;
            }
            self.find_matches(round, first);
            if let Some(factors) = self.choose_factors(round, first) {
                let Some(new) = self.rewrite(round, &factors) else { return };
                queue.extend([first, new, !new].map(|lit| ranked(round, lit)));
            }
        }
        round.postpone_variables(&queue.iter().map(|entry| entry.1.0.var()).collect::<Vec<_>>());
    }
}

impl Factor {
    fn gather_quotients(&mut self, round: &mut Round, first: Lit) {
        round.occurrences(first, &mut self.quotients);
        let most = self.options.max_size as usize;
        self.quotients.retain(|&clause| is_eligible(round, clause, most));
    }

    fn find_matches(&mut self, round: &mut Round, first: Lit) {
        let Self { quotients, matches, found, options, .. } = self;
        matches.clear();
        let mut rest = Vec::new();
        for (quotient, &own) in quotients.iter().enumerate() {
            rest.clear();
            rest.extend(lasting_literals(round, own).filter(|&lit| lit != first));
            let Some(&rarest) = rest.iter().min_by_key(|&&lit| round.occurrence_bound(lit)) else {
                continue;
            };
            round.occurrences_covering(rarest, &rest, found);
            let start = matches.len();
            for &clause in found.iter() {
                if is_eligible(round, clause, options.max_size as usize)
                    && let Some(factor) = only_other_literal(round, clause, &rest)
                    && factor.var() != first.var()
                    && round.is_open(factor.var())
                {
                    matches.push(Match { quotient, factor, clause });
                }
            }
            matches[start..].sort_unstable_by_key(|it| it.factor);
            if round.should_stop() {
                break;
            }
        }
        matches.dedup_by_key(|it| (it.quotient, it.factor));
    }

    /// Leaves only the matches that are to be rewritten, if that saves enough.
    fn choose_factors(&mut self, round: &mut Round, first: Lit) -> Option<Vec<Lit>> {
        self.counts.grow(round.variable_count());
        let saving = |factors: usize, quotients: usize| {
            (factors * quotients).saturating_sub(factors + quotients)
        };
        let (mut factors, mut saved) = (vec![first], 0);
        while let Some((factor, quotients)) = self.best_factor(round, &factors)
            && (saving(factors.len() + 1, quotients) > saved || factors.len() < 3 && saved == 0)
        {
            factors.push(factor);
            saved = saving(factors.len(), quotients);
            let rows = self.matches.chunk_by(|left, right| left.quotient == right.quotient);
            let rows = rows.filter(|row| row.iter().any(|it| it.factor == factor));
            self.matches = rows.flatten().copied().collect();
        }
        self.matches.retain(|it| factors.contains(&it.factor));
        (saved >= self.options.min_saving as usize).then_some(factors)
    }

    /// The next factor, and the number of quotients that it would leave.
    fn best_factor(&mut self, round: &mut Round, factors: &[Lit]) -> Option<(Lit, usize)> {
        let Self { matches, counts, .. } = self;
        round.spend(matches.len() / 8);
        matches.iter().for_each(|it| counts[it.factor] += 1);
        factors.iter().for_each(|&lit| (counts[lit], counts[!lit]) = (0, 0));
        let distance = |lit: Lit| lit.var().index().abs_diff(factors[0].var().index());
        let lits = matches.iter().map(|it| it.factor);
        let best = lits.max_by_key(|&lit| (counts[lit], Reverse(distance(lit))));
        let best = best.map(|lit| (lit, counts[lit] as usize));
        matches.iter().for_each(|it| counts[it.factor] = 0);
        best.filter(|&(_, quotients)| quotients > 1)
    }

    /// Returns the new variable, unless there can be none.
    fn rewrite(&mut self, round: &mut Round, factors: &[Lit]) -> Option<Lit> {
        let (new, definition) = round.define(&|new| {
            let all_true = factors.iter().map(|&lit| !lit).chain([new]).collect();
            factors.iter().map(|&lit| vec![!new, lit]).chain([all_true]).collect()
        })?;
        for row in self.matches.chunk_by(|left, right| left.quotient == right.quotient) {
            let own = self.quotients[row[0].quotient];
            let rest = lasting_literals(round, own).filter(|&lit| lit != factors[0]);
            let shared = round.derive(&rest.chain([new]).collect::<Vec<_>>());
            let clauses = row.iter().map(|it| (it.factor, it.clause)).chain([(factors[0], own)]);
            for (factor, clause) in clauses {
                let place = factors.iter().position(|&it| it == factor).expect("it was chosen");
                round.retire(clause, &[shared, definition[place]], Level::ROOT);
            }
        }
        // Only the derivations needed this half of the definition.
        round.remove_redundant(definition[factors.len()], &[new], &[], Level::ROOT);
        Some(new)
    }
}

fn is_eligible(round: &Round, clause: ClauseRef, max_size: usize) -> bool {
    round.rank(clause) != Rank::TEMPORARY
        && round.literals(clause).len() <= max_size
        && round.open_size(clause) >= Some(2)
}

/// Those that level 0 has not decided.
fn lasting_literals(round: &Round, clause: ClauseRef) -> impl Iterator<Item = Lit> + Clone {
    round.literals(clause).iter().copied().filter(|&lit| round.level_of(lit) != Some(Level::ROOT))
}

/// If the clause consists of `rest` and one more literal, that one.
fn only_other_literal(round: &Round, clause: ClauseRef, rest: &[Lit]) -> Option<Lit> {
    let lits = lasting_literals(round, clause);
    let mut others = lits.clone().filter(|lit| !rest.contains(lit));
    others.next().filter(|_| others.next().is_none() && lits.count() == rest.len() + 1)
}
