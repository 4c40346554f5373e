//! Turns the steps of DRAT into those of LRAT.
//!
//! It checks each lemma as the strictest checker will: every cited clause is unit in its turn, and the
//! last is false. So a wrong hint costs time, and a wrong lemma is an error, but neither gets into the
//! proof. Unit clauses are propagated at once, and what they satisfy is never written.

mod units;

use super::assignment::{Assignment, Verdict};
use super::clauses::{Clauses, Place};
use super::names::Names;
use super::propagate::Watches;
use super::writer::{Id, Writer};
use super::{Key, ProofStep};
use crate::{Lit, LitMap};

#[derive(Default)]
pub struct Elaborator {
    pub writer: Writer,
    names: Names,
    clauses: Clauses,
    values: Assignment,
    watches: Watches,
    /// The ids of the input clauses that are yet to come.
    input_ids: std::ops::Range<usize>,
    /// The clause of the step at hand, without repeats.
    lits: Vec<Lit>,
    key: Key,
    is_in_clause: LitMap<bool>,
    /// The clauses that should lead to a conflict, and the ids that do.
    chain: Vec<Place>,
    cited: Vec<Id>,
    /// The clauses so far of the latest definition, each with its literal of the new variable.
    definition: Vec<(Lit, Id)>,
    is_refuted: bool,
}

impl Elaborator {
    /// Must precede the first step.
    pub fn start(&mut self, inputs: usize, names: Names) {
        (self.writer.numbered, self.input_ids, self.names) = (inputs, 1..inputs + 1, names);
        self.clauses.reserve(inputs);
    }

    pub fn follow(&mut self, step: ProofStep, lits: &[i32], hints: &[Key]) -> Result<(), String> {
        if self.is_refuted {
            return Ok(());
        }
        let twin = self.read(lits);
        match (step, twin) {
            (ProofStep::Input, _) => {
                let id = self.input_ids.next().ok_or("LRAT covers no clause after a query")?;
                self.add_input(id as Id, twin, lits.len());
            }
            (ProofStep::Lemma | ProofStep::Definition, Some(twin)) => self.clauses.add_copy(twin),
            (ProofStep::Lemma, None) if !self.add_lemma(hints) => {
                return Err(format!("the lemma {lits:?} does not follow by unit propagation"));
            }
            (ProofStep::Definition, None) => self.add_definition(),
            (ProofStep::Deletion, Some(twin)) => self.delete(twin),
            _ => {}
        }
        if self.writer.has_run_out_of_ids() || self.clauses.is_full() {
            return Err("LRAT is limited to 2^31 clauses, and to 14 GiB of them at once".into());
        }
        Ok(())
    }

    /// Makes `names` the clause at hand, and finds it among the live ones.
    fn read(&mut self, names: &[i32]) -> Option<Place> {
        self.lits.clear();
        self.lits.extend(names.iter().map(|&name| self.names.import(name)));
        if 2 * self.names.count() > self.is_in_clause.as_slice().len() {
            self.is_in_clause.grow(self.names.count());
            self.values.grow(self.names.count());
            self.watches.grow(self.names.count());
        }
        self.lits.retain(|&lit| !std::mem::replace(&mut self.is_in_clause[lit], true));
        self.key = Key::of(self.lits.iter().map(|&lit| self.names.export(lit)));
        let twin = self.clauses.find(self.key, |other| {
            other.len() == self.lits.len() && other.iter().all(|&lit| self.is_in_clause[lit])
        });
        self.lits.iter().for_each(|&lit| self.is_in_clause[lit] = false);
        twin
    }

    /// Makes the clause at hand false. Fails if it is satisfied or a tautology, and so of no use.
    fn falsify(&mut self) -> bool {
        for &lit in &self.lits {
            if self.values.is_true(lit) {
                self.values.reset();
                return false;
            }
            self.values.falsify(lit);
        }
        true
    }

    fn add_input(&mut self, id: Id, twin: Option<Place>, len: usize) {
        twin.into_iter().for_each(|twin| self.clauses.add_copy(twin));
        if twin.is_some() || !self.falsify() {
            return self.writer.delete(id);
        }
        if len == self.lits.len() && len > 0 {
            return self.keep(id);
        }
        // Checkers take a repeated literal for two, and look for the empty clause among the lemmas.
        self.cited.push(id);
        let copy = self.write();
        self.writer.delete(id);
        self.keep(copy);
    }

    /// Fails if it does not follow.
    fn add_lemma(&mut self, hints: &[Key]) -> bool {
        if !self.falsify() {
            return true;
        }
        self.chain.clear();
        self.chain.extend(hints.iter().filter_map(|&key| self.clauses.find_any(key)));
        let follows = self.cite_chain() || self.find_chain() && self.cite_chain();
        if follows {
            let id = self.write();
            self.keep(id);
        } else {
            self.values.reset();
        }
        follows
    }

    /// Cites the clauses of the chain that propagate, and tells whether they reach a conflict.
    fn cite_chain(&mut self) -> bool {
        for &clause in &self.chain {
            match self.values.judge(self.clauses.lits(clause), &mut self.cited) {
                Verdict::Nothing => continue,
                Verdict::Unit(lit) => self.values.assign(lit, Some(clause)),
                Verdict::Conflict => {
                    self.cited.push(self.clauses.id(clause));
                    return true;
                }
            }
            self.cited.push(self.clauses.id(clause));
        }
        false
    }

    /// Propagates on from where the hints have ended, and then starts the lemma afresh.
    fn find_chain(&mut self) -> bool {
        self.cited.clear();
        let conflict = self.watches.propagate(&mut self.clauses, &mut self.values);
        let Some(conflict) = conflict else { return false };
        self.watches.explain(conflict, &self.clauses, &self.values, &mut self.chain);
        self.values.reset();
        self.falsify()
    }

    /// A RAT step whose resolvents are all tautologies, so it only has to list their other parents.
    ///
    /// If the clauses so far have fixed the new variable, they need not be listed again: one of them
    /// is otherwise false, so each later clause of the other sign is satisfied.
    fn add_definition(&mut self) {
        let pivot = self.lits[0];
        if self.definition.first().is_some_and(|(lit, _)| lit.var() != pivot.var()) {
            self.definition.clear();
        }
        if self.falsify() {
            let parents = self.definition.iter().filter(|&&(lit, _)| lit == !pivot);
            self.cited.extend(parents.map(|&(_, id)| -id));
            let id = self.write();
            self.definition.push((pivot, id));
            self.keep(id);
        }
    }

    fn delete(&mut self, clause: Place) {
        if self.clauses.remove_copy(self.key, clause) {
            self.writer.delete(self.clauses.id(clause));
            if self.clauses.is_mostly_garbage() {
                self.watches.unwatch_all(&self.clauses);
                self.clauses.compact();
            }
        }
    }

    /// Writes the clause at hand, with what has been cited.
    fn write(&mut self) -> Id {
        let id = self.writer.add(self.lits.iter().map(|&lit| self.names.export(lit)), &self.cited);
        self.cited.clear();
        id
    }
}
