//! What follows the gates: lines such as `i0 request` that name entries, then `c` and free text.

use super::error::Parsed;
use super::header::Header;
use super::model::{Model, Section};
use super::scanner::{Scanner, quote};

pub(super) fn read(scanner: &mut Scanner, header: &Header, model: &mut Model) -> Parsed<()> {
    while let Some(line) = scanner.next_line() {
        // `c0 name` names a constraint. Some tools start their comment on the line of the `c`.
        if let [b'c', text @ ..] = line
            && !text.first().is_some_and(u8::is_ascii_digit)
        {
            let separator: &[u8] = if text.is_empty() { b"" } else { b"\n" };
            model.comment = decode(&[text.trim_ascii(), separator, scanner.rest()].concat());
            break;
        }
        let (section, index, name) = symbol(scanner, line)?;
        let (letter, count) = (section.letter(), header.count(section));
        if index >= count {
            return scanner.fault(format!(
                "there is no {letter}{index} to name: the header declares {count} of its kind"
            ));
        }
        if !name.is_empty() && model.names.insert((section, index), name).is_some() {
            return scanner.fault(format!("{letter}{index} is named twice"));
        }
    }
    Ok(())
}

fn symbol(scanner: &Scanner, line: &[u8]) -> Parsed<(Section, usize, String)> {
    let end = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
    let (entry, name) = line.split_at(end);
    let section = Section::ALL.into_iter().find(|section| section.letter() == entry[0].into());
    let Some(section) = section else {
        let hint = if entry[0].is_ascii_digit() { "; are the header's counts right?" } else { "" };
        return scanner.fault(format!("expected a symbol or `c`, found {}{hint}", quote(line)));
    };
    let [index] = scanner.split(&entry[1..], 1, "the index of a symbol")?;
    Ok((section, index as usize, decode(name.trim_ascii())))
}

/// Text that is not UTF-8 is taken as Latin-1, which loses no byte.
pub(crate) fn decode(text: &[u8]) -> String {
    str::from_utf8(text).map_or_else(|_| text.iter().map(|&b| char::from(b)).collect(), Into::into)
}
