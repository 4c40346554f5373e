//! Runs that go badly: each is a row, and none takes the experiment or the machine with it.

use std::fs::{self, File};
use std::process::Command;

use crate::lab::{BISAT, Lab, Outcome, THREE_QUERIES, endless, faulty, presets, wait_until};

#[test]
fn a_failed_run_is_a_row_with_what_it_solved() {
    let solvers = ["crash", "hoard", "quit"].map(faulty).concat();
    let lab = Lab::new(&format!("seconds = 90\nmemory_mb = 100\n{solvers}"));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.run(&[]).exits(0).says("Failed runs");
    let rows = lab.columns("results.csv", &["solver", "status", "solved"]);
    assert_eq!(rows, ["crash crash 1", "hoard memout 1", "quit error 1"]);
    let rows = lab.table("results.csv");
    assert!(rows[0]["message"].contains("SIGABRT") && rows[0]["message"].ends_with("last words"));
    assert!(rows[1]["memory_mb"].parse::<f64>().unwrap() >= 100.0);
}

#[test]
fn the_time_limit_ends_a_solver_whether_it_listens_or_not() {
    let lab = Lab::new(&format!("seconds = 1\n{}{}", presets(&["al"]), faulty("hang")));
    lab.write("in/pigeons.icnf", endless());
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["timeout 1", "timeout 1"]);
    assert!(lab.table("results.csv")[0]["conflicts"].parse::<u64>().unwrap() > 0);
}

#[test]
fn a_fault_deep_in_a_benchmark_is_an_error_with_its_line() {
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["al"])));
    lab.write("in/a.icnf", format!("p inccnf\na 0\n{}1 two 0\n", "1 2 0\n".repeat(10_000)));
    lab.run(&[]).exits(0).says("a.icnf:10003");
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["error 1"]);
}

#[test]
fn a_disagreement_comes_first_and_sets_the_exit_status() {
    let lab = Lab::new(&format!("seconds = 90\n{}{}", presets(&["vanilla", "al"]), faulty("liar")));
    lab.write("in/a.icnf", THREE_QUERIES);
    assert!(lab.run(&[]).exits(3).out.starts_with("Solvers disagree"));
    lab.report().exits(3);
    let columns = ["benchmark", "query", "satisfiable", "unsatisfiable"];
    assert_eq!(lab.columns("tables/disagreements.csv", &columns), ["a.icnf 1 liar vanilla, al"]);
    let page = lab.read("out/report.html");
    assert!(page.find("<h2>Solvers disagree").unwrap() == page.find("<h2>").unwrap());
}

#[test]
fn no_process_outlives_the_runner_and_a_broken_off_run_is_no_result() {
    for (signal, status) in
        [(libc::SIGKILL, None), (libc::SIGINT, Some(130)), (libc::SIGTERM, Some(130))]
    {
        let lab = Lab::new(&format!("seconds = 900\n{}", faulty("fork")));
        lab.write("in/a.icnf", THREE_QUERIES);
        let runner = lab.spawn(&[]);
        wait_until(|| lab.path("forked").exists());
        let is_anyone_alive = || File::open(lab.path("alive")).unwrap().try_lock().is_err();
        assert!(is_anyone_alive());
        assert_eq!(runner.signal(signal), status);
        wait_until(|| !is_anyone_alive());
        assert!(lab.records().is_empty());
    }
}

#[test]
fn a_worker_that_is_told_to_end_has_not_crashed() {
    for is_runner_next in [true, false] {
        let lab = Lab::new(&format!("seconds = 900\n{}", faulty("wait")));
        lab.write("in/a.icnf", THREE_QUERIES);
        let runner = lab.spawn(&[]);
        wait_until(|| fs::read_to_string(lab.path("pid")).is_ok_and(|it| it.ends_with('\n')));
        let worker: i32 = lab.read("pid").trim().parse().unwrap();
        // SAFETY: `kill` takes no pointer, and the process is the worker of our own runner.
        let signal = |signal| unsafe { libc::kill(worker, signal) };
        assert_eq!(signal(libc::SIGINT), 0);
        if is_runner_next {
            wait_until(|| signal(0) != 0);
            runner.signal(libc::SIGINT);
            lab.run(&[]).exits(0);
        } else {
            wait_until(|| lab.path("out/report.html").exists());
        }
        assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["done 3"]);
    }
}

#[test]
fn a_limit_on_file_size_is_an_error_and_no_result() {
    for (solver, blocks, message) in [
        (presets(&["al"]), 1, "experiment.json: File too large"),
        (faulty("chatter"), 100, ".log: the run met the limit on file size"),
    ] {
        let lab = Lab::new(&format!("seconds = 90\n{solver}"));
        lab.write("in/a.icnf", THREE_QUERIES);
        let script = format!(r#"ulimit -f {blocks} && exec "$0" experiment run e.toml --out out"#);
        let mut shell = Command::new("sh");
        let output = shell.args(["-c", &script, BISAT]).current_dir(lab.path("")).output();
        Outcome::from(output.unwrap()).exits(1).says(message);
        assert!(lab.records().is_empty());
    }
}
