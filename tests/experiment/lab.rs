//! A scratch folder with an experiment in it, and ways to look at what the command leaves there.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use serde_json::Value;

pub const BISAT: &str = env!("CARGO_BIN_EXE_bisat");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
/// Its queries are satisfiable, unsatisfiable and satisfiable.
pub const THREE_QUERIES: &str = "p inccnf\n1 2 0\na 1 0\n-1 0\na -2 0\na 2 0\n";
/// Would run as markup, as a formula or as a command if it were not kept as text.
pub const ODD_NAME: &str = "=<img src=x onerror=document.title=1>&amp;'\",$(touch oops) %j";

pub type Row = BTreeMap<String, String>;

pub struct Lab(tempfile::TempDir);

impl Lab {
    /// An experiment on the files in `in/`, with the rest of the `[limits]` table and what follows.
    pub fn new(limits_and_solvers: &str) -> Self {
        let lab = Self(tempfile::Builder::new().prefix("it's a [lab] %j ").tempdir().unwrap());
        lab.experiment(limits_and_solvers);
        lab
    }

    pub fn experiment(&self, limits_and_solvers: &str) {
        self.write(
            "e.toml",
            format!("[benchmarks]\nfiles = ['in/*']\n[limits]\n{limits_and_solvers}"),
        );
    }

    /// Adds keys to the `[benchmarks]` table.
    pub fn set_benchmarks(&self, keys: &str) {
        self.write("e.toml", self.read("e.toml").replace("[limits]", &format!("{keys}\n[limits]")));
    }

    /// Makes one of the example circuits a benchmark.
    pub fn add_circuit(&self, name: &str) {
        let circuit = fs::read(format!("{PROJECT}/examples/circuits/{name}")).unwrap();
        self.write(&format!("in/{name}"), circuit);
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes a shell script. A child does that, since a file that is open for writing in any
    /// process cannot be run, and another test's fork could inherit ours.
    pub fn script(&self, name: &str, body: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        let write = r#"printf '#!/bin/sh\n%s\n' "$1" >"$0" && chmod +x "$0""#;
        let status = Command::new("sh").args(["-c", write]).arg(self.path(name)).arg(body).status();
        assert!(status.unwrap().success());
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(BISAT);
        command.current_dir(self.0.path()).arg("experiment").args(arguments);
        command
    }

    pub fn runner(&self, options: &[&str]) -> Command {
        self.command(&[&["run", "e.toml", "--out", "out"], options].concat())
    }

    pub fn run(&self, options: &[&str]) -> Outcome {
        self.runner(options).output().unwrap().into()
    }

    pub fn spawn(&self, options: &[&str]) -> Background {
        let mut runner = self.runner(options);
        Background(runner.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    pub fn report(&self) -> Outcome {
        self.command(&["report", "out"]).output().unwrap().into()
    }

    /// The rows of a CSV file in the result folder.
    pub fn table(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path("out").join(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    /// Some columns of a CSV file, each row joined by blanks.
    pub fn columns(&self, name: &str, columns: &[&str]) -> Vec<String> {
        let join =
            |row: Row| columns.iter().map(|&it| row[it].as_str()).collect::<Vec<_>>().join(" ");
        self.table(name).into_iter().map(join).collect()
    }

    /// The text of each record.
    pub fn records(&self) -> BTreeMap<PathBuf, String> {
        let paths =
            fs::read_dir(self.path("out/runs")).into_iter().flatten().map(|it| it.unwrap().path());
        let paths = paths.filter(|path| path.extension().is_some_and(|it| it == "json"));
        paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
    }

    /// Lets `edit` rewrite each record, given the names of its benchmark and solver.
    pub fn edit_records(&self, edit: impl Fn(&str, &str, &mut Value)) {
        for (path, text) in self.records() {
            let mut record: Value = serde_json::from_str(&text).unwrap();
            let name = |of: &str| record["job"][of]["name"].as_str().unwrap().to_owned();
            edit(&name("benchmark"), &name("solver"), &mut record);
            fs::write(path, record.to_string()).unwrap();
        }
    }
}

pub struct Outcome {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(
            self.err.contains(words) || self.out.contains(words),
            "{words}:\n{}{}",
            self.out,
            self.err
        );
        self
    }
}

/// A runner that does not outlive a failing test.
pub struct Background(Child);

impl Background {
    /// Returns the exit status.
    pub fn signal(mut self, signal: i32) -> Option<i32> {
        // SAFETY: `kill` takes no pointer, and the process is our child and not yet waited for.
        assert_eq!(unsafe { libc::kill(self.0.id() as i32, signal) }, 0);
        self.0.wait().unwrap().code()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(90);
    while !condition() {
        assert!(Instant::now() < deadline, "waited in vain");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// `[[solver]]` tables for presets.
pub fn presets(names: &[&str]) -> String {
    names.iter().map(|name| format!("[[solver]]\nname = '{name}'\n")).collect()
}

/// A `[[solver]]` table for a shell script, which has the benchmark in `$0`.
pub fn shell(name: &str, script: &str) -> String {
    format!("[[solver]]\nname = '{name}'\ncommand = ['sh', '-c', {script:?}, '{{file}}']\n")
}

/// A `[[solver]]` table for `data/faulty.rs`, which explains the faults.
pub fn faulty(fault: &str) -> String {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    let library = LIBRARY.get_or_init(|| {
        let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libfaulty.so");
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc
            .args(["--edition=2024", "--crate-type=cdylib", "-Cstrip=symbols", "-o"])
            .arg(&library);
        assert!(
            rustc
                .arg(format!("{PROJECT}/tests/experiment/data/faulty.rs"))
                .status()
                .unwrap()
                .success()
        );
        library
    });
    format!("[[solver]]\nname = '{fault}'\nipasir = {library:?}\nenv.FAULT = '{fault}'\n")
}

/// An easy query, and then one that no solver of ours can answer: 14 pigeons in 13 holes.
pub fn endless() -> String {
    let sits = |pigeon: i32, hole: i32| 13 * pigeon + hole + 1;
    let mut text = "p inccnf\na 0\n".to_owned();
    for pigeon in 0..14 {
        text.extend((0..13).map(|hole| format!("{} ", sits(pigeon, hole))));
        text += "0\n";
        let pairs = (0..pigeon).flat_map(|other| (0..13).map(move |hole| (other, hole)));
        text.extend(
            pairs
                .map(|(other, hole)| format!("-{} -{} 0\n", sits(pigeon, hole), sits(other, hole))),
        );
    }
    text + "a 0\n"
}
