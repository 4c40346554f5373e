//! `bisat solve`, as a script sees it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use crate::idrup::{self, Fact};

const QUERIES: &str = "p inccnf\n1 2 0\na -1 -2 3 0\na -1 -3 0\n-2 0\n-1 0\na 3 0\na 0\n";
const SCOPES: &str = "p inccnf\n1 2 0\npush\n-1 0\n3 0\na -2 0\npop\na -2 -3 0\n";
const REFUTABLE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

struct Ended {
    status: i32,
    stdout: String,
    stderr: String,
}

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bisat"));
    command.arg("solve").args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn solve(input: impl AsRef<[u8]>, arguments: &[&str]) -> Ended {
    let mut child = spawn(arguments);
    // A command that refuses its arguments reads nothing.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ended { status: output.status.code().unwrap(), stdout, stderr }
}

/// Also returns the proof, written to a file of this `name`.
fn prove(input: &str, name: &str, arguments: &[&str]) -> (Ended, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let ended = solve(input, &[&["--proof", path.to_str().unwrap()], arguments].concat());
    (ended, fs::read(path).unwrap_or_default())
}

fn numbers(stdout: &str, letter: char) -> Vec<i32> {
    let words =
        stdout.lines().filter_map(|line| line.strip_prefix(letter)).flat_map(str::split_whitespace);
    words.map(|word| word.parse().unwrap()).collect()
}

#[test]
fn each_query_is_answered_and_the_last_sets_the_status() {
    let ended = solve(QUERIES, &[]);
    let lines: Vec<_> = ended.stdout.lines().collect();
    assert!(matches!(lines[..2], ["s UNSATISFIABLE", "f -1 -2 0" | "f -2 -1 0"]), "{lines:?}");
    assert_eq!(
        lines[2..],
        ["s SATISFIABLE", "v -1 2 -3 0", "s UNSATISFIABLE", "f 0", "s UNSATISFIABLE"]
    );
    assert_eq!((ended.status, &ended.stderr[..]), (20, ""));
}

#[test]
fn stop_at_sat_reads_no_further() {
    let ended = solve(format!("{QUERIES}junk"), &["--stop-at-sat"]);
    assert!(ended.stdout.ends_with("v -1 2 -3 0\n"), "{}", ended.stdout);
    assert_eq!(ended.status, 10);
}

#[test]
fn a_dialogue_over_pipes_does_not_stall() {
    // The limit turns a stall into a wrong line.
    let mut child = spawn(&["--time-limit", "60"]);
    let mut questions = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in
        [("s 1 0\n", ["s SATISFIABLE", "v 1 0"]), ("-1 0\ns 1 0\n", ["s UNSATISFIABLE", "f 1 0"])]
    {
        questions.write_all(question.as_bytes()).unwrap();
        assert_eq!([(); 2].map(|()| answers.next().unwrap().unwrap()), answer);
    }
    drop(questions);
    assert_eq!(child.wait().unwrap().code(), Some(20));
}

#[test]
fn a_compressed_pipe_is_read() {
    for format in ["gz", "xz", "bz2", "zst"] {
        let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/formats/tests/formats/data");
        let bytes = fs::read(format!("{samples}/small.cnf.{format}")).unwrap();
        assert_eq!(solve(bytes, &["-"]).status, 10, "{format}");
    }
}

#[test]
fn a_model_lists_every_declared_variable_on_short_lines() {
    let ended = solve("p cnf 500 1\n-7 0\n", &[]);
    let model = numbers(&ended.stdout, 'v');
    assert!(
        model.iter().map(|literal| literal.abs()).eq((1..=500).chain([0])) && model.contains(&-7)
    );
    assert!(ended.stdout.lines().all(|line| line.len() <= 78));
}

#[test]
fn a_very_sparse_model_lists_the_variables_that_occur() {
    let ended = solve("p cnf 2147483647 3\n-2147483647 0\n4096 0\n63 -4096 0\n", &[]);
    assert_eq!(ended.stdout, "s SATISFIABLE\nv 63 4096 -2147483647 0\n");
}

#[test]
fn a_file_cut_short_is_solved_only_by_force() {
    let text = "p cnf 1 2\n1 0\n";
    let refused = solve(text, &[]);
    assert_eq!((refused.status, &refused.stdout[..]), (1, ""));
    assert!(refused.stderr.contains("<stdin>:2: ") && refused.stderr.contains("--force"));
    let forced = solve(text, &["--force"]);
    assert!(forced.status == 10 && forced.stderr.contains("warning: <stdin>:2: "));
    assert_eq!(solve(text, &["--force", "-q"]).stderr, "");
}

#[test]
fn a_second_zero_is_the_empty_clause_except_for_intelsat() {
    let dimacs = solve("p cnf 2 2\n1 2 0 0\n", &[]);
    assert!(dimacs.status == 20 && dimacs.stderr.contains("<stdin>:2: the second 0"));
    let intelsat = solve("p cnf 0 0\n1 2 0 0\ns -1 0 0\n", &[]);
    assert_eq!(intelsat.stdout + &intelsat.stderr, "s SATISFIABLE\nv -1 2 0\n");
}

#[test]
fn the_model_of_an_intelsat_file_ignores_its_header_and_hints() {
    for text in [
        "p cnf 2 0\n1 2 0 0\not 1.79769e+308 0\noc 18446744073709551615\ns 1 0 0\n",
        "p cnf 2 5\n1 2 0\ns 1 0\n",
        "p cnf 3000000000 0\n1 2 0\ns 1 0\n",
    ] {
        let ended = solve(text, &[]);
        assert_eq!(ended.status, 10, "{text}");
        assert!(matches!(numbers(&ended.stdout, 'v')[..], [1, 2 | -2, 0]), "{}", ended.stdout);
    }
}

#[test]
fn a_clause_holds_until_its_scope_is_popped() {
    let (ended, proof) = prove(SCOPES, "proof", &[]);
    assert_eq!(ended.stdout, "s UNSATISFIABLE\nf -2 0\ns SATISFIABLE\nv 1 -2 -3 0\n");
    let proof = String::from_utf8(proof).unwrap();
    idrup::check(&proof).unwrap();
    // The example of `docs/proofs.md`.
    let inputs = proof.lines().filter(|line| line.starts_with(['i', 'q']));
    let expected = ["i 1 2 0", "i -1 -3 0", "i 4 -3 0", "q 3 -2 0", "i -3 0", "q -2 -4 0"];
    assert_eq!(inputs.collect::<Vec<_>>(), expected);
}

#[test]
fn no_selector_shows_even_among_the_largest_variables() {
    let text = "p inccnf\npush\n1 0\npush\n2 0\na -2147483647 0\n-2147483646 0\n\
                a 2147483647 2147483646 0\npop\n0\na 1 0\n";
    let expected = "s SATISFIABLE\nv 1 2 -2147483647 0\n\
                    s UNSATISFIABLE\nf 2147483646 0\ns UNSATISFIABLE\nf 0\n";
    assert_eq!(solve(text, &[]).stdout, expected);
}

#[test]
fn a_pop_without_a_push_ends_the_run() {
    let ended = solve(format!("{SCOPES}pop\na 0\n"), &[]);
    assert_eq!((ended.status, ended.stdout.matches("s ").count()), (1, 2));
    assert!(ended.stderr.contains("<stdin>:9: `pop` without a `push`"), "{}", ended.stderr);
}

#[test]
fn answers_before_a_bad_line_are_kept() {
    let ended = solve("p inccnf\na 1 0\noops\n", &[]);
    assert_eq!((ended.status, &ended.stdout[..]), (1, "s SATISFIABLE\nv 1 0\n"));
    assert!(ended.stderr.contains("<stdin>:3: expected a literal, found `oops`"));
}

#[test]
fn an_incremental_file_gets_an_idrup_proof() {
    let (ended, proof) = prove(QUERIES, "proof", &[]);
    let facts = idrup::check(str::from_utf8(&proof).unwrap()).unwrap();
    assert!(
        facts.contains(&Fact::Unsatisfiable(vec![-2, -1])) && facts.contains(&Fact::Satisfiable)
    );
    assert_eq!((ended.status, facts.len()), (20, 11));
}

#[test]
fn the_proof_format_follows_the_options_then_the_name() {
    let proof = |name, arguments| prove(REFUTABLE, name, arguments).1;
    assert!(proof("proof", &[]).ends_with(b"\n0\n"));
    assert!(proof("proof", &["--binary-proof"]).ends_with(b"a\0"));
    assert!(proof("p.idrup", &["--proof-format", "drat"]).ends_with(b"\n0\n"));
    assert!(proof("p.idrup", &[]).starts_with(b"p idrup\n"));
    assert!(proof("p.drat", &["--proof-format", "idrup"]).starts_with(b"p idrup\n"));
}

#[test]
fn lrat_numbers_the_clauses_that_the_file_has_whatever_its_header_says() {
    let proof = |name, arguments| prove("p cnf 1 9\n1 -1 0\n1 0\n1 0\n-1 0\n", name, arguments).1;
    assert_eq!(proof("p.lrat", &["--force"]), b"4 d 1 3 0\n5 0 2 4 0\n");
    let binary = proof("proof", &["--force", "--proof-format", "lrat", "--binary-proof"]);
    assert_eq!(binary, b"d\x02\x06\0a\x0a\0\x04\x08\0");
}

#[test]
fn a_proof_that_could_not_be_checked_is_refused() {
    for (input, arguments, cause) in [
        (QUERIES, &["--proof-format", "drat"][..], "<stdin>:3: DRAT proves one query"),
        (SCOPES, &["--proof-format", "drat"], "<stdin>:3: DRAT cannot cover scopes"),
        ("1 0\ns 0\ns 0\n", &[], "<stdin>:3: DRAT proves one query"),
        (QUERIES, &["--proof-format", "lrat"], "<stdin>:3: LRAT proves one query"),
        (SCOPES, &["--proof-format", "lrat"], "<stdin>:3: LRAT cannot cover scopes"),
        ("1 0\ns 0\n2 0\n", &["--proof-format", "lrat"], "<stdin>:3: LRAT cannot cover a clause"),
        (REFUTABLE, &["--proof-format", "idrup", "--binary-proof"], "no binary form"),
    ] {
        let (ended, _) = prove(input, "proof", arguments);
        assert!(ended.status == 1 && ended.stderr.contains(cause), "{}", ended.stderr);
    }
    assert_eq!(solve(REFUTABLE, &["--binary-proof"]).status, 1);
}
