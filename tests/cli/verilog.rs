//! The flow of the manual, from Verilog to a witness that Yosys's own simulator confirms. It uses
//! the first Yosys on the path.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::bmc::bisat;
use crate::example;

/// A design, copied to `design.v` in a folder whose name needs quoting.
struct Design(TempDir);

impl Design {
    fn named(name: &str) -> Self {
        Self::at(&format!("{}/tests/cli/designs/{name}.v", env!("CARGO_MANIFEST_DIR")))
    }

    fn at(path: &str) -> Self {
        let design = Self(TempDir::with_prefix("a b; c").unwrap());
        fs::copy(path, design.folder().join("design.v")).unwrap();
        design
    }

    fn folder(&self) -> &Path {
        self.0.path()
    }

    /// Whether a command succeeds, and its messages.
    fn run(&self, command: &mut Command) -> (bool, String) {
        let done =
            command.current_dir(self.folder()).env("TMPDIR", self.folder()).output().unwrap();
        (done.status.success(), String::from_utf8([done.stdout, done.stderr].concat()).unwrap())
    }

    fn to_aiger(&self) -> Command {
        let mut command = Command::new(example("verilog/to-aiger.sh"));
        command.args(["design.v", "model.aag", "signals.aim"]);
        command
    }

    /// What `bmc` says about the model that a command makes.
    fn check_after(&self, to_aiger: &mut Command) -> String {
        let (is_converted, messages) = self.run(to_aiger);
        assert!(is_converted, "{messages}");
        bisat(self.folder(), "bmc model.aag --bound 8 --witness found.aiw --vcd found.vcd").2
    }

    fn check(&self) -> String {
        self.check_after(&mut self.to_aiger())
    }

    fn waveform(&self) -> String {
        fs::read_to_string(self.folder().join("found.vcd")).unwrap()
    }

    /// Whether Yosys's simulator sees an assertion fail along the witness.
    fn replays(&self, simulate: &str, define: &str) -> bool {
        let script = format!(
            "read_verilog -formal design.v; prep -auto-top -flatten; memory_map; \
             {simulate} -r found.aiw -map signals.aim"
        );
        let (has_run, messages) =
            self.run(Command::new("yosys").args(["-q", "-D", define, "-p", &script]));
        assert!(has_run, "{messages}");
        messages.contains("failed")
    }
}

const BY_CYCLE: &str = "async2sync; sim -clock clock";
const BY_EDGE: &str = "clk2fflogic; sim -multiclock";
const SAFE: &str = "Property b0 is safe up to bound 8.\n";

fn fails_at(step: usize) -> String {
    format!("Property b0 fails at step {step}.\n")
}

#[test]
#[ignore = "needs Yosys"]
fn the_witness_breaks_the_design_but_not_its_repair() {
    let fifo = Design::at(&example("verilog/fifo.v"));
    assert_eq!(fifo.check(), fails_at(5));
    assert!(fifo.waveform().contains(" count [2:0] $end"));
    assert!(fifo.replays(BY_CYCLE, "BUGGY") && !fifo.replays(BY_CYCLE, "FIXED"));
    assert_eq!(fifo.check_after(fifo.to_aiger().args(["-D", "FIXED"])), SAFE);
}

#[test]
#[ignore = "needs Yosys"]
fn a_step_is_a_cycle_of_the_only_clock() {
    for (name, step, simulate) in [
        ("offset", 1, BY_CYCLE),
        ("falling-only", 3, "async2sync; sim -clockn clock"),
        ("zinit", 0, "async2sync; sim -clock clk"),
    ] {
        let design = Design::named(name);
        assert_eq!(design.check(), fails_at(step), "{name}");
        assert!(design.replays(simulate, "NOTHING"), "{name}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn other_clocking_is_modelled_edge_by_edge() {
    for name in ["edges", "gated", "clocks", "latch", "two-port-memory"] {
        let design = Design::named(name);
        assert_eq!(design.check(), fails_at(1), "{name}");
        assert!(design.replays(BY_EDGE, "NOTHING"), "{name}");
        assert!(name != "edges" || design.waveform().contains(" x $end"));
    }
    for name in ["falling", "clock-as-data"] {
        assert_eq!(Design::named(name).check(), SAFE, "{name}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn a_short_reset_pulse_is_checked_on_request() {
    let design = Design::named("reset-pulse");
    assert!(design.run(&mut design.to_aiger()).1.contains("STEP=edge"));
    assert_eq!(design.check(), SAFE);
    assert_eq!(design.check_after(design.to_aiger().env("STEP", "edge")), fails_at(2));
}

#[test]
#[ignore = "needs Yosys"]
fn what_verilog_leaves_undefined_has_any_value() {
    for name in ["beyond-memory", "by-zero"] {
        assert_eq!(Design::named(name).check(), fails_at(0), "{name}");
    }
    for name in ["division", "rom"] {
        assert_eq!(Design::named(name).check(), SAFE, "{name}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn assumptions_that_contradict_each_other_are_pointed_out() {
    assert!(Design::named("vacuous").check().ends_with("the check is empty from step 2 on.\n"));
}

#[test]
#[ignore = "needs Yosys"]
fn under_zinit_the_waveform_starts_with_the_real_value_of_a_register() {
    let script = "read_verilog -formal design.v; prep -auto-top; async2sync; techmap; dffunmap; \
                  aigmap; opt_clean; write_aiger -zinit -ascii -symbols model.aag";
    let design = Design::named("zinit");
    assert_eq!(design.check_after(Command::new("yosys").args(["-q", "-p", script])), fails_at(0));
    let waveform = design.waveform();
    let declaration = waveform.lines().find(|line| line.ends_with(" x [3:0] $end")).unwrap();
    let code = declaration.split(' ').nth(3).unwrap();
    assert!(waveform.contains(&format!("\nb1001 {code}\n")), "{waveform}");
}

#[test]
#[ignore = "needs Yosys"]
fn only_assertions_are_properties() {
    for name in ["cover", "plainly-true"] {
        assert_eq!(Design::named(name).check(), SAFE, "{name}");
    }
    let design = Design::named("bind");
    assert_eq!(design.check_after(design.to_aiger().args(["-p", "hierarchy -top inner"])), SAFE);
}

#[test]
#[ignore = "needs Yosys"]
fn what_cannot_be_modelled_is_refused_by_name_and_leaves_no_old_model() {
    for (name, cause) in [
        ("noassert", "has no assertion"),
        ("bind", "assertions of monitor are outside the top module"),
        ("two-drivers", r"conflicting drivers for top.\shorted"),
        ("inout", r"conflicting drivers for top.\pad"),
        ("loop", "logic loop"),
    ] {
        let design = Design::named(name);
        fs::write(design.folder().join("model.aag"), "aag 0 0 0 0 0 1\n0\n").unwrap();
        let (is_converted, messages) = design.run(&mut design.to_aiger());
        assert!(!is_converted && messages.contains(cause), "{name}: {messages}");
        assert_eq!(bisat(design.folder(), "bmc model.aag").0, 1, "{name}");
    }
}
