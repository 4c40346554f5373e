//! IDRUP (Fazekas, Pollitt, Fleury and Biere, LPAR 2024): a whole incremental run with its inputs,
//! queries, models and failed assumptions.
//!
//! The format has no scopes, so each is written as its selector. Checkers size their tables by the
//! largest variable, so selectors cannot keep their high numbers here. With *M* the user's largest
//! variable before the first selector, they get *M* + 1, *M* + 3 and so on, and the user's variable
//! *M* + *j* gets *M* + 2*j*.
//!
//! A propagator's clauses are input, which the format allows only between queries. So the first of
//! them ends the query as unknown, and the query is posed again just before its answer.

use super::encoding::{Encoding, write_word};
use super::hints::Key;
use super::output::Output;
use super::{ProofStep, Tracer};
use crate::names::Aliases;

#[derive(Default)]
pub struct Idrup {
    has_header: bool,
    /// *M*, once there are selectors.
    renumbering: Option<(i64, Aliases)>,
    /// The assumptions of the running query.
    query: Option<Vec<i32>>,
    /// Input has ended that query in the file.
    is_suspended: bool,
}

impl Idrup {
    pub fn make_room_for_selectors(&mut self, largest: i32, aliases: &Aliases) {
        self.renumbering.get_or_insert_with(|| (largest.into(), aliases.clone()));
    }

    fn number(&self, lit: i32) -> i64 {
        let Some((unchanged, aliases)) = &self.renumbering else { return lit.into() };
        let var = match aliases.user_literal(lit.abs()).map(i64::from) {
            Some(var) => var + (var - unchanged).max(0),
            None => unchanged + 1 + 2 * i64::from(i32::MAX - lit.abs()),
        };
        var * i64::from(lit.signum())
    }

    fn write(&self, step: ProofStep, lits: &[i32], output: &mut Vec<u8>) {
        let prefix = match step {
            ProofStep::Input => "i ",
            ProofStep::Lemma => "l ",
            ProofStep::Definition => unreachable!("IDRUP covers no definitions"),
            ProofStep::Counted => unreachable!("IDRUP covers no counting"),
            ProofStep::Deletion => "d ",
            ProofStep::Query => "q ",
            ProofStep::Model => "s SATISFIABLE\nm ",
            ProofStep::Core => "s UNSATISFIABLE\nu ",
            ProofStep::Unknown => return output.extend_from_slice(b"s UNKNOWN\n"),
        };
        output.extend_from_slice(prefix.as_bytes());
        lits.iter().for_each(|&lit| write_word(self.number(lit), output));
        Encoding::Text.end_step(output);
    }
}

impl Tracer for Idrup {
    fn trace(&mut self, step: ProofStep, lits: &[i32], _: &[Key], output: &mut Output) {
        let output = &mut output.buffer;
        if !std::mem::replace(&mut self.has_header, true) {
            output.extend_from_slice(b"p idrup\n");
        }
        match step {
            ProofStep::Query => self.query = Some(lits.to_vec()),
            ProofStep::Input if self.query.is_some() && !self.is_suspended => {
                self.is_suspended = true;
                self.write(ProofStep::Unknown, &[], output);
            }
            ProofStep::Model | ProofStep::Core | ProofStep::Unknown => {
                let is_suspended = std::mem::take(&mut self.is_suspended);
                if let Some(assumptions) = self.query.take().filter(|_| is_suspended) {
                    self.write(ProofStep::Query, &assumptions, output);
                }
            }
            _ => {}
        }
        self.write(step, lits, output);
    }
}
