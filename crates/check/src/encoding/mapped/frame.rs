//! The copies of the netlist's cells in one frame. A query may need very few cells of a frame, as in
//! a long shift register, so a frame is a hash table until an array would not be much larger.

use hashbrown::HashMap;

use crate::aiger::Literal;

const MISSING: Literal = Literal(u32::MAX);
/// A frame becomes an array when it has copies of one cell in so many.
const DENSE_FROM_ONE_IN: usize = 16;

pub(super) enum Frame {
    Sparse(HashMap<u32, Literal>),
    Dense(Vec<Literal>),
}

impl Frame {
    pub fn new() -> Self {
        Self::Sparse(HashMap::new())
    }

    #[inline]
    pub fn get(&self, cell: usize) -> Option<Literal> {
        match self {
            Self::Sparse(copies) => copies.get(&(cell as u32)).copied(),
            Self::Dense(copies) => Some(copies[cell]).filter(|&copy| copy != MISSING),
        }
    }

    /// `cells` is the size of the netlist.
    #[inline]
    pub fn insert(&mut self, cell: usize, copy: Literal, cells: usize) {
        match self {
            Self::Dense(copies) => copies[cell] = copy,
            Self::Sparse(copies) => {
                copies.insert(cell as u32, copy);
                if copies.len() >= cells / DENSE_FROM_ONE_IN {
                    let mut dense = vec![MISSING; cells];
                    copies.iter().for_each(|(&cell, &copy)| dense[cell as usize] = copy);
                    *self = Self::Dense(dense);
                }
            }
        }
    }
}
