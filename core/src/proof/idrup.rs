//! IDRUP (Fazekas, Pollitt, Fleury and Biere, LPAR 2024): a whole incremental run with its inputs,
//! queries, models and failed assumptions.

use super::output::write_line;
use super::{Step, Tracer};

#[derive(Default)]
pub struct Idrup {
    has_header: bool,
}

impl Tracer for Idrup {
    fn trace(&mut self, step: Step, lits: &[i32], output: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.has_header, true) {
            output.extend_from_slice(b"p idrup\n");
        }
        let prefix = match step {
            Step::Input => "i ",
            Step::Lemma => "l ",
            Step::Deletion => "d ",
            Step::Query => "q ",
            Step::Model => "s SATISFIABLE\nm ",
            Step::Core => "s UNSATISFIABLE\nu ",
            Step::Unknown => return output.extend_from_slice(b"s UNKNOWN\n"),
        };
        write_line(prefix, lits, output);
    }

    fn wants_models(&self) -> bool {
        true
    }
}
