//! The examples and exit statuses that end each `--help` and each part of the manual page.

use clap::Command;

/// By the words after `bisat`.
const ENDINGS: [(&str, &str); 13] = [
    (
        "",
        "Examples:
  bisat solve problem.cnf             solve a formula
  bisat check design.sv --top fifo    prove the assertions of a design, or break them
  bisat bmc design.aig --bound 50     look for a counterexample of up to 50 steps
  bisat experiment run compare.toml   compare configurations, and write a report",
    ),
    (
        "solve",
        "Examples:
  bisat solve problem.cnf.xz --time-limit 60
  bisat solve problem.cnf --proof problem.drat
  bisat solve queries.icnf --config al --set seed=3 --stats stats.json

Exit status: 10 if the last query is satisfiable, 20 if it is not, 0 if unknown, 1 on an error.",
    ),
    (
        "bmc",
        "Examples:
  bisat bmc design.aig --bound 50
  bisat bmc design.aig --strict --time-limit 600 --witness design.aiw
  bisat bmc design.aig --property overflow --vcd trace.vcd
  bisat bmc design.aig --encoding plain --config dyn -v

Exit status: 10 with a counterexample, 0 without, 1 on an error. Under --strict, 30 if the run was
stopped before its bound and has no counterexample.",
    ),
    (
        "check",
        "Examples:
  bisat check fifo.sv ram.sv --top fifo -D CHECKS -P DEPTH=4
  bisat check fifo.sv --property no_overflow --stop-at-first
  bisat check design.btor2 --time-limit 600 --traces found --json verdicts.json
  bisat check design.aig --engine ic3 --threads 1 --certificate witness.aig

Exit status: 10 if a property fails or a cover is unreachable, 20 if all are proved or covered, 30 if
one is still open or vacuous, 1 on an error.",
    ),
    (
        "count",
        "Examples:
  bisat count problem.cnf.xz --time-limit 60
  bisat count problem.cnf --cache-mb 500 -v

Exit status: 10 if there are models, 20 if there are none, 0 if unknown, 1 on an error.",
    ),
    (
        "enumerate",
        "Examples:
  bisat enumerate problem.cnf --limit 1000
  bisat enumerate problem.cnf --cubes > cubes.txt

Exit status: 10 if there are models, 20 if there are none, 0 if it was stopped, 1 on an error.",
    ),
    (
        "experiment run",
        "Examples:
  bisat experiment run compare.toml --dry-run
  bisat experiment run compare.toml --jobs 4 --out results/first
  bisat experiment run compare.toml --executor slurm --sbatch=--partition=long

Exit status: 0, or 1 on failure, 3 if an answer is wrong, 130 on Ctrl-C.",
    ),
    (
        "experiment tune",
        "Example:
  bisat experiment tune race.toml && bisat bmc design.aig --config results/race/winner.toml

Exit status: as for run.",
    ),
    ("experiment report", "Example:\n  bisat experiment report results/compare"),
    ("plugins", "Example:\n  bisat plugins --markdown > options.md"),
    ("config", "Example:\n  bisat config dyn --set seed=3 > my.toml"),
    ("completions", "Example:\n  source <(bisat completions bash)"),
    ("manual", "Example:\n  bisat manual | man -l -"),
];

pub fn ending(words: &str) -> Option<&'static str> {
    ENDINGS.iter().find(|ending| ending.0 == words).map(|&(_, text)| text)
}

pub fn with_examples(command: Command) -> Command {
    add_endings(command, "")
}

fn add_endings(mut command: Command, words: &str) -> Command {
    if let Some(text) = ending(words) {
        command = command.after_help(text);
    }
    command.mut_subcommands(|inner| {
        let words = format!("{words} {}", inner.get_name());
        add_endings(inner, words.trim_start())
    })
}
