//! Bounded model checking in which part of the problem holds only under assumptions.
//!
//! A *context* is a set of literals that grows with the frames. Each bound asks for a bad state
//! once in every context, and counts as one query. One solver gets the contexts as assumptions.
//! With units, each context has a solver of its own, which gets them as unit clauses: that is what
//! the same queries cost when nothing can be taken back.

use std::path::Path;

use super::BadModel;
use crate::aiger::Model;
use crate::bmc::{Backend, BackendError, Property};
use crate::design;
use crate::encoding::{InitialState, Unroller};
use crate::replay::reaches;
use crate::store::Posing;
use crate::transition::Node;
use crate::worker::session::Session;

const CASES: usize = 4;
/// A case ties one input in this many, and at least one.
const INPUTS_PER_TIE: usize = 10;

/// What a context says about each frame.
enum Rule {
    Nothing,
    /// The first starts in an initial state.
    Reset,
    /// Its clauses hold.
    Selector,
    /// The inputs at these positions have these values.
    Ties(Vec<(usize, bool)>),
    /// It is good, unless it is the newest. This is the step of an induction, so a model is no
    /// counterexample.
    Hypothesis,
}

struct Context {
    rule: Rule,
    assumptions: Vec<i32>,
}

struct Run<'a, 'b> {
    model: Model,
    unroller: Unroller,
    contexts: Vec<Context>,
    units: bool,
    session: &'a mut Session<'b>,
}

/// Ends after `bound`, or after the first bound with a counterexample.
pub fn run(
    path: &Path,
    bound: u32,
    posing: Posing,
    units: bool,
    session: &mut Session,
) -> Result<(), BackendError> {
    let model = design::open(path)?.into_model();
    let system = Property::system(&model, &[])?;
    let system = if posing == Posing::Gates { system } else { system.cone_of_influence() };
    let inputs = system.nodes().iter().filter(|&&node| node == Node::Input).count();
    let (initial, rules) = match posing {
        Posing::Reset => (InitialState::Free, vec![Rule::Reset]),
        Posing::Push => (InitialState::Reset, vec![Rule::Selector]),
        Posing::Cases => (InitialState::Reset, (0..CASES).map(|case| ties(inputs, case)).collect()),
        Posing::Induction => (InitialState::Free, vec![Rule::Reset, Rule::Hypothesis]),
        _ => (InitialState::Reset, vec![Rule::Nothing]),
    };
    let contexts =
        rules.into_iter().map(|rule| Context { rule, assumptions: Vec::new() }).collect();
    let mut run = Run { model, unroller: Unroller::new(system, initial), contexts, units, session };
    let mut bad = None;
    for _ in 0..=bound {
        let newest = run.add_frame(bad)?;
        let fails = run.ask(newest)?;
        run.session.report_batch(fails)?;
        if fails {
            break;
        }
        bad = Some(newest);
    }
    Ok(())
}

/// They depend on the circuit alone, so every solver gets the same.
fn ties(inputs: usize, case: usize) -> Rule {
    let mut random = fastrand::Rng::with_seed(case as u64);
    let tied = random.choose_multiple(0..inputs, (inputs / INPUTS_PER_TIE).max(1));
    Rule::Ties(tied.into_iter().map(|input| (input, random.bool())).collect())
}

impl Run<'_, '_> {
    /// Takes the literal of the last frame's bad state, and returns that of the new one's.
    fn add_frame(&mut self, last_bad: Option<i32>) -> Result<i32, BackendError> {
        let mut guard = None;
        if matches!(self.contexts[0].rule, Rule::Selector) {
            let selector = self.unroller.fresh_variable()?;
            self.extend(0, &[selector])?;
            guard = Some(-selector);
        }
        let (solvers, mut guarded) = (self.solvers(), Vec::new());
        self.unroller.add_frame(|clause| {
            guarded.clear();
            guarded.extend(clause.iter().chain(&guard));
            add_to_all(self.session, solvers, &guarded)
        })?;

        for index in 0..self.contexts.len() {
            let inputs = self.unroller.inputs(self.unroller.frames() - 1);
            let tie = |&(input, value): &(usize, bool)| {
                if value { inputs[input] } else { -inputs[input] }
            };
            let literals = match (&self.contexts[index].rule, last_bad) {
                (Rule::Reset, None) => self.unroller.reset_literals().to_vec(),
                (Rule::Ties(ties), _) => ties.iter().map(tie).collect(),
                (Rule::Hypothesis, Some(bad)) => vec![-bad],
                _ => continue,
            };
            self.extend(index, &literals)?;
        }
        self.bad_literal()
    }

    fn solvers(&self) -> usize {
        if self.units { self.contexts.len() } else { 1 }
    }

    fn extend(&mut self, context: usize, literals: &[i32]) -> Result<(), BackendError> {
        if !self.units {
            self.contexts[context].assumptions.extend(literals);
            return Ok(());
        }
        self.session.select(context)?;
        literals.iter().try_for_each(|&literal| self.session.add_clause(&[literal]))
    }

    /// A new variable, which is true exactly if some property fails in the newest frame.
    fn bad_literal(&mut self) -> Result<i32, BackendError> {
        let (bad, solvers) = (self.unroller.fresh_variable()?, self.solvers());
        let mut some_target = vec![-bad];
        for position in 0..self.unroller.system().targets().len() {
            let target = self.unroller.target(position);
            add_to_all(self.session, solvers, &[bad, -target])?;
            some_target.push(target);
        }
        add_to_all(self.session, solvers, &some_target).map(|()| bad)
    }

    /// Whether any context has a counterexample.
    fn ask(&mut self, bad: i32) -> Result<bool, BackendError> {
        let mut fails = false;
        for (index, context) in self.contexts.iter().enumerate() {
            self.session.select(if self.units { index } else { 0 })?;
            let is_sat =
                self.session.is_satisfiable(&[&context.assumptions[..], &[bad]].concat())?;
            if is_sat && !matches!(context.rule, Rule::Hypothesis) {
                let trace = self.unroller.trace(&self.model, |literal| self.session.value(literal));
                // A trace may also be a loop that breaks a justice property.
                if self.model.justice().is_empty()
                    && !reaches(&self.model, &trace, self.model.bad())
                {
                    return Err(BadModel.into());
                }
                fails = true;
            }
            if !is_sat && matches!(context.rule, Rule::Nothing) {
                self.session.add_clause(&[-bad])?;
            }
        }
        Ok(fails)
    }
}

fn add_to_all(
    mut session: &mut Session,
    solvers: usize,
    clause: &[i32],
) -> Result<(), BackendError> {
    (0..solvers)
        .try_for_each(|solver| session.select(solver).and_then(|()| session.add_clause(clause)))
}
