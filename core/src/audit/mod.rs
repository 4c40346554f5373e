//! The audit: a second opinion on every step, in the user's literals.
//!
//! It follows the same events as a proof. Each derived clause and each set of failed assumptions
//! must follow by unit propagation, and each model must satisfy the original clauses and the
//! assumptions. It shares no data with the engine.

mod checker;

use hashbrown::{HashMap, HashSet};

use self::checker::RupChecker;
use crate::step::ProofStep;

#[derive(Default)]
pub struct Auditor {
    /// The first thing that went wrong.
    pub fault: Option<String>,
    /// The plugin that is running.
    pub plugin: Option<&'static str>,
    checker: RupChecker,
    /// The original clauses, each ended by 0.
    inputs: Vec<i32>,
    assumptions: Vec<i32>,
    /// The clauses that define each new variable.
    definitions: HashMap<i32, Vec<Vec<i32>>>,
}

impl Auditor {
    pub fn follow(&mut self, step: ProofStep, lits: &[i32]) {
        if self.fault.is_none() {
            self.fault = self.check(step, lits).err();
        }
    }

    fn check(&mut self, step: ProofStep, lits: &[i32]) -> Result<(), String> {
        match step {
            ProofStep::Input | ProofStep::Query
                if lits.iter().any(|lit| self.definitions.contains_key(&lit.abs())) =>
            {
                return Err(format!("{lits:?} has a variable that a technique has defined"));
            }
            ProofStep::Input => {
                self.inputs.extend(lits.iter().chain(&[0]));
                self.checker.add(lits);
            }
            ProofStep::Lemma if self.checker.implies(lits) => self.checker.add(lits),
            ProofStep::Lemma => {
                let who = self.plugin.map_or("the core".into(), |name| format!("plugin `{name}`"));
                return Err(format!(
                    "{who} derived {lits:?}, which does not follow by unit propagation"
                ));
            }
            ProofStep::Counted => self.checker.add(lits),
            ProofStep::Definition => return self.check_definition(lits),
            ProofStep::Deletion if self.checker.delete(lits) => {}
            ProofStep::Deletion => return Err(format!("the unknown clause {lits:?} was deleted")),
            ProofStep::Query => lits.clone_into(&mut self.assumptions),
            ProofStep::Model => return self.check_model(lits),
            ProofStep::Core => return self.check_core(lits),
            ProofStep::Unknown => {}
        }
        Ok(())
    }

    /// The variable must be new, but for the clauses just before, and this one must clash with those.
    fn check_definition(&mut self, lits: &[i32]) -> Result<(), String> {
        let (pivot, rest) = (lits[0], &lits[1..]);
        let earlier = self.definitions.entry(pivot.abs()).or_default();
        let is_blocked = |other: &Vec<i32>| {
            other[0] == pivot || rest.iter().any(|lit| other[1..].contains(&-lit))
        };
        if self.checker.mentions(pivot) != earlier.len() || !earlier.iter().all(is_blocked) {
            return Err(format!("{lits:?} does not define a new variable"));
        }
        earlier.push(lits.to_vec());
        self.checker.add(lits);
        Ok(())
    }

    fn check_model(&self, model: &[i32]) -> Result<(), String> {
        let model: HashSet<i32> = model.iter().copied().collect();
        let inputs = self.inputs.split_inclusive(|&lit| lit == 0);
        let mut required =
            inputs.map(|lits| &lits[..lits.len() - 1]).chain(self.assumptions.chunks(1));
        match required.find(|lits| !lits.iter().any(|lit| model.contains(lit))) {
            Some(lits) => Err(format!("the model falsifies {lits:?}")),
            None => Ok(()),
        }
    }

    fn check_core(&mut self, core: &[i32]) -> Result<(), String> {
        let negated: Vec<i32> = core.iter().map(|lit| -lit).collect();
        if core.iter().all(|lit| self.assumptions.contains(lit)) && self.checker.implies(&negated) {
            return Ok(());
        }
        Err(format!("the assumptions {core:?} were reported as failed, without a reason"))
    }
}

/// Whether no assignment satisfies all `clauses`: by unit propagation, and for what that leaves
/// open by splitting, which suits the handful of clauses in a claim.
pub fn is_contradictory(mut clauses: Vec<Vec<i32>>) -> bool {
    loop {
        let Some(shortest) = clauses.iter().min_by_key(|lits| lits.len()) else { return false };
        let Some(&lit) = shortest.first() else { return true };
        if shortest.len() > 1 && !is_contradictory(assuming(clauses.clone(), -lit)) {
            return false;
        }
        clauses = assuming(clauses, lit);
    }
}

fn assuming(mut clauses: Vec<Vec<i32>>, lit: i32) -> Vec<Vec<i32>> {
    clauses.retain(|lits| !lits.contains(&lit));
    clauses.iter_mut().for_each(|lits| lits.retain(|&other| other != -lit));
    clauses
}
