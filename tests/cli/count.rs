//! `bisat count` and `bisat enumerate`, as a script sees them.

use std::io::{BufRead, BufReader};

use crate::harness::{Sandbox, finish};

/// Pigeons that have to find holes if variable 1 is true.
fn hard_after_one_model() -> String {
    let sits = |pigeon: i32, hole: i32| 2 + pigeon * 13 + hole;
    let mut text = String::from("c p show 1 0\n");
    for pigeon in 0..14 {
        text.extend((0..13).map(|hole| format!("{} ", sits(pigeon, hole))));
        text.push_str("-1 0\n");
        for (other, hole) in (0..pigeon).flat_map(|other| (0..13).map(move |hole| (other, hole))) {
            text.push_str(&format!("-{} -{} 0\n", sits(pigeon, hole), sits(other, hole)));
        }
    }
    text
}

#[test]
fn both_commands_end_with_the_lines_of_the_competition() {
    let sandbox = Sandbox::new();
    for (text, kind, estimate, count) in [
        ("p cnf 4 1\n1 -2 0\n", "mc", "1.079181", 12),
        ("p cnf 1 1\n1 -3 0\n", "mc", "0.778151", 6),
        ("p cnf 0 0\n", "mc", "0.000000", 1),
        ("c t pmc\np cnf 4 1\nc p show 1 0\n1 -2 0\nc p show 2 1 0", "pmc", "0.477121", 3),
        ("\u{feff}c ind 4 0\r\nc ind 9\r\np cnf 4 1\r\n1 -2 0\r\n", "pmc", "0.602060", 4),
        ("p cnf 4 1\nc p show 0\n1 -2 0\n", "pmc", "0.000000", 1),
        ("c ind is short for independent\nc\nc p\np cnf 2 1\n1 2 0\n", "mc", "0.477121", 3),
        ("p cnf 2 2\n1 0\n-1 0\n", "mc", "-inf", 0),
    ] {
        sandbox.write("in.cnf", text);
        let (answer, status) = if count > 0 { ("SATISFIABLE", 10) } else { ("UNSATISFIABLE", 20) };
        let ending = format!(
            "s {answer}\nc s type {kind}\nc s log10-estimate {estimate}\nc s exact arb int {count}\n"
        );
        let done = sandbox.run("bisat count in.cnf");
        assert_eq!((done.status, done.stdout), (Some(status), ending.clone()), "{text}");
        let done = sandbox.run("bisat enumerate < in.cnf");
        let models = done.stdout.strip_suffix(&ending).expect(text);
        assert_eq!((done.status, models.lines().count()), (Some(status), count), "{text}");
        assert!(sandbox.run("bisat enumerate in.cnf --cubes").stdout.ends_with(&ending), "{text}");
    }
}

#[test]
fn a_line_has_the_shown_variables_or_a_cube_of_them() {
    let sandbox = Sandbox::new();
    sandbox.write("in.cnf", "c p show 2000000000 3 1 0\n-1 0\n2000000000 2 0\n-2 0\n");
    let models = "v -1 -3 2000000000 0\nv -1 3 2000000000 0\ns ";
    assert!(sandbox.run("bisat enumerate in.cnf").stdout.starts_with(models));
    assert!(
        sandbox.run("bisat enumerate in.cnf --cubes").stdout.starts_with("v -1 2000000000 0\ns ")
    );
}

#[test]
fn what_is_no_plain_count_is_refused_by_name() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("c t wmc\np cnf 1 0\n", "in.cnf:1: this is a weighted formula"),
        ("p cnf 1 1\n1 0\nc p weight 1 0.5 0\n", "in.cnf:3: this is a weighted formula"),
        ("p cnf 1 0\nw 1 0.5\n", "in.cnf:2: this is a weighted formula"),
        ("p cnf 2 0\nc p show 1 x 0\n", "in.cnf:2: expected a variable to show, found `x`"),
        ("p cnf 2 0\nc ind -1 0\n", "in.cnf:2: expected a variable to show, found `-1`"),
        ("p inccnf\n1 0\na 1 0\n", "in.cnf:3: this file has queries"),
        ("p cnf 2000000000 0\n", "the formula has 2000000000 variables"),
        ("p cnf 2 2\n1 0\n", "--force"),
    ] {
        sandbox.write("in.cnf", text);
        sandbox.run("bisat count in.cnf").assert_refused(cause);
        sandbox.run("bisat enumerate in.cnf").assert_refused(cause);
    }
}

#[test]
fn a_run_that_ends_early_prints_no_count() {
    let sandbox = Sandbox::new();
    sandbox.write("hard.cnf", &hard_after_one_model());
    for (script, status, stdout) in [
        ("bisat count hard.cnf --conflict-limit 50", 0, "s UNKNOWN\n"),
        ("bisat count hard.cnf --time-limit 0.1", 0, "s UNKNOWN\n"),
        ("bisat enumerate hard.cnf --conflict-limit 50", 0, "v -1 0\ns UNKNOWN\n"),
        (
            "bisat enumerate hard.cnf --limit 1",
            10,
            "v -1 0\nc o stopped at the limit; there may be more models\ns SATISFIABLE\n",
        ),
    ] {
        let done = sandbox.run(script);
        assert_eq!((done.status, &*done.stdout), (Some(status), stdout), "{script}");
    }
}

#[test]
fn a_model_is_printed_while_the_search_for_the_next_goes_on() {
    let sandbox = Sandbox::new();
    sandbox.write("hard.cnf", &hard_after_one_model());
    let mut child = sandbox.start("bisat enumerate hard.cnf");
    let line = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!((&*line, child.try_wait().unwrap()), ("v -1 0", None));
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_closed_pipe_ends_an_enumeration_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("in.cnf", "p cnf 100 0\n");
    let mut child = sandbox.start("bisat enumerate in.cnf");
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().is_some());
    let done = finish(child);
    assert_eq!((done.status, &*done.stderr), (Some(0), ""));
}
