//! Congruence closure over gates (Biere, Fazekas, Fleury and Froleyks, SAT 2024): two gates of the
//! same kind with the same inputs have equivalent outputs.
//!
//! The variables are visited oldest first, and a merge rewrites the clauses at once. So one pass
//! hashes a circuit that is numbered from its inputs on. A twin is looked up in the occurrence list
//! of an input, which finds the gates of earlier rounds without a table to keep current.

use bisat_core::{Budget, ClauseRef, Lit, Plugin, Preserves, Round, Technique, Var};

use crate::MAX_CLAUSE_SIZE;
use crate::gates::GateFinder;
use crate::merge::{Conditions, Equivalence};
use crate::neighbourhood::{Entry, Neighbourhood};

bisat_core::options! {
    /// Options of `congruence`.
    pub struct CongruenceOptions {
        /// Skip a gate whose output, or whose rarest input, has more clauses than this.
        max_occurrences: u32 = 200, 1..=1_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.1, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 50, 0..=1_000_000;
    }
}

pub struct Congruence {
    options: CongruenceOptions,
    around: Neighbourhood,
    finder: GateFinder,
    candidates: Vec<ClauseRef>,
    found: Vec<ClauseRef>,
    /// The clauses of both gates.
    used: Vec<ClauseRef>,
}

impl Plugin for Congruence {
    const NAME: &'static str = "congruence";
    const DESCRIPTION: &'static str = "Merges the outputs of gates that have the same inputs";
    type Options = CongruenceOptions;

    fn new(options: CongruenceOptions, _seed: u64) -> Self {
        let (around, candidates, found, used) = Default::default();
        Self { options, around, finder: GateFinder::new(true), candidates, found, used }
    }
}

impl Technique for Congruence {
    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        self.finder.grow(round.variable_count());
        round.visit_touched_variables(|round, var| self.visit(round, var));
    }
}

impl Congruence {
    fn visit(&mut self, round: &mut Round, var: Var) {
        if !self.around.load(round, var, self.options.max_occurrences as usize) {
            return;
        }
        for kind in [Some(true), Some(false), None] {
            let is_gate = match kind {
                Some(positive) => self.finder.find_and(&self.around, positive),
                None => self.finder.find_ite(&self.around),
            };
            if let Some(twin) = is_gate.then(|| self.find_twin(round)).flatten() {
                debug_assert!(twin.var() != var && round.is_open(twin.var()));
                let gate = &self.finder.gate;
                let conditions = &Conditions::of(round, self.used.iter().copied());
                let equivalence = Equivalence {
                    lits: [gate.entries[0].pivot, twin],
                    conditions,
                    split: gate.selector,
                };
                if equivalence.merge(round).is_some() {
                    return;
                }
            }
        }
    }

    /// A literal that has the clauses of the gate just found, in the place of its output.
    fn find_twin(&mut self, round: &mut Round) -> Option<Lit> {
        let Self { around, finder, candidates, found, used, options } = self;
        let (base, rest) = finder.gate.entries.split_first()?;
        let inputs = around.others(base);
        used.clear();
        used.extend(finder.gate.entries.iter().map(|entry| entry.clause));
        if let &[input] = inputs {
            return Some(!input);
        }
        let limit = options.max_occurrences as usize;
        let rarest = *inputs.iter().min_by_key(|&&lit| round.occurrence_bound(lit))?;
        if round.occurrence_bound(rarest) > limit {
            return None;
        }
        round.occurrences_covering(rarest, inputs, candidates);
        let own = used.len();
        candidates.iter().find_map(|&candidate| {
            let twin =
                output_of(round, candidate, inputs).filter(|lit| lit.var() != base.pivot.var())?;
            used.truncate(own);
            used.push(candidate);
            for entry in rest {
                let Entry { pivot, .. } = *entry;
                let output = if pivot == base.pivot { twin } else { !twin };
                if round.occurrence_bound(output) > limit {
                    return None;
                }
                round.occurrences_covering(output, around.others(entry), found);
                let mirrors = |&&clause: &&ClauseRef| {
                    output_of(round, clause, around.others(entry)) == Some(output)
                };
                used.push(*found.iter().find(mirrors)?);
            }
            Some(twin)
        })
    }
}

/// If the open literals of the clause are `inputs` and one more, that one.
#[inline]
fn output_of(round: &Round, clause: ClauseRef, inputs: &[Lit]) -> Option<Lit> {
    if !(inputs.len() + 1..=MAX_CLAUSE_SIZE).contains(&round.literals(clause).len())
        || round.open_size(clause)? != inputs.len() + 1
    {
        return None;
    }
    let mut foreign = round.open_literals(clause).filter(|lit| !inputs.contains(lit));
    foreign.next().filter(|_| foreign.next().is_none())
}
