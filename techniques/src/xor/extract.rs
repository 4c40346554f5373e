//! Finds the XORs among the irredundant clauses.
//!
//! An XOR of *k* variables is the 2^(*k*-1) clauses over them that have the same parity of negations.
//! Counting the clauses by a hash of both leaves few to be sorted into groups. Shorter clauses may
//! stand in for fewer than half of a group.

use bisat_core::{ClauseRef, Level, Lit, Round, Var, Xor};

/// Stand-ins are not looked for in lists longer than this, for each assignment of the XOR.
const MAX_OCCURRENCES: usize = 4;

pub struct Found {
    pub xors: Vec<Xor>,
    /// No other irredundant clause is left to satisfy.
    pub are_everything: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    hash: u32,
    size: u8,
    clause: ClauseRef,
}

/// Scatters the bits of a number, as SplitMix64 does.
fn mix(number: u64) -> u64 {
    let bits = number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits ^ bits >> 27
}

fn least_group(size: u8) -> u8 {
    (1 << (size - 2)) + 1
}

pub fn xors(round: &mut Round, max_size: usize) -> Found {
    let clauses = round.irredundant();
    round.spend(clauses.len());
    let mask = (2 * clauses.len()).next_power_of_two() - 1;
    let (mut counts, mut candidates, mut unsatisfied) = (vec![0u8; mask + 1], Vec::new(), 0);
    for clause in clauses {
        let Some(size) = round.open_size(clause) else { continue };
        unsatisfied += 1;
        if (2..=max_size).contains(&size) {
            let term = |lit: Lit| {
                (mix(lit.var().index() as u64) >> 32) as u32 & !1 | u32::from(lit.is_positive())
            };
            let hash = round.open_literals(clause).fold(0, |hash, lit| hash ^ term(lit));
            counts[hash as usize & mask] = counts[hash as usize & mask].saturating_add(1);
            candidates.push(Candidate { hash, size: size as u8, clause });
        }
    }
    candidates.retain(|it| counts[it.hash as usize & mask] >= least_group(it.size));
    round.spend(candidates.len());
    candidates.sort_unstable();

    let (mut xors, mut covered) = (Vec::new(), 0);
    for group in candidates.chunk_by(|a, b| (a.hash, a.size) == (b.hash, b.size)) {
        if group.len() >= least_group(group[0].size).into()
            && let Some((xor, whole_clauses)) = assemble(round, group)
        {
            covered += whole_clauses;
            xors.push(xor);
        }
    }
    // Neighbours in the input tend to share variables, which keeps partial sums short.
    xors.sort_unstable_by_key(|xor| xor.clauses[0]);
    Found { xors, are_everything: covered == unsatisfied }
}

/// The XOR of the group's first clause, and how many of the group are its clauses.
fn assemble(round: &mut Round, group: &[Candidate]) -> Option<(Xor, usize)> {
    let mut variables: Vec<Var> = round.open_literals(group[0].clause).map(Lit::var).collect();
    variables.sort_unstable();
    let (full, first) = pattern(round, group[0].clause, &variables)?;
    let parity = first.count_ones() % 2;
    let mut missing: Vec<u32> = (0..=full).filter(|it| it.count_ones() % 2 == parity).collect();
    let mut xor = Xor { variables, is_odd: parity == 0, clauses: Vec::new() };
    let mut whole_clauses = 0;
    round.spend(2 * group.len());
    for &Candidate { clause, .. } in group {
        let covered = cover(round, &mut xor, &mut missing, clause);
        whole_clauses += usize::from(covered.is_some_and(|it| it.count_ones() % 2 == parity));
    }
    // Copies of one clause can make a group look larger than it is.
    if xor.clauses.len() < least_group(group[0].size).into() {
        return None;
    }
    let mut clauses = Vec::new();
    // A clause that can stand in for a missing one has some of its literals, and two at least.
    while let Some(&values) = missing.first() {
        for at in 1..xor.variables.len() {
            let lit = xor.variables[at].lit(values >> at & 1 == 0);
            if round.occurrence_bound(lit) > MAX_OCCURRENCES << xor.variables.len() {
                continue;
            }
            round.occurrences(lit, &mut clauses);
            for &clause in &clauses {
                cover(round, &mut xor, &mut missing, clause);
            }
        }
        if missing.first() == Some(&values) {
            return None;
        }
    }
    Some((xor, whole_clauses))
}

/// Strikes out the assignments that the clause rules out, and returns the values of its pattern.
fn cover(round: &Round, xor: &mut Xor, missing: &mut Vec<u32>, clause: ClauseRef) -> Option<u32> {
    let (mask, values) = pattern(round, clause, &xor.variables)?;
    let before = missing.len();
    missing.retain(|&assignment| assignment & mask != values);
    if missing.len() < before {
        xor.clauses.push(clause);
    }
    Some(values)
}

/// If the clause is unsatisfied and has no other open variables: one bit for each of `variables`
/// that it has, and their values that make it false.
fn pattern(round: &Round, clause: ClauseRef, variables: &[Var]) -> Option<(u32, u32)> {
    round.open_size(clause)?;
    round.open_literals(clause).try_fold((0, 0), |(mask, values), lit| {
        let at = variables.iter().position(|&var| var == lit.var())?;
        Some((mask | 1 << at, values | u32::from(!lit.is_positive()) << at))
    })
}

/// The same for the same XORs at the same place in the search, however the variables are numbered.
pub fn fingerprint(round: &Round, xors: &[Xor]) -> u64 {
    let of_xor = |xor: &Xor| {
        let names = xor.variables.iter().map(|var| round.external(var.lit(true)) as u64);
        mix(names.map(mix).fold(xor.is_odd.into(), u64::wrapping_add))
    };
    // What was found under a trail is undone with it.
    let query = if round.level() == Level::ROOT { 0 } else { round.statistics().queries };
    let place = mix(query << 32 | round.level().index() as u64);
    xors.iter().map(of_xor).fold(place, u64::wrapping_add)
}
