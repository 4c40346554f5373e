//! A *cut* of a gate is a set of a few nodes, its leaves, that determine it. Each cut is a way to
//! make the gate a cell.

use super::truth::Truth;

#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// The gate as a function of the leaves.
    pub table: Truth,
    leaves: [u32; Truth::VARIABLES],
    count: u8,
    /// One bit for each leaf, by its number modulo 32.
    signature: u32,
}

impl Cut {
    /// The cut of a node that is only the node itself.
    pub fn unit(node: usize) -> Self {
        let (leaves, signature) = ([node as u32; Truth::VARIABLES], 1 << (node % 32));
        Self { table: Truth::variable(0), leaves, count: 1, signature }
    }

    /// In ascending order.
    pub fn leaves(&self) -> &[u32] {
        &self.leaves[..self.count.into()]
    }

    /// A cut with the leaves of both, if they are few enough, but no function yet.
    pub fn union(&self, other: &Self) -> Option<Self> {
        let signature = self.signature | other.signature;
        if signature.count_ones() as usize > Truth::VARIABLES {
            return None;
        }
        let mut union = Self { signature, count: 0, ..*self };
        let (mut left, mut right) = (0, 0);
        loop {
            let [one, two] = [self.leaves().get(left), other.leaves().get(right)]
                .map(|leaf| leaf.copied().unwrap_or(u32::MAX));
            if one.min(two) == u32::MAX {
                return Some(union);
            }
            *union.leaves.get_mut(usize::from(union.count))? = one.min(two);
            union.count += 1;
            left += usize::from(one <= two);
            right += usize::from(two <= one);
        }
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.leaves().iter().all(|leaf| other.leaves().contains(leaf))
    }

    /// The function over the leaves of a cut that has all of these.
    pub fn table_over(&self, wider: &Self) -> Truth {
        let (mut table, mut place) = (self.table, wider.leaves().len());
        for (index, &leaf) in self.leaves().iter().enumerate().rev() {
            place -= 1;
            while wider.leaves[place] != leaf {
                place -= 1;
            }
            table = table.swap(index, place);
        }
        table
    }
}
