//! Random simulation of clauses, without looking for gates.
//!
//! The variables get their values in [`gate_order`], or in its reverse. Each takes the value that a
//! clause of earlier variables forces on it, and else a random one. If the clauses encode a circuit in
//! that order, this simulates the circuit, also after variables have been eliminated. Otherwise the
//! values mean little, which only costs time.

use std::array::from_fn;

use bisat_core::{Lit, Round, Var, VarMap, gate_order};
use fastrand::Rng;

use crate::MAX_CLAUSE_SIZE;

/// One bit for each pattern.
type Values = [u64; 4];

/// For each batch of patterns, a free variable leaves its phase with probability 2^-this.
const RARITIES: [u32; 4] = [1, 1, 3, 6];
/// Ends the literals of a clause in the program.
const END_OF_CLAUSE: u32 = u32::MAX;

/// What all patterns say of one variable.
#[derive(Clone, Copy)]
pub struct Signature {
    /// The literal that is false in the first pattern.
    pub lit: Lit,
    /// Of that literal's values. It is 0 if they are all false.
    pub hash: u64,
}

/// Whether an encoder has numbered the variables from the inputs on, or from the outputs.
#[derive(Clone, Copy, Default)]
pub struct Order {
    is_reversed: bool,
}

impl Order {
    /// The one under which more variables have clauses of both signs, as a gate has.
    pub fn guess(round: &mut Round) -> Self {
        let gates = |order: &Self| {
            let variables = order.variables(round);
            let program = compile(round, &variables);
            let mut signs = vec![0; variables.len()];
            for last in program.split(|&code| code == END_OF_CLAUSE).filter_map(<[u32]>::first) {
                signs[*last as usize / 2] |= 1 << (last & 1);
            }
            signs.into_iter().filter(|&signs| signs == 3_u8).count()
        };
        [true, false]
            .map(|is_reversed| Self { is_reversed })
            .into_iter()
            .max_by_key(gates)
            .unwrap_or_default()
    }

    /// Lower for an input than for its gate.
    #[inline]
    pub fn of(self, round: &Round, lit: Lit) -> u32 {
        gate_order(round.external(lit)) ^ mask(self.is_reversed) as u32
    }

    fn variables(self, round: &mut Round) -> Vec<Var> {
        let mut variables = round.open_variables();
        variables.sort_by_cached_key(|var| self.of(round, var.lit(true)));
        variables
    }
}

/// The ticks of [`signatures`].
pub fn cost(round: &Round) -> u64 {
    4 * round.formula_ticks()
}

/// The signatures of all open variables, in this order.
pub fn signatures(round: &mut Round, order: Order, rng: &mut Rng) -> Vec<Signature> {
    let variables = order.variables(round);
    let program = compile(round, &variables);
    round.spend(program.len());
    let mut signatures: Vec<_> =
        variables.iter().map(|var| Signature { lit: var.lit(true), hash: 0 }).collect();
    let mut values = vec![Values::default(); variables.len()];
    for (batch, rarity) in RARITIES.into_iter().enumerate() {
        let mut clauses = program.split(|&code| code == END_OF_CLAUSE).peekable();
        for (place, signature) in signatures.iter_mut().enumerate() {
            let phase = mask(round.phase(variables[place]).is_positive());
            let mut own = from_fn(|_| phase ^ (0..rarity).fold(!0, |word, _| word & rng.u64(..)));
            while let Some([last, others @ ..]) = clauses
                .next_if(|codes| codes.first().is_some_and(|code| *code as usize / 2 == place))
            {
                let is_forced = others.iter().fold([!0; 4], |all: Values, &code| {
                    from_fn(|at| all[at] & (values[code as usize / 2][at] ^ mask(code & 1 == 1)))
                });
                own = from_fn(|at| own[at] & !is_forced[at] | is_forced[at] & mask(last & 1 == 1));
            }
            values[place] = own;
            signature.absorb(own, batch == 0);
        }
    }
    signatures
}

impl Signature {
    fn absorb(&mut self, values: Values, is_first: bool) {
        if is_first {
            self.lit = self.lit.var().lit(values[0] & 1 == 0);
        }
        for word in values {
            let mixed = self.hash ^ word ^ mask(!self.lit.is_positive());
            self.hash = mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        }
    }
}

/// The open literals of the irredundant clauses, each as twice its variable's place, plus one if it
/// is positive. Each clause starts with its latest variable, and the clauses are in the order of those.
fn compile(round: &mut Round, variables: &[Var]) -> Vec<u32> {
    let mut places = VarMap::<u32>::default();
    places.grow(round.variable_count());
    (0..).zip(variables).for_each(|(place, &var)| places[var] = place);
    let code = |lit: Lit| 2 * places[lit.var()] + u32::from(lit.is_positive());
    let mut clauses: Vec<_> = (round.irredundant().into_iter())
        .filter(|&clause| round.open_size(clause).is_some_and(|size| size <= MAX_CLAUSE_SIZE))
        .filter_map(|clause| Some((round.open_literals(clause).map(code).max()?, clause)))
        .collect();
    clauses.sort_by_key(|&(last, _)| last / 2);
    let mut program = Vec::new();
    for (last, clause) in clauses {
        program.push(last);
        program.extend(round.open_literals(clause).map(code).filter(|&other| other != last));
        program.push(END_OF_CLAUSE);
    }
    program
}

fn mask(bit: bool) -> u64 {
    u64::from(bit).wrapping_neg()
}
