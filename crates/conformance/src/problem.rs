//! An incremental problem: the calls that a user makes, in order.

use std::fmt;

/// One call to the solver.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Add(Vec<i32>),
    Solve(Vec<i32>),
    /// Counts and enumerates the models over these variables.
    Count(Vec<i32>),
    Push,
    Pop,
    /// A clause for the next query only.
    Constrain(Vec<i32>),
    /// Whether failed assumptions are read from now on. At first they are.
    ReadCores(bool),
    /// Stops the next query early.
    Stop(Stop),
    Freeze(i32),
    Thaw(i32),
    Phase(i32),
}

/// When a query is stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Conflicts(u64),
    Ticks(u64),
    /// After this many calls of the terminate callback.
    Polls(u64),
    /// Before it starts.
    Interrupt,
}

impl Step {
    pub fn literals_mut(&mut self) -> &mut [i32] {
        match self {
            Self::Add(lits) | Self::Solve(lits) | Self::Constrain(lits) | Self::Count(lits) => lits,
            Self::Freeze(lit) | Self::Thaw(lit) | Self::Phase(lit) => std::slice::from_mut(lit),
            Self::Push | Self::Pop | Self::ReadCores(_) | Self::Stop(_) => &mut [],
        }
    }
}

/// A line of a `p inccnf` file. What the format cannot say becomes a comment.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, lits) = match self {
            Self::Add(lits) => ("", lits),
            Self::Solve(lits) => ("a ", lits),
            Self::Push => return f.write_str("push"),
            Self::Pop => return f.write_str("pop"),
            call => return write!(f, "c through the API only: {call:?}"),
        };
        f.write_str(prefix)?;
        lits.iter().try_for_each(|lit| write!(f, "{lit} "))?;
        f.write_str("0")
    }
}
