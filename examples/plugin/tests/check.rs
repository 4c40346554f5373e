//! The plugins of this crate work in the engines of `check`.

use std::process::Command;

#[test]
fn the_technique_runs_in_each_engine() {
    for engine in ["bmc", "induction", "ic3"] {
        let output = Command::new(env!("CARGO_BIN_EXE_my-bisat"))
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(["check", "../circuits/mutex.aag", "--config", "mine.toml", "--threads", "1"])
            .args(["--engine", engine, "--set", "search.cone_conflicts=1", "-v"])
            .args(["--conflict-limit", "3000"])
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(30), "{log}");
        let row = log.lines().find(|line| line.starts_with("c transitive ") && line.contains('%'));
        let calls = row.and_then(|row| row.split_whitespace().nth(4)?.parse::<u64>().ok());
        assert!(calls > Some(0), "{engine}: {log}");
    }
}
