//! The numbers that bisat keeps for itself, and the one thing that it guesses from the user's.

/// The selectors of scopes count down from `i32::MAX` to here.
pub const LOWEST_SELECTOR: u32 = 1 << 30;

/// The variables that techniques define count up from here, and there are at most so many.
pub const FIRST_HIDDEN: u32 = LOWEST_SELECTOR;
pub const MOST_HIDDEN: u32 = 1 << 26;

/// Whether the variable is among the `claimed` highest numbers, which go to selectors and aliases.
#[inline]
pub fn is_claimed(var: u32, claimed: u32) -> bool {
    var > i32::MAX as u32 - claimed
}

/// Where a literal's variable is likely to stand in a circuit: encoders tend to number a gate after
/// its inputs. So the literal of a clause that comes last in this order is its likely *output*.
/// Numbers from 2^30 on come first, since the selectors of scopes are among them.
///
/// It is only a guess. Code that uses it may get slower if the guess is wrong, but must stay right.
///
/// ```
/// use bisat_core::gate_order;
///
/// assert_eq!([3, -7, 5].into_iter().max_by_key(|&lit| gate_order(lit)), Some(-7));
/// ```
#[inline]
pub fn gate_order(lit: i32) -> u32 {
    lit.unsigned_abs() ^ LOWEST_SELECTOR
}
