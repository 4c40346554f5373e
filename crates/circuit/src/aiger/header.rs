//! The first line of a model: `aag` or `aig`, then the counts `M I L O A` and optionally `B C J F`.
//!
//! The counts are claims. The reader reserves no memory on their word, but grows its lists as the
//! entries arrive.

use super::error::Parsed;
use super::literal::Literal;
use super::model::Section;
use super::scanner::{Scanner, quote};

/// The inputs of a binary file take up no bytes, yet each costs its users memory. A file can read
/// at most one input for each of its bytes, and may declare this many more.
const MAX_UNREAD_INPUTS: usize = 1 << 20;

pub(super) struct Header {
    pub is_binary: bool,
    pub max_variable: usize,
    pub gates: usize,
    counts: [usize; Section::ALL.len()],
}

impl Header {
    pub fn read(scanner: &mut Scanner) -> Parsed<Self> {
        let Some(line) = scanner.next_line() else {
            return scanner.fault("the file is empty, but an AIGER model starts with a header");
        };
        let (tag, numbers) = line.split_at(line.len().min(3));
        let is_binary = tag == b"aig";
        if !is_binary && !tag.eq_ignore_ascii_case(b"aag") {
            return scanner.fault(not_aiger(line));
        }
        let [m, i, l, o, a, b, c, j, f] =
            scanner.split(numbers, 5, "the AIGER header")?.map(|count: u32| count as usize);
        let defined = i as u64 + l as u64 + a as u64;
        if m > Literal::MAX_NODE {
            return scanner.fault(format!("{m} variables are more than {}", Literal::MAX_NODE));
        }
        if defined > m as u64 || (is_binary && defined != m as u64) {
            return scanner.fault(format!(
                "the header declares {m} variables, but {defined} inputs, latches and gates"
            ));
        }
        if is_binary && i > scanner.rest().len() + MAX_UNREAD_INPUTS {
            return scanner.fault(format!(
                "the header declares {i} inputs, far more than a file of this size can read"
            ));
        }
        Ok(Self { is_binary, max_variable: m, gates: a, counts: [i, l, o, b, c, j, f] })
    }

    pub fn count(&self, section: Section) -> usize {
        self.counts[section as usize]
    }
}

fn not_aiger(line: &[u8]) -> String {
    let second_word = line.split(u8::is_ascii_whitespace).nth(1);
    if line.starts_with(b";") || second_word == Some(b"sort") {
        "this looks like BTOR2, not AIGER; `bisat check` and `bisat bmc` read it".into()
    } else if line.starts_with(b"p ") || line.starts_with(b"c ") || line == b"c" {
        "this looks like DIMACS, not AIGER; `bisat solve` reads it".into()
    } else {
        format!("expected an AIGER header, `aag` or `aig`, found {}", quote(line))
    }
}
