//! The command line. A crate with plugins of its own gets all of it from [`main`]:
//!
//! ```no_run
//! #[global_allocator]
//! static ALLOCATOR: bisat::cli::Allocator = bisat::cli::Allocator;
//!
//! fn main() -> std::process::ExitCode {
//!     let registry = bisat::registry(); // add your plugins to it here
//!     bisat::cli::main(registry)
//! }
//! ```
//!
//! Results go to standard output; progress, warnings and errors to standard error.

mod allocator;
mod bmc;
mod check;
mod config;
mod console;
mod count;
mod experiment;
mod help;
mod manual;
mod named;
mod plugins;
mod proof;
mod sby;
mod session;
mod solve;

use std::process::ExitCode;

use bisat_core::Registry;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

pub use allocator::Allocator;
use console::{Failure, Outcome};

/// An incremental SAT solver, model checker and model counter.
#[derive(Parser)]
#[command(name = "bisat", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a DIMACS file, or answer the queries of an incremental one
    Solve(solve::Args),
    /// Look for the shortest counterexamples of an AIGER or BTOR2 model (bounded model checking)
    Bmc(bmc::Args),
    /// Prove the properties of a Verilog, BTOR2 or AIGER design for all depths, or find counterexamples
    Check(check::Args),
    /// Count the models of a DIMACS file exactly, plain or projected
    Count(count::Args),
    /// Print each model of a DIMACS file once, plain or projected
    Enumerate(count::enumerate::Args),
    /// Compare solvers on benchmarks, here or on a cluster, and write a report
    #[command(subcommand)]
    Experiment(experiment::Command),
    /// List the strategies, the techniques and all options with their defaults
    Plugins(plugins::Args),
    /// Print a configuration in full, as TOML that --config reads back
    Config(config::Args),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Manual,
}

/// Runs the command that the arguments of the process name, with the plugins of `registry`.
///
/// Called as `aigbmc`, `rIC3` or `suprove`, it is an engine of SymbiYosys.
///
/// It takes over the process: it handles signals, and exits by itself if a run is slow to stop.
pub fn main(registry: Registry) -> ExitCode {
    let outcome = match std::env::args_os().next().as_ref().and_then(sby::Alias::of) {
        Some(alias) => sby::Args::try_parse_from(alias.translate(std::env::args_os()))
            .map(|args| sby::run(alias, &args, &registry)),
        None => (help::with_examples(Cli::command()).try_get_matches())
            .and_then(|matches| Cli::from_arg_matches(&matches))
            .map(|cli| run(cli.command, &registry)),
    };
    let outcome = match outcome {
        Ok(outcome) => outcome,
        // Clap's own status for misuse is 2, but all bad input is status 1 here.
        Err(misuse) if misuse.use_stderr() => {
            console::remark(misuse.to_string().trim_end());
            Ok(ExitCode::FAILURE)
        }
        Err(help) => console::print(help),
    };
    outcome.unwrap_or_else(|failure: Failure| failure.report().into())
}

fn run(command: Command, registry: &Registry) -> Outcome {
    match command {
        Command::Solve(args) => solve::run(&args, registry),
        Command::Bmc(args) => bmc::run(&args, registry),
        Command::Check(args) => check::run(&args, registry),
        Command::Count(args) => count::run(&args, registry),
        Command::Enumerate(args) => count::enumerate::run(&args, registry),
        Command::Experiment(command) => experiment::run(&command, registry),
        Command::Plugins(args) => plugins::run(&args, registry),
        Command::Config(args) => config::run(&args, registry),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bisat", &mut script);
            console::print(String::from_utf8(script)?)
        }
        Command::Manual => console::print(manual::page(Cli::command())?),
    }
}
