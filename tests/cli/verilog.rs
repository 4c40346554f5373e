//! The flow of the manual, from Verilog to a witness that Yosys's own simulator confirms.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::bmc::bisat;
use crate::example;

/// Runs a program that must succeed, and returns its messages.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let done = Command::new(program).current_dir(folder).args(arguments).output().unwrap();
    assert!(done.status.success(), "{program}: {done:?}");
    String::from_utf8([done.stdout, done.stderr].concat()).unwrap()
}

#[test]
#[ignore = "needs Yosys"]
fn the_witness_breaks_the_design_but_not_its_repair() {
    let scratch = TempDir::new().unwrap();
    let (folder, to_aiger) = (scratch.path(), example("verilog/to-aiger.sh"));
    fs::copy(example("verilog/fifo.v"), folder.join("fifo.v")).unwrap();
    run(folder, &to_aiger, &["fifo.v", "fifo.aag", "fifo.aim"]);
    let (status, _, messages) = bisat(folder, "bmc fifo.aag --witness fifo.aiw --vcd fifo.vcd");
    assert_eq!((status, &*messages), (10, "Property b0 fails at step 5.\n"));
    assert!(fs::read_to_string(folder.join("fifo.vcd")).unwrap().contains(" count [2:0] $end"));

    let replay = "read_verilog -formal fifo.v; prep -auto-top -flatten; memory_map; \
                  sim -clock clock -r fifo.aiw -map fifo.aim";
    let breaks =
        |define| run(folder, "yosys", &["-q", "-D", define, "-p", replay]).contains("failed");
    assert!(breaks("BUGGY") && !breaks("FIXED"));

    run(folder, &to_aiger, &["fifo.v", "fixed.aag", "fixed.aim", "-D", "FIXED"]);
    assert_eq!(bisat(folder, "bmc fixed.aag --bound 8").0, 0);
}
