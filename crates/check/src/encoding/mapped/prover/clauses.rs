//! The prover's clauses, in one flat list, each watched at its first two literals.
//!
//! A node that was merged into another is forgotten: it is never assigned again, and its clauses
//! drop out as propagation meets them.

use super::trail::{ClauseId, Trail};
use crate::aiger::Literal;

/// The words before the literals of a clause: their number, and the clause's lifetime.
const HEADER: usize = 2;
const LITERALS_PER_CACHE_LINE: usize = 16;
/// The lifetime of a clause that stays for good. Any other lifetime goes down by one in each
/// reduction, and a clause that takes part in a conflict lasts through the next.
pub(super) const PERMANENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. If it is true, there is no need to look further.
    blocker: Literal,
    clause: ClauseId,
}

#[derive(Default)]
pub(super) struct Clauses {
    words: Vec<Literal>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    forgotten: Vec<bool>,
    /// About the number of cache lines visited.
    pub ticks: u64,
}

impl Clauses {
    pub fn grow(&mut self, nodes: usize) {
        self.watches.resize_with(2 * nodes, Vec::new);
        self.forgotten.resize(nodes, false);
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }

    pub fn forget(&mut self, node: usize) {
        self.forgotten[node] = true;
    }

    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        let start = clause as usize;
        &self.words[start + HEADER..][..self.words[start].0 as usize]
    }

    /// Notes that a clause was of use.
    pub fn note_use(&mut self, clause: ClauseId) {
        let lifetime = &mut self.words[clause as usize + 1].0;
        *lifetime = (*lifetime).max(2);
    }

    /// Adds a clause of two literals or more.
    pub fn add(&mut self, literals: &[Literal], lifetime: u32) -> ClauseId {
        let clause = self.words.len() as ClauseId;
        self.words.extend([Literal(literals.len() as u32), Literal(lifetime)]);
        self.words.extend_from_slice(literals);
        for (watched, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[watched.0 as usize].push(Watch { blocker, clause });
        }
        self.ticks += 3;
        clause
    }

    /// At level 0, drops the clauses that are satisfied, forgotten or at the end of their lifetime.
    pub fn reduce(&mut self, trail: &Trail) {
        self.watches.iter_mut().for_each(Vec::clear);
        let words = std::mem::take(&mut self.words);
        let (mut rest, mut kept) = (&words[..], Vec::<Literal>::new());
        while let [Literal(count), Literal(lifetime), more @ ..] = rest {
            let literals;
            (literals, rest) = more.split_at(*count as usize);
            let is_useless =
                |&one: &Literal| self.forgotten[one.node()] || trail.value(one) == Some(true);
            if *lifetime > 1 && !literals.iter().any(is_useless) {
                kept.clear();
                kept.extend(literals.iter().filter(|&&literal| trail.value(literal).is_none()));
                self.add(&kept, if *lifetime == PERMANENT { PERMANENT } else { lifetime - 1 });
            }
        }
    }

    /// Assigns what the clauses force, and returns a clause that is false if it meets one.
    pub fn propagate(&mut self, trail: &mut Trail) -> Option<ClauseId> {
        while let Some(literal) = trail.next_to_propagate() {
            let falsified = !literal;
            let mut watches = std::mem::take(&mut self.watches[falsified.0 as usize]);
            self.ticks += 1 + watches.len() as u64 / 8;
            let mut conflict = None;
            watches.retain_mut(|watch| {
                trail.value(watch.blocker) == Some(true)
                    || conflict.is_some()
                    || self.visit(watch, falsified, trail, &mut conflict)
            });
            self.watches[falsified.0 as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Looks at a clause whose watched literal has become false. Returns whether the watch stays.
    #[inline(always)]
    fn visit(
        &mut self,
        watch: &mut Watch,
        falsified: Literal,
        trail: &mut Trail,
        conflict: &mut Option<ClauseId>,
    ) -> bool {
        self.ticks += 1;
        let start = watch.clause as usize;
        let count = self.words[start].0 as usize;
        let [first, second, rest @ ..] = &mut self.words[start + HEADER..][..count] else {
            unreachable!("a stored clause has two literals");
        };
        let other = Literal(first.0 ^ second.0 ^ falsified.0);
        watch.blocker = other;
        let value = trail.value(other);
        if value == Some(true) {
            return true;
        }
        let open = rest.iter().position(|&literal| trail.value(literal) != Some(false));
        self.ticks += (open.unwrap_or(rest.len()) / LITERALS_PER_CACHE_LINE) as u64;
        if let Some(open) = open.map(|at| &mut rest[at]) {
            (*first, *second, *open) = (other, *open, falsified);
            self.watches[second.0 as usize].push(*watch);
            return false;
        }
        match value {
            None if self.forgotten[other.node()] => return false,
            None => trail.assign(other, watch.clause),
            Some(_) => *conflict = Some(watch.clause),
        }
        true
    }
}
