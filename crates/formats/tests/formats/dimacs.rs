//! The reader and the writer of DIMACS and its dialects.

use std::io::Read;

use bisat_formats::dimacs::{Command, Error, Item, Reader, Writer};
use bisat_formats::input::Input;

use crate::sources::{COMPRESSED, Silence, Trickle, utf16};

/// The items, as in `[1, 2] ?[]`, and the warnings.
fn read_in_steps(bytes: &[u8], step: usize, force: bool) -> Result<(String, Vec<String>), Error> {
    let mut reader = Reader::new(Input::new("f", Trickle::new(bytes, step))?)?.force(force);
    let mut items = Vec::new();
    while let Some(command) = reader.next_command()? {
        items.push(match command {
            Command::Clause(literals) => format!("{literals:?}"),
            Command::Query(literals) => format!("?{literals:?}"),
            Command::Push => "(".into(),
            Command::Pop => ")".into(),
        });
    }
    Ok((items.join(" "), reader.take_warnings().iter().map(ToString::to_string).collect()))
}

/// Small steps take the lexer's slow path and a large one its fast path; they must agree.
pub fn read(bytes: impl AsRef<[u8]>, force: bool) -> Result<(String, Vec<String>), Error> {
    let whole = read_in_steps(bytes.as_ref(), usize::MAX, force);
    for step in [1, 2, 5] {
        let in_steps = read_in_steps(bytes.as_ref(), step, force);
        assert_eq!(format!("{in_steps:?}"), format!("{whole:?}"), "{step} bytes at a time");
    }
    whole
}

#[test]
fn every_layout_of_a_formula_reads_the_same() {
    let layouts: [&[u8]; 11] = [
        b"p cnf 3 2\n1 -2 0\n2 3 0\n",
        b"1 -2 0\n2 3 0",
        b"c p cnf 9 9\n\n P\tCNF  3 2 c counts\n\t1 -2 0 c first\n2 3 0\nc last",
        b"p cnf 3 2\n1\nc inside\n-2 0 2\n3\n0\n",
        b"c r\xE9sum\xE9\rp cnf 3 2\r1 -2 0\r2 3 0\r",
        b"p cnf 3 2\r\n+1 -02 0\r\n2 3 0\r\n\x1A",
        b"p cnf 3 2\n1 -2 0\n2 3 0\n%\n0\n\n",
        "\u{FEFF}p cnf 3 2\n1\u{A0}-2 0\n\u{FEFF}2 3 0\n".as_bytes(),
        b"p inccnf\n1 -2 0\n2 3 0\n",
        b"p icnf\ni 1 -2 0\ni 2 3 0\nq 0\n",
        COMPRESSED[1].1,
    ];
    for layout in layouts {
        let expected = ("[1, -2] [2, 3] ?[]".to_owned(), Vec::new());
        assert_eq!(read(layout, false).unwrap(), expected, "{}", layout.escape_ascii());
    }
}

#[test]
fn the_dialects_state_the_same_queries() {
    for text in [
        "p inccnf\n1 2 0\na -1 0\n-2 0\na -1 3 0\n",
        "p icnf\ni 1 2 0\nq -1 0\ns SATISFIABLE\nm -1 2 0\ni -2 0\nq -1 3 0\ns UNSATISFIABLE\nu -1 0\n",
        "i 1 2 0\nq -1 0\ns SATISFIABLE\nv -1\nv 2 0\n-2 0\nq -1 3 0\ns UNSATISFIABLE\nf -1 0\n",
        "1 2 0\ns -1 0\n-2 0\ns -1 3 0\n",
        "p cnf 3 2\nr /mode/value 1\n1 2 0\nlb 1 0.5\ns -1 0\nb 0\n-2 0\ns -1 3 0\n",
    ] {
        assert_eq!(read(text, false).unwrap().0, "[1, 2] ?[-1] [-2] ?[-1, 3]", "{text}");
    }
}

#[test]
fn the_largest_variable_and_the_empty_clause_are_read() {
    let (items, _) = read("p cnf 2147483647 2\n-2147483647 999999999 0\n0\n", false).unwrap();
    assert_eq!(items, "[-2147483647, 999999999] [] ?[]");
}

#[test]
fn a_query_is_delivered_before_the_next_line_exists() {
    let texts = ["p inccnf\na 1 0\n", "q 1 0\r", "s 1 0\n"];
    let wide = texts.map(|text| utf16(text, u16::to_le_bytes));
    for bytes in texts.map(Vec::from).into_iter().chain(wide) {
        let pipe = Trickle::new(bytes, 1).chain(Silence);
        let mut reader = Reader::new(Input::new("pipe", pipe).unwrap()).unwrap();
        assert_eq!(reader.next_item().unwrap(), Some(Item::Query(&[1])));
    }
}

#[test]
fn a_harmless_mismatch_is_one_warning() {
    for (text, items, warning) in [
        ("p cnf 2 1\n1 0\n2 0\n", "[1] [2] ?[]", "f:3: the header declares 1 clauses, but"),
        ("p cnf 1 2\n2 0\n3 0\n", "[2] [3] ?[]", "f:2: variable 2 is above the 1"),
        ("p cnf 2 2\n1 0\n-1 2", "[1] [-1, 2] ?[]", "f:3: the last clause does not end with 0"),
        ("p cnf 1 1\n1\n%\n0\n", "[1] ?[]", "f:4: the last clause does not end with 0"),
        ("p inccnf\na 0\n1 0\n", "?[] [1]", "f:3: no query follows"),
        ("oc 5\noc 6\n1 0\n", "[1] ?[]", "f:1: IntelSAT's settings"),
    ] {
        let (found, warnings) = read(text, false).unwrap();
        assert_eq!(found, items, "{text}");
        assert!(matches!(&warnings[..], [only] if only.starts_with(warning)), "{warnings:?}");
    }
}

#[test]
fn a_stray_zero_after_the_declared_clauses_is_pointed_out() {
    let (items, warnings) = read("p cnf 1 1\n1 0\n0\n", false).unwrap();
    assert_eq!(items, "[1] [] ?[]");
    assert!(warnings[0].starts_with("f:3: this lone 0"), "{warnings:?}");
}

#[test]
fn a_file_cut_short_needs_force() {
    let gzip = COMPRESSED[0].1;
    for (bytes, items) in [
        (&b"p cnf 2 2\n1 2 0\n"[..], "[1, 2] ?[]"),
        (b"p cnf 2 18446744073709551615\n", "?[]"),
        (b"p cnf 2 3\n1 2\n-1\n", "[1, 2, -1] ?[]"),
        (b"1 2 0\n-1", "[1, 2] [-1] ?[]"),
        (b"p inccnf\n1 0\na 1", "[1] ?[1]"),
        (b"p icnf\nq 0\ns SATISFIABLE\nm 1", "?[]"),
        (&gzip[..gzip.len() - 2], "[1, -2] [2, 3] ?[]"),
    ] {
        assert!(matches!(read(bytes, false), Err(Error::CutShort(_))), "{}", bytes.escape_ascii());
        let (found, warnings) = read(bytes, true).unwrap();
        assert_eq!(found, items);
        assert!(warnings[0].contains("cut short"), "{warnings:?}");
    }
}

#[test]
fn a_refusal_names_the_line_and_the_cause_even_with_force() {
    for (text, line, cause) in [
        ("", 1, "empty"),
        ("c only a comment\n", 1, "empty"),
        ("p wcnf 2 1 9\n9 1 0\n", 1, "WCNF"),
        ("3 -1 0\nh 1 2 0\n", 2, "WCNF"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        ("p cnf 2 1\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        ("1 0\na 1 0\n", 2, "p inccnf"),
        ("p cnf 2 1\nx-1 2 0\n", 2, "XOR"),
        ("p cnf 2 1\nx 1 2 0\n", 2, "XOR"),
        ("p cnf 2 1\n1 2 <= 1\n", 2, "cardinality"),
        ("p cnf 3 1\nb 1 2 0 1 3\n", 2, "`b`"),
        ("aag 0 0 0 0 0\n", 1, "bisat bmc"),
        ("p cnf 2\n1 0\n", 1, "p cnf VARIABLES CLAUSES"),
        ("p cnf 2 1 7\n1 0\n", 1, "p cnf VARIABLES CLAUSES"),
        ("p cnf -2 1\n", 1, "`-2`"),
        ("p cnf 2147483648 1\n", 1, "limit is 2147483647"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "one header"),
        ("1 0\n\n-2147483648 0\n", 3, "too large"),
        ("1 0\r\n4294967297 0\r\n", 2, "too large"),
        ("1 0\n-l 0\n", 2, "`-l`"),
        ("1 -0 2 0\n", 1, "`-0`"),
        ("1-2 0\n", 1, "`1-2`"),
        ("1.5 0\n", 1, "`1.5`"),
        ("1 0\n\x1B[2J\n", 2, "`\\u{1b}[2J`"),
        ("1 0\n%\n2 0\n", 3, "`%` ends the formula"),
        ("p inccnf\n1 2\na 1 0\n", 3, "closing 0"),
        ("p inccnf\nq 1 0\n", 2, "p icnf"),
        ("p icnf\ns 1 0\n", 2, "SATISFIABLE"),
        ("p icnf\nq 0\ns SATISFIABLE\nm 1\ni 2 0\n", 5, "ends the answer"),
        ("s 1\n2 0\n", 1, "does not end with 0"),
    ] {
        let error = read(text, true).expect_err(text).to_string();
        assert!(
            error.starts_with(&format!("f:{line}: ")) && error.contains(cause),
            "{text}: {error}"
        );
    }
}

#[test]
fn endless_junk_is_refused_at_once() {
    let mut reader = Reader::new(Input::new("zeros", std::io::repeat(0)).unwrap()).unwrap();
    assert!(matches!(reader.next_item(), Err(Error::Malformed(_))));
    assert_eq!(reader.next_item().unwrap(), None);
}

#[test]
fn what_is_written_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut literal = || (random.i32(1..) >> random.u8(..31)).max(1) * [-1, 1][random.usize(..2)];
    let lists: Vec<Vec<i32>> = (0..9000).map(|n| (0..n % 7).map(|_| literal()).collect()).collect();
    let item = |index: usize| match &lists[index] {
        literals if index % 3 == 2 => Item::Query(literals),
        literals => Item::Clause(literals),
    };

    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text).unwrap();
    for index in 0..lists.len() {
        match item(index) {
            Item::Clause(literals) => writer.clause(literals).unwrap(),
            Item::Query(literals) => writer.query(literals).unwrap(),
        }
    }
    writer.flush().unwrap();
    drop(writer);

    let mut reader = Reader::new(Input::new("f", Trickle::new(text, usize::MAX)).unwrap()).unwrap();
    for index in 0..lists.len() {
        assert_eq!(reader.next_item().unwrap(), Some(item(index)));
    }
    assert_eq!(reader.next_item().unwrap(), None);
}

#[test]
fn asking_for_the_dialect_loses_no_item() {
    for (text, incremental, first) in [
        ("p cnf 0 0\n", false, Item::Query(&[])),
        ("c\np inccnf\n1 0\n", true, Item::Clause(&[1])),
        ("s 1 0\n", true, Item::Query(&[1])),
    ] {
        let mut reader = Reader::new(Input::new("f", text.as_bytes()).unwrap()).unwrap();
        assert_eq!([(); 2].map(|()| reader.is_incremental().unwrap()), [incremental; 2]);
        assert_eq!(reader.next_item().unwrap(), Some(first));
    }
}
