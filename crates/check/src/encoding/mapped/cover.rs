//! The clauses of a function. Each cube of an irredundant sum of products (Minato and Morreale) of
//! the function implies that its output is true, and each cube of its complement that it is false.

use hashbrown::HashMap;

use super::network::Function;
use super::truth::Truth;
use crate::aiger::Literal;

/// A conjunction of variables and their negations, and the value of the function under it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cube {
    variables: u8,
    values: u8,
    pub output: bool,
}

impl Cube {
    /// Each variable in the cube, with its value.
    pub fn literals(self) -> impl Iterator<Item = (usize, bool)> {
        let mut rest = self.variables;
        std::iter::from_fn(move || {
            let index = (rest != 0).then(|| rest.trailing_zeros())?;
            rest &= rest - 1;
            Some((index as usize, self.values >> index & 1 == 1))
        })
    }

    fn with(self, index: usize, value: bool) -> Self {
        let (variables, values) = (1 << index, u8::from(value) << index);
        Self { variables: self.variables | variables, values: self.values | values, ..self }
    }
}

/// Remembers the cubes of each function, since a circuit has few different ones.
#[derive(Default)]
pub(super) struct Covers {
    ranges: HashMap<Truth, (u32, u32)>,
    cubes: Vec<Cube>,
}

impl Covers {
    /// Cubes that cover every assignment, those with a true output first.
    pub fn of(&mut self, function: Truth) -> &[Cube] {
        let &mut (start, end) = self.ranges.entry(function).or_insert_with(|| {
            let start = self.cubes.len() as u32;
            for output in [true, false] {
                let (set, empty) = (function ^ !output, Cube { variables: 0, values: 0, output });
                cover(set, set, Truth::VARIABLES, empty, &mut self.cubes);
            }
            (start, self.cubes.len() as u32)
        });
        &self.cubes[start as usize..end as usize]
    }

    /// Builds each clause of a cell in `clause`, and hands it to `add`.
    pub fn clauses(
        &mut self,
        function: Function,
        output: Literal,
        inputs: &[Literal],
        clause: &mut Vec<Literal>,
        mut add: impl FnMut(&mut Vec<Literal>),
    ) {
        match function {
            Function::Leaf => {}
            Function::And => {
                for &input in inputs {
                    add(fill(clause, !output, [input].into_iter()));
                }
                add(fill(clause, output, inputs.iter().map(|&input| !input)));
            }
            Function::Table(table) => {
                for cube in self.of(table) {
                    let others = cube.literals().map(|(index, value)| inputs[index] ^ value);
                    add(fill(clause, output ^ !cube.output, others));
                }
            }
        }
    }
}

fn fill(
    clause: &mut Vec<Literal>,
    first: Literal,
    others: impl Iterator<Item = Literal>,
) -> &mut Vec<Literal> {
    clause.clear();
    clause.push(first);
    clause.extend(others);
    clause
}

/// Extends `prefix` by the first `count` variables to cubes that cover all of `must` and nothing
/// outside `may`. Returns what they cover.
fn cover(must: Truth, may: Truth, count: usize, prefix: Cube, cubes: &mut Vec<Cube>) -> Truth {
    if must == Truth::FALSE {
        return Truth::FALSE;
    }
    if may == Truth::TRUE {
        cubes.push(prefix);
        return Truth::TRUE;
    }
    let top = (0..count).rfind(|&index| must.depends_on(index) || may.depends_on(index));
    let top = top.expect("only a constant depends on no variable");
    let [must0, must1] = [false, true].map(|value| must.cofactor(top, value));
    let [may0, may1] = [false, true].map(|value| may.cofactor(top, value));
    let low = cover(must0 & !may1, may0, top, prefix.with(top, false), cubes);
    let high = cover(must1 & !may0, may1, top, prefix.with(top, true), cubes);
    let both = cover(must0 & !low | must1 & !high, may0 & may1, top, prefix, cubes);
    low & !Truth::variable(top) | high & Truth::variable(top) | both
}
