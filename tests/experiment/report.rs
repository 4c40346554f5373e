//! The report's arithmetic, on real folders whose measurements are replaced by known ones.

use std::fs;

use serde_json::{Value, json};

use crate::lab::{Lab, ODD_NAME, THREE_QUERIES, presets};

/// Runs the solvers on benchmarks called 0, 1 and so on.
pub fn lab(benchmarks: usize, solvers: &str) -> Lab {
    let lab = Lab::new(&format!("seconds = 1000\n{solvers}"));
    (0..benchmarks).for_each(|name| lab.write(&format!("in/{name}"), THREE_QUERIES));
    lab.run(&[]).exits(0);
    lab
}

/// Makes a run answer `solved` queries, one every `step` seconds by the report's shifted clock.
pub fn answer(record: &mut Value, solved: usize, step: f64) {
    let query =
        |index| json!({ "answer": "unsat", "seconds": step, "at": index as f64 * step - 0.01 });
    record["queries"] = (1..=solved).map(query).collect();
    record["seconds"] = json!(solved as f64 * step);
    record["cpu_seconds"] = record["seconds"].clone();
}

fn figures(lab: &Lab) -> Vec<String> {
    let files = fs::read_dir(lab.path("out/figures")).into_iter().flatten();
    let mut names: Vec<_> =
        files.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| {
        name.ends_with(".svg") && !name.starts_with("scatter") && name != "plugins.svg"
    });
    names.sort();
    names
}

/// The paper's five solvers. `al` is twice as fast as the rest. `base` wins benchmarks 0 and 1 by
/// 1 and 2 bounds, `al` wins 2 and 3 by 3 and 4, and `dyn` chooses `al` on all but benchmark 1.
pub fn paper() -> Lab {
    let lab = lab(6, &presets(&["vanilla", "base", "al", "comb", "dyn"]));
    lab.edit_records(|benchmark, solver, record| {
        let index: usize = benchmark.parse().unwrap();
        let wins = matches!((solver, index), ("base", 0 | 1) | ("al", 2 | 3));
        let step = if solver == "al" { 1.0 } else { 2.0 };
        answer(record, 10 + if wins { index + 1 } else { 0 }, step);
        let amount = if solver == "al" { 20 + index } else { 10 };
        record["statistics"] = json!({
            "variables": 100, "clauses": 400, "eliminated": amount, "subsumptions": amount,
            "selfsumptions": 1,
            "plugins": [{ "name": "bve", "seconds": 0.5, "counters": { "gates": index } }],
            "strategy": { "measure": 10 << index, "choice": if index == 1 { "base" } else { "al" } },
        });
    });
    lab.report().exits(0);
    lab
}

#[test]
fn the_papers_figures_say_what_the_runs_say() {
    let lab = paper();
    let summary =
        lab.columns("tables/summary.csv", &["solver", "queries", "extra", "speed", "verdict"]);
    let expected = ["vanilla 60   baseline", "base 63 3 1 within noise", "al 67 7 2 faster"];
    assert_eq!(summary[..3], expected);
    assert!(summary[5].starts_with("virtual best 70 10 "), "{summary:?}");

    let choices = lab.columns("tables/dyn-choice.csv", &["benchmark", "gap", "chosen", "choice"]);
    assert_eq!(choices, ["0 1 al wrong", "1 2 base right", "2 3 al right", "3 4 al right"]);
    let bars = lab.read("out/figures/dyn-choice-by-gap.svg");
    assert_eq!((bars.matches("75%").count(), bars.matches("100%").count()), (1, 3));
    let columns = ["higher under", "benchmarks", "% won by al", "% won by base"];
    assert_eq!(
        lab.columns("tables/simplification.csv", &columns)[..2],
        ["al 6 33.333333 33.333333", "base 0  "]
    );
    assert_eq!(lab.columns("tables/plugins.csv", &["solver", "bve", "whole run"])[2], "al 3 67");
    let columns = ["solver", "plugin", "counter", "total"];
    assert_eq!(lab.columns("tables/counters.csv", &columns)[2], "al bve gates 15");

    let all = [
        "cactus-queries",
        "cactus",
        "dyn-choice-by-gap",
        "dyn-measure",
        "eliminations",
        "solved-over-time",
        "sumptions",
    ];
    assert_eq!(figures(&lab), all.map(|name| format!("{name}.svg")));
    assert_eq!(lab.read("out/report.html").matches("<svg").count(), all.len() + 1 + 10);

    // Without the data for a figure, the figure goes. A file of the user's stays.
    lab.write("out/figures/mine.svg", "");
    lab.edit_records(|_, _, record| record["statistics"] = Value::Null);
    lab.report().exits(0);
    assert_eq!(
        figures(&lab),
        ["cactus-queries.svg", "cactus.svg", "mine.svg", "solved-over-time.svg"]
    );
}

#[test]
fn a_matrix_shows_what_each_technique_and_value_adds() {
    let matrix = "[matrix]\nstrategies = ['al']\ntechniques = ['satisfied', 'bve']\n\
                  seeds = [1, 2]\nsweep.audit = [false, true]";
    let lab = lab(5, matrix);
    lab.edit_records(|_, solver, record| {
        let factor = |part, factor: f64| if solver.contains(part) { factor } else { 1.0 };
        let step = factor("bve", 0.25)
            * factor("satisfied", 2.0)
            * factor("true", 10.0)
            * factor("seed=2", 1.5);
        answer(record, 4 + usize::from(solver.contains("bve")), step);
    });
    lab.report().exits(0).says("The best combination is al:bve audit=false, with 25 queries");
    let columns = ["technique", "pairs", "extra queries", "speed", "verdict"];
    assert_eq!(
        lab.columns("tables/techniques.csv", &columns),
        ["satisfied 2 0 0.5 slower", "bve 2 5 4 faster"]
    );
    assert_eq!(
        lab.columns("tables/options.csv", &["option", "pairs", "speed"]),
        ["audit: false → true 3 0.1"]
    );
    assert_eq!(lab.columns("tables/seeds.csv", &["seeds", "largest speed ratio"]), ["2 1.5"; 6]);
}

#[test]
fn no_solver_is_ahead_of_the_virtual_best() {
    // The one that gets further is the slower to start.
    let lab = lab(1, &presets(&["vanilla", "al"]));
    lab.edit_records(|_, solver, record| match solver {
        "al" => answer(record, 3, 100.0),
        _ => answer(record, 2, 1.0),
    });
    lab.report().exits(0);
    let figure = lab.read("out/figures/cactus-queries.svg");
    // The lowest point of a colour's lines. Larger is lower, and so earlier.
    let lowest = |colour: &str| {
        let lines = figure.lines().filter(|it| it.starts_with("<polyline") && it.contains(colour));
        let points = lines.flat_map(|it| it.split("points=\"").nth(1).unwrap().split(' '));
        points.filter_map(|point| point.split_once(',')?.1.parse::<i32>().ok()).max().unwrap()
    };
    let (best, vanilla, al) = (lowest("#1C1F24"), lowest("#6E6E6E"), lowest("#D55E00"));
    assert!(best == vanilla && best > al, "{best} {vanilla} {al}");
}

#[test]
fn a_solver_that_answers_nothing_is_charged_its_limit() {
    let lab = lab(1, &presets(&["vanilla", "al"]));
    lab.edit_records(|_, solver, record| answer(record, usize::from(solver == "al"), 10.0001));
    lab.report().exits(0);
    assert_eq!(
        lab.columns("tables/pairs.csv", &["speed", "speed low", "verdict"]),
        ["100  too few benchmarks: 5 needed"]
    );

    lab.edit_records(|_, _, record| {
        (record["queries"], record["status"]) = (json!([]), json!("timeout"))
    });
    lab.report().exits(0);
    assert!(figures(&lab).is_empty() && !lab.path("out/tables/pairs.csv").exists());
    lab.records().keys().for_each(|path| fs::remove_file(path).unwrap());
    lab.report().exits(0).says("0 of 2 runs are in");
}

/// A solver, a benchmark and a title that all bear [`ODD_NAME`].
pub fn oddly_named() -> Lab {
    let odd =
        format!("[[solver]]\nname = \"{}\\u001b\"\nconfig = 'al'", ODD_NAME.replace('"', "\\\""));
    let lab = Lab::new(&format!("seconds = 90\n{}{odd}", presets(&["base"])));
    lab.write("e.toml", format!("title = '''</title>{ODD_NAME}'''\n{}", lab.read("e.toml")));
    lab.write(&format!("in/{ODD_NAME}"), THREE_QUERIES);
    lab.write("in/plain", THREE_QUERIES);
    lab
}

#[test]
fn names_stay_text() {
    let lab = oddly_named();
    let outcome = lab.run(&[]).exits(0);
    assert!(!outcome.out.contains('\x1b') && !outcome.err.contains('\x1b'));
    let row = &lab.table("results.csv")[1];
    assert_eq!(
        (&row["benchmark"], &row["solver"]),
        (&format!("'{ODD_NAME}"), &format!("'{ODD_NAME}\x1b"))
    );
    assert!(lab.table("tables/benchmarks.csv")[0].contains_key(&format!("'{ODD_NAME}\x1b solved")));
    for file in ["out/report.html", "out/figures/cactus.svg"].map(|name| lab.read(name)) {
        assert!(file.contains("=&lt;img") && !file.contains("<img"));
    }
    assert!(!lab.read("out/figures/cactus.svg").contains('\x1b'));
}
