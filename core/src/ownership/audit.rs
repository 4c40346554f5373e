//! The audit's check of the ranks and the stash, after each Inprocess and Backtrack.

use hashbrown::{HashMap, HashSet};

use super::{Kind, Ownership};
use crate::engine::clause::{Census, State};
use crate::engine::slots::Slot;
use crate::engine::{Engine, Fault};
use crate::{ClauseRef, Level};

impl Ownership {
    pub fn audit(&self, engine: &mut Engine) {
        if engine.proof.is_audited()
            && let Err(fault) = self.check_arena(engine).and_then(|()| self.check_saved(engine))
        {
            engine.fail(Fault::Unsound(fault));
        }
    }

    fn check_arena(&self, engine: &Engine) -> Result<(), String> {
        let level = engine.trail.level();
        let mut stashed_at: HashMap<ClauseRef, Level> = HashMap::new();
        let mut enrolled = HashSet::new();
        for (at, group) in self.stash.groups().take(level.index()) {
            stashed_at.extend(group.stashed.iter().map(|&clause| (clause, at)));
            enrolled.extend(group.deputies.iter().map(|&clause| (clause, at)));
        }
        let mut census = Census::default();
        for clause in engine.clauses.arena.iter() {
            let (header, lits) =
                (engine.clauses.arena.header(clause), engine.clauses.arena.lits(clause));
            census.add(header);
            let rank = header.rank().level();
            let fault = match (header.state(), rank) {
                (State::Deleted | State::Moved, _) => continue,
                (_, Some(rank)) if rank > level => "is a deputy that has outlived its level",
                (_, Some(rank)) if rank > Level::ROOT && !enrolled.contains(&(clause, rank)) => {
                    "is a deputy that backtracking would miss"
                }
                (State::Active, _) if engine.variables.any_dead(lits) => {
                    "is active with an eliminated variable"
                }
                (State::Active, _) => continue,
                (State::Stashed, Some(rank)) if stashed_at.get(&clause) > Some(&rank) => continue,
                (State::Stashed, _) => "is not stashed between its rank and the current level",
            };
            let lits: Vec<i32> = engine.variables.export_all(lits).collect();
            return Err(format!("at level {level}, the clause {lits:?} {fault}"));
        }
        (census == engine.clauses.census).then_some(()).ok_or("the clauses are miscounted".into())
    }

    fn check_saved(&self, engine: &Engine) -> Result<(), String> {
        for record in 0..self.saved.record_count() as u32 {
            let comes_earlier = |&lit: &i32| match engine.variables.slots.get(lit) {
                Slot::Eliminated(other) => {
                    other < record || self.saved.kind(other) == Kind::SetAside
                }
                _ => false,
            };
            let is_ordered = self.saved.kind(record) != Kind::SetAside;
            for clause in self.saved.clauses(record) {
                let fault = if !clause.rank().survives(engine.trail.level()) {
                    "is a deputy that has outlived its level"
                } else if is_ordered && clause.others.iter().any(comes_earlier) {
                    "has a variable that was eliminated earlier"
                } else {
                    continue;
                };
                let lits: Vec<i32> = clause.lits().collect();
                return Err(format!("the saved clause {lits:?} {fault}"));
            }
        }
        Ok(())
    }
}
