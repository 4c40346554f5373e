//! Writes an incremental problem as `p inccnf`, the dialect that most other solvers read.

use std::io::{self, BufWriter, Write};

/// A buffered writer of clauses and queries. Call [`flush`](Self::flush) at the end: dropping it
/// writes the rest too, but cannot report a full disk.
///
/// ```
/// # use bisat_formats as bisat;
/// let mut text = Vec::new();
/// let mut writer = bisat::dimacs::Writer::new(&mut text)?;
/// writer.clause(&[1, -2])?;
/// writer.query(&[2])?;
/// writer.flush()?;
/// drop(writer);
/// assert_eq!(text, b"p inccnf\n1 -2 0\na 2 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Writer<W: Write> {
    out: BufWriter<W>,
}

impl<W: Write> Writer<W> {
    /// Starts a file with its header.
    pub fn new(out: W) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        out.write_all(b"p inccnf\n")?;
        Ok(Self { out })
    }

    /// Writes a clause.
    pub fn clause(&mut self, literals: &[i32]) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for &literal in literals {
            self.out.write_all(digits.format(literal).as_bytes())?;
            self.out.write_all(b" ")?;
        }
        self.out.write_all(b"0\n")
    }

    /// Writes a query under `assumptions`.
    pub fn query(&mut self, assumptions: &[i32]) -> io::Result<()> {
        self.out.write_all(b"a ")?;
        self.clause(assumptions)
    }

    /// Opens a scope. Few other solvers read this line.
    pub fn push(&mut self) -> io::Result<()> {
        self.out.write_all(b"push\n")
    }

    /// Closes the innermost scope.
    pub fn pop(&mut self) -> io::Result<()> {
        self.out.write_all(b"pop\n")
    }

    /// Hands over all that was written.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
