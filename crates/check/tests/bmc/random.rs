//! Small random circuits, rich in what the `mapped` encoding looks for: multiplexers, parities,
//! wide gates, repeated logic, inputs tied down by constraints, and latches that say "valid so far".

use std::collections::BTreeMap;
use std::fmt;

use fastrand::Rng;

/// A circuit in AIGER's numbering, kept apart from the reader's model.
#[derive(Default)]
pub struct Circuit {
    pub inputs: usize,
    /// The next literal and the reset of each latch.
    pub latches: Vec<(usize, Option<bool>)>,
    /// The literal that a latch starts equal to. It replaces the reset above, which is `None`.
    pub reset_functions: BTreeMap<usize, usize>,
    pub gates: Vec<[usize; 2]>,
    pub bad: Vec<usize>,
    pub constraints: Vec<usize>,
    pub justice: Vec<Vec<usize>>,
    pub fairness: Vec<usize>,
}

impl Circuit {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_live = rng.u8(..5) == 0;
        let latches = if is_live { rng.usize(..4) } else { rng.usize(..8) };
        let resets = [Some(false), Some(false), Some(false), Some(true), None];
        let latches = (0..latches).map(|_| (0, resets[rng.usize(..resets.len())])).collect();
        let circuit = Self { inputs: rng.usize(..4), latches, ..Self::default() };
        let signals = (1..circuit.nodes()).map(|node| 2 * node).collect();
        Generator { rng, circuit, signals }.finish(is_live)
    }

    pub fn latch(&self, index: usize) -> usize {
        2 * (1 + self.inputs + index)
    }

    pub fn and(&mut self, left: usize, right: usize) -> usize {
        self.gates.push([left, right]);
        2 * (self.nodes() - 1)
    }

    pub fn choose(&mut self, select: usize, then: usize, otherwise: usize) -> usize {
        let (one, two) = (self.and(select, then), self.and(select ^ 1, otherwise));
        self.and(one ^ 1, two ^ 1) ^ 1
    }

    pub fn equal(&mut self, left: usize, right: usize) -> usize {
        self.choose(left, right, right ^ 1)
    }

    /// Whether a literal depends on a latch in the first step.
    fn starts_from(&self, literal: usize, latch: usize) -> bool {
        let Some(index) = (literal / 2).checked_sub(1 + self.inputs) else { return false };
        let read = match index.checked_sub(self.latches.len()) {
            Some(gate) => &self.gates[gate][..],
            None => self.reset_functions.get(&index).map_or(&[][..], std::slice::from_ref),
        };
        literal / 2 == latch / 2 || read.iter().any(|&one| self.starts_from(one, latch))
    }

    fn nodes(&self) -> usize {
        1 + self.inputs + self.latches.len() + self.gates.len()
    }
}

struct Generator {
    rng: Rng,
    circuit: Circuit,
    signals: Vec<usize>,
}

impl Generator {
    fn finish(mut self, is_live: bool) -> Circuit {
        for _ in 0..self.rng.usize(..16) {
            let signal = self.cell();
            self.signals.push(signal);
        }
        let latches = self.circuit.latches.len();
        for index in 0..latches {
            let is_shift = index > 0 && self.rng.u8(..3) == 0;
            let next = if is_shift { self.circuit.latch(index - 1) } else { self.cell() };
            self.circuit.latches[index].0 = next;
        }
        self.circuit.constraints = self.some(3, Self::assumption);
        self.circuit.constraints.retain(|_| self.rng.bool());
        self.circuit.bad = self.some(3, Self::rare);
        if is_live {
            self.circuit.justice = self.some(2, |this| this.some(3, Self::signal));
            self.circuit.justice.push(vec![]);
            self.circuit.fairness = self.some(3, Self::signal);
        } else if latches > 2 && self.rng.bool() {
            self.make_sticky();
        } else {
            let bad = self.rare();
            self.circuit.bad.push(bad);
        }
        if self.rng.u8(..3) == 0 {
            self.add_reset_functions();
        }
        self.circuit
    }

    /// Resets some latches to signals that do not depend on them.
    fn add_reset_functions(&mut self) {
        for index in 0..self.circuit.latches.len() {
            let function = if self.rng.bool() { self.signal() } else { self.cell() };
            let own = self.circuit.latch(index);
            if self.rng.bool() && function > 1 && !self.circuit.starts_from(function, own) {
                self.circuit.latches[index].1 = None;
                self.circuit.reset_functions.insert(index, function);
            }
        }
    }

    /// Makes latch 0 say "valid so far", latch 1 perhaps "not the first step", and latch 2 perhaps
    /// a delay before the only property.
    fn make_sticky(&mut self) {
        let negated = self.rng.bool();
        let [valid, started, delayed] = [0, 1, 2].map(|index| self.circuit.latch(index));
        let valid = valid ^ usize::from(negated);
        let assumptions = self.some(4, Self::assumption);
        let mut next = assumptions.into_iter().fold(valid, |all, one| self.circuit.and(all, one));
        self.circuit.latches[0].1 = Some(!negated);
        if self.rng.bool() {
            self.circuit.latches[1] = (1, Some(false));
            let start = self.assumption();
            next = self.circuit.choose(started, next, start);
        }
        self.circuit.latches[0].0 = next ^ usize::from(negated);
        let rare = self.rare();
        self.circuit.bad = vec![self.circuit.and(valid, rare)];
        if self.rng.bool() {
            self.circuit.latches[2] = (self.circuit.bad[0], Some(false));
            self.circuit.bad = vec![delayed];
        }
    }

    fn some<T>(&mut self, below: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(..below)).map(|_| make(self)).collect()
    }

    fn signal(&mut self) -> usize {
        let signal = self.rng.choice(&self.signals).filter(|_| self.rng.u8(..30) > 0);
        signal.copied().unwrap_or(0) ^ self.rng.usize(..2)
    }

    fn cell(&mut self) -> usize {
        let [a, b, c] = [(); 3].map(|()| self.signal());
        match self.rng.u8(..6) {
            0 | 1 => self.circuit.and(a, b),
            2 => self.circuit.equal(a, b),
            3 => self.circuit.choose(a, b, c),
            4 => self
                .some(9, Self::signal)
                .into_iter()
                .fold(a, |all, one| self.circuit.and(all, one)),
            _ => {
                // The same parity in two shapes.
                let (ab, bc) = (self.circuit.equal(a, b), self.circuit.equal(b, c));
                let twin = self.circuit.equal(ab, c);
                self.signals.push(twin);
                self.circuit.equal(a, bc)
            }
        }
    }

    fn assumption(&mut self) -> usize {
        let (cell, input) = (self.cell(), 2 * self.rng.usize(..=self.circuit.inputs));
        if input == 0 { cell | 1 } else { self.circuit.equal(input, cell) }
    }

    /// A condition on most latches, which tends to take some steps to reach.
    fn rare(&mut self) -> usize {
        let mut all = self.signal();
        for index in 0..self.circuit.latches.len() {
            if self.rng.u8(..3) > 0 {
                let latch = self.circuit.latch(index) ^ self.rng.usize(..2);
                all = self.circuit.and(all, latch);
            }
        }
        all
    }
}

/// ASCII AIGER, with the gates backwards.
impl fmt::Display for Circuit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { inputs, latches, gates, bad, constraints, justice, fairness, .. } = self;
        write!(out, "aag {} {inputs} {} 0 {}", self.nodes() - 1, latches.len(), gates.len())?;
        writeln!(out, " {} {} {} {}", bad.len(), constraints.len(), justice.len(), fairness.len())?;
        (1..=*inputs).try_for_each(|input| writeln!(out, "{}", 2 * input))?;
        for (index, (next, reset)) in latches.iter().enumerate() {
            let own = self.latch(index);
            let function = self.reset_functions.get(&index).copied();
            writeln!(out, "{own} {next} {}", function.or(reset.map(usize::from)).unwrap_or(own))?;
        }
        let sizes = justice.iter().map(Vec::len).collect();
        for number in [bad, constraints, &sizes, &justice.concat(), fairness].into_iter().flatten()
        {
            writeln!(out, "{number}")?;
        }
        for (index, [left, right]) in gates.iter().enumerate().rev() {
            writeln!(out, "{} {left} {right}", self.latch(latches.len() + index))?;
        }
        Ok(())
    }
}
