//! Inprocessing as the search sees it: runs the plugins, and keeps their accounts.
//!
//! The strategy says when there is a *round*. In a round the techniques take turns, and each gain
//! sends the turn back to the first. Time is counted in *ticks*, an estimate of the cache lines
//! touched: a technique earns them as the search runs and clauses come in, and runs while it has some.
//! The methods of [`Backtrackable`] are explained at the trait.

use std::time::Instant;

use crate::engine::slots::Slot;
use crate::engine::{Collection, Engine, Fault};
use crate::index::Index;
use crate::ownership::{Ownership, RepairBounds, Sealed, SearchValues};
use crate::plugin::Workspace;
use crate::search::{Heuristics, Model};
use crate::{Advice, Arrivals, Config, Event, Note, Plan, PluginStatistics, Round, Statistics};
use crate::{
    Backtrackable, ContextPlan, Lit, NextQuery, Preserves, Strategy, Technique, Var, View,
};

/// A technique, and the time that it has earned.
struct Account {
    name: &'static str,
    technique: Box<dyn Technique>,
    /// Ticks that it may spend. An overdraft is paid back first.
    balance: i64,
    /// The number of the last round in which it has run.
    last_round: u64,
}

impl Account {
    /// Whether it sits this round out, as the query has been too easy so far.
    fn is_waiting(&self, query_walks: f64, statistics: &Statistics) -> bool {
        query_walks < self.technique.budget().delay && statistics.queries > 1
    }
}

pub struct Inprocessor {
    space: Workspace,
    accounts: Vec<Account>,
    strategy: Option<Box<dyn Strategy>>,
    /// The search ticks and the input literals that have been paid out.
    paid: (u64, u64),
    /// The search ticks when the running query began.
    query_start: u64,
    /// A round has stopped for a garbage collection. When it goes on, it is not counted again.
    is_paused: bool,
}

impl Inprocessor {
    /// Lets a small formula reach its fixpoint before there has been any search.
    const OPENING_BALANCE: i64 = 10_000;

    pub fn new(config: &Config, statistics: &mut Statistics) -> Self {
        let open = |(name, technique): (_, Box<dyn Technique>)| {
            let balance = Self::OPENING_BALANCE.saturating_add_unsigned(technique.budget().advance);
            Account { name, technique, balance, last_round: 0 }
        };
        let accounts: Vec<_> = config.build_techniques().into_iter().map(open).collect();
        let blank = |account: &Account| PluginStatistics {
            name: account.name.into(),
            ..Default::default()
        };
        statistics.plugins = accounts.iter().map(blank).collect();
        let options = config.search();
        let bounds = RepairBounds {
            clauses: options.reelimination_clauses as usize,
            resolvent_size: options.reelimination_size as usize,
            reintroductions: options.max_reintroductions,
        };
        let space = Workspace {
            ownership: Ownership::new(bounds),
            index: Index::new(accounts.len(), options.indexed_size as usize),
            marks: Default::default(),
            query_walks: 0.0,
            sides: Default::default(),
        };
        Self {
            space,
            accounts,
            strategy: config.build_strategy().map(|(_, built)| built),
            paid: (0, 0),
            query_start: 0,
            is_paused: false,
        }
    }

    /// The same clauses and balances under new plugins, which cannot be copied.
    pub fn fork(&self, config: &Config) -> Self {
        let mut fork = Self::new(config, &mut Statistics::default());
        fork.space.ownership = self.space.ownership.clone();
        fork.paid = self.paid;
        fork.accounts
            .iter_mut()
            .zip(&self.accounts)
            .for_each(|(new, old)| new.balance = old.balance);
        fork
    }

    /// The memory of the clauses that are not in the engine.
    pub fn words(&self) -> usize {
        self.space.ownership.words()
    }

    /// Shows the clauses that are not in the engine.
    pub fn for_each_absent_clause(&self, visit: impl FnMut(&[i32])) {
        self.space.ownership.for_each_absent_clause(visit);
    }

    pub fn needs_repair(&self) -> bool {
        self.space.ownership.needs_repair()
    }

    pub fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
        self.strategy.as_mut().map_or(ContextPlan::Stay, |strategy| strategy.plan_context(query))
    }

    pub fn notes(&self, statistics: &Statistics) -> Vec<(&'static str, Note)> {
        self.strategy.as_ref().map(|strategy| strategy.notes(statistics)).unwrap_or_default()
    }

    /// Credits each technique with what it has earned since the last round.
    fn pay_out(&mut self, engine: &Engine, plan: &Plan) {
        let now = (engine.statistics.search_ticks(), self.space.ownership.incoming.input_literals);
        let (ticks, literals) = ((now.0 - self.paid.0) as f64, (now.1 - self.paid.1) as f64);
        self.paid = now;
        let walks = (now.0 - self.query_start) as f64 / (1 + engine.collection_cost()) as f64;
        self.space.query_walks = walks;
        for (number, account) in self.accounts.iter_mut().enumerate() {
            if account.is_waiting(walks, &engine.statistics) {
                continue;
            }
            let budget = account.technique.budget();
            let earned = budget.share_of_search * ticks + budget.per_new_literal as f64 * literals;
            account.balance =
                account.balance.saturating_add((earned * plan.effort_of(number)) as i64);
        }
    }

    /// Tells whether the technique has gained anything.
    fn run_technique(
        &mut self,
        engine: &mut Engine,
        heuristics: Heuristics,
        number: usize,
    ) -> bool {
        let Account { name, technique, balance, last_round } = &mut self.accounts[number];
        let has_run = std::mem::replace(last_round, engine.statistics.inprocessings)
            == engine.statistics.inprocessings;
        let gain = engine.statistics.plugins[number].gain;
        engine.statistics.plugins[number].calls += 1;
        let promise = technique.preserves();
        let spent = charge(engine, number, (name, promise), &mut Instant::now(), |engine| {
            let mut round =
                Round::new(engine, &mut self.space, heuristics, number, *balance as u64);
            if !(has_run && technique.budget().is_once_per_round) {
                technique.run(&mut round);
            }
            round.propagate();
        });
        // A call is never free, so a round ends even if a technique gains without spending.
        *balance -= 1 + spent as i64;
        engine.statistics.plugins[number].gain > gain
    }
}

impl Sealed for Inprocessor {}

impl Backtrackable for Inprocessor {
    #[inline]
    fn add_clause(&mut self, engine: &mut Engine, clause: &[i32]) {
        self.space.ownership.incoming.add_input(engine, clause);
    }

    fn pop(&mut self, engine: &mut Engine, words: usize) {
        self.space.ownership.note_pop(engine, words);
    }

    fn add_premises(&mut self, engine: &mut Engine, units: &[i32], thorough: bool) {
        let ownership = &mut self.space.ownership;
        for &unit in units {
            ownership.reintroduce(engine, unit);
            ownership.incoming.add_input(engine, &[unit]);
        }
        if !engine.is_refuted() && engine.propagate().is_some() {
            engine.refute();
        }
        if thorough {
            as_inprocessing(engine, |engine| ownership.fix_implied_variables(engine));
        }
    }

    #[inline]
    fn assume(&mut self, engine: &mut Engine, lit: i32) -> Lit {
        self.space.ownership.reintroduce(engine, lit);
        // Both signs, since the caller may only want the variable to be decided.
        self.space.ownership.protect(engine, [lit, -lit]);
        let slot = engine.variables.slots.get(lit);
        if !matches!(slot, Slot::Live(_)) {
            engine.add_variables(&[lit]);
        }
        let linked = engine.variables.import(lit).expect("it has just been linked");
        // A fixed variable had left the search, so its new place there needs the value again.
        if let Slot::Fixed(value) = slot {
            engine.trail.fix(linked.var().lit(value));
        }
        linked
    }

    fn screen(&mut self, engine: &mut Engine) {
        let ownership = &mut self.space.ownership;
        let is_wanted = self.strategy.as_ref().is_some_and(|strategy| strategy.allows_screening());
        if !is_wanted || self.accounts.is_empty() || !ownership.start_screening(engine) {
            return;
        }
        as_inprocessing(engine, |engine| {
            let mut clock = Instant::now();
            for (number, Account { name, technique, .. }) in self.accounts.iter_mut().enumerate() {
                charge(engine, number, (name, technique.preserves()), &mut clock, |engine| {
                    technique.screen(&mut Arrivals::new(engine, ownership, number));
                });
            }
        });
    }

    fn advise(&mut self, event: Event, view: &View) -> (Advice, u64) {
        self.is_paused = false;
        if event == Event::QueryStarted {
            self.query_start = view.statistics().search_ticks();
        }
        match &mut self.strategy {
            Some(strategy) => (strategy.advise(event, view), strategy.next_checkpoint()),
            None => (Advice::Search, u64::MAX),
        }
    }

    fn inprocess(&mut self, engine: &mut Engine, mut heuristics: Heuristics, plan: &Plan) -> bool {
        debug_assert!(engine.is_propagated());
        engine.statistics.inprocessings += u64::from(!std::mem::take(&mut self.is_paused));
        if self.accounts.is_empty() {
            return true;
        }
        self.pay_out(engine, plan);
        self.space.ownership.comebacks.start_round(engine);
        engine.statistics.round_start = Some(engine.statistics.ticks);
        as_inprocessing(engine, |engine| {
            self.space.index.catch_up_with_clauses(engine);
            self.space.index.distribute(engine);
            let (mut next, mut has_run) = (0, false);
            while next < self.accounts.len() && !engine.has_conflict() && !engine.should_stop() {
                if next == 0 && has_run && engine.is_mostly_garbage() {
                    self.is_paused = true;
                    break;
                }
                has_run = true;
                let account = &self.accounts[next];
                let may_run = account.balance > 0
                    && !account.is_waiting(self.space.query_walks, &engine.statistics)
                    && plan.effort_of(next) > 0.0;
                let has_gained = may_run && self.run_technique(engine, heuristics.reborrow(), next);
                let has_model = heuristics.phases.are_followed(engine.statistics.conflicts);
                if has_gained && has_model && heuristics.wants_model {
                    break;
                }
                next = if has_gained { 0 } else { next + 1 };
            }
        });
        engine.statistics.round_start = None;
        self.space.ownership.audit(engine);
        !self.is_paused
    }

    #[inline]
    fn backtrack(&mut self, engine: &mut Engine) -> bool {
        let restored = engine.statistics.restored;
        as_inprocessing(engine, |engine| self.space.ownership.backtrack(engine));
        engine.statistics.restored > restored
    }

    #[inline]
    fn repair(&mut self, engine: &mut Engine) {
        self.space.ownership.protect_units(engine);
        if self.space.ownership.needs_repair() {
            as_inprocessing(engine, |engine| self.space.ownership.repair(engine));
        }
    }

    fn make_way(&mut self) {
        self.space.index.drop_lists();
    }

    fn relocate(&mut self, collection: &Collection) {
        self.space.ownership.relocate(collection);
        self.space.index.relocate(collection);
    }

    fn start_model(&mut self) {
        self.space.ownership.start_model();
    }

    #[inline]
    fn value(&self, engine: &Engine, model: &Model, lit: i32) -> bool {
        let value = |var: Var| model.is_true(var.lit(true));
        self.space
            .ownership
            .model_value(&SearchValues { slots: &engine.variables.slots, value }, lit)
    }
}

/// Keeps the work off the search's clock, so that inprocessing cannot earn its own budget.
#[inline]
fn as_inprocessing(engine: &mut Engine, work: impl FnOnce(&mut Engine)) {
    let before = engine.statistics.ticks;
    work(engine);
    engine.statistics.inprocessing_ticks += engine.statistics.ticks - before;
}

/// Books the work on a technique, and returns its ticks. Moves `clock` from the start of the work to
/// its end, since short queries notice each reading.
fn charge(
    engine: &mut Engine,
    number: usize,
    (name, promise): (&'static str, Preserves),
    clock: &mut Instant,
    work: impl FnOnce(&mut Engine),
) -> u64 {
    let weakenings = |it: &Statistics| it.eliminated + it.witnessed + it.set_aside;
    let (before, weakened) = (engine.statistics.ticks, weakenings(&engine.statistics));
    engine.proof.blame(Some(name));
    work(engine);
    engine.proof.blame(None);
    if promise == Preserves::Equivalence && weakenings(&engine.statistics) > weakened {
        engine.fail(Fault::Unsound(format!(
            "plugin `{name}` promised equivalence, but removed clauses that are not implied"
        )));
    }
    let ticks = engine.statistics.ticks - before;
    engine.statistics.plugins[number].ticks += ticks;
    let start = std::mem::replace(clock, Instant::now());
    engine.statistics.plugins[number].seconds += (*clock - start).as_secs_f64();
    ticks
}
