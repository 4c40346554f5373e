//! DRAT (Wetzler, Heule and Hunt, SAT 2014), as text or binary. Only definitions are RAT steps.

use super::encoding::Encoding;
use super::hidden::HiddenNumbers;
use super::hints::Key;
use super::output::Output;
use super::{ProofStep, Tracer};

pub struct Drat {
    encoding: Encoding,
    pub hidden: HiddenNumbers,
}

impl Drat {
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, hidden: HiddenNumbers::default() }
    }
}

impl Tracer for Drat {
    fn trace(&mut self, step: ProofStep, lits: &[i32], _: &[Key], output: &mut Output) {
        let bytes = &mut output.buffer;
        match (step, self.encoding) {
            (ProofStep::Lemma | ProofStep::Definition, Encoding::Text) => {}
            (ProofStep::Lemma | ProofStep::Definition, Encoding::Binary) => bytes.push(b'a'),
            (ProofStep::Deletion, Encoding::Text) => bytes.extend_from_slice(b"d "),
            (ProofStep::Deletion, Encoding::Binary) => bytes.push(b'd'),
            _ => return,
        }
        self.encoding.write(lits.iter().map(|&lit| self.hidden.number(lit)), bytes);
        self.encoding.end_step(bytes);
    }
}
