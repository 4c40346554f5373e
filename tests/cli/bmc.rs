//! `bisat bmc` as scripts and people see it.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::example;

/// A shift register of ones. `b0` never fails, `late` does at step 3, and `b2`, named `0`, at 1.
const THREE: &str = "aag 3 0 3 0 0 3\n2 1\n4 2\n6 4\n0\n6\n2\nb1 late\nb2 0\n";

/// Runs `bisat` in a folder, and returns the exit status, the output and the messages.
pub fn bisat(folder: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bisat"));
    let done = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn folder_with(model: &[u8]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("model"), model).unwrap();
    folder
}

#[test]
fn each_property_gets_its_witness_and_its_sentence() {
    let folder = folder_with(THREE.as_bytes());
    let (status, output, messages) = bisat(folder.path(), "bmc model --bound 5 --witness found");
    let witnesses = "1\nb2\n000\n\n\n.\n1\nb1\n000\n\n\n\n\n.\n";
    assert_eq!((status, output), (10, format!("u0\n{witnesses}")));
    assert_eq!(fs::read_to_string(folder.path().join("found")).unwrap(), witnesses);
    assert_eq!(
        messages,
        "Property b2 (0) fails at step 1.\nProperty b1 (late) fails at step 3.\n\
         Property b0 is safe up to bound 5.\n"
    );
}

#[test]
fn a_safe_run_ends_with_unknown() {
    let folder = folder_with(THREE.as_bytes());
    let done = bisat(folder.path(), "bmc model --bound 2 --property late --property b0 -q");
    assert_eq!(done, (0, "u0\nu1\nu2\n2\n".into(), String::new()));
}

#[test]
fn a_strict_run_without_a_witness_says_so_in_its_witness_file() {
    let folder = folder_with(THREE.as_bytes());
    for (flags, status, expected) in [
        ("--bound 0 --strict", 0, "2\nb0\n.\n2\nb1\n.\n2\nb2\n.\n"),
        ("--bound 0", 0, ""),
        ("--bound 1 --strict", 10, "1\nb2\n000\n\n\n.\n"),
    ] {
        let done = bisat(folder.path(), &format!("bmc model --witness found {flags}"));
        assert_eq!((done.0, done.1.ends_with("\n2\n")), (status, status == 0), "{flags}");
        assert_eq!(fs::read_to_string(folder.path().join("found")).unwrap(), expected);
    }
}

#[test]
fn constraints_that_no_trace_meets_give_a_warning() {
    // The constraint says that a latch is 0, but it is 1 from step 2 on.
    let folder = folder_with(b"aag 2 0 2 0 0 1 1\n2 1\n4 2\n4\n5\n");
    assert_eq!(
        bisat(folder.path(), "bmc model --bound 1").2,
        "Property b0 is safe up to bound 1.\n"
    );
    let (status, _, messages) = bisat(folder.path(), "bmc model --bound 9");
    let expected = "bisat: warning: no trace meets the constraints in step 2, so the check is empty \
                    from step 2 on\n\
                    Property b0 is safe up to bound 9, but the check is empty from step 2 on.\n";
    assert_eq!((status, messages.as_str()), (0, expected));
}

#[test]
fn memory_follows_the_cells_that_are_unrolled() {
    // A shift register. Its last latch depends on only k cells at bound k.
    let latches: String = (1..=50_000).map(|previous| format!("{}\n", 2 * previous)).collect();
    let folder = folder_with(format!("aig 50001 1 50000 1 0\n{latches}100002\n").as_bytes());
    let [shallow, deep] = [30, 300].map(|bound| {
        assert_eq!(bisat(folder.path(), &format!("bmc model --bound {bound} --stats stats")).0, 0);
        let statistics = fs::read(folder.path().join("stats")).unwrap();
        let statistics: serde_json::Value = serde_json::from_slice(&statistics).unwrap();
        statistics["memory_mb"].as_f64().unwrap()
    });
    // A word for each cell in each frame would be 54 MB more.
    assert!(deep < shallow + 10.0, "{shallow} MB, then {deep} MB");
}

#[test]
fn a_model_saved_as_utf16_reads_like_a_clean_one() {
    let text = format!("\u{feff}{}", THREE.replace('\n', "\r\n"));
    let saved = folder_with(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let clean = folder_with(THREE.as_bytes());
    assert_eq!(bisat(saved.path(), "bmc model"), bisat(clean.path(), "bmc model"));
}

#[test]
fn a_refusal_names_the_file_and_the_cause() {
    for (model, flags, message) in [
        ("aag 1 1 0 0 0\n2\n", "", "model: the model has no property"),
        ("aag 2 1 0 1 0\n2\n4\n", "", "model: line 3: literal 4 is never defined"),
        (THREE, " --property early", "model: the model has no property `early`"),
        (THREE, " --vcd no/such/folder", "no/such/folder"),
    ] {
        let folder = folder_with(model.as_bytes());
        let (status, output, messages) = bisat(folder.path(), &format!("bmc model{flags}"));
        assert!(status == 1 && output.is_empty() && messages.contains(message), "{messages}");
    }
}

#[test]
fn a_dump_asks_the_queries_of_the_run_and_gives_the_same_proof() {
    let folder = folder_with(&fs::read(example("circuits/elevator.aag")).unwrap());
    let run = "bmc model --encoding plain --dump dump --proof-format idrup --proof first";
    assert_eq!(bisat(folder.path(), run).0, 10);
    let (status, output, _) =
        bisat(folder.path(), "solve dump --proof-format idrup --proof second");
    assert_eq!((status, output.matches("s UNSATISFIABLE").count()), (10, 13));
    let [first, second] =
        ["first", "second"].map(|name| fs::read(folder.path().join(name)).unwrap());
    assert!(!first.is_empty() && first == second);
}
