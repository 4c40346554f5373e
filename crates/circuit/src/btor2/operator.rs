//! The operators of BTOR2: their names, their sorts, their cost and their gates.

use super::syntax::Sort;
use crate::aiger::{Builder, Literal};
use crate::words::{Word, not, resize, sign};

/// Makes the gates of an operator from its operands.
type Unary<T> = fn(&mut Builder, &[Literal]) -> T;
type Binary<T> = fn(&mut Builder, &[Literal], &[Literal]) -> T;

/// How the gates of an operator grow with its width `n`.
#[derive(Clone, Copy)]
pub enum Growth {
    Linear,
    /// `n log n`.
    Barrel,
    Square,
}

/// The operators, by the sorts that they take and give.
#[derive(Clone, Copy)]
pub enum Operator {
    Map(Unary<Word>),
    Reduce(Unary<Literal>),
    Combine(Binary<Word>, Growth),
    Test(Binary<Literal>, Growth),
    Connective(fn(&mut Builder, Literal, Literal) -> Literal),
    Equal { is_negated: bool },
    Extend { by: usize, is_signed: bool },
    Slice { upper: usize, lower: usize },
    Concat,
    Ite,
    Read,
    Write,
}

impl Operator {
    /// The numbers of `Extend` and `Slice` are still to be filled in.
    pub fn named(name: &[u8]) -> Option<Self> {
        use {Growth::*, Operator::*};
        Some(match name {
            b"not" => Map(|_, a| not(a)),
            b"inc" => Map(|g, a| g.add(a, &resize(&[], a.len(), false), Literal::TRUE).0),
            b"dec" => Map(|g, a| g.add(a, &vec![Literal::TRUE; a.len()], Literal::FALSE).0),
            b"neg" => Map(|g, a| g.negate_if(Literal::TRUE, a)),
            b"redand" => Reduce(Builder::all),
            b"redor" => Reduce(Builder::any),
            b"redxor" => Reduce(Builder::parity),

            b"and" => Combine(|g, a, b| g.bitwise(Builder::and, a, b), Linear),
            b"nand" => Combine(|g, a, b| not(&g.bitwise(Builder::and, a, b)), Linear),
            b"or" => Combine(|g, a, b| g.bitwise(Builder::or, a, b), Linear),
            b"nor" => Combine(|g, a, b| not(&g.bitwise(Builder::or, a, b)), Linear),
            b"xor" => Combine(|g, a, b| g.bitwise(Builder::xor, a, b), Linear),
            b"xnor" => Combine(|g, a, b| not(&g.bitwise(Builder::xor, a, b)), Linear),
            b"add" => Combine(|g, a, b| g.add(a, b, Literal::FALSE).0, Linear),
            b"sub" => Combine(|g, a, b| g.subtract(a, b).0, Linear),
            b"mul" => Combine(Builder::multiply, Square),
            b"udiv" => Combine(|g, a, b| g.divide(a, b, false)[0].clone(), Square),
            b"urem" => Combine(|g, a, b| g.divide(a, b, false)[1].clone(), Square),
            b"sdiv" => Combine(|g, a, b| g.divide(a, b, true)[0].clone(), Square),
            b"srem" => Combine(|g, a, b| g.divide(a, b, true)[1].clone(), Square),
            b"smod" => Combine(Builder::modulo, Square),
            b"sll" => Combine(Builder::shift_left, Barrel),
            b"srl" => Combine(|g, a, b| g.shift_right(a, b, Literal::FALSE), Barrel),
            b"sra" => Combine(|g, a, b| g.shift_right(a, b, sign(a)), Barrel),
            b"rol" => Combine(|g, a, b| g.rotate(a, b, true), Square),
            b"ror" => Combine(|g, a, b| g.rotate(a, b, false), Square),

            b"ult" | b"usubo" => Test(|g, a, b| g.less(a, b, false), Linear),
            b"ugt" => Test(|g, a, b| g.less(b, a, false), Linear),
            b"ulte" => Test(|g, a, b| !g.less(b, a, false), Linear),
            b"ugte" => Test(|g, a, b| !g.less(a, b, false), Linear),
            b"slt" => Test(|g, a, b| g.less(a, b, true), Linear),
            b"sgt" => Test(|g, a, b| g.less(b, a, true), Linear),
            b"slte" => Test(|g, a, b| !g.less(b, a, true), Linear),
            b"sgte" => Test(|g, a, b| !g.less(a, b, true), Linear),
            b"uaddo" => Test(|g, a, b| g.add(a, b, Literal::FALSE).1, Linear),
            b"saddo" => Test(|g, a, b| signed_sum_overflows(g, a, b, Literal::FALSE), Linear),
            b"ssubo" => Test(|g, a, b| signed_sum_overflows(g, a, &not(b), Literal::TRUE), Linear),
            b"umulo" => Test(|g, a, b| g.product_overflows(a, b, false), Square),
            b"smulo" => Test(|g, a, b| g.product_overflows(a, b, true), Square),
            b"udivo" => Test(|_, _, _| Literal::FALSE, Linear),
            b"sdivo" => Test(signed_quotient_overflows, Linear),

            b"iff" => Connective(|g, a, b| !g.xor(a, b)),
            b"implies" => Connective(|g, a, b| g.or(!a, b)),
            b"eq" => Equal { is_negated: false },
            b"neq" => Equal { is_negated: true },
            b"uext" => Extend { by: 0, is_signed: false },
            b"sext" => Extend { by: 0, is_signed: true },
            b"slice" => Slice { upper: 0, lower: 0 },
            b"concat" => Concat,
            b"ite" => Ite,
            b"read" => Read,
            b"write" => Write,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Map(_) | Self::Reduce(_) | Self::Extend { .. } | Self::Slice { .. } => 1,
            Self::Ite | Self::Write => 3,
            _ => 2,
        }
    }

    /// The sort of the result, or what the operator needs and these operands lack.
    pub fn result(self, operands: &[Sort]) -> Result<Sort, &'static str> {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let needs = |is_met: bool, what, result| if is_met { Ok(result) } else { Err(what) };
        let is_indexed = || first.is_array() && operands[1] == Sort::word(first.index);
        let element = Sort::word(first.width);
        match self {
            Self::Equal { .. } => needs(first == last, "operands of one sort", Sort::BIT),
            Self::Ite => needs(
                first == Sort::BIT && operands[1] == last,
                "one bit, then two operands of one sort",
                last,
            ),
            Self::Read => needs(is_indexed(), "an array and an index of it", element),
            Self::Write => {
                needs(is_indexed() && last == element, "an array, an index and an element", first)
            }
            _ if first.is_array() || last.is_array() => Err("bit-vectors"),
            Self::Map(_) => Ok(first),
            Self::Reduce(_) => Ok(Sort::BIT),
            Self::Combine(..) => needs(first == last, "operands of one width", first),
            Self::Test(..) => needs(first == last, "operands of one width", Sort::BIT),
            Self::Connective(_) => needs([first, last] == [Sort::BIT; 2], "single bits", first),
            Self::Extend { by, .. } => Ok(Sort::word(first.width.saturating_add(by))),
            Self::Slice { upper, lower } if lower <= upper && upper < first.width => {
                Ok(Sort::word(upper - lower + 1))
            }
            Self::Slice { .. } => Err("an upper and then a lower bit of its operand"),
            Self::Concat => Ok(Sort::word(first.width + last.width)),
        }
    }

    /// About the most gates that it makes, if its widest operand has this many bits.
    pub fn cost(self, bits: u64) -> u64 {
        match self {
            Self::Extend { .. } | Self::Slice { .. } | Self::Concat => 0,
            Self::Combine(_, growth) | Self::Test(_, growth) => match growth {
                Growth::Linear => 7 * bits,
                Growth::Barrel => 3 * bits * u64::from(bits.ilog2() + 2),
                Growth::Square => 16 * bits * bits,
            },
            _ => 4 * bits,
        }
    }

    pub fn apply(self, gates: &mut Builder, operands: &[&[Literal]]) -> Word {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        match self {
            Self::Map(map) => map(gates, first),
            Self::Reduce(reduce) => vec![reduce(gates, first)],
            Self::Combine(combine, _) => combine(gates, first, last),
            Self::Test(test, _) => vec![test(gates, first, last)],
            Self::Connective(connect) => vec![connect(gates, first[0], last[0])],
            Self::Equal { is_negated } => vec![gates.equal(first, last) ^ is_negated],
            Self::Extend { by, is_signed } => resize(first, first.len() + by, is_signed),
            Self::Slice { upper, lower } => first[lower..=upper].to_vec(),
            Self::Concat => [last, first].concat(),
            Self::Ite => gates.choose(first[0], operands[1], last),
            Self::Read => gates.read(first, last),
            Self::Write => gates.write_if(Literal::TRUE, first, operands[1], last),
        }
    }
}

fn signed_sum_overflows(
    gates: &mut Builder,
    left: &[Literal],
    right: &[Literal],
    carry: Literal,
) -> Literal {
    let (sum, _) = gates.add(left, right, carry);
    let [from_left, from_right] = [left, right].map(|word| gates.xor(sign(word), sign(&sum)));
    gates.and(from_left, from_right)
}

/// Only the least number divided by -1 does.
fn signed_quotient_overflows(gates: &mut Builder, dividend: &[Literal], by: &[Literal]) -> Literal {
    let below_sign = not(&dividend[..dividend.len() - 1]);
    gates.all(&[&below_sign[..], &[sign(dividend)], by].concat())
}
