//! DRAT (Wetzler, Heule and Hunt, SAT 2014), as text or binary. Only definitions are RAT steps.
//!
//! Checkers size their tables by the largest variable, so new variables cannot keep their high
//! numbers here. They follow the largest that the user will ever bring.

use super::output::write_line;
use super::{ProofStep, Tracer};
use crate::numbering::{FIRST_HIDDEN, MOST_HIDDEN};

pub struct Drat {
    binary: bool,
    /// By how much the numbers of new variables are lowered, once they have room.
    shift: Option<i32>,
}

impl Drat {
    pub fn new(binary: bool) -> Self {
        Self { binary, shift: None }
    }

    pub fn make_room_for_definitions(&mut self, largest: i32) {
        if largest < (FIRST_HIDDEN - MOST_HIDDEN) as i32 {
            self.shift.get_or_insert(FIRST_HIDDEN as i32 - largest - 1);
        }
    }

    pub fn has_room_for_definitions(&self) -> bool {
        self.shift.is_some()
    }
}

impl Tracer for Drat {
    fn trace(&mut self, step: ProofStep, lits: &[i32], output: &mut Vec<u8>) {
        let shift = self.shift.unwrap_or(0);
        let lits = lits.iter().map(|&lit| {
            if lit.unsigned_abs() < FIRST_HIDDEN { lit } else { lit - shift * lit.signum() }
        });
        match (step, self.binary) {
            (ProofStep::Lemma | ProofStep::Definition, false) => write_line("", lits, output),
            (ProofStep::Deletion, false) => write_line("d ", lits, output),
            (ProofStep::Lemma | ProofStep::Definition, true) => write_binary(b'a', lits, output),
            (ProofStep::Deletion, true) => write_binary(b'd', lits, output),
            _ => {}
        }
    }
}

/// Each literal is twice its variable, plus one if negative, in groups of seven bits.
fn write_binary(kind: u8, lits: impl Iterator<Item = i32>, output: &mut Vec<u8>) {
    output.push(kind);
    for lit in lits {
        let mut code = lit.unsigned_abs() << 1 | u32::from(lit < 0);
        while code >= 0x80 {
            output.push(code as u8 | 0x80);
            code >>= 7;
        }
        output.push(code as u8);
    }
    output.push(0);
}
