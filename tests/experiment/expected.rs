//! Tables of expected answers, and the check of a library's models.

use crate::command::DELAY;
use crate::lab::{Lab, THREE_QUERIES, faulty, presets, shell};

fn lab(solvers: &str) -> Lab {
    let lab = Lab::new(&format!("seconds = 90\n{solvers}"));
    lab.set_benchmarks("bound = 3\nexpected = 'expected.csv'");
    lab
}

#[test]
fn a_solver_that_runs_alone_is_held_to_the_table() {
    let lab = lab(&presets(&["al"]));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.write("in/b.aag", DELAY);
    for (rows, fault) in [
        ("a,sat unsat sat,,\nb,sat,0,1\nother,unsat,,", None),
        ("in/a.icnf,,,\nb.aag,unknown,0,", None),
        ("a,sat sat,,", Some("query 1 is sat, and it answered unsat")),
        ("b,unsat,,", Some("the circuit is safe, and it found a counterexample")),
        ("b,,1,", Some("bound 1 is safe, and it found a counterexample")),
        ("b,,,2", Some("bound 1 is safe, and it found a counterexample")),
        ("b,,-1,0", Some("the circuit fails at bound 0, and it called that safe")),
    ] {
        lab.write("expected.csv", format!("file,answer,safe_through,counterexample\n{rows}\n"));
        // The table may change without a run being repeated.
        let outcome = lab.run(&[]).exits(if fault.is_some() { 3 } else { 0 });
        outcome.says(fault.unwrap_or("Summary"));
        let statuses = lab.columns("results.csv", &["status"]);
        assert_eq!(statuses.iter().filter(|it| *it == "wrong").count(), fault.iter().count());
    }
}

#[test]
fn a_proof_counts_for_every_bound_unless_the_circuit_is_known_to_fail() {
    let lab = lab(&shell("prover", "exit 20"));
    lab.write("in/b.aag", DELAY);
    lab.write("expected.csv", "file,answer\nb,\n");
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "solved", "answer"]), ["done 4 unsat"]);
    lab.write("expected.csv", "file,answer\nb,sat\n");
    lab.run(&[]).exits(3).says("the circuit fails, and it claimed a proof");
}

#[test]
fn the_table_may_come_from_a_spreadsheet_and_its_faults_have_lines() {
    let lab = lab(&presets(&["al"]));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.write(
        "expected.csv",
        "\u{feff}Known answers;;\r\nNote;File;Answer\r\n;;\r\n\"x;y\"; a ;UNSAT\r\n",
    );
    lab.run(&[]).exits(3).says("query 0 is unsat");
    for (table, fault) in [
        ("file,answer\na,maybe", "expected.csv:2: the answer \"maybe\""),
        ("file,counterexample\na,x", "expected.csv:2: \"x\" is not a depth"),
        ("file,answer\na,sat\na,unsat", "expected.csv:3: an earlier row"),
        ("file,answer\nz,sat", "names none of the benchmarks"),
        ("a,sat", "no header with"),
    ] {
        lab.write("expected.csv", table);
        lab.run(&[]).exits(1).says("e.toml:4: ").says(fault);
    }
}

#[test]
fn the_models_of_a_library_are_checked_unless_that_is_turned_off() {
    let lab = Lab::new(&format!("seconds = 90\n{}", faulty("liar")));
    lab.write("in/a.icnf", "p inccnf\n1 2 0\na 1 0\na -2 0\n");
    lab.run(&[]).exits(3).says("a.icnf:4: the model of query 1 does not satisfy an assumption");
    lab.set_benchmarks("check_models = false");
    lab.run(&["--rerun-changed"]).exits(0);
    lab.write("in/b.aag", "aag 1 0 1 0 0 1\n2 2\n2\n");
    lab.set_benchmarks("encoding = 'plain'");
    lab.run(&[]).exits(3).says("does not replay");
}
