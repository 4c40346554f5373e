//! Prints answers in the format of the SAT Competition, with an `f` line for failed assumptions.

use std::io::{self, Write};

use bisat_core::{Answer, Solver};

use super::variables::Variables;

pub const UNKNOWN: &str = "s UNKNOWN\n";
const MODEL_WIDTH: usize = 78;

pub fn exit_status(answer: Answer) -> u8 {
    match answer {
        Answer::Satisfiable => 10,
        Answer::Unsatisfiable => 20,
        Answer::Unknown => 0,
    }
}

pub fn write_unknown(out: &mut impl Write) -> io::Result<()> {
    out.write_all(UNKNOWN.as_bytes())
}

/// Writes the `answer` that `solver` has just given under `assumptions`.
pub fn write(
    out: &mut impl Write,
    answer: Answer,
    solver: &Solver,
    assumptions: &[i32],
    variables: &Variables,
) -> io::Result<()> {
    match answer {
        Answer::Satisfiable => {
            out.write_all(b"s SATISFIABLE\n")?;
            let literal =
                |variable| if solver.value(variable) == Some(true) { variable } else { -variable };
            write_literals(out, b'v', variables.listed().map(literal), MODEL_WIDTH)
        }
        Answer::Unsatisfiable => {
            out.write_all(b"s UNSATISFIABLE\n")?;
            if assumptions.is_empty() {
                return Ok(());
            }
            write_literals(out, b'f', solver.failed_assumptions().iter().copied(), usize::MAX)
        }
        Answer::Unknown => write_unknown(out),
    }
}

/// Writes the literals and a 0, on lines that start with `letter` and are at most `width` long.
fn write_literals(
    out: &mut impl Write,
    letter: u8,
    literals: impl Iterator<Item = i32>,
    width: usize,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    let mut line = vec![letter];
    for literal in literals.chain([0]) {
        let word = digits.format(literal).as_bytes();
        if line.len() + word.len() >= width {
            line.push(b'\n');
            out.write_all(&line)?;
            line.truncate(1);
        }
        line.push(b' ');
        line.extend_from_slice(word);
    }
    line.push(b'\n');
    out.write_all(&line)
}
