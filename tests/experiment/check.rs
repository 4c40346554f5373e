//! The workload `check`: one verdict for each circuit.

use crate::lab::{Lab, faulty, shell};

/// The first property holds, and the second fails at step 1.
const MIXED: &str = "aag 2 0 2 0 0 2\n2 2\n4 1\n2\n4\n";

fn lab(limits_and_solvers: &str) -> Lab {
    let lab = Lab::new(limits_and_solvers);
    lab.set_benchmarks("workload = 'check'");
    lab.add_circuit("gray.aag");
    lab.write("in/mixed.aag", MIXED);
    lab
}

#[test]
fn engines_and_programs_give_one_verdict_each() {
    let lab = lab("seconds = 90
        [[solver]]
        name = 'default'
        [[solver]]
        name = 'ic3'
        config = 'vanilla'
        engine = 'ic3'
        threads = 2
        [[solver]]
        name = 'program'
        command = ['{bisat}', 'check', '{file}']");
    lab.run(&[]).exits(0);
    let rows = lab.columns("results.csv", &["status", "solved", "answer"]);
    assert_eq!(rows, [["done 1 unsat"; 3], ["done 1 sat"; 3]].concat());
    assert!(lab.read("out/report.html").contains("engine ic3, threads 2"));
    lab.write("e.toml", lab.read("e.toml").replace("threads = 2", "threads = 3"));
    lab.run(&[]).exits(1).says("`threads`");
}

#[test]
fn a_wrong_verdict_is_found_by_comparison_or_by_the_table() {
    let liar = shell("liar", "printf '0\\nb0\\n.\\n'");
    lab(&format!("seconds = 90\n[[solver]]\nname = 'default'\n{liar}")).run(&[]).exits(3);

    let lab = lab(&format!("seconds = 90\n{liar}"));
    lab.write("known.csv", "file,answer\ngray,unsat\nmixed,sat\n");
    lab.set_benchmarks("expected = 'known.csv'");
    lab.run(&[]).exits(3);
    assert_eq!(lab.columns("results.csv", &["status"]), ["done", "wrong"]);
}

#[test]
fn a_property_left_open_is_no_verdict() {
    let half = shell("half", "printf '0\\nb0\\n.\\n2\\nb1\\n.\\n'");
    let lab = lab(&format!("seconds = 90\n{half}"));
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["error 0"; 2]);

    let lab = self::lab("ticks = 300000\n[[solver]]\nname = 'default'\nengine = 'bmc'");
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["timeout 0", "done 1"]);
}

#[test]
fn keys_that_do_not_fit_are_refused() {
    let own = |keys: &str| format!("seconds = 90\n[[solver]]\nname = 'default'\n{keys}");
    lab(&own("engine = 'pdr'")).run(&[]).exits(1).says("the choices are auto, bmc, induction, ic3");
    lab(&own("threads = 0")).run(&[]).exits(1).says("e.toml:8: expected a whole number from 1");
    lab(&own("encoding = 'plain'")).run(&[]).exits(1).says("no choice of encoding");
    lab(&format!("seconds = 90\n{}", faulty("unsat"))).run(&[]).exits(1).says("not a library");
    let bounded = Lab::new(&own("engine = 'ic3'"));
    bounded.add_circuit("gray.aag");
    bounded.run(&[]).exits(1).says("only for a configuration in the workload `check`");
}
