//! Lists of numbers in a proof, as text or binary.

/// How DRAT and LRAT write their numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Text,
    /// Twice the magnitude, plus one if negative, in groups of seven bits.
    Binary,
}

impl Encoding {
    #[inline]
    pub fn write(self, numbers: impl IntoIterator<Item = i32>, bytes: &mut Vec<u8>) {
        match self {
            Self::Text => numbers.into_iter().for_each(|number| write_word(number, bytes)),
            Self::Binary => numbers.into_iter().for_each(|number| write_groups(number, bytes)),
        }
    }

    /// The zero that ends a step.
    #[inline]
    pub fn end_step(self, bytes: &mut Vec<u8>) {
        match self {
            Self::Text => bytes.extend_from_slice(b"0\n"),
            Self::Binary => bytes.push(0),
        }
    }
}

/// The number in decimal, and a space.
#[inline]
pub fn write_word(number: impl itoa::Integer, bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    bytes.push(b' ');
}

#[inline]
fn write_groups(number: i32, bytes: &mut Vec<u8>) {
    let mut code = number.unsigned_abs() << 1 | u32::from(number < 0);
    while code >= 0x80 {
        bytes.push(code as u8 | 0x80);
        code >>= 7;
    }
    bytes.push(code as u8);
}
