//! The numbers that a DRAT or LRAT proof gives the variables which techniques define.
//!
//! Checkers size their tables by the largest variable, so these cannot keep their high numbers. They
//! follow the largest that the user will ever bring.

use crate::numbering::{FIRST_HIDDEN, MOST_HIDDEN};

#[derive(Default)]
pub struct HiddenNumbers {
    /// By how much they are lowered, once they have room.
    shift: Option<i32>,
}

impl HiddenNumbers {
    pub fn start_after(&mut self, largest: i32) {
        if largest < (FIRST_HIDDEN - MOST_HIDDEN) as i32 {
            self.shift.get_or_insert(FIRST_HIDDEN as i32 - largest - 1);
        }
    }

    pub fn have_room(&self) -> bool {
        self.shift.is_some()
    }

    /// Any literal, as the proof has it.
    #[inline]
    pub fn number(&self, lit: i32) -> i32 {
        if lit.unsigned_abs() < FIRST_HIDDEN {
            lit
        } else {
            lit - self.shift.unwrap_or(0) * lit.signum()
        }
    }
}
