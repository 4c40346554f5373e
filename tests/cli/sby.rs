//! The engines for SymbiYosys, called and read as its `sby_engine_aiger.py` does.

use crate::harness::{Done, Sandbox};

const AIGBMC: &str = "aigbmc 4";
const RIC3_BMC: &str = "rIC3 --bmc-max-k 4 -e bmc -v 0 --witness";
const RIC3: &str = "rIC3 --witness";
const SUPROVE: &str = "suprove";
const LIVE: &str = "suprove +simple_liveness";

/// Its first property holds at once, and its second fails at step 1.
const SECOND_FAILS: &str = "aag 1 0 1 0 0 2\n2 3\n0\n2\n";
const HOLDS: &str = "aag 1 0 1 0 0 2\n2 2\n0\n2\n";
const FAILS_AT_5: &str = "aag 5 0 5 0 0 1\n2 1\n4 2\n6 4\n8 6\n10 8\n10\n";

/// Both streams go to one pipe. Without a `model`, it gets one that no solver decides.
fn run(engine: &str, model: Option<&str>) -> Done {
    let sandbox = Sandbox::new();
    sandbox.write("model.aig", &model.map_or_else(|| sandbox.read("hard.aag"), Into::into));
    let name = engine.split(' ').next().unwrap();
    sandbox.run(&format!("ln -s \"$0\" {name}; exec ./{engine} model.aig 2>&1"))
}

/// The exit status, and the first result with all that follows it.
fn answer(done: &Done) -> (i32, Vec<&str>) {
    let is_result = |line: &&str| ["0", "1", "2"].contains(line);
    let mut steps = done.stdout.lines().filter_map(|line| line.strip_prefix('u'));
    assert!(steps.all(|step| step.parse::<u32>().is_ok()), "{done:?}");
    (done.status.unwrap(), done.stdout.lines().skip_while(|line| !is_result(line)).collect())
}

#[test]
fn a_failure_of_the_second_property_is_the_only_result() {
    for (engine, status) in [(AIGBMC, 0), (RIC3_BMC, 10), (RIC3, 10), (SUPROVE, 0)] {
        let done = run(engine, Some(SECOND_FAILS));
        assert_eq!(answer(&done), (status, vec!["1", "b1", "0", "", "", "."]), "{engine}");
    }
}

#[test]
fn a_proof_of_all_properties_is_one_result() {
    assert_eq!(answer(&run(RIC3, Some(HOLDS))), (20, vec!["0"]));
    assert_eq!(answer(&run(SUPROVE, Some(HOLDS))), (0, vec!["0"]));
}

#[test]
fn a_bounded_run_passes_at_its_bound_and_no_sooner() {
    assert_eq!(answer(&run(AIGBMC, Some(FAILS_AT_5))), (0, vec!["2"]));
    assert_eq!(answer(&run(RIC3_BMC, Some(FAILS_AT_5))), (30, vec!["2"]));
    assert_eq!(answer(&run("aigbmc 5", Some(FAILS_AT_5))).1[..2], ["1", "b0"]);
    for limit in ["--conflict-limit 10", "--time-limit 0.1", "--time-limit 0"] {
        for engine in [AIGBMC, RIC3_BMC] {
            assert_eq!(answer(&run(&format!("{engine} {limit}"), None)), (30, vec![]), "{engine}");
        }
        assert_eq!(answer(&run(&format!("{SUPROVE} {limit}"), None)), (0, vec!["2"]));
    }
}

#[test]
fn liveness_is_proved_or_refuted() {
    // As from Yosys, with a bad state that is never reached.
    let (stuck, toggling) =
        ("aag 1 0 1 0 0 1 0 1\n2 2\n0\n1\n2\n", "aag 1 0 1 0 0 1 0 1\n2 3\n0\n1\n2\n");
    assert_eq!(answer(&run(LIVE, Some(stuck))), (0, vec!["0"]));
    assert_eq!(answer(&run(LIVE, Some(toggling))).1[..2], ["1", "j0"]);
}

#[test]
fn bad_input_gives_no_result() {
    assert_eq!(answer(&run(AIGBMC, Some("aag 1"))), (1, vec![]));
    assert_eq!(answer(&run("rIC3 --unheard-of", Some(HOLDS))), (1, vec![]));
}
