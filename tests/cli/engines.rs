//! The engine options of `check`: threads, limits, signals, statistics and certificates.

use std::process::Command;

use crate::harness::{Sandbox, eventually, finish};

const SAFE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/circuits/gray.aag");
const OPEN: &str = "2\nb0\n.\n";

#[test]
fn a_proof_comes_with_a_certificate_and_statistics() {
    let sandbox = Sandbox::new();
    for (engine, file, header) in [("ic3", "w.aag", "aag "), ("induction", "w.aig", "aig ")] {
        let options = format!("--engine {engine} --certificate {file} --stats stats.json");
        let done = sandbox.run(&format!("bisat check '{SAFE}' {options} --threads 1"));
        assert!(done.status == Some(20) && done.stdout == "0\nb0\n.\n", "{done:?}");
        assert_eq!(sandbox.run(&format!("head -c 4 {file}")).stdout, header);
        assert_eq!(sandbox.run(&format!("bisat check {file}")).status, Some(20));
        let statistics = sandbox.statistics();
        let parts = statistics["engines"].as_object().unwrap().values();
        let ticks: Option<u64> = parts.map(|part| part["ticks"].as_u64()).sum();
        assert!(ticks == statistics["ticks"].as_u64() && ticks > Some(0));
    }
}

#[test]
fn a_certificate_that_lacks_a_property_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("w.aag", "from an earlier run");
    let done = sandbox.run("bisat check easy.aag --certificate w.aag");
    assert!(done.stderr.contains("the certificate is empty") && sandbox.read("w.aag").is_empty());
    sandbox.write("mixed.aag", "aag 2 0 2 0 0 2\n2 2\n4 1\n2\n4\n");
    let done = sandbox.run("bisat check mixed.aag --certificate w.aag");
    assert!(
        done.status == Some(10) && done.stderr.contains("covers 1 of the model's 2"),
        "{done:?}"
    );
    sandbox
        .run("bisat check easy.aag --certificate easy.aag")
        .assert_refused("overwrite the input");
    sandbox.run("bisat check easy.aag --threads 0").assert_refused("--threads");
}

#[test]
fn limits_and_signals_stop_all_threads() {
    for threads in [1, 3] {
        let sandbox = Sandbox::new();
        let check = format!("bisat check hard.aag --threads {threads} --stats stats.json");
        for limit in ["--time-limit 0.3", "--conflict-limit 500", "--engine ic3 --bound 0"] {
            let done = sandbox.run(&format!("{check} {limit}"));
            assert!(done.status == Some(30) && done.stdout == OPEN, "{limit}: {done:?}");
            assert!(sandbox.statistics()["ticks"].is_u64());
        }
        let child = sandbox.start(&format!("{check} -v 2>log"));
        let has_started = eventually(|| sandbox.read("log").contains("c safe up to step 0"));
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        let done = finish(child);
        assert!(has_started && done.status == Some(30) && done.stdout == OPEN, "{done:?}");
        assert!(sandbox.statistics()["ticks"].as_u64() > Some(0));
    }
}
