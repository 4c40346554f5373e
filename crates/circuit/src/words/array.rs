//! An array is its elements one after another, one for each value of the index.

use super::Word;
use crate::aiger::{Builder, Literal};

impl Builder {
    /// The element at an index.
    pub fn read(&mut self, array: &[Literal], index: &[Literal]) -> Word {
        let Some((&highest, rest)) = index.split_last() else { return array.to_vec() };
        let (low, high) = array.split_at(array.len() / 2);
        if let Some(is_high) = highest.constant() {
            return self.read(if is_high { high } else { low }, rest);
        }
        let (low, high) = (self.read(low, rest), self.read(high, rest));
        self.choose(highest, &high, &low)
    }

    /// The array with `value` at an index if the condition holds, else as it is.
    pub fn write_if(
        &mut self,
        condition: Literal,
        array: &[Literal],
        index: &[Literal],
        value: &[Literal],
    ) -> Word {
        let mut selects = vec![condition];
        for &bit in index.iter().rev() {
            let halves = |&select| [self.and(select, !bit), self.and(select, bit)];
            selects = selects.iter().flat_map(halves).collect();
        }
        let elements = selects.into_iter().zip(array.chunks(value.len()));
        elements.flat_map(|(select, old)| self.choose(select, value, old)).collect()
    }
}
