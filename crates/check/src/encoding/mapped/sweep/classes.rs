//! Finds the nodes that agree with a new one on every pattern. Nodes are filed by a hash of their
//! values on the closed words of the [`Patterns`]. Those change only when a new word opens, and then
//! all nodes are filed anew.

use hashbrown::HashMap;

use super::patterns::Patterns;
use crate::aiger::Literal;

/// How far back a class is searched.
const MAX_SEARCH: usize = 1000;

#[derive(Default)]
pub(super) struct Classes {
    /// The place of the newest node with each hash.
    newest: HashMap<u64, u32>,
    /// For each filed place, the next older one with the same hash. Place 0 ends a class.
    older: Vec<u32>,
    /// The round of the patterns that the hashes are from.
    round: u32,
    pub ticks: u64,
}

impl Classes {
    /// The constant, or else the newest literal, that agrees with the last node of the patterns.
    pub fn candidate(&mut self, patterns: &Patterns, node: usize) -> Option<Literal> {
        patterns.agreeing(node, 0).or_else(|| {
            self.file_all_but_last(patterns);
            let mut place = *self.newest.get(&hash(patterns, node))? as usize;
            for _ in 0..MAX_SEARCH {
                let found = patterns.agreeing(node, patterns.nodes()[place] as usize);
                if found.is_some() || place == 0 {
                    return found;
                }
                place = self.older[place] as usize;
                self.ticks += 1;
            }
            None
        })
    }

    fn file_all_but_last(&mut self, patterns: &Patterns) {
        if std::mem::replace(&mut self.round, patterns.round) != patterns.round {
            self.newest.clear();
            self.older.clear();
        }
        for place in self.older.len()..patterns.nodes().len() - 1 {
            let hash = hash(patterns, patterns.nodes()[place] as usize);
            self.older.push(self.newest.insert(hash, place as u32).unwrap_or(0));
            self.ticks += 1;
        }
    }
}

/// The same in every run, unlike the hasher of the table.
fn hash(patterns: &Patterns, node: usize) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x2545_f491_4f6c_dd1d);
    patterns.key(node).into_iter().fold(0, mix)
}
