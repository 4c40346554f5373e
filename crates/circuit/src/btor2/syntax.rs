//! A BTOR2 model that has been read and found well formed.

use std::fmt;

use super::operator::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    /// The width of a word, or of an element of an array.
    pub width: usize,
    /// The width of the index of an array, and 0 for a word.
    pub index: usize,
}

impl Sort {
    pub const BIT: Self = Self::word(1);

    pub const fn word(width: usize) -> Self {
        Self { width, index: 0 }
    }

    pub fn is_array(self) -> bool {
        self.index > 0
    }

    pub fn bits(self) -> usize {
        self.width << self.index
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.index {
            0 => write!(out, "bitvec {}", self.width),
            index => write!(out, "array of 2^{index} times bitvec {}", self.width),
        }
    }
}

/// A node, by its place in [`Program::nodes`], or its bitwise negation.
#[derive(Clone, Copy, PartialEq)]
pub struct Operand {
    pub node: usize,
    pub is_negated: bool,
}

pub enum Kind {
    Input,
    State {
        init: Option<Operand>,
        next: Option<Operand>,
    },
    /// The lowest bit first. The bits that are left out equal `fill`.
    Constant {
        bits: Vec<bool>,
        fill: bool,
    },
    Apply(Operator, Vec<Operand>),
}

pub struct Node {
    pub kind: Kind,
    pub sort: Sort,
    pub symbol: Option<String>,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Bad,
    Constraint,
    Fair,
    Justice,
    Output,
}

/// A line that gives nodes a role.
pub struct Root {
    pub role: Role,
    pub operands: Vec<Operand>,
    pub symbol: Option<String>,
}

/// Each node comes after its operands.
#[derive(Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    pub roots: Vec<Root>,
}
