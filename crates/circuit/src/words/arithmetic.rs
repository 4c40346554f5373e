//! Sums, products, quotients and comparisons. Results wrap around.

use super::{Word, not, resize, sign};
use crate::aiger::{Builder, Literal};

impl Builder {
    /// The sum of two words and a carry, and the carry out of it.
    pub fn add(&mut self, left: &[Literal], right: &[Literal], carry: Literal) -> (Word, Literal) {
        let mut carry = carry;
        let add_bits = |(&a, &b)| {
            let (partial, first) = self.half_adder(a, b);
            let (sum, second) = self.half_adder(partial, carry);
            carry = self.or(first, second);
            sum
        };
        (left.iter().zip(right).map(add_bits).collect(), carry)
    }

    /// The difference, and whether it has borrowed.
    pub fn subtract(&mut self, left: &[Literal], right: &[Literal]) -> (Word, Literal) {
        let (difference, carry) = self.add(left, &not(right), Literal::TRUE);
        (difference, !carry)
    }

    /// The negative of the word if the condition holds, else the word.
    pub fn negate_if(&mut self, condition: Literal, word: &[Literal]) -> Word {
        // Negation flips all bits above the lowest one that is set.
        let mut is_above = Literal::FALSE;
        let flip = |&bit| {
            let flips = self.and(condition, is_above);
            is_above = self.or(is_above, bit);
            self.xor(bit, flips)
        };
        word.iter().map(flip).collect()
    }

    /// Whether `left` is less than `right`.
    pub fn less(&mut self, left: &[Literal], right: &[Literal], is_signed: bool) -> Literal {
        let mut is_less = Literal::FALSE;
        for (place, (&a, &b)) in left.iter().zip(right).enumerate() {
            let (a, b) = if is_signed && place + 1 == left.len() { (b, a) } else { (a, b) };
            let (is_below, is_above) = (self.and(!a, b), self.and(a, !b));
            let stays_less = self.and(is_less, !is_above);
            is_less = self.or(is_below, stays_less);
        }
        is_less
    }

    /// The product. Swapped operands give the same gates.
    pub fn multiply(&mut self, left: &[Literal], right: &[Literal]) -> Word {
        // Each bit of the factor that is not zero costs a row of adders.
        let rows = |word: &[Literal]| word.iter().filter(|&&bit| bit != Literal::FALSE).count();
        let is_left_cheaper = (rows(left), left) < (rows(right), right);
        let (factor, word) = if is_left_cheaper { (left, right) } else { (right, left) };
        let mut product = vec![Literal::FALSE; word.len()];
        for (shift, &bit) in factor.iter().enumerate().filter(|(_, bit)| **bit != Literal::FALSE) {
            let row: Word = word[..word.len() - shift].iter().map(|&a| self.and(a, bit)).collect();
            let (sum, _) = self.add(&product[shift..], &row, Literal::FALSE);
            product[shift..].copy_from_slice(&sum);
        }
        product
    }

    /// Whether the product does not fit the width of its factors.
    pub fn product_overflows(&mut self, a: &[Literal], b: &[Literal], is_signed: bool) -> Literal {
        let widen = |word: &[Literal]| resize(word, 2 * a.len(), is_signed);
        let product = self.multiply(&widen(a), &widen(b));
        !self.equal(&product, &widen(&product[..a.len()]))
    }

    /// The quotient, rounded towards zero, and the remainder, which has the sign of the dividend.
    /// A divisor of zero gives the dividend as the remainder, and as the quotient all ones, or 1 if
    /// the dividend is negative.
    pub fn divide(&mut self, dividend: &[Literal], by: &[Literal], is_signed: bool) -> [Word; 2] {
        if !is_signed {
            return self.divide_unsigned(dividend, by);
        }
        let [left, right] = [dividend, by].map(|word| self.negate_if(sign(word), word));
        let [quotient, remainder] = self.divide_unsigned(&left, &right);
        let signs_differ = self.xor(sign(dividend), sign(by));
        [self.negate_if(signs_differ, &quotient), self.negate_if(sign(dividend), &remainder)]
    }

    /// The signed remainder that has the sign of the divisor.
    pub fn modulo(&mut self, dividend: &[Literal], by: &[Literal]) -> Word {
        let [_, remainder] = self.divide(dividend, by, true);
        let (signs_differ, is_left) = (self.xor(sign(dividend), sign(by)), self.any(&remainder));
        let is_off = self.and(signs_differ, is_left);
        let correction: Word = by.iter().map(|&bit| self.and(bit, is_off)).collect();
        self.add(&remainder, &correction, Literal::FALSE).0
    }

    /// Long division. After `n` rounds the remainder has `n` bits, so the array is a triangle.
    fn divide_unsigned(&mut self, dividend: &[Literal], divisor: &[Literal]) -> [Word; 2] {
        let (mut quotient, mut remainder) = (dividend.to_vec(), Word::new());
        // The remainder is below a divisor that cannot be zero, and so is no wider.
        let zeros = divisor.iter().rev().take_while(|&&bit| bit == Literal::FALSE).count();
        let widest = divisor.len() - if divisor.contains(&Literal::TRUE) { zeros } else { 0 };
        for (place, &bit) in dividend.iter().enumerate().rev() {
            remainder.insert(0, bit);
            let (low, high) = divisor.split_at(remainder.len());
            let (difference, has_borrowed) = self.subtract(&remainder, low);
            let is_too_wide = self.any(high);
            quotient[place] = self.and(!has_borrowed, !is_too_wide);
            remainder = self.choose(quotient[place], &difference, &remainder);
            remainder.truncate(widest);
        }
        [quotient, resize(&remainder, dividend.len(), false)]
    }

    /// The sum and the carry, which is one of the three gates of the sum.
    fn half_adder(&mut self, a: Literal, b: Literal) -> (Literal, Literal) {
        let (both, either) = (self.and(a, b), self.or(a, b));
        (self.and(!both, either), both)
    }
}
