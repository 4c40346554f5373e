//! `bisat solve`: feeds a file to the solver and answers each query as it arrives.

mod answer;
mod variables;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use bisat_core::{Answer, ProofFormat, Registry, Solver};

use super::console::{Failure, Outcome};
use super::proof::ProofArgs;
use super::session::{Job, Session, SolverArgs};
use crate::dimacs::{self, Command, Reader};
use crate::input::Input;
use variables::Variables;

/// The arguments of `bisat solve`.
#[derive(clap::Args)]
pub struct Args {
    /// DIMACS or an incremental dialect, compressed or not; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Solve a file that looks cut short
    #[arg(long)]
    force: bool,
    /// Stop after the first satisfiable query
    #[arg(long)]
    stop_at_sat: bool,
    #[command(flatten)]
    proof: ProofArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    let job =
        Job { input: &args.file, outputs: &[args.proof.path()], ending: (answer::UNKNOWN, 0) };
    args.solver.run(registry, &job, |solver, session| {
        let variables = Variables::default();
        let mut run = Run { args, solver, session, variables, is_drat: false, last: None };
        let status = match run.feed() {
            Ok(()) => run.last.map_or(0, answer::exit_status),
            Err(Halt::Stopped) => session.print(answer::write_unknown).map(|()| 0)?,
            Err(Halt::Failed(failure)) => return Err(failure),
        };
        Ok(ExitCode::from(status))
    })
}

/// Why the file was not read to its end.
enum Halt {
    /// By a signal or the time limit.
    Stopped,
    Failed(Failure),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<dimacs::Error> for Halt {
    fn from(error: dimacs::Error) -> Self {
        match error {
            dimacs::Error::Input(error) if error.is_stop() => Self::Stopped,
            dimacs::Error::CutShort(_) => {
                Failure::new(format_args!("{error} (--force solves it as it is)")).into()
            }
            _ => Self::Failed(error.into()),
        }
    }
}

struct Run<'a> {
    args: &'a Args,
    solver: &'a mut Solver,
    session: &'a Session<'a>,
    variables: Variables,
    is_drat: bool,
    last: Option<Answer>,
}

impl Run<'_> {
    fn feed(&mut self) -> Result<(), Halt> {
        let stop = self.session.interrupter().clone();
        let input = Input::open_until(&self.args.file, move || stop.is_set());
        let mut reader = Reader::new(input.map_err(dimacs::Error::from)?)?.force(self.args.force);
        // Many short queries would pay for each block again and again.
        if !reader.is_incremental()? {
            super::allocator::return_freed_blocks();
        }
        let format = self.args.proof.attach(self.solver, reader.is_incremental()?)?;
        self.is_drat = format.is_some_and(|format| format != ProofFormat::Idrup);
        // For the `f` lines.
        self.solver.expect_cores();

        while let Some(command) = reader.next_command()? {
            match command {
                Command::Push => self.solver.push().map_err(|error| locate(error, &reader))?,
                Command::Pop => self.solver.pop().map_err(|error| locate(error, &reader))?,
                Command::Clause(literals) => {
                    self.variables.note(literals);
                    self.solver.add_clause(literals).map_err(|error| locate(error, &reader))?;
                }
                Command::Query(assumptions) => {
                    let assumptions = assumptions.to_vec();
                    if self.query(&assumptions, &mut reader)?.is_break() {
                        break;
                    }
                }
            }
        }
        self.pass_on_warnings(&mut reader);
        Ok(())
    }

    fn query(&mut self, assumptions: &[i32], reader: &mut Reader) -> Result<ControlFlow<()>, Halt> {
        self.pass_on_warnings(reader);
        if self.is_drat && (self.last.is_some() || !assumptions.is_empty()) {
            let message = "DRAT proves one query without assumptions; use --proof-format idrup";
            return Err(Halt::Failed(reader.diagnostic(message).into()));
        }
        self.variables.note(assumptions);
        self.variables.declare(reader.declared_variables().unwrap_or(0));
        if self.is_drat && !reader.is_incremental()? {
            self.solver.limit_variables(reader.declared_variables().unwrap_or(0));
        }
        self.session.before_query(self.solver);
        let answer = self.solver.solve(assumptions).map_err(|error| locate(error, reader))?;
        self.last = Some(answer);

        let is_last = answer == Answer::Unknown
            || (answer == Answer::Satisfiable && self.args.stop_at_sat)
            || !reader.is_incremental()?;
        self.session.print(|out| {
            if is_last {
                out.set_ending("", answer::exit_status(answer));
            }
            answer::write(out, answer, self.solver, assumptions, &self.variables)
        })?;
        Ok(if is_last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn pass_on_warnings(&self, reader: &mut Reader) {
        reader.take_warnings().iter().for_each(|warning| self.session.warn(warning));
    }
}

/// A limit or a scope is met at a line of the file; the solver's other failures have no line.
fn locate(error: bisat_core::Error, reader: &Reader) -> Failure {
    match error {
        bisat_core::Error::Capacity(_) => reader.diagnostic(error.to_string()).into(),
        bisat_core::Error::ScopeInDrat => {
            reader.diagnostic("DRAT cannot cover scopes; use --proof-format idrup").into()
        }
        _ => error.into(),
    }
}
