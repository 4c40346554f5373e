//! Keeps the logic that nothing depends on out of the search: a cone of influence, on clauses.
//!
//! Among the new clauses, from the highest new variable down, a variable that no remaining clause
//! uses but its own definition is set aside. It is woken when a later clause or assumption needs
//! it. In an unrolled circuit, that leaves the search just the cones of the properties asked so far.
//! Which clauses define what is guessed from [`gate_order`]; a wrong guess sets less aside.

use bisat_core::{Arrivals, Budget, Plugin, Preserves, Round, Technique, gate_order};

bisat_core::options! {
    /// Options of `cone`.
    pub struct ConeOptions {
        /// The most pairs of literals to compare for one variable.
        max_pairs: u32 = 10_000, 0..=1_000_000;
    }
}

pub struct Cone {
    max_pairs: usize,
    /// By fresh number.
    is_used: Vec<bool>,
    /// Each clause under its highest fresh variable.
    owned: Vec<(i32, u32)>,
    group: Vec<usize>,
}

impl Plugin for Cone {
    const NAME: &'static str = "cone";
    const DESCRIPTION: &'static str = "Sets new definitions aside until something depends on them";
    type Options = ConeOptions;

    fn new(options: ConeOptions, _seed: u64) -> Self {
        let (is_used, owned, group) = Default::default();
        Self { max_pairs: options.max_pairs as usize, is_used, owned, group }
    }
}

impl Technique for Cone {
    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn budget(&self) -> Budget {
        Budget::new(0.0, 0)
    }

    fn run(&mut self, _round: &mut Round) {}

    fn screen(&mut self, arrivals: &mut Arrivals) {
        self.is_used.clear();
        self.is_used.resize(arrivals.fresh_count(), false);
        self.owned.clear();
        self.owned.extend((0..arrivals.clause_count()).filter_map(|clause| {
            Some((highest_fresh_variable(arrivals, arrivals.clause(clause)?)?, clause as u32))
        }));
        self.owned.sort_by_key(|&(var, _)| gate_order(var));

        for group in self.owned.chunk_by(|left, right| left.0 == right.0).rev() {
            if arrivals.should_stop() {
                return;
            }
            let var = group[0].0;
            self.group.clear();
            self.group.extend(group.iter().map(|&(_, clause)| clause as usize));
            let is_unused = arrivals.fresh_number(var).is_some_and(|number| !self.is_used[number]);
            if is_unused && has_no_resolvent(arrivals, var, &self.group, self.max_pairs) {
                arrivals.set_aside(var, &self.group);
            } else {
                let lits =
                    self.group.iter().filter_map(|&clause| arrivals.clause(clause)).flatten();
                lits.filter_map(|&lit| arrivals.fresh_number(lit))
                    .for_each(|n| self.is_used[n] = true);
            }
        }
    }
}

#[inline]
fn highest_fresh_variable(arrivals: &Arrivals, lits: &[i32]) -> Option<i32> {
    let is_fresh = |lit: &i32| arrivals.fresh_number(*lit).is_some();
    let all = || lits.iter().map(|lit| lit.abs());
    // It is nearly always the highest of all, which takes one look-up to confirm.
    let highest = all().max_by_key(|&var| gate_order(var)).filter(is_fresh);
    highest.or_else(|| all().filter(is_fresh).max_by_key(|&var| gate_order(var)))
}

/// Gives up on a variable with too many pairs of literals to compare.
fn has_no_resolvent(arrivals: &Arrivals, var: i32, clauses: &[usize], max_pairs: usize) -> bool {
    let all = || clauses.iter().filter_map(|&clause| arrivals.clause(clause));
    let with = |pivot: i32| all().filter(move |lits| lits.contains(&pivot));
    let mut literals = [0, 0];
    all().for_each(|lits| literals[usize::from(lits.contains(&var))] += lits.len());
    let clash =
        |left: &[i32], right: &[i32]| right.iter().any(|&l| l != -var && left.contains(&-l));
    match literals[0].saturating_mul(literals[1]) {
        0 => true,
        pairs => {
            pairs <= max_pairs && with(var).all(|left| with(-var).all(|right| clash(left, right)))
        }
    }
}
