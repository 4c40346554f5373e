//! How `bisat check` reports on AIGER and BTOR2: results, the table, exports, traces and maps.

use serde_json::{Value, json};

use crate::example;
use crate::harness::{Done, Sandbox};

/// Of its latches, one stays 0, one toggles and one follows that. Each is a bad state.
const THREE: &str = "aag 4 1 3 0 0 3\n2\n4 4\n6 7\n8 6\n4\n6\n8\nb1 a<b>&\"c\n";
/// No trace meets its constraint after step 0.
const EMPTY: &str = "aag 1 0 1 0 0 1 1\n2 1\n2\n3\n";

fn check(sandbox: &Sandbox, arguments: &str) -> Done {
    sandbox.write("three.aag", THREE);
    sandbox.run(&format!("bisat check --threads 1 {arguments}"))
}

fn column(sandbox: &Sandbox, key: &str) -> Value {
    let all: Value = serde_json::from_str(&sandbox.read("all.json")).unwrap();
    assert_eq!(all["format"], 1);
    all["properties"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn the_table_and_both_exports_have_each_property() {
    let sandbox = Sandbox::new();
    let done = check(&sandbox, "three.aag --json all.json --junit all.xml --traces found");
    assert_eq!(done.status, Some(10));
    assert!(done.stdout.contains("0\nb0\n.\n") && done.stdout.contains("1\nb2\n000\n"), "{done:?}");
    assert!(
        done.stderr.starts_with("property ") && done.stderr.ends_with("\n2 failed, 1 proved\n")
    );
    assert_eq!(column(&sandbox, "verdict"), json!(["proved", "failed", "failed"]));
    assert_eq!(column(&sandbox, "waveform"), json!([null, "found/b1.vcd", "found/b2.vcd"]));
    assert!(sandbox.read("found/b2.aiw").starts_with("1\nb2\n"));
    assert!(sandbox.read("found/b1.vcd").contains("failed at step 1"));
    let junit = sandbox.read("all.xml");
    assert!(junit.contains(r#"tests="3" failures="2" errors="0""#), "{junit}");
    assert!(junit.contains(r#"name="b1 (a&#60;b&#62;&#38;&#34;c)""#), "{junit}");
}

#[test]
fn a_run_can_end_at_its_first_failure() {
    let sandbox = Sandbox::new();
    // Beside the output that no solver decides, one that is true.
    let hard = sandbox.read("hard.aag").replacen(" 1 1 ", " 1 2 ", 1);
    sandbox.write("both.aag", &hard.replacen(" 1\n", " 1\n1\n", 1));
    let done = check(&sandbox, "both.aag --stop-at-first --json all.json");
    assert_eq!((done.status, column(&sandbox, "verdict")), (Some(10), json!(["failed", "open"])));
    assert!(done.stdout.ends_with("2\nb1\n.\n"));
}

#[test]
fn a_stopped_run_is_exported_as_open() {
    let sandbox = Sandbox::new();
    let done = check(&sandbox, "hard.aag --conflict-limit 50 --json all.json --junit all.xml");
    assert_eq!((done.status, column(&sandbox, "verdict")), (Some(30), json!(["open"])));
    assert!(sandbox.read("all.xml").contains(r#"<error type="open""#));
}

#[test]
fn an_empty_check_of_a_model_keeps_its_verdict_and_is_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.aag", EMPTY);
    let done = check(&sandbox, "empty.aag --json all.json");
    assert_eq!((done.status, &*done.stdout), (Some(20), "0\nb0\n.\n"));
    assert!(done.stderr.contains("warning: no trace meets the constraints in step 1"), "{done:?}");
    assert!(sandbox.read("all.json").contains(r#""empty_from": 1"#));
}

#[test]
fn btor2_is_answered_in_its_own_format() {
    let (sandbox, stack) = (Sandbox::new(), example("circuits/stack.btor2"));
    let done = check(&sandbox, &format!("'{stack}' --engine bmc --traces . --aiger bits.aig"));
    assert!(done.stdout.starts_with("sat\nb0\n#0\n1 [00] ") && done.stdout.contains("\n@5\n"));
    assert_eq!((done.status, sandbox.read("b0.wit")), (Some(10), done.stdout));
    assert!(sandbox.read("b0.vcd").contains(" slots[3] [7:0] $end"));
    for model in [&*stack, "bits.aig"] {
        let done = sandbox.run(&format!("bisat bmc '{model}'"));
        assert_eq!(done.stderr, "Property b0 (first_is_lost) fails at step 5.\n");
    }
    let done = sandbox.run(&format!("sed 's/ ulte / ult /' '{stack}' | (bisat check -)"));
    assert_eq!((done.status, &*done.stdout), (Some(20), "unsat\nb0\n.\n"));
    sandbox.write("wrong.btor2", "1 sort bitvec 1\r\n2 bad 3\r\n");
    check(&sandbox, "wrong.btor2").assert_refused("wrong.btor2: line 2: 3 is not defined");
}

#[test]
fn the_maps_of_yosys_name_properties_and_wires() {
    let sandbox = Sandbox::new();
    sandbox.write("m.aim", "input 0 0 clk\nlatch 1 4 u.r\ninvlatch 2 5 u.r\nlatch 0 0 $hidden\n");
    let clock = json!([{"input": 0, "offset": 0, "path": [r"\clk"], "edge": "posedge"}]);
    let asserts = json!([[r"\first"], [r"\u", r"\second"], [r"$flatten\u.$assert$a.v:7$1"]]);
    let map = json!({"input_count": 1, "latch_count": 3, "clocks": clock, "inputs": clock, "asserts": asserts});
    sandbox.write("m.ywa", &map.to_string());
    let maps = "three.aag --map m.aim --map m.ywa --json all.json --traces .";
    check(&sandbox, &format!("{maps} --property second --property a.v:7"));
    assert_eq!(column(&sandbox, "name"), json!(["u.second", "u.assert_7"]));
    let waveform = sandbox.read("u.second.vcd");
    assert!(waveform.contains("C r [5:4] $end") && !waveform.contains("hidden"), "{waveform}");
    assert!(waveform.contains("1B\nb10 C\n#5\n0B\n#10\n"), "{waveform}");
    check(&sandbox, "easy.aag --map m.aim").assert_refused("m.aim: line 1: the model has no such");
    check(&sandbox, "easy.aag --map m.ywa").assert_refused("m.ywa: its numbers of inputs");
    sandbox.write("blank.aim", "\n");
    let blank = sandbox.run("bisat check easy.aag --map blank.aim");
    assert!(blank.stderr.contains("warning: blank.aim: the map is empty"), "{blank:?}");
}
