//! What a paper takes from a report: PAR-2, LaTeX, PDF and the set-up.

use std::fs;
use std::process::Command;

use serde_json::json;

use crate::lab::presets;
use crate::report::{answer, lab, oddly_named, paper};

#[test]
fn par_2_charges_an_unfinished_run_twice_its_limit() {
    let lab = lab(2, &presets(&["vanilla", "al"]));
    lab.edit_records(|benchmark, solver, record| {
        answer(record, 3, 1.23456);
        if (benchmark, solver) == ("0", "al") {
            record["status"] = json!("timeout");
        }
    });
    lab.report().exits(0);
    let expected = ["3.70368", "1001.85184", "3.70368"];
    assert_eq!(lab.columns("tables/summary.csv", &["PAR-2"]), expected);
    let table = lab.read("out/tables/summary.tex");
    assert!(table.starts_with(r"\begin{tabular}") && table.contains(" & 1001.85 & "), "{table}");
}

#[test]
fn every_figure_is_a_pdf_too_and_a_point_names_its_benchmark() {
    let lab = paper();
    let files = fs::read_dir(lab.path("out/figures")).unwrap().map(|it| it.unwrap().path());
    let figures: Vec<_> = files.filter(|path| path.extension().unwrap() == "svg").collect();
    assert_eq!(figures.len(), 18);
    for figure in figures {
        assert!(fs::read(figure.with_extension("pdf")).unwrap().starts_with(b"%PDF-"));
    }
    assert!(lab.read("out/figures/scatter-1-3.svg").contains("<title>0, 1, 2, 3, 4, 5</title>"));
    assert!(lab.read("out/figures/eliminations.svg").contains("<title>4</title>"));
}

#[test]
fn a_note_explains_only_what_is_there_and_the_set_up_names_the_build() {
    let lab = lab(1, &presets(&["al"]));
    let page = lab.read("out/report.html");
    for absent in ["Speed is", "Brackets", "virtual best", "unfinished"] {
        assert!(!page.contains(absent), "{absent}");
    }
    let setup = lab.columns("tables/setup.csv", &["item", "description"]);
    assert!(setup.iter().any(|row| row.starts_with("compiler rustc 1.")), "{setup:?}");
    let commit = option_env!("BISAT_COMMIT").map(|commit| format!("commit {commit}"));
    assert_eq!(setup.into_iter().find(|row| row.starts_with("commit")), commit);
    let page = paper().read("out/report.html");
    assert!(["Speed is", "Brackets", "virtual best"].iter().all(|words| page.contains(words)));
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn the_latex_compiles_whatever_the_names_hold() {
    let odd = oddly_named();
    odd.write("in/[1]_{#}^~\\字ü--", crate::lab::THREE_QUERIES);
    odd.run(&[]).exits(0);
    for lab in [odd, paper(), lab(46, &presets(&["al"]))] {
        let mut latex = Command::new("pdflatex");
        latex.args([
            "-halt-on-error",
            "-interaction=nonstopmode",
            "-no-shell-escape",
            "report.tex",
        ]);
        let output = latex.current_dir(lab.path("out")).output().expect("pdfLaTeX is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
}
