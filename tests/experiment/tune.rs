//! Looking for the best combination: an ablation, and a race.

use std::fs;

use crate::lab::{Lab, Outcome, THREE_QUERIES, presets};
use crate::report::{answer, lab};

#[test]
fn an_ablation_compares_each_change_with_the_start() {
    let table = "[ablation]\nconfig = 'al'\nset.techniques = 'satisfied,bve'\nwith = ['probe']";
    let lab = lab(5, &(presets(&["vanilla"]) + table));
    lab.edit_records(|_, solver, record| {
        let step = match solver.rsplit(' ').next() {
            Some("-bve") => 8.0,
            Some("+probe") => 1.0,
            _ => 2.0,
        };
        answer(record, 3, step);
    });
    lab.report().exits(0);
    let expected =
        ["without satisfied 1 within noise", "without bve 0.25 slower", "with probe 2 faster"];
    assert_eq!(lab.columns("tables/ablation.csv", &["change", "speed", "verdict"]), expected);
    let ran =
        |name: &str| lab.columns("results.csv", &[name]).iter().filter(|it| !it.is_empty()).count();
    assert_eq!((ran("bve.seconds"), ran("probe.seconds")), (3 * 5, 5));
}

/// Ten formulas whose only model is all true, so that each decision for false is a conflict.
pub fn race(table: &str) -> Lab {
    let lab = Lab::new(&format!("conflicts = 100_000\n[tune]\nconfig = 'vanilla'\n{table}"));
    for index in 0..10 {
        let gadget = |at: usize| {
            let (a, b) = (2 * at + 1, 2 * at + 2);
            format!("{a} {b} 0\n{a} -{b} 0\n-{a} {b} 0\n")
        };
        lab.write(&format!("in/{index}.cnf"), (0..30 + index).map(gadget).collect::<String>());
    }
    lab
}

pub fn tune(lab: &Lab, options: &[&str]) -> Outcome {
    lab.command(&[&["tune", "e.toml", "--out", "out"], options].concat()).output().unwrap().into()
}

pub const PHASES: &str = "techniques = []\noptions.search.initial_phase = [false, true]\n";

#[test]
fn a_race_finds_the_better_option_within_its_budget_and_resumes() {
    let range = "options.search.rephase_interval = { min = 500, max = 5000, log = true }";
    let lab = race(&format!("runs = 45\n{PHASES}{range}"));
    tune(&lab, &[]).exits(0).says("On the 5 benchmarks held out").says("The gain holds.");
    let (winner, records) = (lab.read("out/winner.toml"), lab.records());
    let config =
        bisat::load_config(&bisat::registry(), lab.path("out/winner.toml").to_str().unwrap());
    assert!(config.unwrap().to_toml().contains("initial_phase = true"));
    assert_eq!(records.len(), 45);
    // Nothing but the start and the winner has seen the benchmarks that were held out.
    for benchmark in lab.columns("results.csv", &["benchmark"]) {
        let name = format!("{{\"name\":\"{benchmark}\"");
        assert_eq!(records.values().filter(|text| text.contains(&name)).count(), 2);
    }

    records.keys().step_by(9).for_each(|path| fs::remove_file(path).unwrap());
    fs::remove_file(lab.path("out/winner.toml")).unwrap();
    tune(&lab, &[]).exits(0);
    assert_eq!(lab.read("out/winner.toml"), winner);
    assert_eq!(lab.records().iter().filter(|(path, text)| records[*path] == **text).count(), 40);
    lab.report().exits(0).says("The gain holds.");
}

#[test]
fn a_race_says_when_nothing_beat_the_start() {
    let lab = race(&format!("runs = 40\nset.search.initial_phase = true\n{PHASES}"));
    tune(&lab, &[]).exits(0).says("Nothing beat the start in the race");
    assert!(lab.read("out/winner.toml").contains("initial_phase = true"));
}

#[test]
fn a_gain_that_does_not_hold_outside_the_race_is_not_claimed() {
    let lab = race(&format!("runs = 40\n{PHASES}"));
    tune(&lab, &[]).exits(0);
    let held_out = lab.columns("results.csv", &["benchmark"]);
    lab.edit_records(|benchmark, _, record| {
        if held_out.iter().any(|name| name == benchmark) {
            record["queries"][0]["conflicts"] = 7.into();
        }
    });
    tune(&lab, &[]).exits(0).says("That is within noise. Nothing beat the start");
}

#[test]
fn a_wrong_answer_ends_a_race_without_a_winner() {
    let lab = race(&format!("runs = 40\n{PHASES}"));
    lab.set_benchmarks("expected = 'expected.csv'");
    let rows: String = (0..10).map(|index| format!("{index},unsat\n")).collect();
    lab.write("expected.csv", format!("file,answer\n{rows}"));
    tune(&lab, &[]).exits(3).says("Wrong answers");
    assert!(!lab.path("out/winner.toml").exists());
}

#[test]
fn a_fault_in_the_table_is_found_before_the_first_run() {
    for (table, message) in [
        ("runs = 3", "6: the start and one candidate need 4 runs"),
        ("runs = 9\ntechniques = ['bvf']", "7: unknown technique `bvf`"),
        ("runs = 9\ntechniques = []", "5: there is nothing to tune"),
        ("runs = 9\nheld_out = 1.5", "7: `held_out` is a share"),
        ("runs = 9\noptions.search.modes = ['fast']", "7: search.modes=fast"),
        ("runs = 9\noptions.'bve.max_occurrences' = { min = 9, max = 2 }", "7: the `min` of"),
        (
            "runs = 9\noptions.search.score_decay = { min = 0.6, max = 2.0 }",
            "7: search.score_decay=2",
        ),
        ("runs = 9\noptions.search.shrink = true", "7: `search.shrink` needs a list"),
    ] {
        let lab = Lab::new(&format!("seconds = 90\n[tune]\n{table}"));
        lab.write("in/a.icnf", THREE_QUERIES);
        lab.write("in/b.icnf", THREE_QUERIES);
        tune(&lab, &[]).exits(1).says(message);
        assert!(!lab.path("out").exists());
    }
}
