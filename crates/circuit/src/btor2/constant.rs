//! Constants of any width, in base 2, 10 or 16.

use super::syntax::Kind;

/// The constant that `text` spells, or what is wrong with it.
pub fn parse(text: &[u8], base: u32, width: usize) -> Result<Kind, String> {
    let magnitude = text.strip_prefix(b"-").filter(|_| base == 10);
    let digits = magnitude.unwrap_or(text).iter().map(|&digit| char::from(digit).to_digit(base));
    let Some(digits) = digits.collect::<Option<Vec<u32>>>().filter(|all| !all.is_empty()) else {
        return Err(format!("is not a number in base {base}"));
    };
    if base == 2 && digits.len() != width {
        return Err(format!("has {} digits, but its sort has {width} bits", digits.len()));
    }
    let too_large = || format!("does not fit in {width} bits");
    let mut bits = match base {
        10 => bits_of(&decimal(&digits, width).ok_or_else(too_large)?, u32::BITS),
        _ => bits_of(&digits.into_iter().rev().collect::<Vec<_>>(), base.ilog2()),
    };
    let lowest_set = bits.iter().position(|&bit| bit).filter(|_| magnitude.is_some());
    if let Some(lowest) = lowest_set {
        // Two's complement, with a bit for the sign.
        bits[lowest + 1..].iter_mut().for_each(|bit| *bit = !*bit);
        bits.extend((bits.last() == Some(&false)).then_some(true));
    }
    let fill = lowest_set.is_some();
    if bits.len() > width { Err(too_large()) } else { Ok(Kind::Constant { bits, fill }) }
}

/// The number in digits of 32 bits, the lowest first, unless it is far beyond `width` bits.
fn decimal(digits: &[u32], width: usize) -> Option<Vec<u32>> {
    let mut limbs: Vec<u32> = Vec::new();
    for chunk in digits.chunks(9) {
        let mut carry = chunk.iter().fold(0, |value, &digit| 10 * value + u64::from(digit));
        for limb in &mut limbs {
            carry += u64::from(*limb) * 10u64.pow(chunk.len() as u32);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        limbs.extend((carry > 0).then_some(carry as u32));
        if limbs.len() > width.div_ceil(32) {
            return None;
        }
    }
    Some(limbs)
}

/// The bits of digits that have `each` of them, the lowest first and without leading zeros.
fn bits_of(digits: &[u32], each: u32) -> Vec<bool> {
    let spread = |&digit: &u32| (0..each).map(move |place| digit >> place & 1 == 1);
    let mut bits: Vec<bool> = digits.iter().flat_map(spread).collect();
    bits.truncate(bits.iter().rposition(|&bit| bit).map_or(0, |highest| highest + 1));
    bits
}
