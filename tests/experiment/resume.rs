//! The result folder across runs of the command, and across releases.

use std::fs;
use std::process::Command;

use crate::lab::{BISAT, Lab, Outcome, PROJECT, THREE_QUERIES, endless, presets, wait_until};

fn finished() -> Lab {
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["vanilla", "al"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.write("in/b.icnf", THREE_QUERIES);
    lab.run(&[]).exits(0);
    lab
}

#[test]
fn after_a_kill_no_finished_run_is_lost_or_repeated() {
    let lab = Lab::new(&format!("seconds = 900\n{}", presets(&["vanilla", "al"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.write("in/b.icnf", endless());
    let runner = lab.spawn(&["--jobs=1"]);
    wait_until(|| lab.records().len() == 2);
    lab.run(&[]).exits(1).says("another `bisat experiment run` is using this folder");
    lab.report().exits(0).says("2 of 4 runs are in. Solvers are compared on the 1 of 2 benchmarks");
    assert_eq!(lab.columns("results.csv", &["status"]), ["done", "done", "pending", "pending"]);
    runner.signal(libc::SIGKILL);

    let before = lab.records();
    lab.write("in/b.icnf", THREE_QUERIES);
    lab.write("out/runs/.tmpAbc123", "half a record");
    lab.run(&[]).exits(0).says("resuming: 2 of 4 runs are finished");
    assert!(!lab.path("out/runs/.tmpAbc123").exists());
    let after = lab.records();
    assert!(after.len() == 4 && before.iter().all(|(path, text)| after[path] == *text));
}

#[test]
fn a_change_stops_the_experiment_until_its_runs_are_repeated() {
    let lab = finished();
    let changes = [
        ("in/b.icnf", "a 2 0", "a 1 0", "benchmark \"b.icnf\" (runs affected: 2)", 2),
        ("e.toml", "'al'", "'al'\nset.seed = 9", "solver \"al\" (runs affected: 2)", 2),
        ("e.toml", "90", "91", "the limits", 4),
        ("e.toml", "[limits]", "stop_at_sat = true\n[limits]", "`stop_at_sat`", 4),
    ];
    let mut retired = 0;
    for (file, from, to, message, runs) in changes {
        let before = lab.records();
        lab.write(file, lab.read(file).replace(from, to));
        lab.run(&[]).exits(1).says(message).says("--rerun-changed");
        assert_eq!(lab.records(), before);
        lab.run(&["--rerun-changed"]).exits(0);
        assert_eq!(
            lab.records().iter().filter(|(path, text)| before[*path] != **text).count(),
            runs
        );
        retired += runs;
        assert_eq!(fs::read_dir(lab.path("out/outdated")).unwrap().count(), retired);
    }
}

#[test]
fn another_executable_is_noticed() {
    let lab = finished();
    let script = r#"cp "$0" other && echo >> other && ./other experiment run e.toml --out out"#;
    let output = Command::new("sh").args(["-c", script, BISAT]).current_dir(lab.path("")).output();
    Outcome::from(output.unwrap()).exits(1).says("the executable (runs affected: 4)");
}

#[test]
fn solvers_and_benchmarks_can_come_go_and_move() {
    let lab = finished();
    lab.experiment(&format!("seconds = 90\n{}", presets(&["al", "base"])));
    fs::rename(lab.path("in"), lab.path("moved")).unwrap();
    lab.write("e.toml", lab.read("e.toml").replace("in/*", "moved/*"));
    lab.write("moved/c.icnf", THREE_QUERIES);
    lab.run(&[]).exits(0).says("resuming: 2 of 6 runs are finished");
    assert_eq!(lab.columns("tables/summary.csv", &["solver"]), ["al", "base", "virtual best"]);
    assert_eq!(lab.records().len(), 8);
}

#[test]
fn a_damaged_record_is_named_and_can_be_made_again() {
    let lab = finished();
    fs::write(lab.records().keys().next().unwrap(), "{").unwrap();
    lab.report().exits(1).says(".json: damaged");
    lab.run(&[]).exits(1).says(".json: damaged");
    lab.run(&["--rerun-changed"]).exits(0).says("3 of 4 runs are finished");
}

#[test]
fn a_folder_of_something_else_is_left_alone() {
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["al"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.write("out/results.csv", "mine");
    lab.run(&[]).exits(1).says("out: holds other files");
    lab.report().exits(1).says("no experiment here");
    lab.write("out/experiment.json", r#"{"format": 99}"#);
    lab.run(&[]).exits(1).says("the folder has format 99");
    assert_eq!(lab.read("out/results.csv"), "mine");
}

/// Never update these files: they stand for the folders that users keep.
#[test]
fn a_folder_of_format_1_still_opens() {
    let lab = Lab::new("");
    let mut copy = Command::new("cp");
    copy.arg("-R").arg(format!("{PROJECT}/tests/experiment/data/format-1")).arg(lab.path("out"));
    assert!(copy.status().unwrap().success());
    lab.report().exits(0);
    let rows = lab.columns("results.csv", &["benchmark", "solver", "status", "solved", "queries"]);
    let expected = [
        "three.icnf dyn done 3 3",
        "three.icnf lib done 3 ",
        "toggle.aag dyn done 2 1",
        "toggle.aag lib done 2 ",
    ];
    assert_eq!(rows, expected);
}
