//! Motifs that are easy for a technique that can add or count, and for no other.

use super::Author;

/// They bring many variables, and so only one draw in so many writes them.
const RARITY: u8 = 12;

impl Author<'_> {
    /// XORs of three variables around a ring, with chords. They add up to at most two variables.
    pub(super) fn parity_ring(&mut self) {
        if self.rng.u8(..RARITY) > 0 {
            return self.constraint();
        }
        let size = 2 * self.rng.usize(2..4);
        let ring: Vec<i32> = (0..size).map(|_| self.fresh()).collect();
        let mut chords = self.literals(size / 2).repeat(2);
        if self.rng.bool() {
            chords[0] = self.literal();
        }
        self.rng.shuffle(&mut chords);
        let mut clauses = Vec::new();
        for (at, chord) in chords.into_iter().enumerate() {
            let (a, b) = (ring[at], ring[(at + 1) % size]);
            let c = if self.rng.bool() { chord } else { -chord };
            clauses.extend([vec![a, b, c], vec![a, -b, -c], vec![-a, b, -c], vec![-a, -b, c]]);
        }
        self.add_switched(clauses);
    }

    /// One pigeon too many, unless a clause is missing.
    pub(super) fn pigeons(&mut self) {
        if self.rng.u8(..RARITY) > 0 {
            return self.constraint();
        }
        let (holes, capacity) = [(2, 1), (4, 1), (4, 1), (2, 2)][self.rng.usize(..4)];
        let pigeon = |_| (0..holes).map(|_| self.fresh()).collect();
        let pigeons: Vec<Vec<i32>> = (0..=holes * capacity).map(pigeon).collect();
        let mut clauses = pigeons.clone();
        for set in (0..1u32 << pigeons.len()).filter(|it| it.count_ones() as usize == capacity + 1)
        {
            let crowd = || pigeons.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
            clauses.extend((0..holes).map(|hole| crowd().map(|(_, it)| -it[hole]).collect()));
        }
        if self.rng.bool() {
            clauses.swap_remove(self.rng.usize(..clauses.len()));
        }
        self.add_switched(clauses);
    }

    /// Some clauses bind only while a switch is on, so that a contradiction does not end the problem.
    fn add_switched(&mut self, clauses: Vec<Vec<i32>>) {
        let guard = -self.switch();
        for (at, mut clause) in clauses.into_iter().enumerate() {
            clause.extend((at == 0 || self.rng.u8(..4) == 0).then_some(guard));
            self.add(clause);
        }
    }
}
