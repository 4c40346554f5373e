//! A value for every variable, with the false clauses and the worth of each flip kept up to date.
//!
//! A variable's *score* is the weight of the clauses that flipping it would make true, less that of
//! those it would break. Without `counts_makes`, it is only the second part.

use bisat_core::{Lit, Var};

use super::formula::Formula;

#[derive(Clone, Copy)]
struct Clause {
    true_count: u32,
    /// The XOR of the numbers of the variables that satisfy it, which names the last one left.
    satisfiers: u32,
    weight: u32,
    /// While it is false: its place in that list.
    place: u32,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    score: i64,
    last_flip: u64,
    is_listed: bool,
    is_changed: bool,
}

pub struct Assignment<'a> {
    pub formula: &'a Formula,
    /// The work that has not been charged yet.
    pub steps: usize,
    counts_makes: bool,
    values: Vec<bool>,
    variables: Vec<Variable>,
    clauses: Vec<Clause>,
    false_clauses: Vec<u32>,
    /// Every variable with a positive score, and some that have lost it.
    promising: Vec<Var>,
    /// Each variable that has a clause, by its number.
    by_number: Vec<Var>,
    flips: u64,
    best: Vec<bool>,
    fewest_false: usize,
    /// The variables that were flipped since `best`.
    changed: Vec<usize>,
}

impl<'a> Assignment<'a> {
    /// How many promising variables are compared for a greedy flip.
    const SAMPLE: usize = 50;

    pub fn new(formula: &'a Formula, values: Vec<bool>, counts_makes: bool, weight: u32) -> Self {
        let mut new = Self {
            formula,
            steps: 0,
            counts_makes,
            variables: vec![Variable::default(); values.len()],
            clauses: Vec::with_capacity(formula.clause_count()),
            false_clauses: Vec::new(),
            promising: Vec::new(),
            by_number: vec![Var::default(); values.len()],
            flips: 0,
            best: values.clone(),
            fewest_false: 0,
            changed: Vec::new(),
            values,
        };
        for number in 0..formula.clause_count() as u32 {
            let mut clause = Clause { true_count: 0, satisfiers: 0, weight: 0, place: 0 };
            for &lit in formula.lits(number) {
                new.by_number[lit.var().index()] = lit.var();
                if new.values[lit.var().index()] == lit.is_positive() {
                    clause.true_count += 1;
                    clause.satisfiers ^= lit.var().index() as u32;
                }
            }
            if clause.true_count == 0 {
                clause.place = new.false_clauses.len() as u32;
                new.false_clauses.push(number);
            }
            new.clauses.push(clause);
            new.set_weight(number, weight);
        }
        new.fewest_false = new.false_clauses.len();
        new
    }

    #[inline]
    pub fn is_model(&self) -> bool {
        self.false_clauses.is_empty()
    }

    #[inline]
    pub fn false_clauses(&self) -> &[u32] {
        &self.false_clauses
    }

    #[inline]
    pub fn score(&self, var: Var) -> i64 {
        self.variables[var.index()].score
    }

    #[inline]
    pub fn weight(&self, clause: u32) -> u32 {
        self.clauses[clause as usize].weight
    }

    pub fn flips(&self) -> u64 {
        self.flips
    }

    /// The values with the fewest false clauses so far, and that number.
    pub fn into_best(self) -> (Vec<bool>, usize) {
        (self.best, self.fewest_false)
    }

    /// The literals of a random false clause.
    #[inline]
    pub fn draw_false_clause(&self, rng: &mut fastrand::Rng) -> &'a [Lit] {
        self.formula.lits(self.false_clauses[rng.u32(..self.false_clauses.len() as u32) as usize])
    }

    /// The highest positive score of a sample. Of equals, the one that has rested longest.
    #[inline]
    pub fn most_promising(&mut self) -> Option<Var> {
        let (mut best, mut at) = (None, 0);
        while let Some(&var) = self.promising.get(at).filter(|_| at < Self::SAMPLE) {
            let variable = &mut self.variables[var.index()];
            if variable.score > 0 {
                best = best.max(Some((variable.score, !variable.last_flip, var)));
                at += 1;
            } else {
                variable.is_listed = false;
                self.promising.swap_remove(at);
            }
        }
        self.steps += 1 + at;
        best.map(|(_, _, var)| var)
    }

    #[inline]
    pub fn set_weight(&mut self, number: u32, weight: u32) {
        let clause = &mut self.clauses[number as usize];
        let change = i64::from(weight) - i64::from(std::mem::replace(&mut clause.weight, weight));
        self.steps += 1;
        match *clause {
            Clause { true_count: 0, .. } => self.add_makes(number, change),
            Clause { true_count: 1, satisfiers, .. } => {
                self.add_score(satisfiers as usize, -change)
            }
            _ => {}
        }
    }

    pub fn flip(&mut self, var: Var) {
        let number = var.index();
        self.values[number] ^= true;
        let lit = var.lit(self.values[number]);
        let (made, hurt) = (self.formula.clauses_with(lit), self.formula.clauses_with(!lit));
        made.iter().for_each(|&clause| self.add_satisfier(clause, number));
        hurt.iter().for_each(|&clause| self.remove_satisfier(clause, number));
        self.steps += 4 + made.len() + hurt.len();
        self.flips += 1;

        let variable = &mut self.variables[number];
        variable.last_flip = self.flips;
        if !std::mem::replace(&mut variable.is_changed, true) {
            self.changed.push(number);
        }
        if self.false_clauses.len() < self.fewest_false {
            self.fewest_false = self.false_clauses.len();
            for number in self.changed.drain(..) {
                self.variables[number].is_changed = false;
                self.best[number] = self.values[number];
            }
        }
    }

    #[inline(always)]
    fn add_satisfier(&mut self, number: u32, var: usize) {
        let clause = &mut self.clauses[number as usize];
        let Clause { true_count, satisfiers, weight, place } = *clause;
        clause.true_count += 1;
        clause.satisfiers ^= var as u32;
        if true_count == 0 {
            self.false_clauses.swap_remove(place as usize);
            if let Some(&moved) = self.false_clauses.get(place as usize) {
                self.clauses[moved as usize].place = place;
            }
            self.add_makes(number, -i64::from(weight));
            self.add_score(var, -i64::from(weight));
        } else if true_count == 1 {
            self.add_score(satisfiers as usize, weight.into());
        }
    }

    #[inline(always)]
    fn remove_satisfier(&mut self, number: u32, var: usize) {
        let clause = &mut self.clauses[number as usize];
        clause.true_count -= 1;
        clause.satisfiers ^= var as u32;
        let Clause { true_count, satisfiers, weight, .. } = *clause;
        if true_count == 0 {
            clause.place = self.false_clauses.len() as u32;
            self.false_clauses.push(number);
            self.add_score(var, weight.into());
            self.add_makes(number, weight.into());
        } else if true_count == 1 {
            self.add_score(satisfiers as usize, -i64::from(weight));
        }
    }

    #[inline]
    fn add_makes(&mut self, clause: u32, change: i64) {
        if self.counts_makes {
            let lits = self.formula.lits(clause);
            lits.iter().for_each(|lit| self.add_score(lit.var().index(), change));
            self.steps += lits.len();
        }
    }

    #[inline(always)]
    fn add_score(&mut self, var: usize, change: i64) {
        let variable = &mut self.variables[var];
        variable.score += change;
        if variable.score > 0 && !std::mem::replace(&mut variable.is_listed, true) {
            self.promising.push(self.by_number[var]);
        }
    }
}
