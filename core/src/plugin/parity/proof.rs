//! Spells out a sum of XORs, so that its clauses follow by unit propagation.
//!
//! If the XORs can be added one by one while the sum stays short, each partial sum is written as
//! clauses. Otherwise a long sum is a *chain* of new variables, each the XOR of the one before and
//! one more variable (Philipp and Rebola-Pardo, JELIA 2016). All chains have their variables in
//! order, so two are added in one pass, and a balanced tree of additions takes O(n log n) steps.

use hashbrown::HashMap;

use super::{Xor, cancel_pairs, wrong_assignments};
use crate::engine::Engine;
use crate::plugin::side_steps::SideSteps;

/// The most variables in one addition without chains, which takes exponentially many steps: where
/// chains are the other choice, and where there is none.
const CHEAP_WIDTH: usize = 6;
const LARGEST_WIDTH: usize = 12;

/// An XOR of the user's variables, in order.
#[derive(Clone, Default)]
struct Sum {
    variables: Vec<i32>,
    is_odd: bool,
}

impl Sum {
    fn plus(&self, other: &Self) -> Self {
        let variables = cancel_pairs([&self.variables[..], &other.variables].concat());
        Self { variables, is_odd: self.is_odd ^ other.is_odd }
    }

    fn shared(&self, other: &Self) -> Vec<i32> {
        self.variables.iter().copied().filter(|var| other.variables.contains(var)).collect()
    }
}

/// Its last link, if it has one, is known to have the parity of the sum.
struct Chain {
    sum: Sum,
    links: Vec<i32>,
}

/// Fails if the proof cannot cover the sum.
pub(super) fn write(engine: &mut Engine, steps: &mut SideSteps, xors: &[&Xor]) -> bool {
    let export = |xor: &&Xor| {
        let names = xor.variables.iter().map(|var| engine.variables.export(var.lit(true)));
        Sum { variables: cancel_pairs(names.collect()), is_odd: xor.is_odd }
    };
    let sums: Vec<Sum> = xors.iter().map(export).collect();
    let allows_chains = engine.proof.covers_definitions();
    let mut writer = Writer { engine, steps };
    match narrow_order(&sums, if allows_chains { CHEAP_WIDTH } else { LARGEST_WIDTH }) {
        Some(order) => {
            writer.add_one_by_one(&order);
            true
        }
        None => allows_chains && writer.chain_of(&sums).is_some(),
    }
}

/// Greedily, an order in which no addition has more than `width` variables.
fn narrow_order(sums: &[Sum], width: usize) -> Option<Vec<&Sum>> {
    let mut users: HashMap<i32, Vec<usize>> = HashMap::new();
    for (at, sum) in sums.iter().enumerate() {
        sum.variables.iter().for_each(|&var| users.entry(var).or_default().push(at));
    }
    let mut is_added = vec![false; sums.len()];
    let (mut order, mut total, mut unvisited) = (Vec::new(), Sum::default(), 0..sums.len());
    loop {
        let neighbours = total.variables.iter().flat_map(|var| &users[var]).copied();
        let best = neighbours
            .filter(|&at| !is_added[at])
            .min_by_key(|&at| total.plus(&sums[at]).variables.len());
        let Some(next) = best.or_else(|| unvisited.find(|&at| !is_added[at])) else {
            return Some(order);
        };
        let shared = total.shared(&sums[next]).len();
        total = total.plus(&sums[next]);
        if total.variables.len() + shared > width {
            return None;
        }
        is_added[next] = true;
        order.push(&sums[next]);
    }
}

struct Writer<'a> {
    engine: &'a mut Engine,
    steps: &'a mut SideSteps,
}

impl Writer<'_> {
    fn add_one_by_one(&mut self, order: &[&Sum]) {
        let mut total = Sum::default();
        for sum in order {
            let shared = total.shared(sum);
            total = total.plus(sum);
            self.prove(&total.variables, total.is_odd, all_but_one(&shared));
        }
    }

    /// `None` if the new variables run out.
    fn chain_of(&mut self, sums: &[Sum]) -> Option<Chain> {
        if let [sum] = sums {
            let chain = self.define_chain(sum.clone())?;
            self.prove_parity(&chain, all_but_one(&sum.variables));
            return Some(chain);
        }
        let (left, right) = sums.split_at(sums.len() / 2);
        let (left, right) = (self.chain_of(left)?, self.chain_of(right)?);
        let total = self.define_chain(left.sum.plus(&right.sum))?;
        let mut variables = [&left.sum.variables[..], &right.sum.variables].concat();
        variables.sort_unstable();
        variables.dedup();
        // Up to any variable, the three chains add up to zero.
        for var in variables {
            let link = |chain: &&Chain| {
                let reached = chain.sum.variables.partition_point(|&other| other <= var);
                chain.links[..reached].last().copied()
            };
            let links: Vec<i32> = [&left, &right, &total].iter().filter_map(link).collect();
            self.prove(&links, false, &[var]);
        }
        self.prove_parity(&total, &[]);
        Some(total)
    }

    fn define_chain(&mut self, sum: Sum) -> Option<Chain> {
        let mut links: Vec<i32> = Vec::with_capacity(sum.variables.len());
        for &var in &sum.variables {
            let link = self.engine.variables.aliases.hide_next()?;
            let gate: Vec<i32> = [link, var].into_iter().chain(links.last().copied()).collect();
            clauses_of(&gate, false).for_each(|lits| self.steps.definition(self.engine, lits));
            links.push(link);
        }
        Some(Chain { sum, links })
    }

    fn prove_parity(&mut self, chain: &Chain, splits: &[i32]) {
        self.prove(&chain.links[chain.links.len().saturating_sub(1)..], chain.sum.is_odd, splits);
    }

    /// Logs an XOR that propagation shows for each assignment of `splits`.
    fn prove(&mut self, variables: &[i32], is_odd: bool, splits: &[i32]) {
        for mut lits in clauses_of(variables, is_odd) {
            self.split(&mut lits, splits);
            self.steps.lemma(self.engine, &lits);
        }
    }

    /// Logs the cases from which `lits` follows. The last case needs no lemma of its own.
    fn split(&mut self, lits: &mut Vec<i32>, splits: &[i32]) {
        let Some((&var, rest)) = splits.split_first() else { return };
        for lit in [var, -var] {
            lits.push(lit);
            self.split(lits, rest);
            if lit == var {
                self.steps.lemma(self.engine, lits);
            }
            lits.pop();
        }
    }
}

/// Propagation finds the value of the last variable of an XOR.
fn all_but_one(variables: &[i32]) -> &[i32] {
    variables.get(1..).unwrap_or_default()
}

fn clauses_of(variables: &[i32], is_odd: bool) -> impl Iterator<Item = Vec<i32>> {
    wrong_assignments(variables.len(), is_odd).map(|values| {
        let lit = |(at, &var): (usize, &i32)| if values >> at & 1 == 1 { -var } else { var };
        variables.iter().enumerate().map(lit).collect()
    })
}
