//! DIMACS and its dialects. The outcome must not depend on how the bytes arrive, and what is
//! accepted must survive being written and read again.

#![no_main]

use bisat::dimacs::{Command, Diagnostic, Error, Reader, Writer};

/// The problem as `p inccnf`, and the warnings.
fn rewrite(bytes: &[u8], step: u64, force: bool) -> Result<(Vec<u8>, Vec<Diagnostic>), Error> {
    let mut reader = Reader::new(bisat_fuzz::input(bytes, step)?)?.force(force);
    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text).unwrap();
    let mut open_scopes = 0;
    while let Some(command) = reader.next_command()? {
        if let Command::Clause(literals) | Command::Query(literals) = command {
            assert!(!literals.contains(&0) && !literals.contains(&i32::MIN));
        }
        open_scopes += i64::from(command == Command::Push) - i64::from(command == Command::Pop);
        assert!(open_scopes >= 0);
        match command {
            Command::Clause(literals) => writer.clause(literals).unwrap(),
            Command::Query(literals) => writer.query(literals).unwrap(),
            Command::Push => writer.push().unwrap(),
            Command::Pop => writer.pop().unwrap(),
        }
    }
    drop(writer);
    Ok((text, reader.take_warnings()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let force = bytes.len().is_multiple_of(2);
    let [whole, in_steps] = [u64::MAX, 3].map(|step| rewrite(bytes, step, force));
    assert_eq!(whole.as_ref().ok(), in_steps.as_ref().ok());
    if let Ok((text, _)) = whole
        && (text.len() as u64) < bisat_fuzz::MAX_LENGTH
    {
        assert_eq!(rewrite(&text, u64::MAX, false).unwrap().0, text);
    }
});
