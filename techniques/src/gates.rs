//! Finds the clauses that define a variable, as they are under the trail: equivalences, AND gates,
//! if-then-else and XOR gates, and any function of a few older variables.

use bisat_core::{Lit, LitMap, Var};

use crate::neighbourhood::{Entry, Neighbourhood};

/// Clauses that leave a variable no choice.
#[derive(Default)]
pub struct Gate {
    /// The longest one is first.
    pub entries: Vec<Entry>,
    /// For an if-then-else: the input that has to be split on to see that.
    pub selector: Option<Lit>,
}

pub struct GateFinder {
    pub gate: Gate,
    /// Whether gates may depend on the trail.
    conditional: bool,
    /// For a literal, one more than the place of the binary clause that has it.
    binary_with: LitMap<u32>,
}

/// The truth tables of the first six variables.
const PROJECTIONS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

impl GateFinder {
    const MAX_TERNARIES: usize = 24;

    pub fn new(conditional: bool) -> Self {
        Self { gate: Gate::default(), conditional, binary_with: LitMap::default() }
    }

    pub fn grow(&mut self, variables: usize) {
        self.binary_with.grow(variables);
    }

    fn usable<'a>(
        &self,
        entries: &'a [Entry],
    ) -> impl Iterator<Item = &'a Entry> + Clone + use<'a> {
        let conditional = self.conditional;
        entries.iter().filter(move |entry| conditional || entry.is_global)
    }

    /// An AND gate whose output has this sign. One with a single input is an equivalence.
    pub fn find_and(&mut self, around: &Neighbourhood, positive: bool) -> bool {
        let opposite = around.side(!positive);
        let is_binary = |entry: &Entry| {
            around.others(entry).len() == 1 && (self.conditional || entry.is_global)
        };
        let binaries = opposite.iter().zip(1..).filter(|(entry, _)| is_binary(entry));
        binaries
            .clone()
            .for_each(|(entry, place)| self.binary_with[around.others(entry)[0]] = place);
        let is_base = |entry: &&Entry| {
            let others = around.others(entry);
            !others.is_empty() && others.iter().all(|&lit| self.binary_with[!lit] > 0)
        };
        let bases = self.usable(around.side(positive)).filter(is_base);
        let base = bases.min_by_key(|entry| around.others(entry).len());
        self.gate.entries.clear();
        self.gate.selector = None;
        if let Some(base) = base {
            let inputs = around.others(base).iter();
            self.gate.entries.push(*base);
            self.gate
                .entries
                .extend(inputs.map(|&lit| opposite[self.binary_with[!lit] as usize - 1]));
        }
        binaries.for_each(|(entry, _)| self.binary_with[around.others(entry)[0]] = 0);
        base.is_some()
    }

    /// An if-then-else gate, of which the XOR of two inputs is a special case.
    pub fn find_ite(&mut self, around: &Neighbourhood) -> bool {
        let ternaries = |positive| {
            let entries = self.usable(around.side(positive));
            entries.filter(|entry| around.others(entry).len() == 2).take(Self::MAX_TERNARIES)
        };
        // Two clauses that make the variable equal to some literal unless `guard` is true.
        let branch = |guard: Lit| {
            ternaries(true).find_map(|with| {
                let others = around.others(with);
                let data = others[1 - others.iter().position(|&lit| lit == guard)?];
                let mirrors = |entry: &&Entry| {
                    [guard, !data].iter().all(|l| around.others(entry).contains(l))
                };
                Some([*with, *ternaries(false).find(mirrors)?])
            })
        };
        if ternaries(true).nth(1).is_none() || ternaries(false).nth(1).is_none() {
            return false;
        }
        let mut guards =
            ternaries(true).flat_map(|entry| around.others(entry)).filter(|l| l.is_positive());
        let found = guards.find_map(|&guard| Some((guard, [branch(!guard)?, branch(guard)?])));
        self.gate.entries.clear();
        self.gate.entries.extend(found.iter().flat_map(|(_, branches)| branches.as_flattened()));
        self.gate.selector = found.map(|(guard, _)| guard);
        found.is_some()
    }

    /// A wider XOR, or any other function of the variables of one clause.
    pub fn find_parity(&mut self, around: &Neighbourhood) -> bool {
        let has_enough = |size: usize| {
            let count = |positive| {
                around.side(positive).iter().filter(|e| around.others(e).len() == size).count()
            };
            count(true).min(count(false)) >= 1 << (size - 1)
        };
        (3..=4).filter(|&size| has_enough(size)).any(|size| {
            let mut bases = around.side(true).iter().map(|entry| around.others(entry));
            bases.any(|base| {
                base.len() == size
                    && self.find_function(around, |lit| base.iter().any(|l| l.var() == lit.var()))
            })
        })
    }

    /// A function of up to six of the variables that `is_input` accepts, by its truth table.
    pub fn find_function(
        &mut self,
        around: &Neighbourhood,
        is_input: impl Fn(Lit) -> bool,
    ) -> bool {
        let (mut inputs, mut input_count) = ([Var::default(); 6], 0);
        let mut unconstrained = u64::MAX;
        self.gate.entries.clear();
        self.gate.selector = None;
        for entry in
            self.usable(around.all()).filter(|e| around.others(e).iter().all(|&l| is_input(l)))
        {
            let mut satisfied = 0;
            for lit in around.others(entry) {
                let place = inputs[..input_count].iter().position(|&var| var == lit.var());
                let place = place.unwrap_or(input_count);
                if place == inputs.len() {
                    return false;
                }
                inputs[place] = lit.var();
                input_count = input_count.max(place + 1);
                satisfied |=
                    if lit.is_positive() { PROJECTIONS[place] } else { !PROJECTIONS[place] };
            }
            if unconstrained & !satisfied != 0 {
                unconstrained &= satisfied;
                self.gate.entries.push(*entry);
            }
            if unconstrained == 0 {
                return true;
            }
        }
        false
    }
}
