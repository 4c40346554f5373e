//! Runs that go well, and what they leave behind.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::lab::{BISAT, Lab, THREE_QUERIES, faulty, presets, shell};

#[test]
fn every_kind_of_benchmark_runs_on_bisat_and_on_a_library() {
    let library =
        std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}bisat{DLL_SUFFIX}"));
    let library = format!("[[solver]]\nname = 'lib'\nipasir = {library:?}");
    let lab = Lab::new(&format!("seconds = 90\n{}{library}", presets(&["al"])));
    lab.set_benchmarks("bound = 15");
    lab.add_circuit("arbiter.aag");
    lab.add_circuit("elevator.aag");
    lab.write("in/plain.cnf", "p cnf 1 2\n1 0\n-1 0\n");
    lab.write("in/three.icnf", THREE_QUERIES);
    // The library would refuse this, if it were handed down.
    let output = lab.runner(&[]).env("BISAT_CONFIG", "no such preset").output().unwrap();
    crate::lab::Outcome::from(output).exits(0).says("[8/8]");

    let expected = [
        ("arbiter.aag", "16 unsat"),
        ("elevator.aag", "14 sat"),
        ("plain.cnf", "1 unsat"),
        ("three.icnf", "3 sat"),
    ];
    let expected =
        expected.map(|(name, end)| ["al", "lib"].map(|it| format!("{name} {it} done {end}")));
    let columns = ["benchmark", "solver", "status", "solved", "answer"];
    assert_eq!(lab.columns("results.csv", &columns), expected.concat());
    assert_eq!(lab.table("queries.csv").len(), 2 * (16 + 14 + 1 + 3));
    for row in lab.table("results.csv") {
        assert!(row["memory_mb"].parse::<f64>().unwrap() > 1.0);
        assert_eq!(row["conflicts"].is_empty(), row["solver"] == "lib");
    }
}

#[test]
fn a_dump_of_intelsat_is_read_as_intelsat_reads_it() {
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["vanilla"])));
    let cases = [
        ("p cnf 3000000000 7\n1 2 0 0\noc 99\ns -1 -2 0 0\ns 1 0 0\n", "done 2 sat"),
        ("p cnf 2 0\n1 2 0 0\not 1.79769e+308 0\noc 18446744073709551615\ns 1 0 0\n", "done 1 sat"),
        ("p cnf 2 5\n1 2 0\ns 1 0\n", "done 1 sat"),
        ("1 2 0 0\ns 1 0\n", "done 1 sat"),
        // Without an `s` line it is DIMACS, and has the empty clause.
        ("p cnf 2 2\n1 2 0 0\n", "done 1 unsat"),
    ];
    for (index, (text, _)) in cases.iter().enumerate() {
        lab.write(&format!("in/{index}.cnf"), text);
    }
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status", "solved", "answer"]), cases.map(|it| it.1));
}

#[test]
fn scopes_run_on_bisat_and_programs_but_not_on_a_library() {
    let answers = |first| format!("printf 's SAT\\nv {first} 0\\ns SAT\\nv -1 -2 0\\n'");
    let programs = shell("right", &answers("1 2")) + &shell("wrong", &answers("-1 2"));
    let lab = Lab::new(&format!("seconds = 90\n{}{programs}{}", presets(&["al"]), faulty("unsat")));
    lab.write("in/a.icnf", "p inccnf\npush\n1 0\npush\n2 0\na 0\npop\npop\na -1 0\n");
    lab.run(&[]);
    let columns = lab.columns("results.csv", &["solver", "status"]);
    assert_eq!(columns, ["al done", "right done", "wrong wrong", "unsat error"]);
    let records = lab.records().into_values().collect::<String>();
    assert!(records.contains("a.icnf:3: the model of query 0 does not satisfy the clause"));
    assert!(records.contains("a.icnf:2: an IPASIR library has no `push` and `pop`"));
}

#[test]
fn a_record_tells_all_about_its_run() {
    let lab = Lab::new(
        "seconds = 90\n[[solver]]\nname = 'mine'\nconfig = 'al'\nseeds = [7]\n\
                        set = { strategy = 'base', techniques = ['bve'] }",
    );
    lab.set_benchmarks("stop_at_sat = true");
    lab.write("in/a.icnf", "p inccnf\n1 0\na -1 0\na 1 0\na 1 0\n");
    lab.run(&[]).exits(0);
    let record: Value = serde_json::from_str(lab.records().values().next().unwrap()).unwrap();

    let mut config = bisat::preset("al").unwrap();
    for (key, value) in [("strategy", "base"), ("techniques", "bve"), ("seed", "7")] {
        config.set(key, value).unwrap();
    }
    assert_eq!(record["job"]["solver"]["engine"]["bisat"]["config"], config.to_toml());
    assert_eq!(record["job"]["program"]["version"], env!("CARGO_PKG_VERSION"));
    assert!(record["machine"]["cores"].as_u64().unwrap() > 0);
    assert_eq!(record["statistics"]["queries"], 2);
    assert_eq!(lab.columns("queries.csv", &["query", "answer"]), ["0 unsat", "1 sat"]);
    let at = |query: usize| record["queries"][query]["at"].as_f64().unwrap();
    assert!(0.0 < at(0) && at(0) <= at(1) && at(1) <= record["seconds"].as_f64().unwrap());
}

#[test]
fn a_library_gets_exactly_the_clauses_that_bisat_gets() {
    let lab = Lab::new(&format!("seconds = 90\n{}{}", presets(&["al"]), faulty("unsat")));
    lab.set_benchmarks("bound = 5\nencoding = 'plain'");
    lab.add_circuit("arbiter.aag");
    lab.run(&[]).exits(0);
    let mut bmc = Command::new(BISAT);
    bmc.args(["bmc", "in/arbiter.aag", "--bound=5", "--encoding=plain", "--dump=dump.icnf"]);
    assert!(bmc.current_dir(lab.path("")).output().unwrap().status.success());

    let mut dump = bisat::dimacs::Reader::open(lab.path("dump.icnf")).unwrap();
    let mut expected = Vec::new();
    while let Some(item) = dump.next_item().unwrap() {
        match item {
            bisat::dimacs::Item::Clause(clause) => {
                expected.extend(clause.iter().chain(&[0]).map(i32::to_string))
            }
            bisat::dimacs::Item::Query(literals) => {
                expected.extend(literals.iter().map(|it| format!("a{it}")))
            }
        }
    }
    let log =
        lab.records().into_keys().find_map(|it| fs::read_to_string(it.with_extension("log")).ok());
    assert_eq!(log.unwrap().lines().collect::<Vec<_>>(), expected);
    let clauses = expected.iter().filter(|word| *word == "0").count();
    assert_eq!(lab.table("results.csv")[0]["clauses"], clauses.to_string());
}
