//! Simulates the settled nodes on many patterns at once. Nodes that differ on one are not equal.
//!
//! The patterns start out random, with inputs that tend to keep their values from frame to frame, as
//! resets and modes do. A word holds 64 patterns. The prover's counterexamples overwrite one word, the
//! *open* one, each with a few near copies that tell similar nodes apart. The other words are
//! *closed*. When the open word is full, the next one opens, in a cycle.
//!
//! Each counterexample needs a pass over all nodes, so they are compiled to a flat program that runs
//! on a dense copy of the open word.

use std::array::from_fn;

use fastrand::Rng;

use crate::aiger::Literal;
use crate::encoding::mapped::cover::Covers;
use crate::encoding::mapped::network::{Function, Network};

const WORDS: usize = 16;
/// The first words stay random.
const RANDOM_WORDS: usize = 4;
/// How many patterns a counterexample gives.
const COPIES: u32 = 4;
/// What it costs to simulate a node on all words.
const TICKS_PER_NODE: u64 = 4;

pub(super) type Signature = [u64; WORDS];

/// An instruction of the program: one literal of a sum of products.
#[derive(Clone, Copy)]
struct Term {
    /// Its node is the place of a node, not the number in the network.
    literal: Literal,
    ends_cube: bool,
    ends_cell: bool,
}

/// Nodes have *places* in the order they came, the constant first.
pub(super) struct Patterns {
    nodes: Vec<u32>,
    places: Vec<u32>,
    /// By place, as far as nodes have been simulated. The open word is 0 here.
    closed: Vec<Signature>,
    open: Vec<u64>,
    open_word: usize,
    /// How many bits of the open word have counterexamples.
    filled: u32,
    /// How many words have been opened.
    pub round: u32,
    /// Computes every place but 0 from earlier ones, or a leaf from itself.
    program: Vec<Term>,
    leaves: Vec<u32>,
    covers: Covers,
    rng: Rng,
    pub ticks: u64,
}

impl Patterns {
    pub fn new() -> Self {
        Self {
            nodes: vec![0],
            places: vec![0],
            closed: vec![[0; WORDS]],
            open: vec![0],
            open_word: RANDOM_WORDS,
            filled: 0,
            round: 0,
            program: Vec::new(),
            leaves: Vec::new(),
            covers: Covers::default(),
            rng: Rng::with_seed(0),
            ticks: 0,
        }
    }

    /// The nodes, each after its inputs.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// Adds a node, to be simulated by [`Self::catch_up`].
    pub fn push(&mut self, node: usize) {
        self.nodes.push(node as u32);
    }

    /// Takes back the last node, a cell that has been simulated.
    pub fn pop(&mut self) {
        self.nodes.pop();
        self.closed.pop();
        self.open.pop();
        self.program.pop();
        while self.program.pop_if(|term| !term.ends_cell).is_some() {}
    }

    /// What it would cost to catch up.
    pub fn backlog(&self) -> u64 {
        (self.nodes.len() - self.closed.len()) as u64 * TICKS_PER_NODE
    }

    pub fn catch_up(&mut self, network: &Network) {
        self.ticks += self.backlog();
        self.places.resize(network.len(), 0);
        for place in self.closed.len()..self.nodes.len() {
            let (node, start) = (self.nodes[place] as usize, self.program.len());
            self.places[node] = place as u32;
            self.compile(network, node);
            let mut signature = if network.function(node) == Function::Leaf {
                self.leaves.push(place as u32);
                self.random(network.origin(node))
            } else {
                self.evaluate(&self.program[start..])
            };
            self.open.push(std::mem::take(&mut signature[self.open_word]));
            self.closed.push(signature);
        }
    }

    /// The closed words of a node or of its negation, whichever starts with a 0.
    pub fn key(&self, node: usize) -> Signature {
        let mut key = self.words(self.normal(node));
        key[self.open_word] = 0;
        key
    }

    /// The literal of `other` that agrees with a node on every pattern, if there is one.
    pub fn agreeing(&self, node: usize, other: usize) -> Option<Literal> {
        let [one, two] = [node, other].map(|node| self.normal(node));
        let negated = one.is_negated() != two.is_negated();
        let agree = self.open[one.node()] ^ self.open[two.node()] == mask(negated)
            && self.key(node) == self.key(other);
        agree.then_some(Literal::positive(other) ^ negated)
    }

    /// Adds patterns in which the leaves have these values, or nearly.
    pub fn refine(&mut self, value: impl Fn(usize) -> Option<bool>) {
        if self.filled == u64::BITS {
            self.open_next_word();
        }
        let copies = ((1 << COPIES) - 1) << self.filled;
        self.filled += COPIES;
        for place in self.leaves.iter().map(|&place| place as usize) {
            if let Some(value) = value(self.nodes[place] as usize) {
                let values = mask(value) ^ (sparse(&mut self.rng, 6) & copies << 1);
                self.open[place] = self.open[place] & !copies | values & copies;
            }
        }
        // Without branches, which could not be predicted.
        let (mut place, mut cube, mut sum) = (1, !0, 0);
        for &Term { literal, ends_cube, ends_cell } in &self.program {
            cube &= self.open[literal.node()] ^ mask(literal.is_negated());
            sum |= cube & mask(ends_cube);
            self.open[place] = sum;
            cube |= mask(ends_cube);
            sum &= !mask(ends_cell);
            place += usize::from(ends_cell);
        }
        self.ticks += (self.program.len() / 12 + self.leaves.len() / 4) as u64;
    }

    fn open_next_word(&mut self) {
        let next = if self.open_word + 1 < WORDS { self.open_word + 1 } else { RANDOM_WORDS };
        for (closed, open) in self.closed.iter_mut().zip(&mut self.open) {
            closed[self.open_word] = std::mem::replace(open, std::mem::take(&mut closed[next]));
        }
        (self.open_word, self.filled) = (next, 0);
        self.round += 1;
    }

    fn compile(&mut self, network: &Network, node: usize) {
        let place = |literal: Literal| {
            Literal::positive(self.places[literal.node()] as usize) ^ literal.is_negated()
        };
        let input = |index: usize| place(network.resolve(network.inputs(node)[index]));
        let program = &mut self.program;
        match network.function(node) {
            Function::Leaf => add_cube(program, [place(Literal::positive(node))].into_iter()),
            Function::And => add_cube(program, (0..network.inputs(node).len()).map(input)),
            Function::Table(table) => {
                for cube in self.covers.of(table).iter().take_while(|cube| cube.output) {
                    add_cube(program, cube.literals().map(|(index, value)| input(index) ^ !value));
                }
            }
        }
        program.last_mut().expect("no cell is constant").ends_cell = true;
    }

    /// Random words for a copy of the leaf `origin`. All its copies start from the same words, in
    /// which each flips bits at random: half of them in some words, and very few in others.
    fn random(&mut self, origin: usize) -> Signature {
        let mut common = Rng::with_seed(origin as u64);
        from_fn(|word| common.u64(..) ^ sparse(&mut self.rng, 1 + word % 6))
    }

    fn evaluate(&self, cell: &[Term]) -> Signature {
        cell.split_inclusive(|term| term.ends_cube).fold([0; WORDS], |sum, cube| {
            let product = cube.iter().fold([!0; WORDS], |product, term| {
                let words = self.words(term.literal);
                from_fn(|word| product[word] & words[word])
            });
            from_fn(|word| sum[word] | product[word])
        })
    }

    /// The place of a node, as the literal that is false in the first pattern.
    fn normal(&self, node: usize) -> Literal {
        let place = self.places[node] as usize;
        Literal::positive(place) ^ (self.closed[place][0] & 1 == 1)
    }

    /// All words of a literal over places.
    fn words(&self, literal: Literal) -> Signature {
        let mut words = self.closed[literal.node()];
        words[self.open_word] = self.open[literal.node()];
        words.map(|word| word ^ mask(literal.is_negated()))
    }
}

fn add_cube(program: &mut Vec<Term>, literals: impl Iterator<Item = Literal>) {
    program.extend(literals.map(|literal| Term { literal, ends_cube: false, ends_cell: false }));
    program.last_mut().expect("no cube is empty").ends_cube = true;
}

fn mask(bit: bool) -> u64 {
    u64::from(bit).wrapping_neg()
}

/// A word in which each bit is set with probability 2^-`rarity`.
fn sparse(rng: &mut Rng, rarity: usize) -> u64 {
    (0..rarity).fold(!0, |word, _| word & rng.u64(..))
}
