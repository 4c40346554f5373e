//! `bisat check` on Verilog. It uses the first Yosys on the path.

use std::fs;

use crate::harness::{Done, Sandbox};

fn with_designs(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in names {
        let path = format!("{}/tests/cli/designs/{name}", env!("CARGO_MANIFEST_DIR"));
        sandbox.write(name, &fs::read_to_string(path).unwrap());
    }
    sandbox
}

fn check(sandbox: &Sandbox, arguments: &str) -> Done {
    sandbox.run(&format!("bisat check --threads 1 {arguments}"))
}

/// The name, the source and the verdict of each row, and its depth if it has a trace.
fn rows(done: &Done) -> Vec<String> {
    let lines = done.stdout.lines().skip(1).map(|line| {
        let entries = line.split("  ").map(str::trim).filter(|entry| !entry.is_empty());
        entries.take(if line.ends_with(".vcd") { 4 } else { 3 }).collect::<Vec<_>>()
    });
    lines.filter(|entries| entries.len() > 1).map(|entries| entries.join(" ")).collect()
}

#[test]
fn a_missing_yosys_is_named() {
    let done = with_designs(&["zinit.v"]).run("export YOSYS=./absent; bisat check zinit.v");
    done.assert_refused("cannot run `./absent`");
    done.assert_refused("Verilog needs Yosys");
}

#[test]
fn a_limit_stops_yosys_too() {
    let sandbox = with_designs(&["zinit.v"]);
    sandbox.write("slow", "#!/bin/sh\nexec sleep 100\n");
    let done =
        sandbox.run("chmod +x slow; export YOSYS=./slow; bisat check zinit.v --time-limit 0.2");
    assert_eq!((done.status, &*done.stdout), (Some(30), ""), "{done:?}");
}

#[test]
#[ignore = "needs Yosys"]
fn each_design_gets_its_verdict() {
    for (design, status, verdict) in [
        ("clocks.v", 10, "failed 1"),
        ("edges.v", 10, "failed 1"),
        ("gated.v", 10, "failed 1"),
        ("latch.v", 10, "failed 1"),
        ("two-port-memory.v", 10, "failed 1"),
        ("offset.v", 10, "failed 1"),
        ("zinit.v", 10, "failed 0"),
        ("falling-only.v", 10, "failed 3"),
        ("beyond-memory.v", 10, "failed 0"),
        ("by-zero.v", 10, "failed 0"),
        ("reset-pulse.v --multiclock", 10, "failed 2"),
        ("reset-pulse.v", 20, "proved"),
        ("falling.v", 20, "proved"),
        ("clock-as-data.v", 20, "proved"),
        ("rom.v", 20, "proved"),
        ("plainly-true.v", 20, "proved"),
        ("cover.v", 20, "covered 5"),
        ("live.sv", 10, "failed 2"),
        ("live.sv -D FAIR", 20, "proved"),
        ("vacuous.v", 30, "vacuous"),
    ] {
        let done = check(&with_designs(&[design.split(' ').next().unwrap()]), design);
        let is_right = rows(&done).last().is_some_and(|row| row.ends_with(verdict));
        assert!(is_right && done.status == Some(status), "{design}: {done:?}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn each_failure_has_its_name_and_a_witness_that_yosys_replays() {
    let sandbox = with_designs(&["labels.v"]);
    let done = check(&sandbox, "labels.v");
    let expected =
        ["early labels.v:8 failed 2", "late labels.v:9 failed 3", "fine labels.v:10 proved"];
    assert_eq!(rows(&done), expected);
    assert!(done.stderr.contains("labels.v:9: late fails at step 3; see top.traces/late.vcd\n"));
    for name in ["early", "late"] {
        let replay = sandbox.run(&format!(
            "yosys -q -p 'read_verilog -formal labels.v; prep -auto-top -flatten; memory_map; \
             async2sync; sim -clock clock -r top.traces/{name}.aiw -map top.traces/signals.aim' 2>&1"
        ));
        assert!(replay.stdout.contains(&format!("top.{name} ")), "{replay:?}");
    }
    for wanted in ["late", "labels.v:9", "b1"] {
        assert_eq!(
            rows(&check(&sandbox, &format!("labels.v --property {wanted}"))),
            expected[1..2]
        );
    }
    check(&sandbox, "labels.v --property ate").assert_refused("there are early, late, fine");

    sandbox.write("labels.v", "module top(input a); always @* assert(a || !a); endmodule");
    assert_eq!(check(&sandbox, "labels.v").status, Some(20));
    assert!(!sandbox.exists("top.traces/late.vcd"), "an old waveform would mislead");
}

#[test]
#[ignore = "needs Yosys"]
fn names_and_settings_reach_yosys_as_they_are() {
    let sandbox = with_designs(&["statements.sv"]);
    let done = sandbox.run(
        r#"mkdir 'in; c' 'tmp dir'; echo '`define LAST (`BASE)' >'in; c/last.vh'; mv statements.sv 'a b;*.sv'
           echo 'no Verilog' >'a b;c.sv'; export TMPDIR="$PWD/tmp dir"
           bisat check 'a b;*.sv' --top top -I 'in; c' -D 'BASE=2 + 3' -P OFFSET=-1 -P 'MODE="a b; c"'"#,
    );
    let shown = rows(&done).join("\n").replace("a b;*.sv", "");
    let verdicts: Vec<_> =
        shown.lines().map(|row| row.trim_end_matches(char::is_numeric).trim()).collect();
    let expected = [
        "settings :18 proved",
        "far.assert_6 :6 proved",
        "far.assert_8 :8 proved",
        "near.assert_6 :6 failed",
        "near.assert_8 :8 proved",
        "far.at_three :10 unreachable",
        "near.at_three :10 covered",
    ];
    assert_eq!((done.status, verdicts), (Some(10), expected.into()), "{done:?}");
    let waveform = sandbox.read("top.traces/near.at_three.vcd");
    for part in
        ["$scope module near", " count [7:4] $end", " unused [0:1] $end", "#5\n0B\n", "#10\n1B\n"]
    {
        assert!(waveform.contains(part), "{part}: {waveform}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn sources_are_read_however_they_were_saved() {
    let sandbox = with_designs(&["offset.v"]);
    for (name, save) in [
        ("marked.v", r"printf '\357\273\277'; sed 's/$/\r/' offset.v"),
        ("wide.v", "iconv -t UTF-16 offset.v"),
        ("packed.v.xz", "xz <offset.v"),
    ] {
        let done = sandbox.run(&format!("({save}) >{name}; bisat check {name} --threads 1"));
        assert_eq!(rows(&done), [format!("assert_4 {name}:4 failed 1")], "{done:?}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn the_gates_of_each_operator_equal_those_of_yosys() {
    let sandbox = with_designs(&["operators.v"]);
    let script = "read_verilog operators.v; proc; techmap; setundef -zero; opt_clean; \
                  rename operators gates; write_verilog -noattr gates.v";
    assert_eq!(sandbox.run(&format!("yosys -q -p '{script}'")).status, Some(0));
    sandbox.write(
        "both.v",
        "module both(input [3:0] a, input [2:0] b);
           wire [1023:0] ours, theirs;
           operators words(a, b, ours);
           gates gates(a, b, theirs);
           always @* assert(ours == theirs);
         endmodule",
    );
    let done = check(&sandbox, "operators.v gates.v both.v --top both");
    assert_eq!(done.status, Some(20), "{done:?}");
}

#[test]
#[ignore = "needs Yosys"]
fn what_is_left_open_stays_open_and_apart() {
    let done = check(&with_designs(&["apart.sv"]), "apart.sv");
    assert!(done.stdout.ends_with("\n8 failed\n"), "{done:?}");
    assert_eq!(done.stderr.matches("top.undriven is used but has no driver").count(), 1);
}

#[test]
#[ignore = "needs Yosys"]
fn the_example_has_a_shortest_trace_from_any_engine_and_its_repair_is_proved() {
    let (sandbox, fifo) = (Sandbox::new(), crate::example("verilog/fifo.v"));
    for engine in ["auto", "ic3"] {
        let done = check(&sandbox, &format!("'{fifo}' --engine {engine}"));
        assert!(done.stderr.contains("fifo.v:43: in_order fails at step 5;"), "{done:?}");
    }
    assert_eq!(check(&sandbox, &format!("'{fifo}' -D FIXED")).status, Some(20));
}

#[test]
#[ignore = "needs Yosys"]
fn assumptions_are_tried_beyond_the_depth_of_the_proof() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "late.v",
        "module top(input clock, input a);
           reg [4:0] count = 0;
           always @(posedge clock) count <= count + 1;
           always @* begin assume(count != 20); assert(a || !a); cover(count == 21); end
         endmodule",
    );
    let done = check(&sandbox, "late.v --property b0");
    assert_eq!((done.status, rows(&done)), (Some(30), vec!["assert_4 late.v:4 vacuous".into()]));
    assert!(done.stderr.contains("no trace meets the assumptions in step 20"), "{done:?}");
}

#[test]
#[ignore = "needs Yosys"]
fn what_cannot_be_checked_is_refused_by_name() {
    let sandbox =
        with_designs(&["noassert.v", "bind.v", "two-drivers.v", "inout.v", "loop.v", "zinit.v"]);
    sandbox.write("a b.v", "module top;\nwire;\nendmodule\n");
    sandbox.write("empty.v", "");
    let boxed = "module top(input a); wire b; box it(a, b); always @* assert(b); endmodule\n";
    sandbox.write("boxed.v", boxed);
    sandbox.write("box.v", "module box(input a, output b); endmodule\n");
    sandbox.write("other.v", "module other(input a); always @* assert(a); endmodule\n");
    sandbox.write(
        "typo.v",
        "module top(input [3:0] count);\nalways @* assert(cuont < 5); endmodule\n",
    );
    for (arguments, cause) in [
        ("typo.v", "typo.v:2: `cuont` is not declared"),
        ("noassert.v", "`t` has no `assert` and no `cover`"),
        ("bind.v --top top", "Yosys ignores `bind top`"),
        ("two-drivers.v", "`top.shorted` has two drivers"),
        ("inout.v", "`top.pad` has two drivers, or is an inout port"),
        ("loop.v", "logic loop (ring)"),
        ("'a b.v'", "a b.v:2: syntax error"),
        ("empty.v", "no module"),
        ("boxed.v", "is not part of the design"),
        ("boxed.v box.v", "`it` is a black box"),
        ("zinit.v other.v", "Name the top module with --top"),
        ("zinit.v --top absent", "absent"),
        ("zinit.v --top 't; ls'", "cannot name a module"),
        ("zinit.v --top t -P ABSENT=1", "ABSENT"),
        ("zinit.v easy.aag", "easy.aag: several files"),
        ("zinit.v other.v --json other.v", "refusing to overwrite"),
    ] {
        check(&sandbox, arguments).assert_refused(cause);
    }
}
