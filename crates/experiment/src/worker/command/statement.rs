//! What the lines of a program's output mean: by the conventions of the SAT, the model counting and
//! the hardware model checking competitions, or by the user's patterns.

use regex_lite::Regex;

use crate::store::{Patterns, Workload, decimal};
use crate::worker::evidence::Evidence;

pub enum Statement {
    /// Nothing is reachable up to this bound.
    Safe(u32),
    /// There is a model, or a counterexample of this depth.
    Sat {
        depth: Option<u32>,
        witness: Option<Evidence>,
    },
    /// There is no model, or no counterexample of any depth.
    Unsat,
    Unknown,
    /// There are so many models, in decimal.
    Count(String),
    /// One property has neither a proof nor a counterexample.
    Open,
    /// Literals of a model, which ends with a 0.
    Values(Vec<i32>),
}

pub fn compile_pattern(pattern: &str) -> Result<Regex, String> {
    Regex::new(pattern).map_err(|cause| format!("bad pattern: {cause}"))
}

pub struct Interpreter {
    /// For `safe`, `sat` and `unsat`.
    patterns: Option<[Option<Regex>; 3]>,
    is_circuit: bool,
    /// The lines of an AIGER result so far: its status, its label, and for a witness the rest.
    result: Vec<String>,
}

impl Interpreter {
    pub fn new(patterns: Option<&Patterns>, workload: &Workload) -> Result<Self, String> {
        let compile = |it: &Option<String>| it.as_deref().map(compile_pattern).transpose();
        let patterns = match patterns {
            Some(it) => Some([compile(&it.safe)?, compile(&it.sat)?, compile(&it.unsat)?]),
            None => None,
        };
        let is_circuit = !matches!(workload, Workload::Formula { .. });
        Ok(Self { patterns, is_circuit, result: Vec::new() })
    }

    pub fn read(&mut self, line: &str) -> Option<Statement> {
        if let ["c", "s", "exact", "arb", "int", count] =
            line.split_whitespace().take(7).collect::<Vec<_>>()[..]
        {
            return decimal(count).map(Statement::Count);
        }
        if let Some(values) = line.strip_prefix("v ").filter(|_| !self.is_circuit) {
            let literals = values.split_whitespace().map(|word| word.parse().ok());
            return literals.collect::<Option<_>>().map(Statement::Values);
        }
        match &self.patterns {
            Some(patterns) => by_patterns(patterns, line),
            None if self.is_circuit => self.about_circuit(line),
            None => by_word(line.strip_prefix("s ")?.trim_start()),
        }
    }

    fn about_circuit(&mut self, line: &str) -> Option<Statement> {
        let is_label = || {
            line.strip_prefix(['b', 'j']).is_some_and(|it| it.starts_with(|c: char| c.is_numeric()))
        };
        match self.result.first().map(String::as_str) {
            Some(_) if line.starts_with('c') => None,
            Some("0") if is_label() => Some(Statement::Unsat),
            Some("2") if is_label() => Some(Statement::Open),
            Some("1") if self.result.len() > 1 && line == "." => Some(self.witness()),
            Some("1") if self.result.len() > 1 || is_label() => {
                self.result.push(line.to_owned());
                None
            }
            _ => {
                self.result =
                    Vec::from_iter(matches!(line, "0" | "1" | "2").then(|| line.to_owned()));
                let bound = line.strip_prefix('u').and_then(|bound| bound.parse().ok());
                bound.map(Statement::Safe).or_else(|| by_word(line.trim_start_matches("s ")))
            }
        }
    }

    fn witness(&mut self) -> Statement {
        let lines = self.result.split_off(2);
        let label = std::mem::take(&mut self.result).pop().unwrap_or_default();
        let digits = label.strip_prefix('b').and_then(|it| it.split([' ', 'b', 'j']).next());
        // A justice property's witness has no depth that compares with a bound, and some
        // checkers print a label without a trace.
        match digits.and_then(|digits| digits.parse().ok()).filter(|_| lines.len() > 1) {
            None => Statement::Sat { depth: None, witness: None },
            Some(bad) => Statement::Sat {
                depth: u32::try_from(lines.len() - 2).ok(),
                witness: Some(Evidence::Witness { bad, lines }),
            },
        }
    }
}

fn by_word(word: &str) -> Option<Statement> {
    match word {
        "SATISFIABLE" | "SAT" => Some(Statement::Sat { depth: None, witness: None }),
        "UNSATISFIABLE" | "UNSAT" => Some(Statement::Unsat),
        "UNKNOWN" => Some(Statement::Unknown),
        _ => None,
    }
}

/// `unsat` comes first, since a careless pattern for `sat` matches its lines too.
fn by_patterns([safe, sat, unsat]: &[Option<Regex>; 3], line: &str) -> Option<Statement> {
    let number = |pattern: &Option<Regex>| {
        let groups = pattern.as_ref()?.captures(line)?;
        Some(groups.iter().skip(1).flatten().find_map(|group| group.as_str().parse().ok()))
    };
    (number(unsat).map(|_| Statement::Unsat))
        .or_else(|| number(sat).map(|depth| Statement::Sat { depth, witness: None }))
        .or_else(|| number(safe)?.map(Statement::Safe))
}
