//! Draws incremental problems on which inprocessing under the trail has work to do.
//!
//! Uniformly random clauses hardly ever subsume each other or define a variable, so a problem is
//! made of motifs that do, often only while some assumption holds. Each problem uses its own random
//! mix of motifs, which reaches rare states sooner than one fixed mix (Groce et al., *Swarm Testing*).

mod arithmetic;
mod session;

use fastrand::Rng;

use super::oracle::MAX_VARIABLES;
use super::problem::{Step, Stop};

type Motif = fn(&mut Author<'_>);

const MOTIFS: [Motif; 11] = [
    |author| author.constraint(),
    |author| author.gate(),
    |author| author.twin_gate(),
    |author| author.equivalence(),
    |author| author.shorter_relative(),
    |author| author.longer_relative(),
    |author| author.implication_cycle(),
    |author| author.product(),
    |author| author.parity_ring(),
    |author| author.pigeons(),
    |author| author.oddity(),
];

#[derive(Clone, Copy)]
enum Gate {
    And(i32, i32),
    Xor(i32, i32),
    Ite(i32, i32, i32),
}

struct Author<'a> {
    rng: &'a mut Rng,
    variables: i32,
    /// The literals that queries like to assume, and so the conditions that motifs depend on.
    switches: Vec<i32>,
    assumptions: Vec<i32>,
    gates: Vec<Gate>,
    steps: Vec<Step>,
}

/// A problem of at most [`MAX_VARIABLES`] variables that ends with a query. A [`session`] has scopes
/// and long-lived assumptions.
pub fn problem(rng: &mut Rng, is_session: bool) -> Vec<Step> {
    let inputs = match rng.u8(..3) {
        0 => rng.i32(3..8),
        1 => rng.i32(8..20),
        _ => rng.i32(20..48),
    };
    let weights = MOTIFS.map(|motif| (motif, if rng.bool() { rng.usize(1..5) } else { 0 }));
    let mut mix = vec![MOTIFS[0]];
    mix.extend(weights.into_iter().flat_map(|(motif, weight)| std::iter::repeat_n(motif, weight)));
    let (queries, uses_api) = (rng.i32(1..16), rng.bool());

    let mut author = Author::new(rng, inputs);
    // Near the threshold of random 3-SAT, so that queries have conflicts from the start.
    let hard_core = if author.rng.u8(..3) == 0 { inputs * author.rng.i32(30..42) / 10 } else { 0 };
    for _ in 0..hard_core {
        let clause = author.literals(3);
        author.add(clause);
    }
    let motifs = 5 * inputs - hard_core;
    if is_session {
        session::write(&mut author, &mix, motifs, uses_api);
    } else {
        for _ in 0..queries {
            author.add_motifs(&mix, 1 + motifs / queries);
            if uses_api {
                author.hint();
            }
            author.query(uses_api);
        }
    }
    match author.rng.u8(..8) {
        0 => author.scatter(),
        1..4 if is_session => author.crowd(i32::MAX, -1),
        4 => author.crowd(1 << 30, 1),
        _ => {}
    }
    author.steps
}

impl<'a> Author<'a> {
    fn new(rng: &'a mut Rng, variables: i32) -> Self {
        let (switches, assumptions, gates, steps) = Default::default();
        let mut author = Self { rng, variables, switches, assumptions, gates, steps };
        let count = author.rng.usize(1..6);
        author.switches = author.literals(count);
        author
    }

    fn literal(&mut self) -> i32 {
        self.rng.i32(1..=self.variables) * if self.rng.bool() { 1 } else { -1 }
    }

    fn literals(&mut self, count: usize) -> Vec<i32> {
        (0..count).map(|_| self.literal()).collect()
    }

    fn switch(&mut self) -> i32 {
        self.switches[self.rng.usize(..self.switches.len())]
    }

    /// A new variable, while the oracle has room for one.
    fn fresh(&mut self) -> i32 {
        self.variables = (self.variables + 1).min(MAX_VARIABLES as i32);
        self.variables
    }

    fn add(&mut self, clause: Vec<i32>) {
        self.steps.push(Step::Add(clause));
    }

    fn add_motifs(&mut self, mix: &[Motif], most: i32) {
        for _ in 0..self.rng.i32(0..=most) {
            mix[self.rng.usize(..mix.len())](self);
        }
    }

    /// Half of the time the clauses bind only while one or two switches are on.
    fn add_guarded(&mut self, clauses: &[&[i32]]) {
        let guards: Vec<_> =
            (0..[0, 0, 0, 1, 1, 2][self.rng.usize(..6)]).map(|_| -self.switch()).collect();
        for clause in clauses {
            let mut clause = [clause, &guards[..]].concat();
            self.rng.shuffle(&mut clause);
            self.add(clause);
        }
    }

    fn old_clause(&mut self) -> Vec<i32> {
        match self.rng.choice(&self.steps) {
            Some(Step::Add(clause)) if clause.len() > 1 => clause.clone(),
            _ => self.literals(3),
        }
    }

    fn constraint(&mut self) {
        let size = [2, 3, 3, 3, 3, 4, 4, 5, 8][self.rng.usize(..9)];
        let clause = self.literals(size);
        self.add_guarded(&[&clause]);
    }

    fn gate(&mut self) {
        let [a, b, c] = [(); 3].map(|()| self.literal());
        let kinds = [Gate::And(a, b), Gate::And(a, b), Gate::Xor(a, b), Gate::Ite(a, b, c)];
        let gate = kinds[self.rng.usize(..kinds.len())];
        self.gates.push(gate);
        self.define(gate);
    }

    fn twin_gate(&mut self) {
        match self.rng.choice(&self.gates) {
            Some(&gate) => self.define(gate),
            None => self.gate(),
        }
    }

    fn define(&mut self, gate: Gate) {
        let y = self.fresh();
        match gate {
            Gate::And(a, b) => self.add_guarded(&[&[y, -a, -b], &[-y, a], &[-y, b]]),
            Gate::Xor(a, b) => {
                self.add_guarded(&[&[y, a, -b], &[y, -a, b], &[-y, a, b], &[-y, -a, -b]]);
            }
            Gate::Ite(s, a, b) => {
                self.add_guarded(&[&[y, -s, -a], &[y, s, -b], &[-y, -s, a], &[-y, s, b]]);
            }
        }
    }

    fn equivalence(&mut self) {
        let (old, new) = (self.literal(), self.fresh());
        self.add_guarded(&[&[old, -new], &[-old, new]]);
    }

    /// Subsumes an old clause or, with a literal negated, strengthens it.
    fn shorter_relative(&mut self) {
        let mut clause = self.old_clause();
        self.rng.shuffle(&mut clause);
        clause.truncate(self.rng.usize(2..=clause.len()));
        if self.rng.bool() {
            clause[0] = -clause[0];
        }
        self.add_guarded(&[&clause]);
    }

    /// Is subsumed or strengthened by an old clause.
    fn longer_relative(&mut self) {
        let mut clause = self.old_clause();
        if self.rng.bool() {
            clause[0] = -clause[0];
        }
        clause.push(self.literal());
        self.add_guarded(&[&clause]);
    }

    /// Three equivalent literals, or a failed one.
    fn implication_cycle(&mut self) {
        let (a, b, c) = (self.literal(), self.fresh(), self.literal());
        let end = if self.rng.u8(..4) == 0 { -a } else { a };
        self.add_guarded(&[&[-a, b], &[-b, c], &[-c, end]]);
    }

    /// Each of some literals with each of some rests, which a new variable can say in fewer clauses.
    fn product(&mut self) {
        let (factors, size) = (self.rng.usize(2..4), self.rng.usize(1..3));
        let factors = self.literals(factors);
        for _ in 0..3 {
            let rest = self.literals(size);
            factors.iter().for_each(|&factor| self.add([&rest[..], &[factor]].concat()));
        }
    }

    /// What a hand-written encoder produces by accident.
    fn oddity(&mut self) {
        let (a, b) = (self.literal(), self.literal());
        let clause = match self.rng.u16(..400) {
            0 => Vec::new(),
            1..40 => vec![a],
            40..120 => vec![a, b, -a],
            120..200 => vec![a, b, a],
            _ => self.old_clause(),
        };
        self.add(clause);
    }

    fn hint(&mut self) {
        for _ in 0..self.rng.u8(..3) {
            let hint = [Step::Freeze, Step::Thaw, Step::Phase][self.rng.usize(..3)](self.literal());
            self.steps.push(hint);
        }
    }

    /// Treats the assumptions as a stack, so that queries share levels and their stash.
    fn query(&mut self, may_stop: bool) {
        let popped = self.rng.usize(..4);
        self.assumptions.truncate(self.assumptions.len().saturating_sub(popped));
        for _ in 0..self.rng.u8(..4) {
            let lit = match self.rng.u8(..16) {
                0 => self.fresh(),
                1 => -self.switch(),
                2..7 => self.literal(),
                _ => self.switch(),
            };
            self.assumptions.push(lit);
        }
        if may_stop {
            self.maybe_stop();
        }
        self.steps.push(Step::Solve(self.assumptions.clone()));
    }

    fn maybe_stop(&mut self) {
        if self.rng.u8(..3) == 0 {
            let scale = self.rng.u8(..14);
            let stops = [
                Stop::Conflicts(self.rng.u64(..6)),
                Stop::Ticks(self.rng.u64(..1 << scale)),
                Stop::Polls(self.rng.u64(..1 << (scale / 2))),
                Stop::Interrupt,
            ];
            self.steps.push(Step::Stop(stops[self.rng.usize(..10) / 3]));
        }
    }

    /// Gives some variables the numbers that selectors or hidden variables want too. Some are then
    /// used before the solver comes for their number, and some after.
    fn crowd(&mut self, first: i32, direction: i32) {
        let mut owners: Vec<i32> = (1..=self.variables).collect();
        self.rng.shuffle(&mut owners);
        owners.truncate(self.rng.usize(1..=owners.len()));
        let spacing = self.rng.i32(1..4);
        for lit in self.steps.iter_mut().flat_map(Step::literals_mut) {
            if let Some(place) = owners.iter().position(|&var| var == lit.abs()) {
                *lit = lit.signum() * (first + direction * spacing * place as i32);
            }
        }
    }

    /// Moves the odd variables to the far end of the range, which a solver must map sparsely.
    fn scatter(&mut self) {
        let lits = self.steps.iter_mut().flat_map(Step::literals_mut);
        for lit in lits.filter(|lit| **lit % 2 != 0) {
            *lit = lit.signum() * (i32::MAX - (lit.abs() - 1) * 1_000_003);
        }
    }
}
