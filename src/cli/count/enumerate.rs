//! `bisat enumerate`: prints each model as it is found.
//!
//! A write for each line would take longer than finding it. So lines gather in a buffer, which a
//! second thread empties whenever it has waited for a moment.

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use bisat_core::{Registry, Solver};

use super::{FormulaArgs, UNKNOWN, print_count};
use crate::cli::console::{Failure, Outcome};
use crate::cli::session::{Session, SolverArgs, lock};
use crate::count::{BigUint, Ending, Query};
use crate::dimacs::Shown;

const BUFFER_BYTES: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_millis(20);

/// The arguments of `bisat enumerate`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    formula: FormulaArgs,
    /// Stop after this many models or cubes
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Print disjoint partial models: a variable that a line leaves out takes both values
    #[arg(long)]
    cubes: bool,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    args.formula.run(&args.solver, registry, |solver, session, shown| {
        let lines = Mutex::new(Lines::new(session, shown));
        let (is_running, has_ended) = mpsc::channel::<()>();
        let ending = thread::scope(|scope| {
            let lines = &lines;
            let flusher = thread::Builder::new().stack_size(256 << 10);
            flusher.spawn_scoped(scope, move || {
                while has_ended.recv_timeout(LONGEST_WAIT) == Err(RecvTimeoutError::Timeout) {
                    lock(lines).flush();
                }
            })?;
            let _until_the_end = is_running;
            list(args, solver, shown, lines)
        });
        let mut lines = lock(&lines);
        lines.flush();
        lines.failure.take().map_or(Ok(()), Err)?;
        match ending? {
            Ending::Complete => print_count(session, &lines.models(), shown),
            Ending::Stopped => session.conclude(UNKNOWN, 0),
            Ending::Abandoned => {
                let remark = "c o stopped at the limit; there may be more models";
                session.conclude(&format!("{remark}\ns SATISFIABLE\n"), 10)
            }
        }
    })
}

fn list(
    args: &Args,
    solver: &mut Solver,
    shown: &Shown,
    lines: &Mutex<Lines>,
) -> Result<Ending, Failure> {
    let mut left = args.limit.unwrap_or(u64::MAX);
    let query = Query::new().showing(&shown.variables).cubes(args.cubes);
    Ok(query.for_each_model(solver, |lits| {
        lock(lines).push(lits);
        left -= 1;
        if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?)
}

/// A literal as it is printed, with a space before it. It is copied whole, which needs no loop.
#[derive(Clone, Copy)]
struct Word {
    bytes: [u8; Self::BYTES],
    len: usize,
}

impl Word {
    const BYTES: usize = 16;

    fn of(lit: i32) -> Self {
        let mut bytes = [b' '; Self::BYTES];
        let mut digits = itoa::Buffer::new();
        let text = digits.format(lit).as_bytes();
        bytes[1..=text.len()].copy_from_slice(text);
        Self { bytes, len: 1 + text.len() }
    }
}

struct Lines<'a> {
    session: &'a Session<'a>,
    shown: &'a [i32],
    /// For each shown variable, its two literals.
    words: Vec<[Word; 2]>,
    /// The first `used` bytes wait to be printed. There is always room for another line.
    buffer: Vec<u8>,
    used: usize,
    /// The lines so far, by the number of variables that they leave out.
    by_freedom: Vec<u64>,
    failure: Option<Failure>,
}

impl<'a> Lines<'a> {
    fn new(session: &'a Session<'a>, Shown { variables: shown, .. }: &'a Shown) -> Self {
        Self {
            session,
            shown,
            words: shown.iter().map(|&var| [var, -var].map(Word::of)).collect(),
            buffer: vec![0; BUFFER_BYTES + Word::BYTES * (shown.len() + 1)],
            used: 0,
            by_freedom: vec![0; shown.len() + 1],
            failure: None,
        }
    }

    /// The literals are in the order of the shown variables.
    fn push(&mut self, lits: &[i32]) {
        let buffer = self.buffer.as_mut_slice();
        let mut end = self.used + 1;
        buffer[self.used] = b'v';
        let mut words = self.shown.iter().zip(&self.words);
        for &lit in lits {
            let (_, both) = words.find(|word| *word.0 == lit.abs()).expect("it is shown");
            let word = &both[usize::from(lit < 0)];
            buffer[end..end + Word::BYTES].copy_from_slice(&word.bytes);
            end += word.len;
        }
        buffer[end..end + 3].copy_from_slice(b" 0\n");
        self.used = end + 3;
        self.by_freedom[self.shown.len() - lits.len()] += 1;
        if self.used >= BUFFER_BYTES {
            self.flush();
        }
    }

    /// If nobody can read the models, the search for them is stopped.
    fn flush(&mut self) {
        let waiting = &self.buffer[..std::mem::take(&mut self.used)];
        if self.failure.is_none() && !waiting.is_empty() {
            self.failure = self.session.print(|out| out.write_all(waiting)).err();
        }
        if self.failure.is_some() {
            self.session.interrupter().interrupt();
        }
    }

    /// The number that the lines stand for.
    fn models(&self) -> BigUint {
        let kinds = self.by_freedom.iter().enumerate().filter(|&(_, &lines)| lines > 0);
        kinds.map(|(free, &lines)| BigUint::from(lines) << free).sum()
    }
}
