//! The experiment file: what it expands to, and what it is refused for.

use std::fs;

use crate::lab::{Lab, Outcome, PROJECT, THREE_QUERIES, presets, shell};

fn lab(text: &str) -> Lab {
    let lab = Lab::new(&format!("seconds = 90\n{text}"));
    lab.write("in/a.icnf", THREE_QUERIES);
    lab
}

/// One column of the dry run's list.
fn listed(lab: &Lab, column: usize) -> Vec<String> {
    let out = lab.run(&["--dry-run"]).exits(0).out;
    let runs = out.lines().filter(|line| line.contains('\t'));
    runs.map(|line| line.split('\t').nth(column).unwrap().to_owned()).collect()
}

#[test]
fn a_dry_run_gives_the_worst_case_and_writes_nothing() {
    let lab = lab(&presets(&["vanilla", "base", "al"]));
    let outcome = lab.run(&["--dry-run", "--jobs", "2"]).exits(0).says("3 of 3 runs");
    outcome.says("4 min 30 s of processor time, or 3 min 0 s with 2 at once");
    assert!(!lab.path("out").exists());
}

#[test]
fn a_matrix_sweeps_an_option_only_where_its_technique_is() {
    let lab = lab("[matrix]\nstrategies = ['al']\ntechniques = ['bve', 'selfsumption']\n\
                   sweep.selfsumption.max_conditional_size = [2, 4]");
    let expected = [
        "al:bve",
        "al:selfsumption selfsumption.max_conditional_size=2",
        "al:selfsumption selfsumption.max_conditional_size=4",
        "al:bve+selfsumption selfsumption.max_conditional_size=2",
        "al:bve+selfsumption selfsumption.max_conditional_size=4",
    ];
    assert_eq!(listed(&lab, 1), expected);
}

#[test]
fn a_matrix_can_take_its_techniques_from_a_preset() {
    let lab = lab("[matrix]\nconfig = 'base'\nstrategies = ['base', 'al']\nseeds = [1, 2]");
    let solvers = listed(&lab, 1);
    assert_eq!(solvers.len(), 2 * 15 * 2);
    assert_eq!(solvers[..2], ["base:satisfied seed=1", "base:satisfied seed=2"]);
}

#[test]
fn paths_start_at_the_file_and_names_stay_distinct() {
    let lab = lab("");
    for name in ["more/a.icnf", "more/deep/b.icnf", "more/c.icnf", "more/.hidden.icnf"] {
        lab.write(name, THREE_QUERIES);
    }
    lab.write("mine.toml", "seed = 5");
    let file = |only: &str| {
        let files = "files = ['in/*', 'more/**/*.icnf', 'in/a.icnf']";
        let rest = "[limits]\nseconds = 1\n[[solver]]\nname = 'mine'\nconfig = 'mine.toml'";
        lab.write("e.toml", format!("[benchmarks]\n{files}\n{only}\n{rest}"));
    };
    file("");
    assert_eq!(listed(&lab, 0), ["in/a.icnf", "more/a.icnf", "c.icnf", "deep/b.icnf"]);
    let mut elsewhere = lab.command(&["run", "../e.toml", "--dry-run"]);
    Outcome::from(elsewhere.current_dir(lab.path("more")).output().unwrap())
        .exits(0)
        .says("4 of 4");

    file("only = 'list.txt'");
    lab.write("list.txt", "# short ones\r\nc\r\n\r\ndeep/b.icnf\r\n");
    assert_eq!(listed(&lab, 0), ["c.icnf", "deep/b.icnf"]);
    lab.write("list.txt", "c\nd\n");
    lab.run(&[]).exits(1).says("list.txt:2: \"d\" is not among `files`");
}

#[test]
fn every_fault_is_found_before_the_first_run_and_has_its_line() {
    let solver = |text| format!("[[solver]]\nname = 'al'\n{text}");
    let matrix = |text| format!("[matrix]\nstrategies = ['al']\n{text}");
    let cases = [
        (solver("confg = 'al'"), "7: unknown field `confg`"),
        (solver("config = 'all'"), "7: there is no preset or file `all`"),
        (solver("config = 'bad.toml'"), "bad.toml:2:"),
        (solver("set = { 'bve.nonsense' = 1 }"), "7: bve.nonsense=1"),
        (solver("sweep.audit = true"), "7: `audit` needs a list"),
        (solver("sweep.audit = [true, true]"), "6: there are two solvers"),
        (solver("seeds = [1, 1]"), "7: `1` is listed twice"),
        (solver("seeds = []"), "7: the list is empty"),
        (solver("env.A = 'b'"), "7: `env` is only for"),
        (solver("ipasir = 'none.so'"), "7: ./none.so: No such file"),
        (solver("ipasir = 'bad.toml'"), "7: ./bad.toml: not an IPASIR library"),
        (solver("ipasir = 'x'\nconfig = 'al'"), "7: a solver with `ipasir` takes"),
        (solver("command = ['no-such-program', '{file}']"), "7: there is no program"),
        (solver("command = ['./bad.toml', '{file}']"), "bad.toml is not an executable file"),
        (solver("command = ['sh {file}']"), "7: `command` is the program and then"),
        (solver("command = []"), "7: `command` is the program and then"),
        (solver("command = ['sh', '{file}']\nseeds = [1]"), "7: with `seeds`, an argument"),
        (solver("command = ['sh', '{file}']\npatterns.sat = '('"), "8: bad pattern"),
        (solver("command = ['sh', '{file}']\npatterns.safe = 'ok'"), "8: `safe` needs a group"),
        (solver("patterns.sat = 'a'"), "6: `patterns` and `terminal` are only for"),
        (solver("encoding = 'fast'"), "7: unknown encoding"),
        (solver("units = true"), "7: `units` needs the workload"),
        (format!("ticks = 5\n{}", shell("sh", "")), "5: \"sh\" reports no conflicts or ticks"),
        ("cpu_seconds = -1\n".to_owned() + &solver(""), "5: `cpu_seconds` must be above 0"),
        ("[ablation]\nwithout = ['probe']".to_owned(), "6: the start has no `probe`"),
        ("[ablation]\nwith = ['bve']".to_owned(), "6: the start has `bve` already"),
        ("[tune]\nruns = 9".to_owned(), "is for `bisat experiment tune`"),
        (solver("seeds = [1]\n[[solver]]\nname = 'al'"), "9: there are two solvers"),
        (solver("[slurm]\noptions = ['--array=1']"), "8: the sbatch option --array"),
        (solver("[slurm]\noptions = ['-p long']"), "8: write the sbatch option"),
        ("[[solver]]\nname = 'mine'".to_owned(), "6: there is no preset or file `mine`"),
        (matrix("techniques = ['bve', 'bvf']"), "7: unknown technique `bvf`"),
        (matrix("techniques = ['bve']\nset.strategy = 'base'"), "8: the matrix itself chooses"),
        (matrix("techniques = ['bve']\nsweep.selfsumption.x = [1]"), "8: selfsumption.x=1"),
        (matrix(""), "6: the matrix needs `techniques`"),
        ("memory_mb = 0".to_owned(), "5: expected a whole number from 1"),
        (String::new(), "there is no solver"),
    ];
    for (text, message) in cases {
        let lab = lab(&text);
        lab.write("bad.toml", "seed = 1\nsede = 2");
        lab.run(&[]).exits(1).says("e.toml:").says(message);
        assert!(!lab.path("out").exists(), "{text}");
    }
}

#[test]
fn bad_benchmarks_limits_and_versions_are_refused() {
    let cases = [
        ("in/*", "seconds = 90", "seconds = nan", "e.toml:4: `seconds` must be above 0"),
        ("in/*", "seconds = 90", "", "e.toml:3: [limits] needs `seconds`"),
        ("in/*", "[limits]", "workload = 'push'\n[limits]", "the workload `push` needs a circuit"),
        ("in/*.aig", "", "", "e.toml:2: no file in"),
        ("bad/*.aag", "", "", "cut.aag: line"),
        ("bad/idle", "", "", "bad/idle: "),
        ("bad/*.cnf", "", "", "words.cnf:2"),
        ("in/*", "[limits]", "encoding = 'fast'\n[limits]", "e.toml:3: unknown encoding \"fast\""),
        ("in/*", "[bench", "version = '1'\n[bench", "\"1\"; remove the quotes"),
        ("in/*", "[bench", "version =\u{A0}1\n[bench", "e.toml:1: column 10 has a no-break"),
        ("in/*", "[bench", "version = 2\nnew = 1\n[bench", "e.toml:1: version 2 is unknown"),
    ];
    for (files, from, to, message) in cases {
        let lab = lab(&presets(&["al"]));
        lab.write("bad/cut.aag", "aag 3 1 1 1 1\n2\n");
        lab.write("bad/idle", "aag 1 1 0 0 0\n2\n");
        lab.write("bad/words.cnf", "p cnf 1 1\n1 two 0\n");
        lab.write("e.toml", lab.read("e.toml").replace("in/*", files).replacen(from, to, 1));
        lab.run(&[]).exits(1).says(message);
    }
}

#[test]
fn a_file_from_windows_reads_like_any_other() {
    let lab = lab(&presets(&["vanilla", "al"]));
    let text = format!("\u{feff}{}", lab.read("e.toml").replace('\n', "\r\n"));
    lab.write("e.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(listed(&lab, 1), ["vanilla", "al"]);
}

#[test]
fn the_shipped_experiments_are_valid() {
    let lab = lab("");
    for (name, runs) in [("strategies", "36 runs"), ("matrix", "186 runs")] {
        let file = format!("{PROJECT}/configs/experiments/{name}.toml");
        Outcome::from(lab.command(&["run", &file, "--dry-run"]).output().unwrap())
            .exits(0)
            .says(runs);
    }
    for (command, name) in [("run", "ablation"), ("tune", "tune")] {
        let file = format!("{PROJECT}/configs/experiments/{name}.toml");
        Outcome::from(lab.command(&[command, &file, "--dry-run"]).output().unwrap())
            .exits(0)
            .says("at worst");
    }
    lab.write("e.toml", fs::read(format!("{PROJECT}/configs/experiments/paper.toml")).unwrap());
    lab.write("hwmcc17/toggle.aig", "aig 1 0 1 1 0\n3\n2\n");
    assert_eq!(listed(&lab, 1), ["vanilla", "base", "al", "comb", "dyn"]);
}

#[test]
fn the_experiments_of_the_reproduction_are_valid() {
    for file in fs::read_dir(format!("{PROJECT}/configs/experiments/reproduction")).unwrap() {
        let (lab, text) = (lab(""), fs::read_to_string(file.unwrap().path()).unwrap());
        let plan: toml::Table = text.parse().unwrap();
        for circuit in plan["benchmarks"]["files"].as_array().unwrap() {
            let path = circuit.as_str().unwrap().replace("../", "").replace('*', "toggle");
            lab.write(&path, "aig 1 0 1 1 0\n3\n2\n");
        }
        lab.write("e.toml", text.replace("../hwmcc17", "hwmcc17"));
        assert!(listed(&lab, 1).len() > 1);
    }
}

#[test]
fn a_pattern_may_have_braces() {
    let lab = lab(&presets(&["al"]));
    for name in ["in/b.cnf", "in/c.txt", "more/d.cnf", "{x,y}/e.cnf"] {
        lab.write(name, THREE_QUERIES);
    }
    let file = lab.read("e.toml");
    let set = |pattern| lab.write("e.toml", file.replace("in/*", pattern));
    for (pattern, names) in [
        ("in/*.{icnf,cnf,aig}", &["a.icnf", "b.cnf"][..]),
        ("{in,more}/*.cnf", &["in/b.cnf", "more/d.cnf"]),
        ("{in/{a.i,b.},more/d.}cnf", &["in/a.icnf", "more/d.cnf", "in/b.cnf"]),
        ("{x,y}/*", &["e.cnf"]),
    ] {
        set(pattern);
        assert_eq!(listed(&lab, 0), names);
    }
    set("in/{b,z}.cnf");
    lab.run(&[]).exits(1).says("matches `z.cnf`");
}

#[test]
fn the_experiments_of_the_headline_figures_are_valid() {
    let (lab, folder) = (lab(""), format!("{PROJECT}/configs/experiments/headline"));
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    let (lists, experiments): (Vec<_>, Vec<_>) =
        files.iter().partition(|path| path.extension().unwrap() == "txt");
    for list in lists {
        let text = fs::read_to_string(list).unwrap();
        for name in text.lines().skip(1) {
            lab.write(&format!("hwmcc17/{name}.aig"), "aig 1 0 1 1 0\n3\n2\n");
        }
        lab.write(list.file_name().unwrap().to_str().unwrap(), text);
    }
    for folder in ["counting", "formulas"] {
        (0..8).for_each(|number| lab.write(&format!("{folder}/{number}.cnf"), "1 2 0\n"));
    }
    for experiment in experiments {
        let text = fs::read_to_string(experiment).unwrap().replace("../hwmcc17", "hwmcc17");
        let text = text.replace("../counting", "counting").replace("../formulas", "formulas");
        let peers = ["kissat", "cadical", "ganak", "berkeley-abc"].map(|it| format!("[\"{it}"));
        let text = peers.iter().fold(text, |text, peer| text.replace(peer, "[\"sh"));
        let text = text.replace("ipasir = \"../libcadical.so\"", "config = 'vanilla'");
        lab.write("e.toml", text);
        assert!(listed(&lab, 1).len() >= 2 * 8, "{experiment:?}");
    }
}
