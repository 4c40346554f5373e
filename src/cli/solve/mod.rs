//! `bisat solve`: feeds a file to the solver and answers each query as it arrives.

mod answer;
mod variables;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use bisat_core::{Answer, Registry, Solver};

use super::console::{Failure, Outcome};
use super::proof::{ProofArgs, name_of_refutation};
use super::session::{Job, Output, Session, SolverArgs};
use crate::dimacs::{self, Command, Reader};
use crate::input::Input;
use variables::Variables;

const USE_IDRUP: &str = "use --proof-format idrup";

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
        let mut run = Run { args, solver, session, variables, refutation: None, last: None };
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
    /// The name of the proof's format, if that covers only one formula.
    refutation: Option<&'static str>,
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
        self.refutation = format.and_then(name_of_refutation);
        // For the `f` lines.
        self.solver.expect_cores();

        while let Some(command) = reader.next_command()? {
            match command {
                Command::Push => self.solver.push().map_err(|error| self.locate(error, &reader))?,
                Command::Pop => self.solver.pop().map_err(|error| self.locate(error, &reader))?,
                Command::Clause(literals) => {
                    self.variables.note(literals);
                    self.solver
                        .add_clause(literals)
                        .map_err(|error| self.locate(error, &reader))?;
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
        if let Some(name) = self.refutation
            && (self.last.is_some() || !assumptions.is_empty())
        {
            let message = format!("{name} proves one query without assumptions; {USE_IDRUP}");
            return Err(Halt::Failed(reader.diagnostic(message).into()));
        }
        self.variables.note(assumptions);
        self.variables.declare(reader.declared_variables().unwrap_or(0));
        if self.refutation.is_some() && !reader.is_incremental()? {
            self.solver.limit_variables(reader.declared_variables().unwrap_or(0));
        }
        self.session.before_query(self.solver);
        let answer = self.solver.solve(assumptions).map_err(|error| self.locate(error, reader))?;
        self.last = Some(answer);

        let is_last = answer == Answer::Unknown
            || (answer == Answer::Satisfiable && self.args.stop_at_sat)
            || !reader.is_incremental()?;
        let write = |out: &mut Output| {
            answer::write(out, answer, self.solver, assumptions, &self.variables)
        };
        if !is_last {
            return Ok(self.session.print(write).map(ControlFlow::Continue)?);
        }
        self.session.offer(|out| {
            out.set_ending("", answer::exit_status(answer));
            write(out)
        })?;
        Ok(ControlFlow::Break(()))
    }

    fn pass_on_warnings(&self, reader: &mut Reader) {
        reader.take_warnings().iter().for_each(|warning| self.session.warn(warning));
    }

    /// A limit, a scope or a late clause is met at a line of the file; other failures have no line.
    fn locate(&self, error: bisat_core::Error, reader: &Reader) -> Failure {
        let message = match (&error, self.refutation) {
            (bisat_core::Error::Capacity(_), _) => error.to_string(),
            (bisat_core::Error::ScopeInDrat, Some(name)) => {
                format!("{name} cannot cover scopes; {USE_IDRUP}")
            }
            (bisat_core::Error::LateClause, Some(name)) => {
                format!("{name} cannot cover a clause after the query; {USE_IDRUP}")
            }
            _ => return error.into(),
        };
        reader.diagnostic(message).into()
    }
}
