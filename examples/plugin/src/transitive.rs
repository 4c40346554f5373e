//! Transitive reduction of the binary implication graph, under the trail.
//!
//! A clause with two open literals `a` and `b` is an implication from `!a` to `b`. If other such
//! clauses lead from `!a` to `b` as well, it is redundant for as long as they stay binary.

use std::collections::{HashMap, VecDeque};

use bisat::{
    Budget, ClauseOwner, ClauseRef, Level, Lit, Plugin, Preserves, Rank, Round, Technique,
};

bisat::options! {
    /// Options of `transitive`.
    pub struct Options {
        /// Gives up on a clause after reaching this many literals from it.
        max_reached: usize = 50, 1..=1_000_000;
    }
}

pub struct Transitive(Options);

impl Plugin for Transitive {
    const NAME: &'static str = "transitive";
    const DESCRIPTION: &'static str = "retires binary clauses that a chain of others implies";
    type Options = Options;

    fn new(options: Options, _seed: u64) -> Self {
        Self(options)
    }
}

impl Technique for Transitive {
    fn run(&mut self, round: &mut Round) {
        round.visit_touched_clauses(|round, clause| {
            if let Some(chain) = self.find_chain(round, clause) {
                // The chain stands until the last of its false literals is unassigned.
                let literals = chain.iter().flat_map(|&link| round.literals(link));
                let level = literals.filter_map(|&lit| round.level_of(lit)).max();
                round.retire(clause, &chain, level.unwrap_or(Level::ROOT));
            }
        });
    }

    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(0.02, 10)
    }
}

impl Transitive {
    /// Searches breadth first for other clauses that lead from `!a` to `b`.
    fn find_chain(&self, round: &mut Round, clause: ClauseRef) -> Option<Vec<ClauseRef>> {
        let (a, b) = as_binary(round, clause)?;
        let mut reached_by = HashMap::from([(!a, None)]);
        let (mut queue, mut links) = (VecDeque::from([!a]), Vec::new());
        while !reached_by.contains_key(&b) {
            if reached_by.len() > self.0.max_reached || round.should_stop() {
                return None;
            }
            let from = queue.pop_front()?;
            round.occurrences(!from, &mut links);
            round.spend(links.len());
            for &link in links.iter().filter(|&&link| link != clause) {
                let Some((first, second)) = as_binary(round, link) else { continue };
                let to = if first == !from { second } else { first };
                reached_by.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    Some((from, link))
                });
            }
        }
        let backwards = std::iter::successors(reached_by[&b], |(from, _)| reached_by[from]);
        Some(backwards.map(|(_, link)| link).collect())
    }
}

/// The two open literals of an irredundant clause. A temporary would be promoted if it became a
/// witness, and the formula would grow.
fn as_binary(round: &Round, clause: ClauseRef) -> Option<(Lit, Lit)> {
    let is_binary = round.open_size(clause) == Some(2) && round.rank(clause) != Rank::TEMPORARY;
    let mut open = round.open_literals(clause);
    is_binary.then(|| open.next().zip(open.next()))?
}
