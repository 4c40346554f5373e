//! A plain checker of reverse unit propagation (Goldberg and Novikov, DATE 2003), for the audit.

use hashbrown::HashMap;

/// Twice a dense variable number, plus one if negative.
type Code = usize;

#[derive(Default)]
pub struct RupChecker {
    numbers: HashMap<i32, usize>,
    /// A deleted clause is empty.
    clauses: Vec<Vec<Code>>,
    by_literals: HashMap<Vec<Code>, Vec<usize>>,
    watches: Vec<Vec<usize>>,
    is_true: Vec<bool>,
    /// By variable: in how many clauses it has been added.
    mentions: HashMap<i32, usize>,
    /// Between calls, the literals that follow from the clauses alone.
    trail: Vec<Code>,
    refuted: bool,
}

impl RupChecker {
    pub fn add(&mut self, lits: &[i32]) {
        lits.iter().for_each(|lit| *self.mentions.entry(lit.abs()).or_default() += 1);
        let mut codes = self.encode(lits);
        let id = self.clauses.len();
        self.by_literals.entry(codes.clone()).or_default().push(id);
        codes.sort_by_key(|&code| self.is_true[code ^ 1]);
        let open = codes.iter().take_while(|&&code| !self.is_true[code ^ 1]).count();
        let first = codes.first().copied();
        if open >= 2 {
            codes[..2].iter().for_each(|&code| self.watches[code].push(id));
        }
        self.clauses.push(codes);
        match (open, first) {
            (1, Some(unit)) => self.refuted |= !self.assume(unit),
            _ => self.refuted |= open == 0,
        }
    }

    pub fn mentions(&self, lit: i32) -> usize {
        self.mentions.get(&lit.abs()).copied().unwrap_or(0)
    }

    /// Fails if there is no such clause.
    pub fn delete(&mut self, lits: &[i32]) -> bool {
        let codes = self.encode(lits);
        let Some(ids) = self.by_literals.get_mut(&codes) else { return false };
        self.clauses[ids.pop().expect("an empty entry is removed")] = Vec::new();
        if ids.is_empty() {
            self.by_literals.remove(&codes);
        }
        true
    }

    pub fn implies(&mut self, lits: &[i32]) -> bool {
        let codes = self.encode(lits);
        let known = self.trail.len();
        let implied = self.refuted || codes.iter().any(|&code| !self.assume(code ^ 1));
        self.trail.drain(known..).for_each(|code| self.is_true[code] = false);
        implied
    }

    fn encode(&mut self, lits: &[i32]) -> Vec<Code> {
        let mut codes = Vec::with_capacity(lits.len());
        for &lit in lits {
            let next = self.numbers.len();
            codes.push(2 * *self.numbers.entry(lit.abs()).or_insert(next) + usize::from(lit < 0));
        }
        self.is_true.resize(2 * self.numbers.len(), false);
        self.watches.resize(2 * self.numbers.len(), Vec::new());
        codes.sort_unstable();
        codes.dedup();
        codes
    }

    /// Makes a literal true and propagates. Fails on a conflict.
    fn assume(&mut self, code: Code) -> bool {
        let mut next = self.trail.len();
        let mut consistent = self.enqueue(code);
        while consistent && next < self.trail.len() {
            let falsified = self.trail[next] ^ 1;
            next += 1;
            let mut watching = std::mem::take(&mut self.watches[falsified]);
            watching.retain(|&id| !consistent || self.visit(id, falsified, &mut consistent));
            self.watches[falsified] = watching;
        }
        consistent
    }

    fn enqueue(&mut self, code: Code) -> bool {
        if !self.is_true[code] && !self.is_true[code ^ 1] {
            self.is_true[code] = true;
            self.trail.push(code);
        }
        self.is_true[code]
    }

    /// Tells whether the clause still watches `falsified`.
    fn visit(&mut self, id: usize, falsified: Code, consistent: &mut bool) -> bool {
        let codes = &mut self.clauses[id];
        if codes.is_empty() {
            return false;
        }
        if codes[0] == falsified {
            codes.swap(0, 1);
        }
        let other = codes[0];
        if self.is_true[other] {
            return true;
        }
        if let Some(open) = (2..codes.len()).find(|&at| !self.is_true[codes[at] ^ 1]) {
            codes.swap(1, open);
            self.watches[codes[1]].push(id);
            return false;
        }
        *consistent = self.enqueue(other);
        true
    }
}
