//! DRAT (Wetzler, Heule and Hunt, SAT 2014), as text or binary. Only its RUP steps are used.

use super::output::write_line;
use super::{ProofStep, Tracer};

pub struct Drat {
    pub binary: bool,
}

impl Tracer for Drat {
    fn trace(&mut self, step: ProofStep, lits: &[i32], output: &mut Vec<u8>) {
        match (step, self.binary) {
            (ProofStep::Lemma, false) => write_line("", lits.iter().copied(), output),
            (ProofStep::Deletion, false) => write_line("d ", lits.iter().copied(), output),
            (ProofStep::Lemma, true) => write_binary(b'a', lits, output),
            (ProofStep::Deletion, true) => write_binary(b'd', lits, output),
            _ => {}
        }
    }
}

/// Each literal is twice its variable, plus one if negative, in groups of seven bits.
fn write_binary(kind: u8, lits: &[i32], output: &mut Vec<u8>) {
    output.push(kind);
    for &lit in lits {
        let mut code = lit.unsigned_abs() << 1 | u32::from(lit < 0);
        while code >= 0x80 {
            output.push(code as u8 | 0x80);
            code >>= 7;
        }
        output.push(code as u8);
    }
    output.push(0);
}
