//! The header, and what the first word of a line means under it.
//!
//! The same letter means different things in different formats: `a` is a query in iCNF and a
//! universal quantifier in QDIMACS, and `s` is a query for IntelSAT and an answer in an
//! interaction file. So a word is accepted only in the dialect that gives it a meaning.

use super::census::Declared;
use super::counting::WEIGHTED;
use super::lexer::Lexer;
use super::{Error, intelsat};

const WCNF: &str = "this is WCNF (MaxSAT), which bisat does not solve";
const QDIMACS: &str = "this is QDIMACS (a quantified formula), which bisat does not solve";
const XOR: &str = "XOR clauses are not supported; encode them as plain clauses";
const CARDINALITY: &str = "cardinality constraints are not supported; encode them as plain clauses";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// No header so far: DIMACS, IntelSAT or interactions.
    Undeclared,
    /// DIMACS or IntelSAT.
    Cnf,
    Inccnf,
    Interactions,
}

/// What the first word of a line introduces.
pub(super) enum Keyword {
    Header,
    Clause,
    Query,
    /// IntelSAT's query, which ends with its line.
    LineQuery,
    Push,
    Pop,
    /// A recorded `s SATISFIABLE` or the like.
    Status,
    /// A recorded model or set of failed assumptions.
    Conclusion,
    /// An IntelSAT setting or search hint, with at most so many arguments.
    Hint(usize),
    /// The `%` that ends a SATLIB file.
    Trailer,
}

impl Dialect {
    /// Whether the file says outright that it has queries, which IntelSAT's files do not.
    pub(super) fn is_incremental(self) -> bool {
        matches!(self, Self::Inccnf | Self::Interactions)
    }

    /// Reads the rest of a line that starts with `p`.
    pub(super) fn read_header(lexer: &mut Lexer) -> Result<(Self, Option<Declared>), Error> {
        lexer.next_word_in_line()?;
        let dialect = match &lexer.word().to_ascii_lowercase()[..] {
            b"cnf" => Self::Cnf,
            b"inccnf" => Self::Inccnf,
            b"icnf" => Self::Interactions,
            b"wcnf" => return Err(lexer.malformed(WCNF)),
            b"xnf" | b"xor" => return Err(lexer.malformed(XOR)),
            b"knf" | b"cnf+" => return Err(lexer.malformed(CARDINALITY)),
            _ => {
                let found = lexer.quoted_word();
                return Err(lexer.malformed(format!(
                    "expected `cnf`, `inccnf` or `icnf` after `p`, found {found}"
                )));
            }
        };
        let mut counts = Vec::new();
        while counts.len() < 3 && lexer.next_argument()? {
            let count =
                str::from_utf8(lexer.word()).ok().and_then(|word| word.parse::<i128>().ok());
            counts.push(count.ok_or_else(|| {
                lexer.malformed(format!(
                    "expected a count in the header, found {}",
                    lexer.quoted_word()
                ))
            })?);
        }
        match (dialect, &counts[..]) {
            (Self::Cnf, &[variables, clauses]) => match Declared::new(variables, clauses) {
                Ok(declared) => Ok((dialect, Some(declared))),
                Err(_) if intelsat::shows_ahead(lexer) => Ok((dialect, None)),
                Err(cause) => Err(lexer.malformed(cause)),
            },
            (Self::Cnf, _) => Err(lexer.malformed("the header must be `p cnf VARIABLES CLAUSES`")),
            // Some tools write counts here too. No format says what they mean.
            (_, [] | [_] | [_, _]) => Ok((dialect, None)),
            _ => Err(lexer.malformed("the header has too many numbers")),
        }
    }

    /// The meaning of the lexer's word. Without a header, the word may settle the dialect.
    pub(super) fn keyword(&mut self, lexer: &Lexer) -> Result<Keyword, Error> {
        use Dialect::{Cnf, Inccnf, Interactions, Undeclared};
        let (keyword, dialect) = match (*self, lexer.word()) {
            (_, b"p" | b"P") => (Keyword::Header, *self),
            (_, b"%") => (Keyword::Trailer, *self),
            (Inccnf | Interactions, b"a") => (Keyword::Query, *self),
            (Inccnf, b"push") => (Keyword::Push, Inccnf),
            (Inccnf, b"pop") => (Keyword::Pop, Inccnf),
            (Undeclared | Interactions, b"i") => (Keyword::Clause, Interactions),
            (Undeclared | Interactions, b"q") => (Keyword::Query, Interactions),
            (Interactions, b"s") => (Keyword::Status, Interactions),
            (Interactions, b"m" | b"v" | b"u" | b"f") => (Keyword::Conclusion, Interactions),
            (Undeclared | Cnf, intelsat::QUERY) => (Keyword::LineQuery, Cnf),
            (Undeclared | Cnf, word) => (
                Keyword::Hint(intelsat::hint_arguments(word).ok_or_else(|| refusal(lexer))?),
                *self,
            ),
            _ => return Err(refusal(lexer)),
        };
        *self = dialect;
        Ok(keyword)
    }

    /// The error for a word in the middle of a clause or query.
    pub(super) fn interruption(mut self, lexer: &Lexer) -> Error {
        let found = lexer.quoted_word();
        self.keyword(lexer).map_or_else(
            |refusal| refusal,
            |_| lexer.malformed(format!("expected a literal or the closing 0, found {found}")),
        )
    }
}

/// The error for a word that has no meaning where it stands.
fn refusal(lexer: &Lexer) -> Error {
    let found = lexer.quoted_word();
    lexer.malformed(match lexer.word() {
        b"a" => format!("{QDIMACS}; if the `a` lines are queries, start the file with `p inccnf`"),
        b"e" => QDIMACS.to_owned(),
        b"w" => WEIGHTED.to_owned(),
        b"h" => WCNF.to_owned(),
        b"k" | b"<=" | b">=" => CARDINALITY.to_owned(),
        b"x" | [b'x', b'-' | b'0'..=b'9', ..] => XOR.to_owned(),
        b"i" | b"q" => format!("{found} lines need the header `p icnf`"),
        b"push" | b"pop" => format!("{found} lines need the header `p inccnf`"),
        b"aag" | b"aig" => {
            "this is an AIGER circuit, which `bisat check` and `bisat bmc` read".to_owned()
        }
        _ => format!("expected a literal, found {found}"),
    })
}
