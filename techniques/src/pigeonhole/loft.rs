//! The pigeons and holes of one attempt, and which of them each literal belongs to.

use bisat_core::{AtMost, ClauseRef, Lit, LitMap, Round};

/// The pigeon and the hole of a literal, if `attempt` is the running one.
#[derive(Clone, Copy, Default)]
pub struct Role {
    attempt: u32,
    pub pigeon: Option<u32>,
    pub hole: Option<u32>,
}

/// The pigeons and holes that one clause leads to.
#[derive(Default)]
pub struct Loft {
    attempt: u32,
    roles: LitMap<Role>,
    pub pigeons: Vec<ClauseRef>,
    pub holes: Vec<AtMost>,
    /// The hole of the literal has been too small to start from, in any attempt.
    pub is_poor: LitMap<bool>,
}

impl Loft {
    pub fn grow(&mut self, variables: usize) {
        self.roles.grow(variables);
        self.is_poor.grow(variables);
    }

    /// Forgets all pigeons and holes, and begins a new attempt with this pigeon.
    pub fn start_with(&mut self, round: &Round, first: ClauseRef) {
        self.attempt += 1;
        self.pigeons.clear();
        self.holes.clear();
        self.add_pigeon(round, first);
    }

    pub fn role(&self, lit: Lit) -> Role {
        Some(self.roles[lit]).filter(|role| role.attempt == self.attempt).unwrap_or_default()
    }

    pub fn add_pigeon(&mut self, round: &Round, clause: ClauseRef) {
        let (attempt, pigeon) = (self.attempt, Some(self.pigeons.len() as u32));
        for lit in round.open_literals(clause) {
            self.roles[lit] = Role { attempt, pigeon, ..self.role(lit) };
        }
        self.pigeons.push(clause);
    }

    pub fn add_hole(&mut self, limit: AtMost) {
        let (attempt, hole) = (self.attempt, Some(self.holes.len() as u32));
        for &lit in &limit.lits {
            self.roles[lit] = Role { attempt, hole, ..self.role(lit) };
        }
        self.holes.push(limit);
    }
}
