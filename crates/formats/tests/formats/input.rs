//! Decompression and text decoding.

use std::io::Read;

use bisat_formats::input::{Error, Input};

use crate::sources::{COMPRESSED, PLAIN, Trickle, utf16};

/// The text of `bytes`, which must not depend on how they arrive.
fn text(bytes: &[u8]) -> Result<String, Error> {
    let read = |step| Input::new("file", Trickle::new(bytes, step))?.into_string();
    let whole = read(usize::MAX);
    for step in [1, 3] {
        assert_eq!(read(step).ok().as_ref(), whole.as_ref().ok(), "{step} bytes at a time");
    }
    whole
}

#[test]
fn compression_is_known_by_content() {
    for (format, bytes) in COMPRESSED {
        assert_eq!(text(bytes).unwrap(), PLAIN, "{format}");
        assert_eq!(text(&bytes.repeat(2)).unwrap(), PLAIN.repeat(2), "two members of {format}");
    }
}

#[test]
fn skippable_zstd_frames_are_skipped() {
    let skippable = b"\x50\x2A\x4D\x18\x02\0\0\0hi";
    assert_eq!(text(&[skippable, COMPRESSED[3].1, skippable].concat()).unwrap(), PLAIN);
}

#[test]
fn a_truncated_stream_is_never_an_early_end() {
    for (format, bytes) in COMPRESSED {
        let two_members = bytes.repeat(2);
        for length in (6..two_members.len()).filter(|&length| length != bytes.len()) {
            let error = text(&two_members[..length]).expect_err(format);
            assert!(error.to_string().contains(format), "{length} bytes: {error}");
            assert!(error.is_truncation() || length > bytes.len(), "{length} bytes: {error}");
        }
    }
}

#[test]
fn a_damaged_stream_never_reads_as_other_text() {
    for (format, bytes) in COMPRESSED {
        for index in 6..bytes.len() {
            let mut damaged = bytes.to_vec();
            damaged[index] ^= 1;
            if let Ok(text) = Input::new("file", Trickle::new(damaged, 99)).unwrap().into_string() {
                assert_eq!(text, PLAIN, "byte {index} of {format}");
            }
        }
    }
}

#[test]
fn encodings_and_line_endings_read_like_clean_text() {
    let clean = "a = \"é𝄞\"\n\nb = 1\n";
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let saved = mark.to_owned() + &clean.replace('\n', ending);
            let forms =
                [utf16(&saved, u16::to_le_bytes), utf16(&saved, u16::to_be_bytes), saved.into()];
            for bytes in forms {
                assert_eq!(text(&bytes).unwrap(), clean, "{bytes:?}");
            }
        }
    }
}

#[test]
fn binary_content_is_untouched() {
    let bytes = b"aig 1\r\n\xFF\xFE\0\r";
    let mut input = Input::new("file", Trickle::new(bytes, 1)).unwrap();
    assert!(input.starts_with(b"aig").unwrap() && !input.starts_with(b"aag").unwrap());
    let mut read = Vec::new();
    input.read_to_end(&mut read).unwrap();
    assert_eq!(read, bytes);
}

#[test]
fn a_code_page_is_accepted_in_comments_only() {
    assert_eq!(text(b"a = 1 # caf\xE9\n").unwrap(), "a = 1 # caf\u{FFFD}\n");
    let error = text(b"a = 1\nb = \"caf\xE9\"\n").unwrap_err();
    assert!(error.to_string().starts_with("file: line 2 is not UTF-8"), "{error}");
}

#[test]
fn other_containers_are_refused_by_name() {
    for (bytes, name) in [(&b"PK\x03\x04rest"[..], "zip"), (b"\xFF\xFE\0\0p\0\0\0", "UTF-32")] {
        assert!(text(bytes).unwrap_err().to_string().contains(name));
    }
}

#[test]
fn reading_in_the_background_can_be_stopped() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/data/small.cnf.xz");
    let read = |path, stop| Input::open_until(path, move || stop)?.into_string();
    assert_eq!(read(path, false).unwrap(), PLAIN);
    assert!(read(path, true).unwrap_err().is_stop());
    let missing = read("no-such-file", false).unwrap_err();
    assert!(!missing.is_stop() && missing.to_string().starts_with("no-such-file: "));
}
