//! The ways to pose a circuit.

use std::fs;

use crate::command::DELAY;
use crate::lab::{Lab, faulty, presets};

/// Two latches that keep their values, of which the first starts at 0 and is bad.
const STUCK: &str = "aag 4 1 2 0 1 1\n2\n4 8\n6 6\n4\n8 4 2\n";

fn lab(workload: &str, bound: u32, solvers: &str) -> Lab {
    let lab = Lab::new(&format!("seconds = 90\n{solvers}"));
    lab.set_benchmarks(&format!("workload = '{workload}'\nbound = {bound}"));
    lab
}

#[test]
fn assumptions_and_units_give_the_answers_of_bounded_model_checking() {
    let solvers = presets(&["default"]) + "[[solver]]\nname = 'units'\nconfig = 'al'\nunits = true";
    for (workload, calls) in [("reset", 1), ("push", 1), ("induction", 2), ("cases", 4)] {
        let lab = lab(workload, 14, &solvers);
        lab.add_circuit("elevator.aag");
        lab.write("in/stuck.aag", STUCK);
        lab.run(&[]).exits(0).says("units got units in place of assumptions");
        let rows = lab.columns("results.csv", &["status", "solved", "answer", "queries"]);
        // Tied inputs may keep the elevator from failing.
        if workload != "cases" {
            assert_eq!(rows[0], format!("done 14 sat {}", 14 * calls), "{workload}");
        }
        assert_eq!(rows[2], format!("done 15 unsat {}", 15 * calls), "{workload}");
        assert!(rows[0] == rows[1] && rows[2] == rows[3], "{rows:?}");
    }
}

#[test]
fn a_btor2_model_is_a_circuit() {
    let lab = lab("bmc", 9, &presets(&["default"]));
    lab.add_circuit("stack.btor2");
    lab.write("in/uncommented", "1 sort bitvec 1\n2 zero 1\n3 bad 2\n");
    lab.run(&[]).exits(0);
    let rows = lab.columns("results.csv", &["status", "solved", "answer"]);
    assert_eq!(rows, ["done 6 sat", "done 10 unsat"]);
}

#[test]
fn each_workload_assumes_what_it_says() {
    // How many assumptions two bounds take, and how many clauses.
    let counts = |workload, units: bool| {
        let lab = lab(workload, 1, &format!("{}units = {units}", faulty("unsat")));
        lab.write("in/stuck.aag", STUCK);
        lab.run(&[]).exits(0);
        let log = lab.records().into_keys().next().unwrap().with_extension("log");
        let log = fs::read_to_string(log).unwrap();
        let count = |is_meant: fn(&&str) -> bool| log.lines().filter(is_meant).count();
        (count(|line| line.starts_with('a')), count(|line| *line == "0"))
    };
    // The constant, and in each frame one gate and the bad state.
    let clauses = 1 + 2 * (3 + 2);
    assert_eq!(counts("gates", false), (2, clauses + 2));
    assert_eq!(counts("reset", false), (2 + 2, clauses));
    assert_eq!(counts("reset", true), (2, clauses + 1));
    assert_eq!(counts("push", false), (2 + 3, clauses));
    assert_eq!(counts("push", true), (2, clauses + 2));
    assert_eq!(counts("cases", false), (4 * (2 + 3), clauses));
    assert_eq!(counts("cases", true), (4 * 2, 4 * (clauses + 2)));
    assert_eq!(counts("induction", false), (2 + 2 + 1 + 2, clauses));
}

#[test]
fn only_the_workload_gates_keeps_the_gates_outside_the_cone() {
    let clauses = |workload| {
        let lab = lab(workload, 0, &presets(&["vanilla"]));
        lab.write("in/a.aag", "aag 3 1 1 0 1 1\n2\n4 4\n4\n6 4 2\n");
        lab.run(&[]).exits(0);
        lab.table("results.csv")[0]["clauses"].parse::<u32>().unwrap()
    };
    assert_eq!((clauses("gates"), clauses("push")), (1 + 3 + 2 + 1, 1 + 2));
}

#[test]
fn short_queries_come_in_batches_and_are_compared_one_by_one() {
    for workload in ["queries", "models"] {
        let lab = lab(workload, 2, &presets(&["vanilla", "default"]));
        lab.add_circuit("elevator.aag");
        lab.run(&[]).exits(0).says("batches");
        assert_eq!(lab.columns("results.csv", &["status", "solved", "queries"]), ["done 2 400"; 2]);
        lab.edit_records(|_, solver, record| {
            assert!(record["queries"][0]["digest"] != record["queries"][1]["digest"]);
            if solver == "default" {
                record["queries"][1]["digest"] = 1.into();
            }
        });
        lab.report().exits(3).says("default against vanilla");
    }
}

#[test]
fn a_model_that_does_not_hold_is_wrong_in_every_workload() {
    for workload in ["gates", "reset", "push", "cases", "induction", "queries", "models"] {
        let lab = lab(workload, 2, &faulty("liar"));
        lab.write("in/a.aag", DELAY);
        lab.run(&[]).exits(3).says("does not hold when the circuit is simulated");
    }
}

#[test]
fn a_solver_may_have_an_encoding_of_its_own() {
    let solvers =
        presets(&["al"]) + "[[solver]]\nname = 'plain'\nconfig = 'al'\nencoding = 'plain'";
    let lab = lab("bmc", 5, &solvers);
    lab.add_circuit("arbiter.aag");
    lab.run(&[]).exits(0).says("al got the mapped encoding; plain got the plain encoding");
    let clauses = lab.columns("results.csv", &["clauses"]);
    assert_ne!(clauses[0], clauses[1]);
    lab.set_benchmarks("encoding = 'plain'");
    let outcome = lab.run(&["--rerun-changed"]).exits(0).says("1 of 2 runs are finished");
    assert!(!outcome.out.contains("same clauses"));
}
