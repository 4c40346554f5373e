//! Reads BTOR2 line by line and checks the sorts. It also adds up what the model will cost, so that
//! one that is too large is refused before any gate is made.

use hashbrown::HashMap;

use super::operator::Operator;
use super::syntax::{Kind, Node, Operand, Program, Role, Root, Sort};
use super::{MAX_BITS, constant};
use crate::aiger::{ParseError, decode, quote};

/// A result, or the cause of a fault in the current line.
type Read<T> = Result<T, String>;

/// What an identifier stands for.
#[derive(Clone, Copy)]
enum Entry {
    Sort(Sort),
    Node(usize),
    Other,
}

#[derive(Default)]
struct Parser<'a> {
    program: Program,
    /// With the line of each.
    entries: HashMap<usize, (Entry, usize)>,
    size: u64,
    line: usize,
    /// What is left of the line.
    rest: &'a [u8],
}

pub fn program(text: &[u8], max_size: u64) -> Result<Program, ParseError> {
    let mut parser = Parser::default();
    for (line, rest) in (1..).zip(text.split(|&byte| byte == b'\n')) {
        (parser.line, parser.rest) = (line, rest);
        parser.statement().map_err(|cause| ParseError { line, cause })?;
        if parser.size > max_size {
            let cause = format!("the model is too large: it may need more than {max_size} gates");
            return Err(ParseError { line, cause });
        }
    }
    Ok(parser.program)
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Read<()> {
        let Some(first) = self.word() else { return Ok(()) };
        let id = number(first).filter(|&id| id > 0).ok_or_else(|| found("an identifier", first))?;
        let entry = match self.expect("an operator")? {
            b"sort" => Entry::Sort(self.sort_definition()?),
            b"init" => self.assignment(true)?,
            b"next" => self.assignment(false)?,
            b"bad" => self.root(Role::Bad)?,
            b"constraint" => self.root(Role::Constraint)?,
            b"fair" => self.root(Role::Fair)?,
            b"justice" => self.root(Role::Justice)?,
            b"output" => self.root(Role::Output)?,
            keyword => self.node(keyword)?,
        };
        if !matches!(entry, Entry::Node(_)) {
            self.symbol()?;
        }
        match self.entries.insert(id, (entry, self.line)) {
            Some((_, line)) => Err(format!("{id} is already defined on line {line}")),
            None => Ok(()),
        }
    }

    fn sort_definition(&mut self) -> Read<Sort> {
        match self.expect("`bitvec` or `array`")? {
            b"bitvec" => match self.number("a width")? {
                width @ 1..=MAX_BITS => Ok(Sort::word(width)),
                width => Err(format!("a bit-vector has 1 to {MAX_BITS} bits, not {width}")),
            },
            b"array" => {
                let (index, element) = (self.sort()?, self.sort()?);
                if index.is_array() || element.is_array() {
                    return Err("arrays of arrays, or indexed by arrays, are not supported".into());
                }
                Ok(Sort { width: element.width, index: index.width })
            }
            other => Err(found("`bitvec` or `array`", other)),
        }
    }

    fn node(&mut self, keyword: &[u8]) -> Read<Entry> {
        let filled = |bits: &[bool], fill| Kind::Constant { bits: bits.into(), fill };
        let (sort, kind) = match keyword {
            b"input" => (self.sort()?, Kind::Input),
            b"state" => (self.sort()?, Kind::State { init: None, next: None }),
            b"zero" => (self.sort()?, filled(&[], false)),
            b"one" => (self.sort()?, filled(&[true], false)),
            b"ones" => (self.sort()?, filled(&[], true)),
            b"const" => self.constant(2)?,
            b"constd" => self.constant(10)?,
            b"consth" => self.constant(16)?,
            _ => self.application(keyword)?,
        };
        if sort.is_array() && matches!(kind, Kind::Constant { .. }) {
            return Err("a constant cannot be an array".into());
        }
        if sort.index > MAX_BITS.ilog2() as usize || sort.bits() > MAX_BITS {
            return Err(format!("an {sort} is too large: an array may have {MAX_BITS} bits"));
        }
        self.size += sort.bits() as u64;
        let symbol = self.symbol()?;
        self.program.nodes.push(Node { kind, sort, symbol, line: self.line });
        Ok(Entry::Node(self.program.nodes.len() - 1))
    }

    fn constant(&mut self, base: u32) -> Read<(Sort, Kind)> {
        let (sort, digits) = (self.sort()?, self.expect("a constant")?);
        let kind = constant::parse(digits, base, sort.width);
        Ok((sort, kind.map_err(|cause| format!("the constant {} {cause}", quote(digits)))?))
    }

    fn application(&mut self, keyword: &[u8]) -> Read<(Sort, Kind)> {
        let mut operator = Operator::named(keyword).ok_or_else(|| found("an operator", keyword))?;
        let (name, declared) = (quote(keyword), self.sort()?);
        let operands = (0..operator.arity()).map(|_| self.operand()).collect::<Read<Vec<_>>>()?;
        match &mut operator {
            Operator::Extend { by, .. } => *by = self.number("a number of bits")?,
            Operator::Slice { upper, lower } => {
                (*upper, *lower) = (self.number("the upper bit")?, self.number("the lower bit")?);
            }
            _ => {}
        }
        let sorts: Vec<Sort> = operands.iter().map(|&operand| self.sort_of(operand)).collect();
        let sort = operator.result(&sorts).map_err(|needed| {
            let given: Vec<String> = sorts.iter().map(Sort::to_string).collect();
            format!("{name} needs {needed}, but has {}", given.join(" and "))
        })?;
        if sort != declared {
            return Err(format!("{name} gives {sort} here, but the line declares {declared}"));
        }
        self.size += operator.cost(sorts.iter().map(|sort| sort.bits() as u64).max().unwrap_or(1));
        Ok((sort, Kind::Apply(operator, operands)))
    }

    fn assignment(&mut self, is_init: bool) -> Read<Entry> {
        let name = if is_init { "`init`" } else { "`next`" };
        let (sort, state, value) = (self.sort()?, self.operand()?, self.operand()?);
        let (of_state, of_value) = (self.sort_of(state), self.sort_of(value));
        let fills_array = is_init && of_value == Sort::word(sort.width);
        if of_state != sort || of_value != sort && !fills_array {
            return Err(format!("{name} declares {sort}, but has {of_state} and {of_value}"));
        }
        let (Kind::State { init, next }, false) =
            (&mut self.program.nodes[state.node].kind, state.is_negated)
        else {
            return Err(format!("the first operand of {name} must be a state"));
        };
        match if is_init { init } else { next }.replace(value) {
            Some(_) => Err(format!("the state has a second {name}")),
            None => Ok(Entry::Other),
        }
    }

    fn root(&mut self, role: Role) -> Read<Entry> {
        let count = if role == Role::Justice { self.number("a number of operands")? } else { 1 };
        let operands = (0..count).map(|_| self.operand()).collect::<Read<Vec<_>>>()?;
        for &operand in &operands {
            let sort = self.sort_of(operand);
            if sort != Sort::BIT && role != Role::Output {
                return Err(format!("a property or constraint must be one bit, not {sort}"));
            }
            self.size += sort.bits() as u64;
        }
        let symbol = self.symbol()?;
        self.program.roots.push(Root { role, operands, symbol });
        Ok(Entry::Other)
    }

    fn sort(&mut self) -> Read<Sort> {
        let id = self.number("a sort")?;
        match self.entry(id)? {
            (Entry::Sort(sort), _) => Ok(sort),
            (_, line) => Err(format!("{id}, of line {line}, is not a sort")),
        }
    }

    fn operand(&mut self) -> Read<Operand> {
        let word = self.expect("an operand")?;
        let negated = word.strip_prefix(b"-");
        let id = number(negated.unwrap_or(word)).ok_or_else(|| found("an operand", word))?;
        match self.entry(id)? {
            (Entry::Node(node), _) => {
                let operand = Operand { node, is_negated: negated.is_some() };
                if operand.is_negated && self.sort_of(operand).is_array() {
                    return Err(format!("{id} is an array, which cannot be negated"));
                }
                Ok(operand)
            }
            (_, line) => Err(format!("{id}, of line {line}, has no value")),
        }
    }

    fn entry(&self, id: usize) -> Read<(Entry, usize)> {
        self.entries.get(&id).copied().ok_or_else(|| format!("{id} is not defined above this line"))
    }

    fn sort_of(&self, operand: Operand) -> Sort {
        self.program.nodes[operand.node].sort
    }

    /// The name that may end a line.
    fn symbol(&mut self) -> Read<Option<String>> {
        let symbol = self.word();
        self.word().map_or(Ok(symbol.map(decode)), |extra| Err(found("the end of the line", extra)))
    }

    fn number(&mut self, what: &str) -> Read<usize> {
        let word = self.expect(what)?;
        number(word).ok_or_else(|| found(what, word))
    }

    fn expect(&mut self, what: &str) -> Read<&'a [u8]> {
        self.word().ok_or_else(|| format!("expected {what}, found the end of the line"))
    }

    /// The next word, unless a comment comes first.
    fn word(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest.trim_ascii_start();
        let ends = |byte: &u8| byte.is_ascii_whitespace() || *byte == b';';
        let word;
        (word, self.rest) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
        (!word.is_empty()).then_some(word)
    }
}

fn number(word: &[u8]) -> Option<usize> {
    str::from_utf8(word).ok().filter(|digits| !digits.starts_with('+'))?.parse().ok()
}

fn found(expected: &str, word: &[u8]) -> String {
    format!("expected {expected}, found {}", quote(word))
}
