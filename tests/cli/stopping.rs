//! Signals and limits stop a run in any phase, with its last words and its statistics.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command};

use crate::harness::{Done, Sandbox, eventually, finish};

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[track_caller]
fn assert_stopped(done: &Done, command: &str) {
    let lines: Vec<_> = done.stdout.lines().collect();
    let is_right = match command {
        "solve" => lines == ["s UNKNOWN"],
        _ => lines.contains(&"2") && !lines.contains(&"u1") && !lines.contains(&"1"),
    };
    assert!(is_right && done.status == Some(0), "{done:?}");
}

const HARD: [(&str, &str); 2] = [("solve", "hard.cnf"), ("bmc", "hard.aag")];

#[test]
fn a_signal_stops_the_search() {
    for ((command, file), name) in HARD.into_iter().zip(["INT", "TERM"]) {
        let sandbox = Sandbox::new();
        let child = sandbox.start(&format!("bisat {command} {file} --stats stats.json -v 2>log"));
        let has_reduced = || sandbox.read("log").contains("\nc - ");
        let was_searching = eventually(has_reduced);
        signal(&child, name);
        let done = finish(child);
        assert!(was_searching);
        assert_stopped(&done, command);
        assert_eq!(done.stdout.starts_with("u0\n"), command == "bmc");
        assert!(sandbox.statistics()["decisions"].as_u64() > Some(0));
    }
}

#[test]
fn the_time_limit_stops_the_search_and_a_silent_pipe() {
    for (command, file) in HARD {
        for (input, seconds) in [(file, 0.3), (file, 0.0), ("-", 0.1)] {
            let sandbox = Sandbox::new();
            let script =
                format!("bisat {command} {input} --time-limit {seconds} --stats stats.json");
            assert_stopped(&sandbox.run(&script), command);
            assert!(sandbox.statistics()["seconds"].as_f64() >= Some(seconds));
        }
    }
}

#[test]
fn a_run_that_cannot_notice_is_ended_for_it() {
    // Opening a pipe that nobody reads blocks in the kernel.
    for (command, output) in [("solve", "hard.cnf --proof"), ("bmc", "hard.aag --dump")] {
        let sandbox = Sandbox::new();
        let child = sandbox
            .start(&format!("mkfifo stuck; bisat {command} {output} stuck --stats stats.json"));
        let has_started = eventually(|| sandbox.exists("stats.json"));
        signal(&child, "TERM");
        let done = finish(child);
        assert_stopped(&done, command);
        assert_eq!(done.stderr.starts_with("Stopped before bound 0"), command == "bmc", "{done:?}");
        assert!(has_started && sandbox.statistics()["conflicts"] == 0);
    }
}

#[test]
fn a_strict_run_that_is_stopped_cannot_be_taken_for_a_finished_one() {
    for (arguments, sentence) in [
        (
            "hard.aag --conflict-limit 5",
            "Stopped at bound 1 of 100: property b0 is safe up to bound 0.",
        ),
        ("hard.aag --time-limit 0.3", "Stopped "),
        ("- --time-limit 0.1", "Stopped before bound 0: nothing is decided."),
    ] {
        let sandbox = Sandbox::new();
        let done = sandbox.run(&format!("bisat bmc {arguments} --strict --witness found"));
        assert!(done.status == Some(30) && done.stderr.starts_with(sentence), "{done:?}");
        assert!(done.stdout.lines().all(|line| line == "u0") && sandbox.read("found").is_empty());
    }
    let sandbox = Sandbox::new();
    let child = sandbox.start("bisat bmc hard.aag --strict >out");
    let has_started = eventually(|| sandbox.read("out") == "u0\n");
    signal(&child, "INT");
    assert!(finish(child).status == Some(30) && has_started && sandbox.read("out") == "u0\n");
}

#[test]
fn a_run_that_is_cut_short_while_it_writes_a_witness_has_failed() {
    // The witness is larger than the pipe, which the shell holds open and never reads.
    let sandbox = Sandbox::new();
    sandbox.write("wide.aig", "aig 200000 200000 0 1 0\n2\n");
    let script =
        "mkfifo stuck; exec 3<>stuck; bisat bmc wide.aig --witness stuck --time-limit 2 >out";
    assert_eq!(sandbox.run(script).status, Some(10));
    assert!(sandbox.read("out").starts_with("1\nb0\n") && sandbox.read("out").ends_with("\n.\n"));
}

/// Starts to print a model that is larger than a pipe, and reads only the answer.
fn start_long_answer(sandbox: &Sandbox, options: &str) -> (Child, impl Read + use<>) {
    sandbox.write("wide.cnf", "p cnf 100000 1\n1 0\n");
    let mut child = sandbox.start(&format!("bisat solve wide.cnf --stats stats.json {options}"));
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    let mut answer = String::new();
    stdout.read_line(&mut answer).unwrap();
    assert_eq!(answer, "s SATISFIABLE\n");
    (child, stdout)
}

#[test]
fn a_signal_ends_a_run_whose_output_nobody_reads() {
    let sandbox = Sandbox::new();
    let (child, _unread) = start_long_answer(&sandbox, "");
    signal(&child, "TERM");
    assert_eq!(finish(child).status, None);
    assert_eq!(sandbox.statistics()["clauses"], 1);
}

#[test]
fn an_answer_found_in_time_is_printed_whole_to_a_slow_reader() {
    let sandbox = Sandbox::new();
    let (child, mut stdout) = start_long_answer(&sandbox, "--time-limit 1");
    assert!(eventually(|| !sandbox.read("stats.json").is_empty()), "the watchdog never came");
    let mut model = String::new();
    stdout.read_to_string(&mut model).unwrap();
    assert!(model.ends_with(" 0\n") && model.lines().all(|line| line.starts_with('v')));
    assert_eq!(finish(child).status, Some(10));
}

#[test]
fn a_signal_between_queries_keeps_the_answers_so_far() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.start("bisat solve - --stats stats.json >answers");
    child.stdin.as_mut().unwrap().write_all(b"p inccnf\n1 0\na -1 0\n").unwrap();
    let has_answered = eventually(|| sandbox.read("answers").contains("f -1 0\n"));
    signal(&child, "INT");
    assert!(finish(child).status == Some(0) && has_answered);
    assert_eq!(sandbox.read("answers"), "s UNSATISFIABLE\nf -1 0\ns UNKNOWN\n");
    assert_eq!(sandbox.statistics()["queries"], 1);
}

#[test]
fn the_conflict_limit_is_for_the_whole_run() {
    let sandbox = Sandbox::new();
    let clauses = sandbox.read("hard.cnf").split_once('\n').unwrap().1.to_owned();
    sandbox.write("many.icnf", &format!("p inccnf\n{clauses}{}", "a 0\n".repeat(5)));
    for (command, file) in [HARD[0], HARD[1], ("solve", "many.icnf")] {
        let done =
            sandbox.run(&format!("bisat {command} {file} --conflict-limit 200 --stats stats.json"));
        assert_eq!(done.status, Some(0), "{done:?}");
        let conflicts = sandbox.statistics()["conflicts"].as_u64().unwrap();
        assert!((200..220).contains(&conflicts), "{file}: {conflicts}");
    }
}
