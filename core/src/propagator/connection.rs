//! A connected propagator: makes its calls, and checks what they return before the engine sees it.
//!
//! There is one for all contexts, and the running one holds it.

use super::control::Requests;
use super::notifier::{Notice, Notifier};
use super::observed::{Observed, export};
use super::{Control, ExternalClause, Propagator};
use crate::engine::Engine;
use crate::proof::ProofStep;
use crate::{ClauseRef, Level, Lit, Rank};

/// What a call counts as. The limits are polled by ticks, so none may be free.
const TICKS_PER_CALL: u64 = 2;

pub struct Connection {
    pub propagator: Box<dyn Propagator>,
    pub observed: Observed,
    pub notifier: Notifier,
    pub requests: Requests,
    /// Grows with each query, and whenever a variable is ignored. The context that has the same
    /// number is the one that the notifier and the observed variables are in step with.
    pub stamp: u64,
    /// While other copies of the formula need them: the clauses that hold for good, in the solver's numbers.
    pub to_share: Option<Vec<Vec<i32>>>,
    pub has_given_forgettable: bool,
    buffer: Vec<i32>,
}

impl Connection {
    pub fn new(propagator: Box<dyn Propagator>) -> Self {
        let (observed, notifier, requests, buffer) = Default::default();
        let (stamp, to_share, has_given_forgettable) = (1, None, false);
        Self {
            propagator,
            observed,
            notifier,
            requests,
            stamp,
            to_share,
            has_given_forgettable,
            buffer,
        }
    }

    pub fn ignore(&mut self, lit: i32) {
        if let Some(var) = self.observed.remove(lit) {
            self.notifier.fixed.remove(&var);
            self.notifier.fixed.remove(&-var);
            self.stamp += 1;
        }
    }

    /// `None` if the propagator has failed, in this call or before.
    pub fn call<T>(
        &mut self,
        engine: &mut Engine,
        callback: impl FnOnce(&mut dyn Propagator, &mut Control) -> T,
    ) -> Option<T> {
        let Self { propagator, observed, requests, .. } = self;
        if requests.fault.is_some() {
            return None;
        }
        engine.statistics.ticks += TICKS_PER_CALL;
        let result = callback(&mut **propagator, &mut Control { engine, observed, requests });
        requests.fault.is_none().then_some(result)
    }

    pub fn fail(&mut self, cause: String) {
        self.requests.fault.get_or_insert(cause);
    }

    /// Tells the propagator of all that has happened to the trail.
    pub fn notify(&mut self, engine: &mut Engine) {
        let mut lits = std::mem::take(&mut self.buffer);
        while let Some(notice) = self.notifier.next(engine, &mut lits) {
            self.tell(engine, notice, &lits);
        }
        self.buffer = lits;
    }

    fn tell(&mut self, engine: &mut Engine, notice: Notice, lits: &[i32]) {
        self.call(engine, |propagator, control| match notice {
            Notice::Assignments => propagator.on_assignments(control, lits),
            Notice::NewLevel => propagator.on_new_level(control),
            Notice::Backtrack(level) => propagator.on_backtrack(control, level),
        });
    }

    /// Shows the propagator a trail that has every variable.
    pub fn check_model(&mut self, engine: &mut Engine) -> bool {
        let is_true = |var| self.observed.import(engine, var).map(|lit| engine.trail.is_true(lit));
        let signed = |var| if is_true(var).expect("it is linked") { var } else { -var };
        let model: Vec<i32> = self.observed.variables().map(signed).collect();
        self.call(engine, |it, control| it.check_model(control, &model)).unwrap_or(false)
    }

    /// Fails unless the literal is observed. `deed` is what the propagator has done with it.
    pub fn import(&mut self, engine: &Engine, lit: i32, deed: &str) -> Option<Lit> {
        let imported = self.observed.import(engine, lit);
        if imported.is_none() {
            self.fail(format!("it {deed} {lit}, which is not an observed literal"));
        }
        imported
    }

    /// Sorted, and without repeats.
    fn import_clause(&mut self, engine: &Engine, lits: &[i32], deed: &str) -> Option<Vec<Lit>> {
        let mut clause: Vec<Lit> =
            lits.iter().map(|&lit| self.import(engine, lit, deed)).collect::<Option<_>>()?;
        clause.sort_unstable();
        clause.dedup();
        Some(clause)
    }

    pub fn add_clause(&mut self, engine: &mut Engine, clause: &ExternalClause) {
        if let Some(lits) = self.import_clause(engine, &clause.lits, "gave a clause with")
            && lits.windows(2).all(|pair| pair[0] != !pair[1])
        {
            self.admit(engine, &lits, clause.is_forgettable);
        }
    }

    /// Asks why `lit` was propagated, and adds that clause. `None` if the propagator fails.
    pub fn add_reason(&mut self, engine: &mut Engine, lit: Lit) -> Option<ClauseRef> {
        if let Some(backtrack) = self.notifier.next_backtrack(engine) {
            self.tell(engine, backtrack, &[]);
        }
        let name = export(engine, lit);
        let given = self.call(engine, |propagator, control| propagator.reason(control, name))?;
        let lits = self.import_clause(engine, &given, "gave a reason with")?;
        if let Err(flaw) = check_reason(engine, lit, &lits) {
            self.fail(format!("it gave {given:?} as the reason of {name}, but {flaw}"));
            return None;
        }
        self.admit(engine, &lits, self.propagator.are_reasons_forgettable())
    }

    /// `None` if level 0 satisfies the clause.
    fn admit(&mut self, engine: &mut Engine, lits: &[Lit], forgettable: bool) -> Option<ClauseRef> {
        // Every later model of an IDRUP proof has to satisfy the clause.
        let is_lasting = !forgettable || engine.proof.is_idrup();
        self.has_given_forgettable |= !is_lasting;
        let step = if is_lasting { ProofStep::Input } else { ProofStep::Counted };
        engine.proof.log(step, engine.variables.export_all(lits));
        if let Some(shared) = self.to_share.as_mut().filter(|_| is_lasting) {
            shared.push(engine.variables.export_all(lits).collect());
        }
        engine.statistics.ticks += 1 + lits.len() as u64 / 16;
        if engine.trail.satisfaction_level(lits) == Some(Level::ROOT) {
            return None;
        }
        let clause =
            engine.add_clause(lits, if is_lasting { Rank::PERVASIVE } else { Rank::TEMPORARY });
        if !is_lasting {
            engine.clauses.mark_learnt(clause, lits.len() as u32);
        }
        engine.stop_if_full();
        Some(clause)
    }
}

/// Conflict analysis relies on this: a reason that came after its literal could form a circle.
fn check_reason(engine: &Engine, lit: Lit, reason: &[Lit]) -> Result<(), String> {
    let trail = &engine.trail;
    let position = |lit: Lit| trail.assignment(lit.var()).position;
    let was_false = |other: Lit| {
        trail.is_false(other)
            && (!trail.is_true(lit)
                || position(other) < position(lit)
                || trail.level_of(other) == Level::ROOT)
    };
    match reason.iter().find(|&&other| other != lit && !was_false(other)) {
        _ if !reason.contains(&lit) => Err("that clause lacks the literal".into()),
        Some(&other) => Err(format!("{} was not false by then", export(engine, other))),
        None => Ok(()),
    }
}
