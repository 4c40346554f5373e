//! Variable elimination with ranks: the paper's changes C2 and C3.

use super::resolve::resolve;
use super::saved::SavedClause;
use super::{Kind, Ownership};
use crate::engine::Engine;
use crate::engine::clause::State;
use crate::{ClauseRef, Level, Lit, LitMap, Rank, Var};

/// The irredundant clauses with a variable, and those of them that define it.
pub struct Elimination<'a> {
    pub var: Var,
    pub positive: &'a [ClauseRef],
    pub negative: &'a [ClauseRef],
    pub definition: &'a [ClauseRef],
    pub condition: Level,
}

impl Elimination<'_> {
    /// The level that the definition needs: for its deputies, and for its assigned literals.
    pub fn condition(engine: &Engine, definition: &[ClauseRef]) -> Level {
        let Engine { clauses, trail, .. } = engine;
        let needs = |&clause: &ClauseRef| {
            let lits = clauses.arena.lits(clause).iter();
            let levels = lits.filter(|&&lit| trail.is_false(lit)).map(|&lit| trail.level_of(lit));
            levels.chain(clauses.arena.header(clause).rank().level()).max()
        };
        definition.iter().filter_map(needs).fold(engine.lowest_elimination, Level::max)
    }
}

impl Ownership {
    /// `marks` is all false before and after.
    pub fn eliminate(&mut self, engine: &mut Engine, job: &Elimination, marks: &mut LitMap<bool>) {
        let condition = job.condition;
        debug_assert!(engine.is_open(job.var) && condition <= engine.trail.level());
        debug_assert!(marks.as_slice().len() >= 2 * engine.variables.count());
        self.add_resolvents(engine, job, Rank::deputy(condition), marks);

        let external = engine.variables.export(job.var.lit(true));
        let record = self.saved.open(engine, external, Kind::Resolved);
        for &clause in job.positive.iter().chain(job.negative) {
            let rank = engine.clauses.arena.header(clause).rank();
            debug_assert!(
                rank.survives(engine.trail.level()),
                "temporaries are deleted, not saved"
            );
            let defining = condition == Level::ROOT && job.definition.contains(&clause);
            let lits = engine.variables.export_all(engine.clauses.arena.lits(clause));
            self.saved.push(record, lits, SavedClause::tag(rank, defining));
            self.note_saved_deputy(external, rank);
            engine.remove_clause(clause, State::Moved);
        }
        if condition > Level::ROOT {
            self.stash.at(condition).conditional.push(external);
        }
        engine.variables.kill(job.var);
        engine.statistics.eliminated += 1;
    }

    /// Has backtracking visit `var` when a deputy among its saved clauses dies.
    pub(super) fn note_saved_deputy(&mut self, var: i32, rank: Rank) {
        if let Some(level) = rank.deputy_level() {
            let listed = &mut self.stash.at(level).with_saved_deputies;
            if listed.last() != Some(&var) {
                listed.push(var);
            }
        }
    }

    fn add_resolvents(
        &mut self,
        engine: &mut Engine,
        job: &Elimination,
        least_rank: Rank,
        marks: &mut LitMap<bool>,
    ) {
        let pivot = job.var.lit(true);
        let (mut left_lits, mut resolvent) = (Vec::new(), Vec::new());
        for &left in job.positive {
            let left_defines = job.definition.is_empty() || job.definition.contains(&left);
            engine.clauses.arena.lits(left).clone_into(&mut left_lits);
            left_lits.iter().for_each(|&lit| marks[lit] = true);
            for &right in job.negative {
                engine.statistics.ticks += 1;
                let right_lits = engine.clauses.arena.lits(right);
                if (left_defines || job.definition.contains(&right))
                    && resolve(pivot, &left_lits, right_lits, |lit| marks[lit], &mut resolvent)
                {
                    let parents = [left, right];
                    let ranks = parents.map(|parent| engine.clauses.arena.header(parent).rank());
                    let rank = ranks[0].max(ranks[1]).max(least_rank);
                    self.add_resolvent(engine, &resolvent, parents, rank);
                }
            }
            left_lits.iter().for_each(|&lit| marks[lit] = false);
        }
    }

    /// False literals stay in, unless level 0 makes them so. A true one only stashes the clause.
    fn add_resolvent(
        &mut self,
        engine: &mut Engine,
        lits: &[Lit],
        parents: [ClauseRef; 2],
        rank: Rank,
    ) {
        let satisfied = engine.trail.satisfaction_level(lits);
        if satisfied == Some(Level::ROOT) {
            return;
        }
        engine.hint_clauses(&parents);
        let is_open = |lit: &Lit| engine.trail.fixed_value(*lit).is_none();
        let clause = if lits.iter().all(is_open) {
            engine.add_lemma(lits, rank)
        } else {
            engine.add_lemma(&lits.iter().copied().filter(is_open).collect::<Vec<_>>(), rank)
        };
        self.enrol(clause, rank);
        match satisfied {
            Some(level) => self.retire(engine, clause, &[], level),
            None => drop(engine.assign_if_unit(clause)),
        }
    }
}
