//! What an IDRUP proof has to establish, worked out from the calls and the documented numbering.

use std::collections::BTreeMap;

use bisat_presets::{Answer, Solver};

use crate::idrup::{Fact, normal};
use crate::problems::Step;

#[derive(Default)]
pub struct Claims {
    pub facts: Vec<Fact>,
    /// By the place of a refutation in `facts`: the scopes that its core may name, unseen by the user.
    pub open_selectors: BTreeMap<usize, Vec<i32>>,
    /// A scope gets its selector with its first clause.
    scopes: Vec<Option<i32>>,
    constraint: Option<Vec<i32>>,
    /// That of the last query's constraint, which the next call pops.
    spent_selector: Option<i32>,
    /// The largest variable before the first selector.
    unchanged: i32,
    selectors: i32,
}

impl Claims {
    pub fn play(&mut self, solver: &mut Solver, step: Step) {
        if !matches!(step, Step::Constrain(_)) {
            self.facts.extend(self.spent_selector.take().map(|it| Fact::Input(vec![-it])));
        }
        match step {
            Step::Clause(clause) => {
                solver.add_clause(&clause).unwrap();
                self.notice_variables(solver);
                let selector =
                    self.scopes.pop().map(|it| it.unwrap_or_else(|| self.new_selector()));
                self.scopes.extend(selector.map(Some));
                self.facts.push(Fact::Input(self.numbered(&clause, selector.map(|it| -it))));
            }
            Step::Query(assumptions) => self.query(solver, &assumptions),
            Step::Push => {
                solver.push().unwrap();
                self.scopes.push(None);
            }
            Step::Pop => {
                solver.pop().unwrap();
                self.facts.extend(self.scopes.pop().flatten().map(|it| Fact::Input(vec![-it])));
            }
            Step::Constrain(clause) => {
                solver.constrain(&clause).unwrap();
                self.constraint = Some(clause);
            }
        }
    }

    fn query(&mut self, solver: &mut Solver, assumptions: &[i32]) {
        let answer = solver.solve(assumptions).unwrap();
        self.notice_variables(solver);
        if let Some(clause) = self.constraint.take() {
            let selector = self.new_selector();
            self.facts.push(Fact::Input(self.numbered(&clause, [-selector])));
            self.spent_selector = Some(selector);
        }
        let open: Vec<i32> = self.scopes.iter().flatten().copied().collect();
        let selectors = open.iter().copied().chain(self.spent_selector);
        self.facts.push(Fact::Query(self.numbered(assumptions, selectors)));
        self.open_selectors.insert(self.facts.len(), open);
        self.facts.push(match answer {
            Answer::Satisfiable => Fact::Satisfiable,
            Answer::Unsatisfiable => {
                let constraint = self.spent_selector.filter(|_| solver.constraint_failed());
                Fact::Unsatisfiable(self.numbered(solver.failed_assumptions(), constraint))
            }
            Answer::Unknown => Fact::Unknown,
        });
    }

    fn notice_variables(&mut self, solver: &Solver) {
        if self.selectors == 0 {
            self.unchanged = solver.max_variable();
        }
    }

    fn new_selector(&mut self) -> i32 {
        self.selectors += 1;
        self.unchanged + 2 * self.selectors - 1
    }

    fn numbered(&self, lits: &[i32], selectors: impl IntoIterator<Item = i32>) -> Vec<i32> {
        let number = |&lit: &i32| lit + lit.signum() * (lit.abs() - self.unchanged).max(0);
        normal(&lits.iter().map(number).chain(selectors).collect::<Vec<_>>())
    }
}
