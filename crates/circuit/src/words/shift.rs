//! Shifts and rotations, as barrel shifters: one row of multiplexers for each bit of the amount.
//! The amount is unsigned and may have any width.

use super::Word;
use crate::aiger::{Builder, Literal};

impl Builder {
    /// Moves the bits up, and fills with zeros.
    pub fn shift_left(&mut self, word: &[Literal], amount: &[Literal]) -> Word {
        let mirrored: Word = word.iter().rev().copied().collect();
        self.shift_right(&mirrored, amount, Literal::FALSE).into_iter().rev().collect()
    }

    /// Moves the bits down, and fills with `fill`.
    pub fn shift_right(&mut self, word: &[Literal], amount: &[Literal], fill: Literal) -> Word {
        let rows = word.len().next_power_of_two().ilog2() as usize;
        let (near, far) = amount.split_at(rows.min(amount.len()));
        let mut word = word.to_vec();
        for (row, &bit) in near.iter().enumerate() {
            let mut moved = word[1 << row..].to_vec();
            moved.resize(word.len(), fill);
            word = self.choose(bit, &moved, &word);
        }
        let is_all_gone = self.any(far);
        self.choose(is_all_gone, &vec![fill; word.len()], &word)
    }

    /// Moves the bits up or down in a ring.
    pub fn rotate(&mut self, word: &[Literal], amount: &[Literal], is_left: bool) -> Word {
        let (mut word, mut distance) = (word.to_vec(), 1);
        for &bit in amount {
            distance %= word.len().max(1);
            if distance == 0 {
                break;
            }
            let mut moved = word.clone();
            moved.rotate_left(if is_left { word.len() - distance } else { distance });
            word = self.choose(bit, &moved, &word);
            distance *= 2;
        }
        word
    }
}
