//! Limits that do not depend on the load, and reports that compare by them.

use crate::lab::{Lab, Outcome, THREE_QUERIES, endless, presets, shell};

#[test]
fn each_limit_on_effort_ends_a_run_and_says_so() {
    for (limit, column, least, clock) in [
        ("conflicts = 300", "conflicts", 300.0, "conflicts"),
        ("ticks = 200_000", "ticks", 200_000.0, "ticks"),
        ("cpu_seconds = 0.2", "cpu_seconds", 0.2, "CPU seconds"),
    ] {
        let lab = Lab::new(&format!("{limit}\n{}", presets(&["vanilla"])));
        lab.write("in/pigeons.icnf", endless());
        lab.run(&[]).exits(0);
        let ending = format!("timeout 1 the limit on {clock}");
        assert_eq!(lab.columns("results.csv", &["status", "solved", "message"]), [ending]);
        let used: f64 = lab.table("results.csv")[0][column].parse().unwrap();
        assert!(least <= used && used < 2.0 * least, "{used}");
        assert_eq!(
            lab.columns("tables/summary.csv", &[clock, "PAR-2"]),
            [format!("{least} {}", 2.0 * least)]
        );
    }
}

#[test]
fn under_a_limit_on_ticks_an_experiment_repeats_exactly() {
    let outputs = ["--jobs=1", "--jobs=4"].map(|jobs| {
        let lab = Lab::new(&format!("ticks = 300_000\n{}", presets(&["vanilla", "default"])));
        lab.set_benchmarks("encoding = 'plain'");
        lab.add_circuit("arbiter.aag");
        lab.add_circuit("elevator.aag");
        lab.run(&[jobs]).exits(0);
        // The limit is for the whole run, not for each query.
        assert_eq!(lab.table("results.csv")[0]["status"], "timeout");
        let queries = lab.columns("queries.csv", &["solver", "answer", "conflicts", "ticks"]);
        let summary = lab.columns("tables/summary.csv", &["bounds", "speed", "ticks", "PAR-2"]);
        assert!(queries.len() > 8);
        (queries, summary, lab.read("out/figures/cactus-queries.svg"))
    });
    assert!(outputs[0] == outputs[1]);
}

#[test]
fn a_report_can_compare_by_another_clock() {
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["vanilla", "al"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab.run(&[]).exits(0);
    lab.edit_records(|_, solver, record| {
        record["queries"][2]["ticks"] = if solver == "al" { 10_000 } else { 50_000 }.into();
    });
    let by_ticks =
        || Outcome::from(lab.command(&["report", "out", "--by=ticks"]).output().unwrap());
    by_ticks().exits(0);
    assert_eq!(lab.columns("tables/pairs.csv", &["speed"]), ["3"]);
    lab.write("e.toml", lab.read("e.toml") + "[report]\nby = 'ticks'\n");
    lab.run(&[]).exits(0);
    assert_eq!(lab.columns("tables/pairs.csv", &["speed"]), ["3"]);

    lab.experiment(&format!("seconds = 90\n{}", shell("other", "exit 10")));
    lab.write("in/a.icnf", "1 0\n");
    lab.run(&[]).exits(0);
    by_ticks().exits(1).says("the runs of \"other\" have no ticks");
}

#[test]
fn the_report_warns_if_the_wall_clock_came_first() {
    let lab = Lab::new(&format!("seconds = 0.2\nticks = 1_000_000_000_000\n{}", presets(&["al"])));
    lab.write("in/pigeons.icnf", endless());
    lab.run(&[]).exits(0).says("met the limit on wall-clock time before that on ticks: 1");
}
