use super::parse;
use crate::aiger::{Literal, Model, Simulator, Trace};
use crate::design::{Design, Finding};
use crate::waveform::Drawing;

const MAX_WIDTH: u32 = 5;

/// The operands of a test as plain integers: without and with their signs.
struct Case {
    a: i64,
    b: i64,
    x: i64,
    y: i64,
    n: i64,
}

impl Case {
    fn ones(&self) -> i64 {
        (1 << self.n) - 1
    }

    fn overflows(&self, signed: i64) -> i64 {
        (signed < -(1 << (self.n - 1)) || signed >= 1 << (self.n - 1)).into()
    }

    fn rotated_left(&self, by: i64) -> i64 {
        self.a << by.rem_euclid(self.n) | self.a >> (self.n - by.rem_euclid(self.n))
    }
}

type Meaning = (&'static str, fn(&Case) -> i64);

const WORDS: [Meaning; 23] = [
    ("not 3", |c| !c.a),
    ("inc 3", |c| c.a + 1),
    ("dec 3", |c| c.a - 1),
    ("neg 3", |c| -c.a),
    ("and 3 -4", |c| c.a & !c.b),
    ("nand 3 4", |c| !(c.a & c.b)),
    ("or 3 4", |c| c.a | c.b),
    ("nor 3 4", |c| !(c.a | c.b)),
    ("xor 3 4", |c| c.a ^ c.b),
    ("xnor 3 4", |c| !(c.a ^ c.b)),
    ("add 3 4", |c| c.a + c.b),
    ("sub 3 4", |c| c.a - c.b),
    ("mul 3 4", |c| c.a * c.b),
    ("udiv 3 4", |c| c.a.checked_div(c.b).unwrap_or(-1)),
    ("urem 3 4", |c| c.a.checked_rem(c.b).unwrap_or(c.a)),
    ("sdiv 3 4", |c| c.x.checked_div(c.y).unwrap_or(if c.x < 0 { 1 } else { -1 })),
    ("srem 3 4", |c| c.x.checked_rem(c.y).unwrap_or(c.x)),
    ("smod 3 4", |c| c.x.checked_rem(c.y).map_or(c.x, |rest| (rest + c.y) % c.y)),
    ("sll 3 4", |c| c.a << c.b),
    ("srl 3 4", |c| c.a >> c.b),
    ("sra 3 4", |c| c.x >> c.b),
    ("rol 3 4", |c| c.rotated_left(c.b)),
    ("ror 3 4", |c| c.rotated_left(-c.b)),
];

const BITS: [Meaning; 21] = [
    ("redand 3", |c| (c.a == c.ones()).into()),
    ("redor 3", |c| (c.a != 0).into()),
    ("redxor 3", |c| c.a.count_ones().into()),
    ("eq 3 4", |c| (c.a == c.b).into()),
    ("neq 3 4", |c| (c.a != c.b).into()),
    ("ult 3 4", |c| (c.a < c.b).into()),
    ("ulte 3 4", |c| (c.a <= c.b).into()),
    ("ugt 3 4", |c| (c.a > c.b).into()),
    ("ugte 3 4", |c| (c.a >= c.b).into()),
    ("slt 3 4", |c| (c.x < c.y).into()),
    ("slte 3 4", |c| (c.x <= c.y).into()),
    ("sgt 3 4", |c| (c.x > c.y).into()),
    ("sgte 3 4", |c| (c.x >= c.y).into()),
    ("uaddo 3 4", |c| (c.a + c.b > c.ones()).into()),
    ("usubo 3 4", |c| (c.a - c.b < 0).into()),
    ("umulo 3 4", |c| (c.a * c.b > c.ones()).into()),
    ("udivo 3 4", |_| 0),
    ("saddo 3 4", |c| c.overflows(c.x + c.y)),
    ("ssubo 3 4", |c| c.overflows(c.x - c.y)),
    ("smulo 3 4", |c| c.overflows(c.x * c.y)),
    ("sdivo 3 4", |c| c.overflows(c.x.checked_div(c.y).unwrap_or(0))),
];

fn design(lines: &str) -> Design {
    parse(lines.replace('/', "\n").as_bytes()).unwrap_or_else(|fault| panic!("{lines}: {fault}"))
}

fn bits(value: i64, count: usize) -> Vec<bool> {
    (0..count).map(|place| value >> place & 1 == 1).collect()
}

/// What the latches hold after one step with these inputs.
fn stored(model: &Model, inputs: i64) -> Vec<bool> {
    let mut simulator = Simulator::new(model, &vec![false; model.latches().len()]);
    simulator.step(&bits(inputs, model.inputs()));
    simulator.next_state().to_vec()
}

/// Tries all pairs of operands: as inputs, and at small widths with a constant on either side.
fn assert_means(n: u32, result: u32, (line, meaning): (&str, impl Fn(&Case) -> i64)) {
    let (operator, operands) = line.split_once(' ').unwrap();
    let model = |first: &str, second: &str| {
        let sorts = format!("1 sort bitvec {n}/2 sort bitvec {result}/3 {first}/4 {second}");
        design(&format!("{sorts}/5 {operator} 2 {operands}/6 state 2/7 next 2 6 5")).into_model()
    };
    let (free, signed) = (model("input 1", "input 1"), |value: i64| value << (64 - n) >> (64 - n));
    for (a, b) in (0..1 << n).flat_map(|a| (0..1 << n).map(move |b| (a, b))) {
        let case = Case { a, b, x: signed(a), y: signed(b), n: n.into() };
        let expected = bits(meaning(&case), result as usize);
        assert_eq!(stored(&free, a | b << n), expected, "{line} of {a}, {b} in {n} bits");
        if n <= 3 {
            assert_eq!(stored(&model(&format!("consth 1 {a:x}"), "input 1"), b), expected);
            assert_eq!(stored(&model("input 1", &format!("constd 1 {}", case.y)), a), expected);
        }
    }
}

#[test]
fn each_operator_agrees_with_integer_arithmetic() {
    for n in 1..=MAX_WIDTH {
        WORDS.into_iter().for_each(|meaning| assert_means(n, n, meaning));
        BITS.into_iter().for_each(|meaning| assert_means(n, 1, meaning));
        assert_means(n, 2 * n, ("concat 3 4", |c: &Case| c.a << c.n | c.b));
    }
    assert_means(1, 1, ("iff 3 4", |c: &Case| (c.a == c.b).into()));
    assert_means(1, 1, ("implies 3 4", |c: &Case| (c.a <= c.b).into()));
    assert_means(1, 1, ("ite 3 4 -4", |c: &Case| if c.a == 1 { c.b } else { !c.b }));
    for low in 0..3 {
        assert_means(3, 3 + low, (&format!("uext 3 {low}"), |c: &Case| c.a));
        assert_means(3, 3 + low, (&format!("sext 3 {low}"), |c: &Case| c.x));
        for high in low..3 {
            assert_means(
                3,
                high - low + 1,
                (&format!("slice 3 {high} {low}"), |c: &Case| c.a >> low),
            );
        }
    }
}

#[test]
fn arrays_are_read_written_chosen_and_compared() {
    let start = "1 sort bitvec 2/2 sort array 1 1/3 sort bitvec 1/4 input 2/5 input 1/6 input 1/\
                 7 input 3/8 write 2 4 5 6/9 read 1 4 5/10 ite 2 7 8 4/11 ite 2 7 4 8/12 eq 3 4 8/\
                 13 write 2 4 6 5/14 ite 2 7 8 13";
    let kept = [(2, 8), (1, 9), (2, 10), (2, 11), (3, 12), (2, 14)]
        .map(|(sort, id)| format!("/1{id:02} state {sort}/2{id:02} next {sort} 1{id:02} {id}"));
    let model = design(&(start.to_owned() + &kept.concat())).into_model();
    for inputs in 0..1 << 13 {
        let (array, at, value) = (inputs & 255, inputs >> 8 & 3, inputs >> 10 & 3);
        let write = |at: i64, value: i64| array & !(3 << (2 * at)) | value << (2 * at);
        let choose = |then, otherwise| bits(if inputs >> 12 == 1 { then } else { otherwise }, 8);
        let (written, element) = (write(at, value), bits(array >> (2 * at), 2));
        let expected = [
            bits(written, 8),
            element,
            choose(written, array),
            choose(array, written),
            vec![array == written],
            choose(written, write(value, at)),
        ];
        assert_eq!(stored(&model, inputs), expected.concat());
    }
}

#[test]
fn constants_of_any_width_are_read() {
    let large = (1i128 << 99) + 12_345_678_901_234_567;
    for (line, value) in [
        (format!("constd 1 {large}"), large),
        (format!("constd 1 -{}", large >> 1), -(large >> 1)),
        (format!("constd 1 -{}", 1i128 << 99), -1 << 99),
        (format!("consth 1 00{large:X}"), large),
        (format!("const 1 {large:b}"), large),
        ("constd 1 -0".into(), 0),
        ("zero 1".into(), 0),
        ("one 1".into(), 1),
        ("ones 1".into(), -1),
    ] {
        let design = design(&format!("1 sort bitvec 100/2 {line}/3 state 1/4 init 1 3 2"));
        let resets: Vec<_> = design.model().latches().iter().map(|latch| latch.reset).collect();
        let expected: Vec<_> = (0..100).map(|place| Some(value >> place & 1 == 1)).collect();
        assert_eq!(resets, expected, "{line}");
    }
}

#[test]
fn each_line_has_its_role_and_an_output_is_no_property() {
    let start = "; a comment/1 sort bitvec 1 ; another//2\tinput  1 x;y/3 output 2";
    assert!(design(start).model().bad().is_empty());
    let design = design(&format!("{start}/4 bad -2/5 constraint 2/6 fair -2/7 justice 2 2 -2"));
    let (model, x) = (design.model(), Literal(2));
    assert_eq!([model.bad(), model.constraints(), model.fairness()], [[!x], [x], [!x]]);
    assert_eq!(model.justice(), [[x, !x]]);
}

#[test]
fn a_witness_has_what_the_model_leaves_open_and_a_waveform_has_words() {
    let design = design(
        "1 sort bitvec 1/2 sort bitvec 2/3 sort array 1 2/4 input 2 top.in/5 one 2/\
         6 state 2 set/7 init 2 6 5/8 next 2 6 4/9 state 3 mem/10 next 3 9 9/\
         11 state 1/12 state 2 loose/13 init 2 12 -6/14 state 3/15 init 3 14 5/16 next 3 14 14",
    );
    let model = design.model();
    let inputs = vec![bits(0b11110, 5), bits(0b00001, 5)];
    let mut chosen = vec![None; model.latches().len()];
    chosen[5] = Some(true);
    let trace = Trace { state: model.initial_state(&chosen, &inputs[0]), inputs };
    assert_eq!(
        design.answer("b0", Finding::Failed(&trace)).replace('\n', "/"),
        "sat/b0/#0/1 [0] 00 mem#0/1 [1] 10 mem#0/2 1/@0/0 10 top.in@0/\
         #1/2 0/3 11 loose#1/@1/0 01 top.in@1/./"
    );
    let mut text = Vec::new();
    Drawing { model, wires: &design.wires(), top: "m" }.write(&trace, "", None, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    for part in
        ["A loose [1:0]", "C mem[1] [1:0]", "top $end\n$var wire 2 H in", "#0\nb10 A\nb00 B"]
    {
        assert!(text.contains(part), "{part}: {text}");
    }
    assert!(text.contains("b01 F\nb01 G\n"), "one element fills the array: {text}");
}

#[test]
fn a_fault_is_named_with_its_line() {
    let start = "1 sort bitvec 1/2 sort bitvec 8/3 sort array 2 2/4 state 2/5 state 3/6 input 1/";
    for (lines, line, cause) in [
        ("x", 7, "expected an identifier, found `x`"),
        ("0 input 1", 7, "expected an identifier"),
        ("7", 7, "expected an operator, found the end"),
        ("7 plus 2 4 4", 7, "found `plus`"),
        ("4 input 1", 7, "already defined on line 4"),
        ("7 not 2 7", 7, "7 is not defined above"),
        ("7 not 4 4", 7, "not a sort"),
        ("7 not 2 2", 7, "has no value"),
        ("7 not 2 4 name more", 7, "expected the end of the line"),
        ("7 add 2 4 6", 7, "one width, but has bitvec 8 and bitvec 1"),
        ("7 add 1 4 4", 7, "gives bitvec 8 here"),
        ("7 not 3 5", 7, "needs bit-vectors"),
        ("7 eq 1 5 -5", 7, "cannot be negated"),
        ("7 read 2 5 6", 7, "an index of it"),
        ("7 slice 1 4 8 8", 7, "an upper and then a lower bit"),
        ("7 uext 2 4 18446744073709551615", 7, "gives bitvec"),
        ("7 bad 4", 7, "must be one bit"),
        ("7 justice 99999999999 6", 7, "expected an operand"),
        ("7 next 1 6 6", 7, "must be a state"),
        ("7 next 3 5 4", 7, "declares array"),
        ("7 next 2 4 4/8 next 2 4 4", 8, "second `next`"),
        ("7 init 2 4 -4", 4, "depends on the state"),
        ("7 const 2 101", 7, "has 3 digits"),
        ("7 constd 2 256", 7, "does not fit"),
        ("7 constd 2 -129", 7, "does not fit"),
        ("7 consth 2 1g", 7, "base 16"),
        ("7 zero 3", 7, "cannot be an array"),
        ("7 sort bitvec 0", 7, "not 0"),
        ("7 sort array 2 3", 7, "arrays of arrays"),
        ("7 sort bitvec 64/8 sort array 7 2/9 state 8", 9, "2^64 times bitvec 8 is too large"),
        ("7 sort bitvec 99999/8 input 7/9 mul 7 8 8", 9, "the model is too large"),
    ] {
        let fault = parse((start.to_owned() + lines).replace('/', "\n").as_bytes()).unwrap_err();
        assert!(fault.line == line && fault.cause.contains(cause), "{lines}: {fault}");
    }
}
