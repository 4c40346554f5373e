//! Proves each merge of sweeping again, with the main solver. The [prover](super::prover) writes no
//! proof, and a wrong merge of its making would hide a counterexample.
//!
//! The solver is an instance of its own, so an audit leaves the run as it is. It gets the clauses of
//! each node as that is settled, and each fact. Node `n` is its variable `n + 1`.

use bisat_core::{Answer, Config, Solver};

use super::cover::Covers;
use super::network::Network;
use crate::aiger::Literal;

pub(super) struct Auditor {
    solver: Solver,
    covers: Covers,
    has_objected: bool,
}

impl Auditor {
    pub fn new() -> Self {
        let solver = Solver::new(&Config::default());
        let mut auditor = Self { solver, covers: Covers::default(), has_objected: false };
        auditor.note(Literal::TRUE);
        auditor
    }

    /// Whether some merge could not be proved.
    pub fn has_objected(&self) -> bool {
        self.has_objected
    }

    /// Takes note of a literal that has been replaced by true.
    pub fn note(&mut self, fact: Literal) {
        self.has_objected |= self.solver.add_clause(&[number(fact)]).is_err();
    }

    /// Takes note of a node that is being settled, and proves that it is `equal` to the literal that
    /// sweeping has found, if any.
    pub fn check(&mut self, network: &Network, node: usize, equal: Option<Literal>) {
        let (function, inputs) = (network.function(node), network.inputs(node));
        let output = Literal::positive(node);
        self.covers.clauses(function, output, inputs, &mut Vec::new(), |clause| {
            let clause: Vec<i32> = clause.iter().copied().map(number).collect();
            self.has_objected |= self.solver.add_clause(&clause).is_err();
        });
        let Some(equal) = equal else { return };
        for difference in [[output, !equal], [!output, equal]] {
            let answer = self.solver.solve(&difference.map(number));
            self.has_objected |= !matches!(answer, Ok(Answer::Unsatisfiable));
        }
    }
}

fn number(literal: Literal) -> i32 {
    let variable = literal.node() as i32 + 1;
    if literal.is_negated() { -variable } else { variable }
}
