//! Tells the executable which commit and compiler it is from, for the set-up of a report.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// What the executable is built from.
const SOURCES: [&str; 7] =
    ["Cargo.toml", "Cargo.lock", "core", "crates", "src", "strategies", "techniques"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return;
    }
    let compiler = env::var("RUSTC").ok().and_then(|rustc| output(&rustc, &["--version"]));
    let commit = checked_out_commit().or_else(packaged_commit);
    for (name, value) in [("BISAT_COMPILER", compiler), ("BISAT_COMMIT", commit)] {
        if let Some(value) = value {
            println!("cargo::rustc-env={name}={value}");
        }
    }
}

fn checked_out_commit() -> Option<String> {
    // Without this test, git would name the commit of any repository that holds a copy of ours.
    Path::new(".git").exists().then_some(())?;
    let commit = output("git", &["rev-parse", "--short=12", "HEAD"])?;
    let history = output("git", &["rev-parse", "--git-path", "logs/HEAD"])?;
    let presets = fs::read_dir("configs").ok()?.flatten().map(|entry| entry.path());
    let presets = presets.filter(|path| path.is_file()).map(|path| path.display().to_string());
    let sources: Vec<String> = SOURCES.map(String::from).into_iter().chain(presets).collect();
    for path in sources.iter().chain([&history]).filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let mut status = vec!["--no-optional-locks", "status", "--porcelain", "--"];
    status.extend(sources.iter().map(String::as_str));
    let is_clean = output("git", &status)?.is_empty();
    Some(if is_clean { commit } else { format!("{commit}, with changes") })
}

/// `cargo package` notes the commit in a file.
fn packaged_commit() -> Option<String> {
    let notes = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = notes.split_once("\"sha1\"")?.1.split('"').nth(1)?.get(..12)?;
    Some(if notes.contains("\"dirty\"") {
        format!("{commit}, with changes")
    } else {
        commit.into()
    })
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
