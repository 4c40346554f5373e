//! Bounded variable elimination, as in incremental SatELite (Eén and Biere, SAT 2005).
//!
//! The candidates are the unassigned variables (the paper's change C6) of clauses that have come,
//! gone or got an assigned literal. False literals count as absent for the bounds here; the core
//! keeps them in the resolvents. With `gates`, two clauses outside a definition are not resolved.
//! With `max_growth`, the variables that narrowly fail get another try, under a bound that doubles
//! each time the rest has settled.

use std::collections::BTreeMap;

use bisat_core::{
    Budget, ClauseOwner, ClauseRef, LitMap, Plugin, Preserves, Round, Technique, Var, gate_order,
};

use crate::candidates::Candidates;
use crate::gates::GateFinder;
use crate::neighbourhood::{Entry, Neighbourhood};

bisat_core::choices! {
    /// Which definitions elimination makes use of.
    pub enum Gates {
        /// None, as in the paper.
        None = "none",
        /// Those that hold at level 0.
        Global = "global",
        /// Also those that appear only under the trail.
        Conditional = "conditional",
    }
}

bisat_core::options! {
    /// Options of `bve`.
    pub struct BveOptions {
        /// Which AND, XOR, if-then-else, equivalence and small truth-table definitions to use.
        gates: Gates = Gates::None;
        /// The most clauses that one elimination may add.
        max_growth: u32 = 0, 0..=1024;
        /// Skip a variable that has more clauses than this with either sign.
        max_occurrences: u32 = 100, 1..=1_000_000;
        /// Skip a variable whose elimination would delete more short learnt clauses than this.
        max_temporaries: u32 = 1_000_000, 0..=1_000_000;
        /// That limit ends once a query has cost this many walks over the formula. 0 is never.
        spare_temporaries_for: f64 = 0.0, 0.0..=1_000_000.0;
        /// The most unassigned literals in a resolvent.
        max_resolvent_size: u32 = 20, 1..=1_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.5, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 100, 0..=1_000_000;
    }
}

pub struct Bve {
    options: BveOptions,
    candidates: Candidates,
    around: Neighbourhood,
    neighbours: Vec<Var>,
    finder: GateFinder,
    definition: Vec<ClauseRef>,
    marks: LitMap<bool>,
    /// The growth that is allowed at present.
    bound: usize,
    /// The user's names of the variables that need a higher bound, by that bound.
    near_misses: BTreeMap<usize, Vec<i32>>,
}

impl Plugin for Bve {
    const NAME: &'static str = "bve";
    const DESCRIPTION: &'static str =
        "Eliminates variables by resolution, if that adds few clauses";
    type Options = BveOptions;

    fn new(options: BveOptions, _seed: u64) -> Self {
        let (candidates, around, neighbours, definition, marks, near_misses) = Default::default();
        let finder = GateFinder::new(options.gates == Gates::Conditional);
        Self {
            options,
            candidates,
            around,
            neighbours,
            finder,
            definition,
            marks,
            bound: 0,
            near_misses,
        }
    }
}

impl Technique for Bve {
    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        self.marks.grow(round.variable_count());
        self.finder.grow(round.variable_count());
        let mut candidates = round.take_touched_variables();
        // After any elimination, sumption has its turn first.
        while !self.try_all(round, &candidates) && !round.should_stop() {
            let Some((bound, names)) = self.near_misses.pop_first() else {
                self.bound = 0;
                return;
            };
            self.bound = self.bound.max(bound);
            candidates =
                names.into_iter().filter_map(|name| Some(round.internal(name)?.var())).collect();
            candidates.sort_unstable();
            candidates.dedup();
        }
    }
}

impl Bve {
    /// Cheapest first. Tells whether it has eliminated any.
    fn try_all(&mut self, round: &mut Round, variables: &[Var]) -> bool {
        self.candidates.start(round, variables);
        let mut has_eliminated = false;
        while !round.should_stop()
            && let Some(var) = self.candidates.pop()
        {
            let Some(resolvents) = self.count_resolvents(round, var) else { continue };
            let growth = resolvents.saturating_sub(self.around.all().len());
            if growth > self.bound {
                let bound = growth.next_power_of_two().min(self.options.max_growth as usize);
                self.near_misses.entry(bound).or_default().push(round.external(var.lit(true)));
            } else if round.eliminate(var, &self.definition) {
                has_eliminated = true;
                if resolvents == 0 {
                    self.advance_neighbours(round);
                }
            }
        }
        self.candidates.postpone_rest(round);
        has_eliminated
    }

    /// When a gate that nothing reads has gone, its inputs may be next. In their old places they
    /// would be resolved into one another first. After other eliminations this does not pay.
    fn advance_neighbours(&mut self, round: &mut Round) {
        let Self { around, neighbours, candidates, .. } = self;
        neighbours.extend(around.all().iter().flat_map(|e| around.others(e)).map(|lit| lit.var()));
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.drain(..).for_each(|var| candidates.update(round, var));
    }

    /// How many resolvents the elimination would have, unless it is out of bounds.
    fn count_resolvents(&mut self, round: &mut Round, var: Var) -> Option<usize> {
        let limit = self.options.max_occurrences as usize;
        let walks = self.options.spare_temporaries_for;
        let spares_temporaries = walks == 0.0 || round.query_walks() < walks;
        if !round.can_eliminate(var)
            || !self.around.load(round, var, limit)
            || spares_temporaries && self.around.temporaries > self.options.max_temporaries as usize
        {
            return None;
        }
        self.find_definition(round, var);
        let Self { around, definition, marks, options, .. } = self;
        // A variable that was added to save clauses would otherwise come and go for ever.
        let max_growth = if round.is_hidden(var) { 0 } else { options.max_growth as usize };
        let most = around.all().len() + max_growth;
        let defines = |entry: &Entry| definition.is_empty() || definition.contains(&entry.clause);
        let mut resolvents = 0;
        for left in around.side(true) {
            let (lits, left_defines) = (around.others(left), defines(left));
            round.spend(1 + around.side(false).len() / 4);
            debug_assert!(lits.iter().all(|&lit| !marks[lit] && round.value(lit) != Some(false)));
            lits.iter().for_each(|&lit| marks[lit] = true);
            let mut partners =
                around.side(false).iter().filter(|right| left_defines || defines(right));
            let is_bounded = partners.all(|right| {
                let others = around.others(right);
                if others.iter().any(|&lit| marks[!lit]) {
                    return true;
                }
                resolvents += 1;
                let size = lits.len() + others.iter().filter(|&&lit| !marks[lit]).count();
                resolvents <= most && size <= options.max_resolvent_size as usize
            });
            lits.iter().for_each(|&lit| marks[lit] = false);
            if !is_bounded {
                return None;
            }
        }
        Some(resolvents)
    }

    fn find_definition(&mut self, round: &Round, var: Var) {
        let Self { around, finder, definition, .. } = self;
        let order = |lit| gate_order(round.external(lit));
        let is_older = |lit| order(lit) < order(var.lit(true));
        let is_defined = self.options.gates != Gates::None
            && (finder.find_and(around, true)
                || finder.find_and(around, false)
                || finder.find_function(around, is_older)
                || finder.find_ite(around)
                || finder.find_parity(around));
        definition.clear();
        if is_defined {
            definition.extend(finder.gate.entries.iter().map(|entry| entry.clause));
        }
    }
}
