//! Seeded random problems, and the configurations to try them under.
//!
//! The problems are circuits with random clauses over their signals. The gates give the techniques
//! something to eliminate, and the clauses give the search its conflicts.

use std::fmt::Write;

use bisat_presets::Config;
use fastrand::Rng;

pub enum Step {
    Clause(Vec<i32>),
    Query(Vec<i32>),
    Push,
    Pop,
    Constrain(Vec<i32>),
}

/// Every preset, and under `stress` each registered technique alone and all of them together.
pub fn configurations() -> Vec<(String, Config)> {
    let preset = |name: &str| (name.to_owned(), bisat_presets::preset(name).unwrap());
    let registry = bisat_presets::registry();
    let mut choices: Vec<_> = registry.techniques().map(|plugin| plugin.name.to_owned()).collect();
    choices.push(choices.join(","));
    let stressed = choices.into_iter().map(|techniques| {
        let (_, mut config) = preset("stress");
        config.set("techniques", &techniques).unwrap();
        (format!("stress with {techniques}"), config)
    });
    bisat_presets::preset_names().map(preset).chain(stressed).collect()
}

struct Circuit {
    random: Rng,
    variables: i32,
}

impl Circuit {
    fn literals(&mut self, count: usize) -> Vec<i32> {
        let random = &mut self.random;
        let mut literal = || random.i32(1..=self.variables) * if random.bool() { 1 } else { -1 };
        (0..count).map(|_| literal()).collect()
    }

    /// A new gate, or a clause that may repeat a variable.
    fn constraint(&mut self) -> Vec<Vec<i32>> {
        let (literals, gate) = (self.literals(5), self.variables + 1);
        let (a, b) = (literals[0], literals[1]);
        let definition = match self.random.u8(..40) {
            0 => vec![vec![-gate, a], vec![gate, -a]],
            1..4 => vec![vec![-gate, a], vec![-gate, b], vec![gate, -a, -b]],
            4..6 => {
                vec![vec![-gate, a, b], vec![-gate, -a, -b], vec![gate, -a, b], vec![gate, a, -b]]
            }
            6..8 => return vec![vec![a, b]],
            8..11 => return vec![literals[..3].to_vec(), literals],
            11..13 => return vec![vec![-a, b, literals[2]], literals[..4].to_vec()],
            _ => return vec![literals[..3].to_vec()],
        };
        self.variables = gate;
        definition
    }
}

/// A formula that grows between queries, whose assumptions often share a prefix.
pub fn incremental(seed: u64) -> Vec<Step> {
    let mut random = Rng::with_seed(seed);
    let inputs = random.i32(8..40);
    let mut circuit = Circuit { random: random.fork(), variables: inputs };
    let (mut steps, mut assumptions) = (Vec::new(), Vec::new());
    steps.extend((0..3 * inputs).map(|_| Step::Clause(circuit.literals(3))));
    for _ in 0..12 {
        for _ in 0..random.i32(0..inputs / 3) {
            steps.extend(circuit.constraint().into_iter().map(Step::Clause));
        }
        if random.u8(..10) == 0 {
            steps.push(Step::Clause(circuit.literals(1)));
        }
        assumptions.truncate(random.usize(..=assumptions.len()));
        assumptions.extend(circuit.literals(random.usize(..4)));
        steps.push(Step::Query(assumptions.clone()));
    }
    steps
}

/// The same, but with scopes and constraints, and with some assumptions that last.
pub fn scoped(seed: u64) -> Vec<Step> {
    let mut circuit = Circuit { random: Rng::with_seed(!seed), variables: 8 };
    let lasting = circuit.literals(seed as usize % 3);
    let (mut steps, mut scopes) = (Vec::new(), 0);
    for step in incremental(seed) {
        let Step::Query(assumptions) = step else {
            steps.push(step);
            continue;
        };
        if circuit.random.u8(..4) == 0 {
            steps.push(Step::Constrain(circuit.literals(2)));
        }
        steps.push(Step::Query([&lasting[..], &assumptions].concat()));
        match circuit.random.u8(..6) {
            0 | 1 => {
                scopes += 1;
                steps.push(Step::Push);
            }
            2 if scopes > 0 => {
                scopes -= 1;
                steps.push(Step::Pop);
            }
            _ => {}
        }
    }
    steps
}

/// A formula that is unsatisfiable more often than not, after some search.
pub fn plain(seed: u64) -> Vec<Vec<i32>> {
    let mut circuit = Circuit { random: Rng::with_seed(seed), variables: 40 };
    let mut clauses: Vec<_> = (0..60).flat_map(|_| circuit.constraint()).collect();
    circuit.variables += 20 * (seed % 6) as i32;
    clauses.extend((0..circuit.variables * 43 / 10).map(|_| circuit.literals(3)));
    clauses
}

pub fn dimacs(clauses: &[Vec<i32>]) -> String {
    let variables = clauses.iter().flatten().map(|lit| lit.abs()).max().unwrap_or(0);
    let mut text = format!("p cnf {variables} {}\n", clauses.len());
    for clause in clauses {
        clause.iter().for_each(|literal| write!(text, "{literal} ").unwrap());
        text.push_str("0\n");
    }
    text
}

type Generator = fn(u64) -> Vec<Vec<i32>>;

/// For each technique that defines variables, formulas on which it does.
pub const NEEDING_DEFINITIONS: [(&str, Generator); 3] =
    [("factor", crowd), ("pigeonhole", crowd), ("xor", two_sums)];

/// Too many pigeons for holes of various sizes, not all open to each. Under odd seeds, that is so only
/// once a choice has been made, either way.
fn crowd(seed: u64) -> Vec<Vec<i32>> {
    let mut random = Rng::with_seed(seed);
    let holes = random.i32(4..6);
    let sizes: Vec<u32> = (0..holes).map(|hole| 1 + random.u32(..3) / (1 + hole as u32)).collect();
    let pigeons = 1 + sizes.iter().sum::<u32>() as i32;
    let choices: &[&[i32]] = if seed % 2 == 1 { &[&[1], &[-1]] } else { &[&[]] };
    let mut clauses = Vec::new();
    for (copy, &choice) in (0..).zip(choices) {
        let sits = |pigeon, hole| 2 + (copy * pigeons + pigeon) * holes + hole;
        for pigeon in 0..pigeons {
            let closed = random.i32(0..4 * holes);
            let seats = (0..holes).filter(|&hole| hole != closed).map(|hole| sits(pigeon, hole));
            clauses.push(seats.chain(choice.iter().copied()).collect());
        }
        for (hole, size) in (0..).zip(&sizes) {
            for set in (0..1u32 << pigeons).filter(|set| set.count_ones() == size + 1) {
                let members = (0..pigeons).filter(|pigeon| set >> pigeon & 1 == 1);
                clauses.push(members.map(|pigeon| -sits(pigeon, hole)).collect());
            }
        }
    }
    clauses
}

/// The parity of some variables, summed in two orders, comes out differently.
fn two_sums(seed: u64) -> Vec<Vec<i32>> {
    let mut inputs: Vec<i32> = (1..=18).collect();
    let (mut random, mut clauses, mut last) = (Rng::with_seed(seed), Vec::new(), 18);
    for sign in [1, -1] {
        random.shuffle(&mut inputs);
        let total = inputs[1..].iter().fold(inputs[0], |a, &b| {
            last += 1;
            let gate = [[-last, a, b], [-last, -a, -b], [last, -a, b], [last, a, -b]];
            clauses.extend(gate.map(Vec::from));
            last
        });
        clauses.push(vec![sign * total]);
    }
    clauses
}
