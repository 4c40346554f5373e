//! A sparse system of XORs, brought into triangular form.
//!
//! The next pivot is always a variable with the fewest rows (Markowitz 1957), so the XORs of a
//! circuit are mostly peeled off without any addition. Substituting backward would make the rows
//! dense. Instead, 64 random solutions show which variables are constant or move together, and each
//! such guess is then reduced by the rows, which also gives the XORs that it is the sum of.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use bisat_core::{Lit, Round, Var, VarMap, Xor};
use fastrand::Rng;

/// Row *i* is XOR *i* plus the rows in `added`.
struct Row {
    variables: Vec<Var>,
    is_odd: bool,
    /// By their places among the pivots.
    added: Vec<u32>,
    is_pivot: bool,
}

#[derive(Clone, Default)]
struct Column {
    /// The rows that have had the variable, and how many of those without a pivot still do.
    rows: Vec<u32>,
    count: u32,
    /// Its place among the pivots.
    place: Option<u32>,
}

pub struct System {
    rows: Vec<Row>,
    columns: VarMap<Column>,
    variables: Vec<Var>,
    /// Each with its row, which has no earlier pivot.
    pivots: Vec<(Var, u32)>,
    /// A row that says 0 = 1.
    absurd: Option<u32>,
    /// The budget has been enough. Otherwise the rows without a pivot are ignored.
    pub is_complete: bool,
}

impl System {
    pub fn eliminate(round: &mut Round, xors: &[Xor]) -> Self {
        let mut system = Self::new(round, xors);
        let entry = |columns: &VarMap<Column>, var: Var| Reverse((columns[var].count, var));
        let mut queue: BinaryHeap<_> =
            system.variables.iter().map(|&var| entry(&system.columns, var)).collect();
        while let Some(Reverse((count, var))) = queue.pop().filter(|_| system.absurd.is_none()) {
            if round.should_stop() {
                return system;
            }
            round.spend(1);
            if count > 0 && count == system.columns[var].count {
                let row = system.pivot_on(round, var);
                queue.extend(system.rows[row].variables.iter().map(|&v| entry(&system.columns, v)));
            }
        }
        system.is_complete = true;
        system
    }

    fn new(round: &mut Round, xors: &[Xor]) -> Self {
        let (mut columns, mut variables) = (VarMap::<Column>::default(), Vec::new());
        columns.grow(round.variable_count());
        round.spend(round.variable_count() / 2 + 4 * xors.len());
        for (row, xor) in (0..).zip(xors) {
            for &var in &xor.variables {
                columns[var].rows.push(row);
                columns[var].count += 1;
                variables.extend((columns[var].count == 1).then_some(var));
            }
        }
        let row = |xor: &Xor| Row {
            variables: xor.variables.clone(),
            is_odd: xor.is_odd,
            added: Vec::new(),
            is_pivot: false,
        };
        let rows = xors.iter().map(row).collect();
        Self { rows, columns, variables, pivots: Vec::new(), absurd: None, is_complete: false }
    }

    /// Adds the variable's shortest row to its other ones, and returns it.
    fn pivot_on(&mut self, round: &mut Round, var: Var) -> usize {
        let mut users = std::mem::take(&mut self.columns[var].rows);
        round.spend(users.len());
        users.retain(|&row| {
            let row = &self.rows[row as usize];
            !row.is_pivot && row.variables.binary_search(&var).is_ok()
        });
        users.sort_unstable_by_key(|&row| (self.rows[row as usize].variables.len(), row));
        users.dedup();
        let (pivot, place) = (users[0] as usize, self.pivots.len() as u32);
        self.pivots.push((var, users[0]));
        self.columns[var].place = Some(place);
        self.rows[pivot].is_pivot = true;
        let (variables, is_odd) =
            (std::mem::take(&mut self.rows[pivot].variables), self.rows[pivot].is_odd);
        variables.iter().for_each(|&var| self.columns[var].count -= 1);
        for &number in &users[1..] {
            let row = &mut self.rows[number as usize];
            round.spend(2 + (row.variables.len() + variables.len()) / 4);
            row.variables = add(&row.variables, &variables, |var, is_gained| {
                let column = &mut self.columns[var];
                column.count = if is_gained { column.count + 1 } else { column.count - 1 };
                column.rows.extend(is_gained.then_some(number));
            });
            row.is_odd ^= is_odd;
            row.added.push(place);
            if row.variables.is_empty() && row.is_odd {
                self.absurd.get_or_insert(number);
            }
        }
        self.rows[pivot].variables = variables;
        pivot
    }

    /// XORs that add up to 0 = 1.
    pub fn contradiction(&self, round: &mut Round) -> Option<Vec<u32>> {
        let row = self.absurd?;
        let mut summands =
            self.expand(round, self.rows[row as usize].added.iter().copied().collect());
        summands.insert(summands.partition_point(|&other| other < row), row);
        Some(summands)
    }

    /// XORs whose sum has just these variables, if there are any.
    pub fn summands_of(&self, round: &mut Round, variables: &[Var]) -> Option<Vec<u32>> {
        // The earliest pivot comes first, and the free variables come last.
        let key = |&var: &Var| (self.columns[var].place.unwrap_or(u32::MAX), var);
        let mut rest: BTreeSet<_> = variables.iter().map(key).collect();
        let mut used = BTreeSet::new();
        while let Some(&(place, _)) = rest.first() {
            let row = &self.rows[self.pivots.get(place as usize)?.1 as usize];
            round.spend(row.variables.len());
            row.variables.iter().for_each(|var| toggle(&mut rest, key(var)));
            used.insert(place);
        }
        Some(self.expand(round, used))
    }

    /// The XORs behind the sum of the rows at these places, in order.
    fn expand(&self, round: &mut Round, mut places: BTreeSet<u32>) -> Vec<u32> {
        let mut summands = Vec::new();
        while let Some(place) = places.pop_last() {
            let row = self.pivots[place as usize].1;
            let added = &self.rows[row as usize].added;
            round.spend(1 + added.len());
            added.iter().for_each(|&earlier| toggle(&mut places, earlier));
            summands.push(row);
        }
        summands.sort_unstable();
        summands
    }

    /// How each variable differs between one solution and 64 random ones, sorted by that.
    pub fn signatures(&self, round: &mut Round, rng: &mut Rng) -> Vec<(u64, Var)> {
        let mut signatures = self.substitute(round, |_, _| rng.u64(..), 0);
        signatures.sort_unstable();
        signatures
    }

    /// The solution in which the free variables have their phases.
    pub fn solution(&self, round: &mut Round) -> Vec<Lit> {
        let values = self.substitute(round, |round, var| round.phase(var).is_positive().into(), 1);
        values.into_iter().map(|(value, var)| var.lit(value == 1)).collect()
    }

    /// Computes the pivots from the free variables, with `odd` as the right side of an odd row.
    fn substitute(
        &self,
        round: &mut Round,
        mut free: impl FnMut(&Round, Var) -> u64,
        odd: u64,
    ) -> Vec<(u64, Var)> {
        let mut values = VarMap::<u64>::default();
        values.grow(self.columns.as_slice().len());
        self.variables.iter().for_each(|&var| values[var] = free(round, var));
        for &(pivot, row) in self.pivots.iter().rev() {
            let Row { variables, is_odd, .. } = &self.rows[row as usize];
            round.spend(2 + variables.len() / 4);
            let error = variables.iter().fold(odd * u64::from(*is_odd), |sum, &v| sum ^ values[v]);
            values[pivot] ^= error;
        }
        self.variables.iter().map(|&var| (values[var], var)).collect()
    }
}

/// The sum of two sorted rows. `changed` hears of each variable that the first gains or loses.
fn add(row: &[Var], other: &[Var], mut changed: impl FnMut(Var, bool)) -> Vec<Var> {
    let (mut sum, mut kept) = (Vec::with_capacity(row.len() + other.len()), row.iter().peekable());
    for &var in other {
        sum.extend(std::iter::from_fn(|| kept.next_if(|&&own| own < var)));
        let is_gained = kept.next_if_eq(&&var).is_none();
        sum.extend(is_gained.then_some(var));
        changed(var, is_gained);
    }
    sum.extend(kept);
    sum
}

fn toggle<T: Ord>(set: &mut BTreeSet<T>, item: T) {
    if !set.remove(&item) {
        set.insert(item);
    }
}
