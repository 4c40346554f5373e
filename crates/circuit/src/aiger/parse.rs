//! Reads the sections of a model in their order. The two forms share all but the definitions: the
//! binary form leaves out the literals being defined and packs the gates, while the ASCII form may
//! number and order them freely, and is renumbered at the end.

use super::error::{ParseError, Parsed, fault};
use super::header::Header;
use super::literal::Literal;
use super::model::{Latch, Model, Section};
use super::renumber::Definitions;
use super::resets::ResetFunctions;
use super::scanner::Scanner;
use super::symbols;

/// Reads a model, ASCII or binary, from the bytes of an uncompressed file.
///
/// # Errors
///
/// If the bytes are not a well-formed model. A model without properties is well formed.
pub fn parse(bytes: &[u8]) -> Result<Model, ParseError> {
    let mut scanner = Scanner::new(bytes);
    let header = Header::read(&mut scanner)?;
    let (definitions, reset_functions) = Default::default();
    Parser { scanner, header, definitions, reset_functions }.model()
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    header: Header,
    /// Stays empty for a binary file.
    definitions: Definitions,
    reset_functions: ResetFunctions,
}

impl Parser<'_> {
    fn model(mut self) -> Parsed<Model> {
        let mut model = Model {
            inputs: self.inputs()?,
            latches: self.latches()?,
            outputs: self.literals(self.header.count(Section::Output), "an output")?,
            bad: self.literals(self.header.count(Section::Bad), "a bad-state property")?,
            constraints: self.literals(self.header.count(Section::Constraint), "a constraint")?,
            justice: self.justice()?,
            fairness: self.literals(self.header.count(Section::Fairness), "a fairness literal")?,
            gates: if self.header.is_binary { self.binary_gates()? } else { self.ascii_gates()? },
            ..Model::default()
        };
        symbols::read(&mut self.scanner, &self.header, &mut model)?;
        if !self.header.is_binary {
            self.definitions.renumber(&mut model)?;
        }
        model.reset_order = self.reset_functions.order(&model)?;
        Ok(model)
    }

    fn inputs(&mut self) -> Parsed<usize> {
        let count = self.header.count(Section::Input);
        if !self.header.is_binary {
            for _ in 0..count {
                let [input] = self.scanner.numbers(1, "an input")?;
                self.define(input)?;
            }
        }
        Ok(count)
    }

    fn latches(&mut self) -> Parsed<Vec<Latch>> {
        let first = 1 + self.header.count(Section::Input);
        (0..self.header.count(Section::Latch)).map(|index| self.latch(first + index)).collect()
    }

    fn latch(&mut self, node: usize) -> Parsed<Latch> {
        let [own, next, reset] = if self.header.is_binary {
            let [next, reset] = self.scanner.numbers(1, "a latch")?;
            [Literal::positive(node).0, next, reset]
        } else {
            let numbers = self.scanner.numbers(2, "a latch")?;
            self.define(numbers[0])?;
            numbers
        };
        let (next, mut reset_function) = (self.operand(next)?, None);
        if reset > 1 && reset != own {
            reset_function = Some(self.operand(reset)?);
            self.reset_functions.note(node, own, self.scanner.line());
        }
        Ok(Latch { next, reset: Literal(reset).constant(), reset_function })
    }

    fn literals(&mut self, count: usize, what: &str) -> Parsed<Vec<Literal>> {
        (0..count)
            .map(|_| self.scanner.numbers(1, what).and_then(|[code]| self.operand(code)))
            .collect()
    }

    fn justice(&mut self) -> Parsed<Vec<Vec<Literal>>> {
        let sizes: Vec<[u32; 1]> = (0..self.header.count(Section::Justice))
            .map(|_| self.scanner.numbers(1, "the size of a justice property"))
            .collect::<Parsed<_>>()?;
        sizes.into_iter().map(|[size]| self.literals(size as usize, "a justice literal")).collect()
    }

    fn ascii_gates(&mut self) -> Parsed<Vec<[Literal; 2]>> {
        (0..self.header.gates)
            .map(|_| {
                let [gate, left, right] = self.scanner.numbers(3, "a gate")?;
                self.define(gate)?;
                Ok([self.operand(left)?, self.operand(right)?])
            })
            .collect()
    }

    fn binary_gates(&mut self) -> Parsed<Vec<[Literal; 2]>> {
        let count = self.header.gates;
        let first = self.header.max_variable + 1 - count;
        let mut gates = Vec::with_capacity(count.min(self.scanner.rest().len() / 2));
        for index in 0..count {
            match self.binary_gate(Literal::positive(first + index)) {
                Ok(operands) => gates.push(operands),
                Err(cause) => {
                    let cause = format!("{cause} in binary gate {} of {count}", index + 1);
                    return fault(self.scanner.line() + 1, cause);
                }
            }
        }
        Ok(gates)
    }

    fn binary_gate(&mut self, gate: Literal) -> Result<[Literal; 2], &'static str> {
        const NEGATIVE: &str = "an operand is negative";
        let left = gate.0.checked_sub(self.scanner.delta()?).ok_or(NEGATIVE)?;
        let right = left.checked_sub(self.scanner.delta()?).ok_or(NEGATIVE)?;
        if left == gate.0 {
            return Err("there is a cycle");
        }
        Ok([Literal(left), Literal(right)])
    }

    fn define(&mut self, code: u32) -> Parsed<()> {
        let literal = self.in_range(code)?;
        self.definitions.define(literal, self.scanner.line())
    }

    fn operand(&mut self, code: u32) -> Parsed<Literal> {
        if !self.header.is_binary {
            self.definitions.note_use(self.scanner.line());
        }
        self.in_range(code)
    }

    fn in_range(&self, code: u32) -> Parsed<Literal> {
        let max = self.header.max_variable;
        if Literal(code).node() > max {
            return self.scanner.fault(format!(
                "literal {code} is undefined: the header allows variables up to {max}"
            ));
        }
        Ok(Literal(code))
    }
}
