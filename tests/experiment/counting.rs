//! The task `count`.

use crate::lab::{Lab, presets, shell};

/// The count is that of a projection, and too large for a float to tell it from its neighbours.
const COUNT: &str = "885443715538058477568";

fn lab(solvers: &str, keys: &str) -> Lab {
    let lab = Lab::new(&format!("seconds = 90\n{solvers}"));
    lab.set_benchmarks(&format!("task = 'count'\n{keys}"));
    let shown: Vec<_> = (1..=70).map(|var| var.to_string()).collect();
    lab.write("in/a.cnf", format!("p cnf 80 1\nc p show {} 0\n1 2 0\n", shown.join(" ")));
    lab
}

#[test]
fn presets_and_programs_count_and_are_held_to_the_table() {
    let own = "[[solver]]\nname = 'own'\ncommand = ['{bisat}', 'count', '{file}']\n";
    let lab = lab(&(presets(&["count", "stress"]) + own), "expected = 'expected.csv'");
    lab.write("expected.csv", format!("file,answer\na,{COUNT}\n"));
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "count"]), vec![format!("done {COUNT}"); 3]);
    lab.write("expected.csv", "file,answer\na,7\n");
    lab.run(&[]).exits(3).says(&format!("the count is 7, and it answered {COUNT}"));
}

#[test]
fn counts_that_differ_are_a_disagreement() {
    let nearly = shell("nearly", "echo c s exact arb int 885443715538058477569");
    lab(&(presets(&["count"]) + &nearly), "").run(&[]).exits(3).says("against");
}

#[test]
fn an_answer_without_a_count_is_none() {
    let lab = lab(&(presets(&["count"]) + &shell("solver", "echo s SATISFIABLE")), "");
    lab.run(&[]);
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["done 1", "error 0"]);
}

#[test]
fn a_circuit_cannot_be_counted() {
    let lab = lab(&presets(&["count"]), "");
    lab.write("in/b.aag", crate::command::DELAY);
    lab.run(&[]).exits(1).says("the task `count` needs a formula");
}
