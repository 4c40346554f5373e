//! A hashed graph of AND gates, and a solver that gets Tseitin's clauses for those it is asked about.

use bisat_core::{Answer, Config, Solver};
use hashbrown::HashMap;

use super::{Checked, Objection};
use crate::aiger::Literal;
use crate::check::engine::Setting;

pub(super) struct Graph {
    /// The operands of each node, unless it is a leaf.
    nodes: Vec<Option<[Literal; 2]>>,
    gates: HashMap<[Literal; 2], Literal>,
    /// The solver's variable for each node, or 0.
    variables: Vec<i32>,
    last_variable: i32,
    solver: Solver,
}

impl Graph {
    pub fn new(setting: &Setting) -> Checked<Self> {
        let mut solver = setting.solver(&Config::default());
        solver.add_clause(&[-1])?;
        let gates = HashMap::new();
        Ok(Self { nodes: vec![None], gates, variables: vec![1], last_variable: 1, solver })
    }

    pub fn leaf(&mut self) -> Literal {
        self.nodes.push(None);
        Literal::positive(self.nodes.len() - 1)
    }

    pub fn and(&mut self, left: Literal, right: Literal) -> Literal {
        let (low, high) = (left.min(right), left.max(right));
        if low == Literal::FALSE || low == !high {
            return Literal::FALSE;
        } else if low == Literal::TRUE || low == high {
            return high;
        }
        *self.gates.entry([low, high]).or_insert_with(|| {
            self.nodes.push(Some([low, high]));
            Literal::positive(self.nodes.len() - 1)
        })
    }

    pub fn differ(&mut self, left: Literal, right: Literal) -> Literal {
        let (above, below) = (self.and(left, !right), self.and(!left, right));
        !self.and(!above, !below)
    }

    pub fn assume(&mut self, clause: &[Literal]) -> Checked {
        if is_trivial(clause) {
            return Ok(());
        }
        let clause = self.load_all(clause)?;
        Ok(self.solver.add_clause(&clause)?)
    }

    /// Whether the clause follows from those assumed. If so, it joins them.
    pub fn proves(&mut self, clause: &[Literal]) -> Checked<bool> {
        if is_trivial(clause) {
            return Ok(true);
        }
        let clause = self.load_all(clause)?;
        let negation: Vec<i32> = clause.iter().map(|literal| -literal).collect();
        match self.solver.solve(&negation)? {
            Answer::Unsatisfiable => Ok(self.solver.add_clause(&clause).map(|()| true)?),
            Answer::Satisfiable => Ok(false),
            Answer::Unknown => Err(Objection::Stopped),
        }
    }

    pub fn proves_equal(&mut self, left: Literal, right: Literal) -> Checked<bool> {
        Ok(self.proves(&[left, !right])? && self.proves(&[!left, right])?)
    }

    fn load_all(&mut self, literals: &[Literal]) -> Checked<Vec<i32>> {
        self.variables.resize(self.nodes.len(), 0);
        let mut stack: Vec<usize> = literals.iter().map(|literal| literal.node()).collect();
        while let Some(&node) = stack.last() {
            if self.variables[node] != 0 {
                stack.pop();
                continue;
            }
            let mut operands = self.nodes[node].iter().flatten().map(|operand| operand.node());
            if let Some(missing) = operands.find(|&operand| self.variables[operand] == 0) {
                stack.push(missing);
                continue;
            }
            self.last_variable += 1;
            self.variables[node] = self.last_variable;
            if let Some(operands) = self.nodes[node] {
                let (gate, [left, right]) =
                    (self.last_variable, operands.map(|it| self.number(it)));
                self.solver.add_clause(&[-gate, left])?;
                self.solver.add_clause(&[-gate, right])?;
                self.solver.add_clause(&[gate, -left, -right])?;
            }
        }
        Ok(literals.iter().map(|&literal| self.number(literal)).collect())
    }

    fn number(&self, literal: Literal) -> i32 {
        let variable = self.variables[literal.node()];
        if literal.is_negated() { -variable } else { variable }
    }
}

fn is_trivial(clause: &[Literal]) -> bool {
    clause.contains(&Literal::TRUE) || matches!(*clause, [left, right] if left == !right)
}
