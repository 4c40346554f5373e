//! Makes a model gate by gate. Equal gates are made once (structural hashing), and a gate that its
//! operands' operands decide is not made at all (Brummayer and Biere, "Local two-level and-inverter
//! graph minimization without blowup", 2006).

use hashbrown::HashMap;

use super::literal::Literal;
use super::model::{Latch, Model, Section};
use super::order::Cycle;
use crate::transition::{Node, Reset};

/// A model in the making. Inputs, latches and gates may be made in any order.
///
/// ```
/// # use bisat_circuit as bisat;
/// use bisat::aiger::{Builder, Literal};
///
/// let mut builder = Builder::default();
/// let (latch, input) = (builder.latch(), builder.input());
/// let toggled = builder.xor(latch, input);
/// builder.set_next(latch, toggled);
/// builder.set_reset(latch, Literal::FALSE);
/// builder.add_bad(latch, Some("is_set"));
/// let model = builder.finish([]).expect("no reset is cyclic");
/// assert_eq!((model.gates().len(), model.bad()), (3, &[model.latch_literal(0)][..]));
/// ```
pub struct Builder {
    nodes: Vec<Node>,
    gates: HashMap<[Literal; 2], Literal>,
    /// The properties, the constraints and their names, in the builder's numbering.
    roots: Model,
}

/// Latches, as the builder made them, whose resets depend on each other.
#[derive(Debug)]
pub struct CyclicResets(pub Vec<Literal>);

impl Default for Builder {
    fn default() -> Self {
        Self { nodes: vec![Node::False], gates: HashMap::new(), roots: Model::default() }
    }
}

impl Builder {
    /// A new input.
    pub fn input(&mut self) -> Literal {
        self.push(Node::Input)
    }

    /// A new latch. It starts at any value and keeps it, until it is told otherwise.
    pub fn latch(&mut self) -> Literal {
        let next = Literal::positive(self.nodes.len());
        self.push(Node::Latch { next, reset: Reset::Arbitrary })
    }

    /// Sets the value that a latch has in the next step.
    ///
    /// # Panics
    ///
    /// If `latch` did not come from [`latch`](Self::latch).
    pub fn set_next(&mut self, latch: Literal, value: Literal) {
        *self.parts_of(latch).0 = value;
    }

    /// Sets the value that a latch has in the first step.
    ///
    /// # Panics
    ///
    /// If `latch` did not come from [`latch`](Self::latch).
    pub fn set_reset(&mut self, latch: Literal, value: Literal) {
        *self.parts_of(latch).1 = match value.constant() {
            Some(constant) => Reset::Constant(constant),
            None if value == latch => Reset::Arbitrary,
            None => Reset::Function(value),
        };
    }

    /// The conjunction of two literals.
    pub fn and(&mut self, mut left: Literal, mut right: Literal) -> Literal {
        while let Some(simpler) = self.rewrite(left, right).or_else(|| self.rewrite(right, left)) {
            [left, right] = simpler;
            if left == right {
                return left;
            }
        }
        let operands = [left.max(right), left.min(right)];
        *self.gates.entry(operands).or_insert_with(|| {
            self.nodes.push(Node::And(operands));
            Literal::positive(self.nodes.len() - 1)
        })
    }

    /// The disjunction of two literals.
    pub fn or(&mut self, left: Literal, right: Literal) -> Literal {
        !self.and(!left, !right)
    }

    /// Whether two literals differ.
    pub fn xor(&mut self, left: Literal, right: Literal) -> Literal {
        // Without their signs, so that all four forms share their gates.
        let [a, b] = [left, right].map(|literal| Literal::positive(literal.node()));
        let (both, either) = (self.and(a, b), self.or(a, b));
        self.and(!both, either) ^ (left.is_negated() != right.is_negated())
    }

    /// `then` if the condition holds, else `otherwise`.
    pub fn mux(&mut self, condition: Literal, then: Literal, otherwise: Literal) -> Literal {
        let (then, otherwise) = (self.given(condition, then), self.given(!condition, otherwise));
        if then == otherwise {
            return then;
        }
        if then == !otherwise {
            return self.xor(condition, otherwise);
        }
        let (taken, passed) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(taken, passed)
    }

    /// Adds a bad-state property.
    pub fn add_bad(&mut self, literal: Literal, name: Option<&str>) {
        self.name(Section::Bad, self.roots.bad.len(), name);
        self.roots.bad.push(literal);
    }

    /// Adds a justice property.
    pub fn add_justice(&mut self, literals: Vec<Literal>, name: Option<&str>) {
        self.name(Section::Justice, self.roots.justice.len(), name);
        self.roots.justice.push(literals);
    }

    /// Adds an invariant constraint.
    pub fn add_constraint(&mut self, literal: Literal) {
        self.roots.constraints.push(literal);
    }

    /// Adds a fairness constraint.
    pub fn add_fairness(&mut self, literal: Literal) {
        self.roots.fairness.push(literal);
    }

    /// Numbers the nodes as a model does, and changes the `watched` literals to that numbering.
    /// Inputs and latches keep their order. A gate is dropped unless a watched literal, a latch, a
    /// property or a constraint depends on it.
    ///
    /// # Errors
    ///
    /// If the reset of a latch depends on that latch.
    pub fn finish<'a>(
        self,
        watched: impl IntoIterator<Item = &'a mut Literal>,
    ) -> Result<Model, CyclicResets> {
        let Self { nodes, roots: mut model, .. } = self;
        let watched: Vec<&mut Literal> = watched.into_iter().collect();
        let (mut inputs, mut latches) = (Vec::new(), Vec::new());
        for (id, &node) in nodes.iter().enumerate() {
            match node {
                Node::Input => inputs.push(id),
                Node::Latch { next, reset } => {
                    let reset_function =
                        if let Reset::Function(function) = reset { Some(function) } else { None };
                    model.latches.push(Latch { next, reset: reset.constant(), reset_function });
                    latches.push(id);
                }
                _ => {}
            }
        }
        let mut is_needed = vec![false; nodes.len()];
        model.literals_mut().for_each(|root| is_needed[root.node()] = true);
        watched.iter().for_each(|root| is_needed[root.node()] = true);
        let mut gates = Vec::new();
        for (id, &node) in nodes.iter().enumerate().rev() {
            if let (Node::And(operands), true) = (node, is_needed[id]) {
                operands.iter().for_each(|operand| is_needed[operand.node()] = true);
                model.gates.push(operands);
                gates.push(id);
            }
        }
        model.gates.reverse();
        model.inputs = inputs.len();

        let mut images = vec![Literal::FALSE; nodes.len()];
        for (place, &id) in inputs.iter().chain(&latches).chain(gates.iter().rev()).enumerate() {
            images[id] = Literal::positive(1 + place);
        }
        model.literals_mut().for_each(|literal| *literal = literal.through(&images));
        watched.into_iter().for_each(|literal| *literal = literal.through(&images));
        model.reset_order = model.order_resets().map_err(|Cycle(nodes)| {
            let indices = nodes.into_iter().filter_map(|node| model.latch_index(node));
            CyclicResets(indices.map(|index| Literal::positive(latches[index])).collect())
        })?;
        Ok(model)
    }

    /// Simpler operands with the same conjunction. They are equal if no gate is needed.
    fn rewrite(&self, first: Literal, other: Literal) -> Option<[Literal; 2]> {
        let is = |result| Some([result; 2]);
        if first == Literal::FALSE || first == !other {
            return is(Literal::FALSE);
        }
        if first == Literal::TRUE || first == other {
            return is(other);
        }
        let [a, b] = self.operands(first)?;
        let others = self.operands(other);
        let implies = |literal| {
            other == literal || !other.is_negated() && others.is_some_and(|o| o.contains(&literal))
        };
        if implies(!a) || implies(!b) {
            return is(if first.is_negated() { other } else { Literal::FALSE });
        }
        if !first.is_negated() {
            return [a, b].contains(&other).then_some([first; 2]);
        }
        [[a, b], [b, a]].into_iter().find_map(|[shared, rest]| {
            let resolves = |[c, d]: [Literal; 2]| [[c, d], [d, c]].contains(&[shared, !rest]);
            if other.is_negated() && others.is_some_and(resolves) {
                return is(!shared);
            }
            implies(shared).then_some([!rest, other])
        })
    }

    /// What a literal comes to where `known` is true, if it is a multiplexer that `known` selects in.
    fn given(&self, known: Literal, literal: Literal) -> Literal {
        let cases = self.operands(literal).filter(|cases| cases.iter().all(|it| it.is_negated()));
        let Some([Some(first), Some(second)]) = cases.map(|it| it.map(|it| self.operands(it)))
        else {
            return literal;
        };
        let taken = [(first, second), (second, first)].into_iter().find_map(|([a, b], other)| {
            let value = if a == known { b } else { (b == known).then_some(a)? };
            other.contains(&!known).then_some(value)
        });
        taken.map_or(literal, |value| value ^ !literal.is_negated())
    }

    fn operands(&self, literal: Literal) -> Option<[Literal; 2]> {
        if let Node::And(operands) = self.nodes[literal.node()] { Some(operands) } else { None }
    }

    fn push(&mut self, node: Node) -> Literal {
        self.nodes.push(node);
        Literal::positive(self.nodes.len() - 1)
    }

    fn parts_of(&mut self, latch: Literal) -> (&mut Literal, &mut Reset) {
        match &mut self.nodes[latch.node()] {
            Node::Latch { next, reset } if !latch.is_negated() => (next, reset),
            _ => panic!("not a latch"),
        }
    }

    fn name(&mut self, section: Section, index: usize, name: Option<&str>) {
        self.roots.names.extend(name.map(|name| ((section, index), name.to_owned())));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::aiger::Simulator;

    /// A literal with its truth table.
    type Known = (Literal, u8);

    /// Builds two levels of gates over three inputs, each from the leaves and the level below.
    fn assert_sound(level: impl Fn(&mut Builder, &[Known], &[Known]) -> Vec<Known>) {
        let mut builder = Builder::default();
        let mut leaves = vec![(Literal::FALSE, 0)];
        leaves.extend([0xAA, 0xCC, 0xF0].map(|table| (builder.input(), table)));
        let with_negations = |mut known: Vec<Known>| {
            known.extend(known.clone().into_iter().map(|(literal, table)| (!literal, !table)));
            known.sort_unstable();
            known.dedup();
            known
        };
        let leaves = with_negations(leaves);
        let first = with_negations(level(&mut builder, &leaves, &leaves));
        let mut known = level(&mut builder, &leaves, &first);
        let model = builder.finish(known.iter_mut().map(|entry| &mut entry.0)).unwrap();
        let mut simulator = Simulator::new(&model, &[]);
        for row in 0..8 {
            simulator.step(&[1, 2, 4].map(|bit| row & bit != 0));
            for &(literal, table) in &known {
                assert_eq!(simulator.value(literal), table >> row & 1 == 1);
            }
        }
    }

    fn pairs(known: &[Known]) -> impl Iterator<Item = (Known, Known)> {
        known.iter().flat_map(move |&a| known.iter().map(move |&b| (a, b)))
    }

    #[test]
    fn no_rewriting_changes_a_function() {
        assert_sound(|builder, _, operands| {
            pairs(operands).map(|(a, b)| (builder.and(a.0, b.0), a.1 & b.1)).collect()
        });
        assert_sound(|builder, conditions, operands| {
            let all = conditions.iter().flat_map(|&c| pairs(operands).map(move |(a, b)| (c, a, b)));
            all.map(|(c, a, b)| (builder.mux(c.0, a.0, b.0), c.1 & a.1 | !c.1 & b.1)).collect()
        });
    }
}
