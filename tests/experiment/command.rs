//! Any program as a solver. Shell scripts stand in for the real ones.

use std::fs::{self, File};
use std::process::Command;

use crate::lab::{Lab, ODD_NAME, Outcome, THREE_QUERIES, presets, shell, wait_until};

const FORMULA: &str = "p cnf 2 2\n1 2 0\n-1 0\n";
/// A latch that is bad one step after its input is set, with a reset to 0.
pub const DELAY: &str = "aag 2 1 1 0 0 1\n2\n4 2\n4\n";

fn lab(limits: &str, scripts: &[(&str, &str)]) -> Lab {
    let solvers: String = scripts.iter().map(|(name, script)| shell(name, script)).collect();
    Lab::new(&format!("{limits}\n{solvers}"))
}

fn rows(lab: &Lab) -> Vec<String> {
    lab.columns("results.csv", &["solver", "status", "solved", "answer"])
}

#[test]
fn a_formula_is_answered_by_lines_or_by_the_exit_status() {
    let lab = lab(
        "seconds = 90",
        &[
            ("lines", "echo c hello; echo s SATISFIABLE; echo v -1; echo v 2 0"),
            ("status", "exit 10"),
            ("mute", "true"),
            ("unknown", "echo s UNKNOWN"),
            ("fails", "echo no such option >&2; exit 1"),
            ("dies", "kill -SEGV $$"),
        ],
    );
    lab.write("in/a.cnf", FORMULA);
    lab.run(&[]).exits(0).says("exit status: 1: no such option").says("SIGSEGV");
    let expected = [
        "lines done 1 sat",
        "status done 1 sat",
        "mute error 0 ",
        "unknown error 0 ",
        "fails crash 0 ",
        "dies crash 0 ",
    ];
    assert_eq!(rows(&lab), expected);
    assert_eq!(lab.columns("results.csv", &["models_checked"])[..2], ["1", "0"]);
}

#[test]
fn a_model_that_does_not_hold_marks_a_solver_that_runs_alone() {
    for (script, cause) in [
        (
            "echo s SATISFIABLE; echo v 1 2 0",
            "a.cnf:3: the model of query 0 does not satisfy the clause",
        ),
        ("echo s SATISFIABLE; echo v -1 0", "a.cnf:2: the model of query 0"),
        ("echo s SATISFIABLE; exit 20", "contradicts its exit status: 20"),
    ] {
        let lab = lab("seconds = 90", &[("liar", script)]);
        lab.write("in/a.cnf", FORMULA);
        assert!(lab.run(&[]).exits(3).says(cause).out.starts_with("Wrong answers"));
        assert_eq!(
            lab.columns("tables/summary.csv", &["queries", "verdict", "wrong"]),
            ["0 wrong 1"]
        );
    }
}

#[test]
fn an_incremental_file_needs_an_answer_for_each_query() {
    let own = "[[solver]]\nname = 'own'\ncommand = ['{bisat}', 'solve', '{file}']";
    let lab = lab(&format!("seconds = 90\n{own}"), &[("one", "exit 20")]);
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.run(&[]).exits(0).says("the file has 3 queries, and it answered 1");
    assert_eq!(rows(&lab), ["own done 3 sat", "one error 0 "]);
    assert_eq!(lab.table("results.csv")[0]["models_checked"], "2");
}

#[test]
fn a_circuit_is_answered_by_bounds_witnesses_or_patterns() {
    let own = "[[solver]]\nname = 'own'\ncommand = ['{bisat}', 'bmc', '{file}', '--bound={bound}']";
    let patterns = shell("patterns", "test -t 1 && echo frame 0 is fine; echo hit in 1; sleep 200")
        + "terminal = true\npatterns = { safe = '^frame (\\d+) is fine$', sat = 'hit in (\\d+)' }";
    let lab = lab(
        &format!("seconds = 90\n{}{own}\n{patterns}", presets(&["al"])),
        &[
            ("deep", r"printf '1\nb0\nx\n0\n0\n1\nx\n.\n'"),
            ("verdict", "exit 10"),
            ("early", "echo u0"),
        ],
    );
    lab.write("in/a.aag", DELAY);
    let note = "did not get the same clauses: own, patterns, deep, verdict and others got the circuit itself; al got the mapped";
    lab.run(&[]).exits(0).says(note);
    let done =
        ["al", "own", "patterns", "deep", "verdict"].map(|name| format!("{name} done 2 sat"));
    assert_eq!(rows(&lab), [&done[..], &["early error 1 unsat".to_owned()]].concat());
}

#[test]
fn by_patterns_a_bound_may_be_named_before_it_fails() {
    let patterns = |name, script| {
        shell(name, script) + r"patterns = { safe = '(\d+) \+', sat = 'frame (\d+)' }" + "\n"
    };
    let solvers = [
        patterns("whole", "echo 0 +; echo 1 +; echo asserted in frame 1"),
        patterns("cut", "echo 0 +; echo 1 +; kill -KILL $$"),
    ];
    let lab = Lab::new(&format!("seconds = 90\n{}", solvers.concat()));
    lab.set_benchmarks("bound = 1");
    lab.write("in/a.aag", DELAY);
    lab.run(&[]).exits(0);
    assert_eq!(rows(&lab), ["whole done 2 sat", "cut crash 1 unsat"]);

    lab.experiment(&format!("seconds = 90\n{}", patterns("short", "echo 0 +")));
    lab.set_benchmarks("bound = 0");
    lab.run(&[]).exits(0);
    assert_eq!(rows(&lab), ["short done 1 unsat"]);
}

#[test]
fn a_false_witness_or_proof_is_found() {
    for (script, heading) in [
        (r"printf '1\nb0\n0\n0\n0\n.\n'", "its witness does not reach b0"),
        (r"printf '1\nb0\n1\n0\n.\n'", "its witness does not reach b0"),
        (r"printf '0\nb0\n.\n'", "Solvers disagree"),
        ("echo u5", "Solvers disagree"),
    ] {
        let lab = lab(&format!("seconds = 90\n{}", presets(&["al"])), &[("liar", script)]);
        lab.write("in/a.aag", DELAY);
        lab.run(&[]).exits(3).says(heading);
    }
}

#[test]
fn a_program_gets_a_plain_file_under_a_plain_name() {
    let lab = lab("seconds = 90", &[("copy", r#"cp "$0" . && dirname "$0" >where; exit 10"#)]);
    lab.write("in/a.cnf", FORMULA);
    assert!(Command::new("gzip").arg(lab.path("in/a.cnf")).status().unwrap().success());
    lab.write("in/b c.cnf", format!("\u{feff}{}", FORMULA.replace('\n', "\r\n")));
    lab.write(&format!("in/{ODD_NAME}"), FORMULA);
    lab.run(&["--jobs=1"]).exits(0);
    assert_eq!(rows(&lab), ["copy done 1 sat"; 3]);
    assert_eq!([lab.read("a.cnf"), lab.read("b_c.cnf")], [FORMULA; 2]);
    assert!(!lab.path("oops").exists() && !fs::exists(lab.read("where").trim()).unwrap());
}

#[test]
fn the_limits_count_all_that_a_program_starts() {
    let hoard = "(text=$(head -c 60000000 /dev/zero | tr '\\0' a); sleep 200; echo $text); exit 10";
    for (limits, script, status) in [
        ("seconds = 0.3", "sleep 200", "timeout "),
        ("cpu_seconds = 0.2", "(while :; do :; done) & wait", "timeout the limit on CPU seconds"),
        ("cpu_seconds = 0.2", "sleep 0.5; exit 10", "done "),
        ("seconds = 90\nmemory_mb = 40", hoard, "memout "),
    ] {
        let lab = lab(limits, &[("program", script)]);
        lab.write("in/a.cnf", FORMULA);
        lab.run(&[]).exits(0);
        assert_eq!(lab.columns("results.csv", &["status", "message"]), [status]);
    }
}

#[test]
fn no_child_is_left_even_in_a_session_of_its_own() {
    // The child holds a lock for as long as it lives.
    let start = r#"dirname "$0" >where; (setsid flock alive sh -c 'touch started; sleep 200' &)
                   until [ -e started ]; do sleep 0.02; done"#;
    for signal in [None, Some(libc::SIGINT), Some(libc::SIGKILL)] {
        let end = if signal.is_some() { "sleep 200" } else { "exit 10" };
        let lab = lab("seconds = 900", &[("daemon", &format!("{start}; {end}"))]);
        lab.write("in/a.cnf", FORMULA);
        let is_alive = || File::open(lab.path("alive")).unwrap().try_lock().is_err();
        if let Some(signal) = signal {
            let runner = lab.spawn(&[]);
            wait_until(|| lab.path("started").exists());
            assert!(is_alive());
            runner.signal(signal);
        } else {
            lab.run(&[]).exits(0);
        }
        wait_until(|| !is_alive() && !fs::exists(lab.read("where").trim()).unwrap());
        assert_eq!(lab.records().len(), usize::from(signal.is_none()));
    }
}

#[test]
fn a_changed_program_is_noticed_and_each_seed_reaches_it() {
    let lab = Lab::new(
        "seconds = 90\n[[solver]]\nname = 'mine'\ncommand = ['./mine', '{seed}', '{file}']\nseeds = [4, 7]\nenv.END = '10'",
    );
    lab.write("in/a.cnf", FORMULA);
    lab.script("mine", "touch seed-$1; exit $END");
    let mut elsewhere = lab.command(&["run", "../e.toml", "--out", "../out"]);
    Outcome::from(elsewhere.current_dir(lab.path("in")).output().unwrap()).exits(0);
    assert_eq!(rows(&lab), ["mine seed=4 done 1 sat", "mine seed=7 done 1 sat"]);
    assert!(lab.path("seed-4").exists() && lab.path("seed-7").exists());
    lab.script("mine", "exit 10");
    lab.run(&[]).exits(1).says("solver \"mine seed=4\"");
}
