//! Blocked clause elimination (Järvisalo, Biere and Heule, TACAS 2010), and pure literals.
//!
//! A clause is *blocked* on one of its literals if each resolvent on that literal is a tautology.
//! Making the literal true then harms no other clause, so it is a witness. A clause that the trail
//! satisfies cannot be harmed either, for as long as it is satisfied.

use bisat_core::{
    Budget, ClauseOwner, ClauseRef, Level, Lit, LitMap, Plugin, Preserves, Round, Technique, Var,
};

use crate::neighbourhood::{Entry, Neighbourhood};

bisat_core::options! {
    /// Options of `blocked`.
    pub struct BlockedOptions {
        /// Skip a variable that has more clauses than this with either sign.
        max_occurrences: u32 = 100, 1..=1_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.05, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 10, 0..=1_000_000;
    }
}

pub struct Blocked {
    options: BlockedOptions,
    around: Neighbourhood,
    marks: LitMap<bool>,
}

impl Plugin for Blocked {
    const NAME: &'static str = "blocked";
    const DESCRIPTION: &'static str = "Removes blocked clauses, and those with a pure literal";
    type Options = BlockedOptions;

    fn new(options: BlockedOptions, _seed: u64) -> Self {
        Self { options, around: Neighbourhood::default(), marks: LitMap::default() }
    }
}

impl Technique for Blocked {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        self.marks.grow(round.variable_count());
        round.visit_touched_variables(|round, var| self.remove_blocked(round, var));
    }
}

impl Blocked {
    fn remove_blocked(&mut self, round: &mut Round, var: Var) {
        let Self { options, around, marks } = self;
        if !round.can_eliminate(var) || !around.load(round, var, options.max_occurrences as usize) {
            return;
        }
        for entry in around.all() {
            let (lits, partners) = (around.others(entry), around.side(!entry.pivot.is_positive()));
            round.spend(1 + partners.len() / 4);
            lits.iter().for_each(|&lit| marks[lit] = true);
            let level = partners.iter().try_fold(Level::ROOT, |level, partner: &Entry| {
                Some(level.max(harmless_from(
                    round,
                    partner.clause,
                    around.others(partner),
                    marks,
                )?))
            });
            lits.iter().for_each(|&lit| marks[lit] = false);
            if let Some(level) = level {
                round.remove_redundant(entry.clause, &[entry.pivot], &[], level);
            }
        }
    }
}

/// The level from which a partner with these `others` does not keep the marked clause from being blocked.
fn harmless_from(
    round: &Round,
    partner: ClauseRef,
    others: &[Lit],
    marks: &LitMap<bool>,
) -> Option<Level> {
    if !round.is_active(partner) || others.iter().any(|&lit| marks[!lit]) {
        return Some(Level::ROOT);
    }
    round.satisfaction_level(partner)
}
