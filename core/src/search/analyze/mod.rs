//! Conflict analysis: learns the first-UIP clause (Zhang et al., ICCAD 2001), then shortens it.
//!
//! The conflict's level may be below the current one, and its literals lie scattered over the
//! trail. A reason may have been stashed or deleted since it propagated; it is read all the same.

mod minimize;
mod shrink;

use std::collections::BinaryHeap;

use crate::config::SearchOptions;
use crate::engine::{Engine, Reason};
use crate::{ClauseRef, Level, Lit, Var, VarMap};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unknown,
    /// In the clause, or resolved away on the conflict's level.
    Seen,
    /// Follows from the clause's literals.
    Implied,
    NotImplied,
}

#[derive(Clone, Copy, Default)]
struct LevelUse {
    /// The trail position of the clause's first literal on this level, plus one; 0 for none.
    earliest: u32,
    glue_stamp: u64,
}

#[derive(Clone)]
pub struct Analyzer {
    /// The learnt clause: the asserting literal, then the others by falling level.
    pub clause: Vec<Lit>,
    /// The variables to bump.
    pub seen: Vec<Var>,
    marks: VarMap<Mark>,
    /// Variables that have a mark from minimising.
    judged: Vec<Var>,
    levels: Vec<LevelUse>,
    glue_stamp: u64,
    keys: Vec<u64>,
    frontier: BinaryHeap<u32>,
    visited: Vec<Var>,
    is_visited: VarMap<bool>,
    options: SearchOptions,
}

impl Analyzer {
    pub fn new(options: &SearchOptions) -> Self {
        let (clause, seen, marks, judged, levels, keys, frontier, visited, is_visited) =
            Default::default();
        let (glue_stamp, options) = (0, *options);
        Self {
            clause,
            seen,
            marks,
            judged,
            levels,
            glue_stamp,
            keys,
            frontier,
            visited,
            is_visited,
            options,
        }
    }

    /// The conflict must have two literals on `level`, its highest. Returns the glue, for which
    /// the levels up to `assumed` count as one.
    pub fn analyze(
        &mut self,
        engine: &mut Engine,
        conflict: ClauseRef,
        level: Level,
        assumed: Level,
    ) -> u32 {
        self.marks.grow(engine.variables.count());
        self.is_visited.grow(engine.variables.count());
        if self.levels.len() <= level.index() {
            self.levels.resize(level.index() + 1, LevelUse::default());
        }
        self.seen.clear();
        self.clause.clear();
        let uip = self.resolve_to_first_uip(engine, conflict, level, assumed);
        self.shorten(engine);
        self.clause.insert(0, !uip);
        if self.options.bump_reasons {
            self.see_reasons(engine);
        }
        for &var in self.seen.iter().chain(&self.judged) {
            self.marks[var] = Mark::Unknown;
        }
        self.judged.clear();
        engine.statistics.ticks += self.seen.len() as u64;
        let clause = std::mem::take(&mut self.clause);
        let glue = self.glue(engine, &clause, assumed);
        self.clause = clause;
        glue
    }

    fn resolve_to_first_uip(
        &mut self,
        engine: &mut Engine,
        conflict: ClauseRef,
        level: Level,
        assumed: Level,
    ) -> Lit {
        let mut reason = Reason::Clause(conflict);
        let mut position = engine.trail.lits().len();
        let mut open = 0;
        loop {
            if let Reason::Clause(clause) = reason {
                self.note_use(engine, clause, assumed);
            }
            for &lit in engine.reason_lits(&reason) {
                if self.marks[lit.var()] != Mark::Unknown {
                    continue;
                }
                let own = engine.trail.level_of(lit);
                if own > Level::ROOT {
                    self.marks[lit.var()] = Mark::Seen;
                    self.seen.push(lit.var());
                    if own == level { open += 1 } else { self.clause.push(lit) }
                }
            }
            let trail = &engine.trail;
            let is_next =
                |&lit: &Lit| self.marks[lit.var()] == Mark::Seen && trail.level_of(lit) == level;
            position = trail.lits()[..position].iter().rposition(is_next).expect("one is open");
            let next = trail.lits()[position];
            open -= 1;
            if open == 0 {
                return next;
            }
            reason = trail.assignment(next.var()).reason();
        }
    }

    /// A temporary that takes part in a conflict lives longer, and may move to a better tier.
    #[inline]
    fn note_use(&mut self, engine: &mut Engine, clause: ClauseRef, assumed: Level) {
        let header = engine.clauses.arena.header(clause);
        if header.is_temporary() {
            let glue = if header.glue() > self.options.tier1_glue {
                self.glue(engine, engine.clauses.arena.lits(clause), assumed)
            } else {
                header.glue()
            };
            engine.clauses.mark_used(clause, glue);
        }
    }

    /// The number of levels among the literals, less one.
    #[inline]
    fn glue(&mut self, engine: &Engine, lits: &[Lit], assumed: Level) -> u32 {
        self.glue_stamp += 1;
        let mut levels = 0;
        for &lit in lits {
            let level = engine.trail.level_of(lit);
            let group = if level <= assumed { 0 } else { level.index() };
            levels += u32::from(self.levels[group].glue_stamp != self.glue_stamp);
            self.levels[group].glue_stamp = self.glue_stamp;
        }
        levels.saturating_sub(1)
    }

    /// Shrinks the literals of each level to one, or else minimises them.
    fn shorten(&mut self, engine: &Engine) {
        let trail = &engine.trail;
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(self.clause.drain(..).map(|lit| {
            let assignment = trail.assignment(lit.var());
            (assignment.level.index() as u64) << 32 | u64::from(assignment.position)
        }));
        keys.sort_unstable_by(|left, right| right.cmp(left));
        let level_of = |key: u64| (key >> 32) as usize;
        let lit_of = |key: u64| !trail.lits()[key as u32 as usize];
        keys.iter().for_each(|&key| self.levels[level_of(key)].earliest = key as u32 + 1);
        for block in keys.chunk_by(|&left, &right| level_of(left) == level_of(right)) {
            let positions = block.iter().map(|&key| key as u32);
            let may_shrink = self.options.shrink && block.len() > 1;
            if let Some(uip) = may_shrink.then(|| self.shrink(engine, positions)).flatten() {
                self.clause.push(!uip);
                continue;
            }
            for (at, &key) in block.iter().enumerate() {
                // The earliest literal of a level depends on that level's decision in a way of its own.
                if at + 1 == block.len() || !self.reason_is_implied(engine, lit_of(key).var(), 0) {
                    self.clause.push(lit_of(key));
                }
            }
        }
        keys.iter().for_each(|&key| self.levels[level_of(key)].earliest = 0);
        self.keys = keys;
    }

    /// Reason-side bumping (Liang et al., SAT 2016), unless it would drown the conflict's own variables.
    fn see_reasons(&mut self, engine: &Engine) {
        let own = self.seen.len();
        for &lit in &self.clause {
            for other in engine.reason_lits(&engine.trail.assignment(lit.var()).reason()) {
                if self.marks[other.var()] != Mark::Seen
                    && engine.trail.level_of(*other) > Level::ROOT
                {
                    self.marks[other.var()] = Mark::Seen;
                    self.seen.push(other.var());
                }
            }
            if self.seen.len() > 10 * own {
                return self.judged.extend(self.seen.drain(own..));
            }
        }
    }
}
