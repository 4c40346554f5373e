//! Files that IntelSAT and DIMACS read differently.

use std::io::{Read, Write};

use bisat_formats::dimacs::{Error, Item, Reader};
use bisat_formats::input::Input;

use crate::dimacs::read;
use crate::sources::{Silence, Trickle};

#[test]
fn a_line_ends_at_its_first_zero_and_the_header_is_a_hint() {
    for text in [
        "1 2 0 0\ns 1 0\n",
        "1 2 0\ns 1 0 0",
        "1 2 0\t0 0 c padded\r\nc s\r\ns 1 0 0\r\n",
        "1 2 0 \u{A0}0\ns 1 0\n",
        "p cnf 0 0\n1 2 0 0\ns 1 0 0\n",
        "p cnf 2 5\n1 2 0\ns 1 0\n",
        "p cnf 3000000000 0\n1 2 0\ns 1 0\n",
        "p cnf -1 -1\n1 2 0 0\ns 1 0\n",
    ] {
        assert_eq!(read(text, false).unwrap(), ("[1, 2] ?[1]".to_owned(), Vec::new()), "{text}");
    }
}

#[test]
fn a_dump_is_read_with_or_without_a_query() {
    let start = "p cnf 2 0\n1 2 0 0\not 1.79769e+308 0\noc 18446744073709551615\n";
    assert_eq!(read(format!("{start}s 1 0 0\n"), false).unwrap().0, "[1, 2] ?[1]");
    assert_eq!(read(start, false).unwrap().0, "[1, 2] ?[]");
}

#[test]
fn a_line_that_starts_with_zero_is_still_the_empty_clause() {
    assert_eq!(read("1 0 0\n0 0\ns  0\n", false).unwrap().0, "[1] [] ?[]");
}

#[test]
fn literals_that_are_passed_over_get_one_warning() {
    let (items, warnings) = read("1 0\n2 0 -1 0\n3 0 -2\ns 0 4\n", false).unwrap();
    assert_eq!(items, "[1] [2] [3] ?[]");
    assert!(matches!(&warnings[..], [only] if only.starts_with("f:2: literals after")));
}

#[test]
fn every_other_dialect_reads_on_after_a_zero() {
    for text in [
        "p cnf 2 3\n1 0 0 2 0\nc s 0\n",
        "c\n1 0 0 2 0\n%\n0\n",
        "p inccnf\n1 0 0 2 0\na 0\n",
        "c\n1 0 0 2 0\nq 0\ns UNSATISFIABLE\n",
    ] {
        let (items, warnings) = read(text, false).unwrap();
        assert_eq!(items, "[1] [] [2] ?[]", "{text}");
        assert!(matches!(&warnings[..], [only] if only.starts_with("f:2: the second 0")), "{text}");
    }
}

#[test]
fn too_few_clauses_without_a_query_are_still_a_file_cut_short() {
    for text in ["p cnf 2 5\noc 9\n1 2 0\n", "p cnf 2 2\n1 0\ns 0\n2"] {
        assert!(matches!(read(text, false), Err(Error::CutShort(_))), "{text}");
    }
}

#[test]
fn looking_ahead_stops_at_the_first_query() {
    let pipe = Trickle::new("1 0 0\ns 1 0 ", 1).chain(Silence);
    let mut reader = Reader::new(Input::new("pipe", pipe).unwrap()).unwrap();
    assert_eq!(reader.next_item().unwrap(), Some(Item::Clause(&[1])));
    assert_eq!(reader.next_item().unwrap(), Some(Item::Query(&[1])));
}

#[test]
fn looking_far_ahead_loses_no_clause_and_no_line_number() {
    let clauses: String = (1..30_000).map(|variable| format!("{variable} 0 -1 0\n")).collect();
    let lines: String = (1..30_000).map(|variable| format!("{variable} 0\n-1 0\n")).collect();
    assert!(read(&clauses, false).unwrap() == read(lines, false).unwrap());
    let (items, _) = read(format!("{clauses}s 0\n"), false).unwrap();
    assert!(items.ends_with("[29998] [29999] ?[]") && !items.contains('-'));
    let error = read(format!("{clauses}oops\n"), false).unwrap_err().to_string();
    assert!(error.starts_with("f:30000: "), "{error}");
}

#[test]
fn a_truncation_met_while_looking_ahead_keeps_the_clauses_before_it() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(b"1 0 2 0\n3 0\n").unwrap();
    let mut bytes = gzip.finish().unwrap();
    bytes.truncate(bytes.len() - 2);
    assert!(matches!(read(&bytes, false), Err(Error::CutShort(_))));
    assert_eq!(read(&bytes, true).unwrap().0, "[1] [2] [3] ?[]");
}
