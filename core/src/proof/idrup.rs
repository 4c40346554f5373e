//! IDRUP (Fazekas, Pollitt, Fleury and Biere, LPAR 2024): a whole incremental run with its inputs,
//! queries, models and failed assumptions.

use super::output::write_line;
use super::{ProofStep, Tracer};

#[derive(Default)]
pub struct Idrup {
    has_header: bool,
}

impl Tracer for Idrup {
    fn trace(&mut self, step: ProofStep, lits: &[i32], output: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.has_header, true) {
            output.extend_from_slice(b"p idrup\n");
        }
        let prefix = match step {
            ProofStep::Input => "i ",
            ProofStep::Lemma => "l ",
            ProofStep::Deletion => "d ",
            ProofStep::Query => "q ",
            ProofStep::Model => "s SATISFIABLE\nm ",
            ProofStep::Core => "s UNSATISFIABLE\nu ",
            ProofStep::Unknown => return output.extend_from_slice(b"s UNKNOWN\n"),
        };
        write_line(prefix, lits, output);
    }

    fn wants_models(&self) -> bool {
        true
    }
}
