//! Any program as a solver. It is started without a shell, reads the benchmark itself, and is
//! killed with all that it has started as soon as the run has a verdict.

mod answers;
mod statement;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{self, Child, Command, Stdio};
use std::thread;

use super::reporter::Reporter;
use crate::bmc::BackendError;
use crate::store::{Executable, Job, Workload};
use crate::system::{self, tree};
use answers::Answers;
use statement::Interpreter;
pub use statement::compile_pattern;

/// In a command, the benchmark.
pub const FILE: &str = "{file}";
/// As the program, the executable that runs the experiment.
pub const OWN_EXECUTABLE: &str = "{bisat}";

/// How much of the standard output the log keeps, in bytes.
const MOST_LOGGED: usize = 1 << 20;
/// A model may stand on one line.
const LONGEST_LINE: u64 = 1 << 30;

pub fn run(
    job: &Job,
    executable: &Executable,
    file: &Path,
    reporter: &Reporter,
) -> Result<(), BackendError> {
    let mut interpreter = Interpreter::new(executable.patterns.as_ref(), &job.benchmark.workload)?;
    let mut answers =
        Answers::new(&job.benchmark.workload, reporter, executable.patterns.is_none());
    let (mut program, output) = start(job, executable, file)
        .map_err(|cause| format!("cannot run {}: {cause}", executable.words[0]))?;
    let exit = thread::scope(|scope| {
        scope.spawn(|| {
            for_each_line(output, |line| interpreter.read(line).map_or((), |it| answers.note(it)))
        });
        // The watchdog kills what runs at the verdict, and this program may have started later.
        if reporter.is_over() {
            tree::kill_descendants(process::id());
        }
        let exit = program.wait();
        // The output ends only when no child holds it open.
        tree::kill_descendants(process::id());
        exit
    })?;
    answers.end(exit);
    Ok(())
}

fn start(job: &Job, executable: &Executable, file: &Path) -> io::Result<(Child, File)> {
    let (output, their_end) = if executable.terminal {
        system::terminal()?
    } else {
        let (ours, theirs) = io::pipe()?;
        (OwnedFd::from(ours).into(), OwnedFd::from(theirs).into())
    };
    let mut command = Command::new(executable.path.clone().map_or_else(system::executable, Ok)?);
    if executable.path.is_none() {
        command.arg0("bisat");
    }
    command.args(executable.words[1..].iter().map(|word| fill_in(word, job, file)));
    command.current_dir(&executable.folder).envs(&executable.env);
    Ok((command.stdin(Stdio::null()).stdout(their_end).spawn()?, output))
}

fn fill_in(word: &str, job: &Job, file: &Path) -> String {
    let bound = match job.benchmark.workload {
        Workload::Circuit { bound, .. } => u64::from(bound),
        // So large that it is never reached, and small enough for any program to read.
        Workload::Check { bound, .. } => bound.map_or(1_000_000_000, u64::from),
        Workload::Formula { .. } | Workload::Count => 0,
    };
    let word = word.replace("{bound}", &bound.to_string());
    let word = word.replace("{frames}", &(bound + 1).to_string());
    let word = word.replace("{seed}", &job.solver.seed.unwrap_or(0).to_string());
    word.replace(FILE, &file.to_string_lossy())
}

/// Also copies the lines to the log, except those of a model.
fn for_each_line(output: File, mut visit: impl FnMut(&str)) {
    let (mut output, mut line, mut logged) = (BufReader::new(output), Vec::new(), 0);
    loop {
        // A terminal ends with an error, so only what was read tells the end.
        let _ = output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if line.is_empty() {
            return;
        }
        visit(String::from_utf8_lossy(&line).trim_end());
        if !line.starts_with(b"v ") && logged + line.len() <= MOST_LOGGED {
            logged += line.len();
            let _ = io::stderr().write_all(&line);
        }
        line.clear();
    }
}
