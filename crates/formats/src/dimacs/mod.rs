//! DIMACS CNF and its three incremental dialects, as one stream of clauses and queries.
//!
//! | Dialect | Header | Clause | Query |
//! | --- | --- | --- | --- |
//! | DIMACS | `p cnf 3 2`, or none | `1 -2 0` | one, at the end of the file |
//! | iCNF | `p inccnf` | `1 -2 0` | `a 3 0` |
//! | interactions | `p icnf` | `i 1 -2 0` | `q 3 0` |
//! | IntelSAT | `p cnf 3 2`, or none | `1 -2 0` | `s 3 0` |
//!
//! In iCNF, the lines `push` and `pop` open and close a scope.
//!
//! The [`Reader`] is lenient where the meaning is plain, and refuses whatever could be another
//! problem than the one its author meant: a file cut short, or a relative of DIMACS with other
//! semantics. It allocates nothing on a header's word, and holds one clause at a time. The exception
//! is a line that goes on after its 0, which IntelSAT reads differently: the text from there is held
//! until a query or the end of the file shows the dialect.

mod census;
mod command;
mod counting;
mod diagnostic;
mod dialect;
mod intelsat;
mod lexer;
mod reader;
mod skip;
mod writer;

pub use command::{Command, Item};
pub use counting::Shown;
pub use diagnostic::{Diagnostic, Error};
pub use reader::Reader;
pub use writer::Writer;
