//! The gates of Yosys's combinational cells, with the meanings of its `simlib.v`. Where that says
//! `x`, the result is a new input: any value, in each step anew.

use bisat_circuit::aiger::{Builder, Literal};
use bisat_circuit::words::{Word, not, resize, sign};

use crate::netlist::Cell;

/// The cells that Yosys may leave as they are. It turns others into single gates.
pub const KNOWN: &str = "$not $pos $neg $and $or $xor $xnor $add $sub $mul $div $mod \
    $lt $le $gt $ge $eq $ne $eqx $nex $logic_not $logic_and $logic_or \
    $reduce_and $reduce_or $reduce_bool $reduce_xor $reduce_xnor \
    $shl $sshl $shr $sshr $shift $shiftx $mux $pmux $dff $ff";

/// The output `Y` of a cell with the operands `A`, `B` and `S`, unless its type is unknown.
pub fn output(gates: &mut Builder, cell: &Cell, [a, b, s]: [&[Literal]; 3]) -> Option<Word> {
    let width = cell.port("Y").len();
    let word = match &*cell.kind {
        "$mux" | "$_MUX_" => gates.choose(s[0], b, a),
        "$pmux" => one_hot_choice(gates, a, b, s),
        kind => (arithmetic(gates, cell, a, b, width))
            .or_else(|| shift(gates, cell, a, b, width))
            .or_else(|| Some(vec![test(gates, kind, a, b, is_signed(cell))?]))?,
    };
    Some(resize(&word, width, false))
}

fn is_signed(cell: &Cell) -> bool {
    cell.flag("A_SIGNED", 0) && (cell.flag("B_SIGNED", 0) || !cell.connections.contains_key("B"))
}

fn arithmetic(
    gates: &mut Builder,
    cell: &Cell,
    a: &[Literal],
    b: &[Literal],
    width: usize,
) -> Option<Word> {
    let (kind, is_signed) = (&*cell.kind, is_signed(cell));
    let divides = matches!(kind, "$div" | "$mod");
    let width = if divides { width.max(a.len()).max(b.len()) } else { width };
    let [a, b] = &[a, b].map(|word| resize(word, width, is_signed));
    Some(match kind {
        "$pos" | "$_BUF_" => a.clone(),
        "$not" | "$_NOT_" => not(a),
        "$neg" => gates.negate_if(Literal::TRUE, a),
        "$and" | "$_AND_" => gates.bitwise(Builder::and, a, b),
        "$or" | "$_OR_" => gates.bitwise(Builder::or, a, b),
        "$xor" | "$_XOR_" => gates.bitwise(Builder::xor, a, b),
        "$xnor" | "$_XNOR_" => not(&gates.bitwise(Builder::xor, a, b)),
        "$add" => gates.add(a, b, Literal::FALSE).0,
        "$sub" => gates.subtract(a, b).0,
        "$mul" => gates.multiply(a, b),
        _ if divides => {
            let (results, is_defined) = (gates.divide(a, b, is_signed), gates.any(b));
            let result = &results[usize::from(kind == "$mod")];
            result.iter().map(|&bit| or_any_value(gates, is_defined, bit)).collect()
        }
        _ => return None,
    })
}

fn shift(
    gates: &mut Builder,
    cell: &Cell,
    a: &[Literal],
    by: &[Literal],
    width: usize,
) -> Option<Word> {
    let (is_signed, widest) = (cell.flag("A_SIGNED", 0), width.max(a.len()));
    let word = resize(a, widest, is_signed);
    let goes_left = if cell.flag("B_SIGNED", 0) { sign(by) } else { Literal::FALSE };
    Some(match &*cell.kind {
        "$shl" | "$sshl" => gates.shift_left(&word, by),
        "$sshr" if is_signed => gates.shift_right(&word, by, sign(&word)),
        "$shr" | "$sshr" => gates.shift_right(&word, by, Literal::FALSE),
        "$shift" => shift_either_way(gates, &word, by, goes_left),
        "$shiftx" => {
            let inside = resize(&vec![Literal::TRUE; a.len()], widest, false);
            let [bits, inside] =
                [word, inside].map(|it| shift_either_way(gates, &it, by, goes_left));
            (0..width).map(|at| or_any_value(gates, inside[at], bits[at])).collect()
        }
        _ => return None,
    })
}

fn shift_either_way(gates: &mut Builder, word: &[Literal], by: &[Literal], left: Literal) -> Word {
    let lowered = gates.shift_right(word, by, Literal::FALSE);
    if left == Literal::FALSE {
        return lowered;
    }
    let distance = gates.negate_if(Literal::TRUE, by);
    let raised = gates.shift_left(word, &distance);
    gates.choose(left, &raised, &lowered)
}

fn test(
    gates: &mut Builder,
    kind: &str,
    a: &[Literal],
    b: &[Literal],
    is_signed: bool,
) -> Option<Literal> {
    let [left, right] = &[a, b].map(|word| resize(word, a.len().max(b.len()), is_signed));
    Some(match kind {
        "$lt" => gates.less(left, right, is_signed),
        "$gt" => gates.less(right, left, is_signed),
        "$le" => !gates.less(right, left, is_signed),
        "$ge" => !gates.less(left, right, is_signed),
        "$eq" | "$eqx" => gates.equal(left, right),
        "$ne" | "$nex" => !gates.equal(left, right),
        "$reduce_and" => gates.all(a),
        "$reduce_or" | "$reduce_bool" => gates.any(a),
        "$reduce_xor" => gates.parity(a),
        "$reduce_xnor" => !gates.parity(a),
        "$logic_not" => !gates.any(a),
        "$logic_and" | "$logic_or" => {
            let [a, b] = [a, b].map(|word| gates.any(word));
            if kind == "$logic_and" { gates.and(a, b) } else { gates.or(a, b) }
        }
        _ => return None,
    })
}

/// The case whose select is set, or the default if none is. Several cases at once give their OR, as
/// they do in Yosys's gates.
fn one_hot_choice(
    gates: &mut Builder,
    default: &[Literal],
    cases: &[Literal],
    selects: &[Literal],
) -> Word {
    let is_default = !gates.any(selects);
    let cases = selects.iter().zip(cases.chunks(default.len().max(1)));
    let mut word: Word = default.iter().map(|&bit| gates.and(is_default, bit)).collect();
    for (&select, case) in cases {
        let taken: Word = case.iter().map(|&bit| gates.and(select, bit)).collect();
        word = gates.bitwise(Builder::or, &word, &taken);
    }
    word
}

fn or_any_value(gates: &mut Builder, is_defined: Literal, bit: Literal) -> Literal {
    if is_defined == Literal::TRUE {
        return bit;
    }
    let any = gates.input();
    gates.mux(is_defined, bit, any)
}
