//! The lines `push` and `pop`.

use bisat_formats::dimacs::{Command, Item, Reader, Writer};
use bisat_formats::input::Input;

use crate::dimacs::read;

fn reader(text: &'static str) -> Reader {
    Reader::new(Input::new("f", text.as_bytes()).unwrap()).unwrap()
}

#[test]
fn scopes_nest_and_may_stay_open() {
    for (text, expected) in [
        ("p inccnf\npush\n1 0\npush\na 2 0\npop\npop\na 0\n", "( [1] ( ?[2] ) ) ?[]"),
        ("p inccnf\r\n push c why\r\n0\r\na 0\r\npop", "( [] ?[] )"),
        ("p inccnf\n1 0 push\n2 0\n", "[1] ( [2] ?[]"),
    ] {
        assert_eq!(read(text, false).unwrap(), (expected.to_owned(), Vec::new()), "{text}");
    }
}

#[test]
fn a_misplaced_scope_line_is_refused_even_by_force() {
    for (text, expected) in [
        ("p inccnf\npush\npop\n\npop c again\n1 0\n", "f:5: `pop` without a `push`"),
        ("p inccnf\npush\npush\npop 2\n1 0\n", "f:4: `pop` ends its line, but `2` follows it"),
        ("p inccnf\npush 0\n", "f:2: `push` ends its line, but `0` follows it"),
        ("p inccnf\n1 2\npush\n0\n", "f:3: expected a literal or the closing 0, found `push`"),
        ("p cnf 1 1\npush\n1 0\n", "f:2: `push` lines need the header `p inccnf`"),
        ("p icnf\npush\n", "f:2: `push` lines need the header `p inccnf`"),
        ("pop\n", "f:1: `pop` lines need the header `p inccnf`"),
    ] {
        let error = read(text, true).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_program_without_scopes_gets_an_error_and_nothing_after_it() {
    let mut reader = reader("p inccnf\n1 0\npush\n-1 0\npop\na 0\n");
    assert_eq!(reader.next_item().unwrap(), Some(Item::Clause(&[1])));
    let error = reader.next_item().unwrap_err().to_string();
    assert_eq!(error, "f:3: this program does not support `push` and `pop`");
    assert_eq!(reader.next_item().unwrap(), None);
}

#[test]
fn asking_for_the_dialect_loses_no_command() {
    let mut reader = reader("p inccnf\npush\npop\n");
    for expected in [Command::Push, Command::Pop, Command::Query(&[])] {
        assert!(reader.is_incremental().unwrap() && reader.is_incremental().unwrap());
        assert_eq!(reader.next_command().unwrap(), Some(expected));
    }
}

#[test]
fn written_scopes_are_read_back() {
    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text).unwrap();
    writer.push().and(writer.clause(&[1])).and(writer.pop()).and(writer.query(&[-1])).unwrap();
    drop(writer);
    assert_eq!(read(text, false).unwrap().0, "( [1] ) ?[-1]");
}
