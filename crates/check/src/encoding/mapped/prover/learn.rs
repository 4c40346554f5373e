//! Derives the first-UIP clause from a conflict, and drops the literals that the others imply.

use super::clauses::Clauses;
use super::trail::{Cause, ClauseId, DECIDED, Trail};
use crate::aiger::Literal;

/// How far minimisation follows reasons.
const MAX_DEPTH: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    None,
    /// In the conflict, or implied by literals of the clause.
    Seen,
    NotImplied,
}

#[derive(Default)]
pub(super) struct Learner {
    marks: Vec<Mark>,
    marked: Vec<usize>,
    /// The last clause: the literal that it forces, then one of the highest other level.
    pub clause: Vec<Literal>,
}

impl Learner {
    pub fn grow(&mut self, nodes: usize) {
        self.marks.resize(nodes, Mark::None);
    }

    /// Returns the level at which the new clause forces its literal. `bump` sees each node in the
    /// conflict.
    pub fn analyze(
        &mut self,
        conflict: ClauseId,
        clauses: &mut Clauses,
        trail: &Trail,
        bump: impl FnMut(usize),
    ) -> u32 {
        let mut clause = std::mem::take(&mut self.clause);
        self.resolve(conflict, clauses, trail, &mut clause);
        self.marked.iter().copied().for_each(bump);
        let (forced, level_bit) = (clause[0], |literal| 1 << (trail.cause(literal).level % 64));
        let levels = clause[1..].iter().fold(0, |levels, &literal| levels | level_bit(literal));
        clause
            .retain(|&one| one == forced || !self.follows(one, levels, clauses, trail, MAX_DEPTH));
        clauses.ticks += self.marked.len() as u64;
        self.marked.drain(..).for_each(|node| self.marks[node] = Mark::None);
        clause[1..].sort_unstable_by_key(|&literal| !trail.cause(literal).level);
        self.clause = clause;
        self.clause.get(1).map_or(0, |&literal| trail.cause(literal).level)
    }

    fn resolve(
        &mut self,
        mut reason: ClauseId,
        clauses: &mut Clauses,
        trail: &Trail,
        clause: &mut Vec<Literal>,
    ) {
        clause.clear();
        clause.push(Literal::FALSE);
        let mut assigned = trail.literals().iter().rev();
        let mut open = 0;
        loop {
            clauses.note_use(reason);
            for &literal in clauses.literals(reason) {
                let level = trail.cause(literal).level;
                if level > 0 && self.marks[literal.node()] == Mark::None {
                    self.mark(literal, Mark::Seen);
                    if level == trail.level() { open += 1 } else { clause.push(literal) }
                }
            }
            let latest = assigned.find(|literal| self.marks[literal.node()] == Mark::Seen);
            clause[0] = !*latest.expect("a conflict has a literal of the current level");
            open -= 1;
            if open == 0 {
                return;
            }
            reason = trail.cause(clause[0]).reason;
        }
    }

    /// Whether the reason of a literal rests on the clause alone, whose `levels` are a bit set.
    fn follows(
        &mut self,
        literal: Literal,
        levels: u64,
        clauses: &Clauses,
        trail: &Trail,
        depth: usize,
    ) -> bool {
        let Cause { level, reason } = trail.cause(literal);
        if reason == DECIDED || depth == 0 || levels >> (level % 64) & 1 == 0 {
            return false;
        }
        clauses.literals(reason).iter().all(|&other| {
            if other.node() == literal.node() || trail.cause(other).level == 0 {
                return true;
            }
            if self.marks[other.node()] == Mark::None {
                let follows = self.follows(other, levels, clauses, trail, depth - 1);
                self.mark(other, if follows { Mark::Seen } else { Mark::NotImplied });
            }
            self.marks[other.node()] == Mark::Seen
        })
    }

    fn mark(&mut self, literal: Literal, mark: Mark) {
        self.marks[literal.node()] = mark;
        self.marked.push(literal.node());
    }
}
