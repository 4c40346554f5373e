//! Spells out a counting argument with new variables, which makes it short (Cook 1976).
//!
//! A limit with the bound *k* has *k* *seats*. The demands come one by one. Counters in unary say which
//! seats the true literals so far have taken, and how many of the first seats are taken. Each demand
//! takes one more, until there are too few. With *n* seats, that needs O(n³) steps.

use std::ops::Not;

use hashbrown::HashMap;

use super::AtMost;
use crate::Lit;
use crate::engine::Engine;
use crate::plugin::side_steps::SideSteps;

/// This many take about 2.5 million steps.
pub(super) const MOST_SEATS: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Signal {
    Constant(bool),
    Lit(i32),
}

const FALSE: Signal = Signal::Constant(false);
const TRUE: Signal = Signal::Constant(true);

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Lit(lit) => Self::Lit(-lit),
        }
    }
}

/// A number in unary: entry *t* says that it is at least *t*.
type Count = Vec<Signal>;

fn zero(most: usize) -> Count {
    (0..=most).map(|least| Signal::Constant(least == 0)).collect()
}

/// The literals that have come to one limit.
struct Bench {
    lits: Vec<Signal>,
    /// Entry *p* counts the true ones among the first *p*.
    counts: Vec<Count>,
}

impl Bench {
    fn seats(&self) -> &[Signal] {
        &self.counts[self.lits.len()][1..]
    }
}

/// `demands` has the open literals of each. `None` if the query is stopped or new variables run out.
pub(super) fn write(
    engine: &mut Engine,
    steps: &mut SideSteps,
    demands: &[Vec<Lit>],
    limits: &[&AtMost],
) -> Option<()> {
    let mut homes: HashMap<Lit, Vec<usize>> = HashMap::new();
    for (at, limit) in limits.iter().enumerate() {
        limit.lits.iter().for_each(|&lit| homes.entry(lit).or_default().push(at));
    }
    let empty = |limit: &&AtMost| Bench { lits: Vec::new(), counts: vec![zero(limit.bound)] };
    let mut benches: Vec<Bench> = limits.iter().map(empty).collect();
    let seats = |benches: &[Bench]| benches.iter().flat_map(Bench::seats).copied().collect();
    let mut before: Vec<Signal> = seats(&benches);
    let mut totals = vec![zero(before.len() + 1); before.len() + 1];
    let mut writer = Writer { engine, steps };
    for (served, demand) in (1..=before.len() + 1).zip(demands) {
        if writer.engine.is_stopped() {
            return None;
        }
        let lits: Vec<_> = writer.engine.variables.export_all(demand).map(Signal::Lit).collect();
        for (lit, &signal) in demand.iter().zip(&lits) {
            writer.seat(&mut benches[homes.get_mut(lit)?.pop()?], signal)?;
        }
        let after = seats(&benches);
        let gains = writer.prove_gain(&lits, &before, &after)?;
        totals = writer.count_seats(served, &after, &gains, &totals)?;
        before = after;
    }
    Some(())
}

struct Writer<'a> {
    engine: &'a mut Engine,
    steps: &'a mut SideSteps,
}

impl Writer<'_> {
    /// Counts one more literal, and proves that it finds a free seat if it is true.
    fn seat(&mut self, bench: &mut Bench, lit: Signal) -> Option<()> {
        self.prove_fewer(bench, bench.lits.len(), bench.seats().len(), &mut vec![!lit]);
        let mut count = vec![TRUE];
        for old in bench.counts[bench.lits.len()].windows(2) {
            count.push(self.or_and(old[1], old[0], lit)?);
        }
        bench.lits.push(lit);
        bench.counts.push(count);
        Some(())
    }

    /// Fewer than `least` of the `first` literals are true, if all the later ones that `clause` negates
    /// are: together they would exceed the bound. For a `least` of 1, propagation shows that.
    fn prove_fewer(&mut self, bench: &Bench, first: usize, least: usize, clause: &mut Vec<Signal>) {
        for at in (0..first).filter(|&at| 1 < least && least <= at + 1) {
            clause.push(!bench.lits[at]);
            self.prove_fewer(bench, at, least - 1, clause);
            clause.pop();
            self.lemma(&[clause, &[!bench.counts[at + 1][least]][..]].concat());
        }
    }

    /// Proves that the demand takes a seat. Entry *s* of the result says that it is among the first *s*.
    fn prove_gain(
        &mut self,
        demand: &[Signal],
        before: &[Signal],
        after: &[Signal],
    ) -> Option<Vec<Signal>> {
        let mut gains = vec![FALSE];
        for (seat, (&was_taken, &is_taken)) in before.iter().zip(after).enumerate() {
            gains.push(self.or_and(gains[seat], !was_taken, is_taken)?);
        }
        let gain = gains[after.len()];
        demand.iter().for_each(|&lit| self.lemma(&[!lit, gain]));
        self.lemma(&[gain]);
        Some(gains)
    }

    /// Proves that `served` seats are taken. Entry *s* of the result counts those among the first *s*,
    /// as far as that total depends on it. `old` is the same for one demand less.
    fn count_seats(
        &mut self,
        served: usize,
        seats: &[Signal],
        gains: &[Signal],
        old: &[Count],
    ) -> Option<Vec<Count>> {
        let mut new = vec![zero(seats.len() + 1); seats.len() + 1];
        for (first, &seat) in (1..).zip(seats) {
            let needed = (served + first).saturating_sub(seats.len()).max(1);
            for least in needed..=served.min(first + 1) {
                let count = self.or_and(new[first - 1][least], new[first - 1][least - 1], seat)?;
                new[first][least] = count;
                // No seat is given up, and a gain adds one, be it at an earlier seat or at this one.
                self.lemma(&[!old[first][least], count]);
                self.lemma(&[!old[first][least - 1], !gains[first - 1], count]);
                self.lemma(&[!old[first][least - 1], !gains[first], count]);
            }
        }
        self.lemma(&[new[seats.len()][served]]);
        Some(new)
    }

    /// Defines `a ∨ (b ∧ c)`, unless one of the three is that already.
    fn or_and(&mut self, a: Signal, b: Signal, c: Signal) -> Option<Signal> {
        if a == TRUE || b == FALSE || c == FALSE || b == !c {
            return Some(a);
        }
        if a == FALSE && b == TRUE {
            return Some(c);
        }
        let new = Signal::Lit(self.engine.variables.aliases.hide_next()?);
        let clauses: [&[Signal]; 4] = [&[new, !a], &[new, !b, !c], &[!new, a, b], &[!new, a, c]];
        for lits in clauses.into_iter().filter_map(simplified) {
            self.steps.definition(self.engine, lits);
        }
        Some(new)
    }

    fn lemma(&mut self, clause: &[Signal]) {
        if let Some(lits) = simplified(clause) {
            self.steps.lemma(self.engine, &lits);
        }
    }
}

/// Without constants and repeats, in the same order. `None` if it is always true.
fn simplified(clause: &[Signal]) -> Option<Vec<i32>> {
    let mut lits = Vec::with_capacity(clause.len());
    for &signal in clause {
        match signal {
            TRUE => return None,
            Signal::Lit(lit) if lits.contains(&-lit) => return None,
            Signal::Lit(lit) if !lits.contains(&lit) => lits.push(lit),
            _ => {}
        }
    }
    Some(lits)
}
