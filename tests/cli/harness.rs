//! Runs the binary in a scratch folder that holds an easy and a hard input for each command.

use std::fmt::Write;
use std::fs;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// Only a hang takes this long; how fast a run stops is not for a test to time.
const PATIENCE: Duration = Duration::from_secs(30);
const HOLES: usize = 14;
const VARIABLES: usize = HOLES * (HOLES + 1) + 1;

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Done {
    /// `None` if a signal killed it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("easy.cnf", "p cnf 2 2\n1 2 0\n-1 0\n");
        sandbox.write("easy.aag", "aag 1 0 1 1 0\n2 3\n2\n");
        sandbox.write("hard.cnf", &pigeon_clauses());
        sandbox.write("hard.aag", &pigeon_circuit());
        sandbox
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    pub fn exists(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// The content of `stats.json`.
    pub fn statistics(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("stats.json")).unwrap()
    }

    /// Starts a shell script, in which `bisat` replaces the shell so that it gets the signals.
    /// Standard input is a pipe that stays open and silent.
    pub fn start(&self, script: &str) -> Child {
        Command::new("sh")
            .args(["-c", &format!("bisat() {{ exec \"$0\" \"$@\"; }}; {script}")])
            .arg(env!("CARGO_BIN_EXE_bisat"))
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    pub fn run(&self, script: &str) -> Done {
        finish(self.start(script))
    }
}

/// Waits for the exit without reading, so the output must fit in a pipe.
pub fn finish(mut child: Child) -> Done {
    if !eventually(|| child.try_wait().unwrap().is_some()) {
        child.kill().unwrap();
        panic!("it hangs: {:?}", child.wait_with_output());
    }
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Done { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if condition() {
            return true;
        }
        thread::sleep(Duration::from_millis(5));
    }
    false
}

impl Done {
    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.status == Some(1) && self.stderr.contains(cause), "not {cause:?}: {self:?}");
    }
}

/// The pigeonhole formula, which no resolution proof refutes in time.
fn pigeons() -> Vec<Vec<isize>> {
    let sits = |pigeon: usize, hole: usize| (1 + pigeon * HOLES + hole) as isize;
    let mut clauses = Vec::new();
    for pigeon in 0..=HOLES {
        // One more variable chooses between two sets of pigeons, so that no count refutes it.
        for (shift, choice) in [(0, VARIABLES as isize), (1, -(VARIABLES as isize))] {
            let seats = (0..HOLES).map(|hole| sits((pigeon + shift * hole) % (HOLES + 1), hole));
            clauses.push(seats.chain([choice]).collect());
        }
        for other in 0..pigeon {
            clauses.extend((0..HOLES).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    clauses
}

fn pigeon_clauses() -> String {
    let line = |clause: &Vec<isize>| clause.iter().map(|lit| format!("{lit} ")).collect::<String>();
    let lines: Vec<_> = pigeons().iter().map(|clause| line(clause) + "0\n").collect();
    format!("p cnf {VARIABLES} {}\n{}", lines.len(), lines.concat())
}

/// Its output is the pigeonhole formula, from the second step on: bound 0 is easy.
fn pigeon_circuit() -> String {
    let inputs = VARIABLES;
    let started = 2 * (inputs + 1);
    let (mut last, mut gates) = (started, String::new());
    let mut and = |a: usize, b: usize| {
        last += 2;
        writeln!(gates, "{last} {a} {b}").unwrap();
        last
    };
    let negation = |lit: &isize| 2 * lit.unsigned_abs() + usize::from(*lit > 0);
    let output = pigeons().iter().fold(started, |so_far, clause| {
        let violated = clause.iter().map(negation).reduce(&mut and).unwrap();
        and(so_far, violated ^ 1)
    });
    let input_lines: String = (1..=inputs).map(|input| format!("{}\n", 2 * input)).collect();
    let header = format!("aag {} {inputs} 1 1 {}", last / 2, (last - started) / 2);
    format!("{header}\n{input_lines}{started} 1\n{output}\n{gates}")
}
