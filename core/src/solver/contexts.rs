//! The root instance and its contexts: keeps them supplied with the user's clauses.
//!
//! Every instance has, once it has read the journal, the user's clauses and its own premises. No
//! derived clause ever passes from one instance to another after a copy, so what a context has derived from
//! its premises cannot reach a query without them. Closing a context is all that it takes to undo it.

use super::context::Context;
use super::instance::Instance;
use super::journal::Journal;
use super::mirror::Mirror;
use crate::proof::ProofStep;
use crate::{Config, Statistics};

/// Its place in the list.
pub const ROOT: usize = 0;

pub struct Contexts {
    pub(super) all: Vec<Context>,
    /// The one that holds the limits, the proof and the callbacks, and the last answer.
    pub(super) running: usize,
    pub(super) config: Config,
    pub(super) max_contexts: usize,
    /// The user's queries and their ticks, in all contexts.
    pub(super) total: (u64, u64),
    /// The ticks of the last query.
    pub(super) query_ticks: u64,
    pub(super) has_closed_extension: bool,
    /// The assumptions of the running query that are no premises.
    pub(super) open: Vec<i32>,
    /// The failed assumptions of the last unsatisfiable answer.
    pub(super) core: Vec<i32>,
    pub(super) is_core_blurred: bool,
    /// Made when it is first needed.
    mirror: Option<Box<Mirror>>,
    journal: Journal,
    collect_words: usize,
    /// The work of the contexts that have been closed.
    closed: Statistics,
}

impl Contexts {
    pub fn new(config: &Config) -> Self {
        let options = config.search();
        Self {
            all: vec![Context::root(Instance::new(config))],
            running: ROOT,
            config: config.clone(),
            max_contexts: options.max_contexts as usize,
            total: (0, 0),
            query_ticks: 0,
            has_closed_extension: false,
            open: Vec::new(),
            core: Vec::new(),
            is_core_blurred: false,
            mirror: None,
            journal: Journal::default(),
            collect_words: options.collect_words as usize,
            closed: Statistics::default(),
        }
    }

    #[inline]
    pub fn root(&self) -> &Instance {
        &self.all[ROOT].instance
    }

    #[inline]
    pub fn running(&self) -> &Instance {
        &self.all[self.running].instance
    }

    #[inline]
    pub fn running_mut(&mut self) -> &mut Instance {
        &mut self.all[self.running].instance
    }

    /// For changes that neither write to the proof nor can fail.
    pub fn instances(&mut self) -> impl Iterator<Item = &mut Instance> {
        self.all.iter_mut().map(|context| &mut context.instance)
    }

    #[inline]
    pub fn add_clause(&mut self, clause: &[i32]) {
        self.running_mut().engine.proof.log(ProofStep::Input, clause.iter().copied());
        self.add_to_mirror(clause);
        match (self.all.as_mut_slice(), clause) {
            ([root], _) => root.instance.add_clause(clause),
            (_, [] | [_]) => self.add_unit(clause.first().copied(), |it| it.add_clause(clause)),
            _ => self.journal.push(clause),
        }
    }

    /// `clauses` and `literals` are the size of the scope.
    pub fn close_scope(&mut self, selector: i32, clauses: usize, literals: usize) {
        self.running_mut().engine.proof.log(ProofStep::Input, [-selector]);
        self.add_to_mirror(&[-selector]);
        self.add_unit(Some(-selector), |instance| {
            instance.close_scope(selector, clauses, literals)
        });
        self.tidy_journal();
    }

    #[inline]
    fn add_to_mirror(&mut self, clause: &[i32]) {
        if let Some(mirror) = &mut self.mirror {
            mirror.add_clause(clause.iter().copied());
        }
    }

    /// Makes the mirror if there is none, and gives it the units that the root knows.
    pub(super) fn update_mirror(&mut self) {
        let Context { instance: root, bookmark, .. } = &self.all[ROOT];
        let mirror = self.mirror.get_or_insert_with(|| {
            let mut mirror = Box::new(Mirror::of(root));
            let unread = self.journal.read_from(*bookmark);
            unread.for_each(|clause| mirror.add_clause(clause.iter().copied()));
            mirror
        });
        mirror.follow(&root.engine);
    }

    pub(super) fn mirror(&self) -> &Mirror {
        self.mirror.as_ref().expect("an update has made it")
    }

    pub(super) fn mirror_mut(&mut self) -> &mut Mirror {
        self.mirror.as_mut().expect("an update has made it")
    }

    /// A unit goes to all instances at once: it may end a context, and frees memory in the others.
    fn add_unit(&mut self, unit: Option<i32>, mut add: impl FnMut(&mut Instance)) {
        self.close_where(|context| unit.is_none_or(|unit| context.is_ended_by(unit)));
        for context in 0..self.all.len() {
            self.switch_to(context);
            add(self.running_mut());
        }
    }

    /// Tells the root of variables that it may not meet for a while, so that it can count them and
    /// no selector takes their numbers.
    #[inline]
    pub(super) fn announce(&mut self, lits: &[i32]) {
        let slots = &mut self.all[ROOT].instance.engine.variables.slots;
        lits.iter().for_each(|&lit| slots.announce(lit));
    }

    /// Claims the next number for a selector or an alias, and tells whether the user has it already.
    pub fn claim_next(&mut self) -> bool {
        let claims = self.instances().map(|instance| instance.engine.variables.slots.claim_next());
        claims.filter(|&is_known| is_known).count() > 0
    }

    #[inline]
    pub(super) fn switch_to(&mut self, context: usize) {
        if let Ok([next, last]) = self.all.get_disjoint_mut([context, self.running]) {
            next.instance.take_over(&mut last.instance);
        }
        self.running = context;
    }

    /// Gives the running instance the clauses that it lacks.
    #[inline]
    pub(super) fn read_journal(&mut self) {
        let Context { instance, bookmark, .. } = &mut self.all[self.running];
        if *bookmark < self.journal.end() {
            self.journal.read_from(*bookmark).for_each(|clause| instance.add_clause(clause));
            *bookmark = self.journal.end();
            self.tidy_journal();
        }
    }

    /// Has a propagator's lasting clauses listed, if the running instance is not the only one to need them.
    #[inline]
    pub(super) fn expect_external_clauses(&mut self) {
        let is_needed = self.all.len() > 1 || self.mirror.is_some();
        if let Some(connection) = &mut self.running_mut().search.observers.propagator {
            connection.to_share = is_needed.then(Vec::new);
        }
    }

    /// Passes them on to the other instances and the mirror.
    #[inline]
    pub(super) fn share_external_clauses(&mut self) {
        let connection = self.running_mut().search.observers.propagator.as_mut();
        let Some(clauses) = connection.and_then(|it| it.to_share.take()) else { return };
        clauses.iter().for_each(|clause| self.add_to_mirror(clause));
        if self.all.len() > 1 {
            let bookmark = &mut self.all[self.running].bookmark;
            debug_assert_eq!(*bookmark, self.journal.end());
            clauses.iter().for_each(|clause| self.journal.push(clause));
            *bookmark = self.journal.end();
        }
    }

    /// The number of distinct variables so far, with the selectors.
    pub fn count_variables(&mut self) -> usize {
        self.announce_journal();
        self.root().engine.variables.slots.used()
    }

    fn announce_journal(&mut self) {
        let Context { instance, bookmark, .. } = &mut self.all[ROOT];
        let slots = &mut instance.engine.variables.slots;
        self.journal.take_unannounced(*bookmark).for_each(|lit| slots.announce(lit));
    }

    fn tidy_journal(&mut self) {
        if !self.journal.has_grown(self.collect_words) {
            return;
        }
        // One instance is not enough: it may have learnt the literal from that very clause.
        let is_true_in = |all: &[Context], lit| {
            all.iter().all(|context| context.instance.engine.fixed_value(lit) == Some(true))
        };
        let mut bookmarks: Vec<usize> = self.all.iter().map(|context| context.bookmark).collect();
        let read_by_all = bookmarks.iter().copied().min().unwrap_or(0);
        if self.journal.is_worth_sweeping(read_by_all, |lit| is_true_in(&self.all, lit)) {
            self.announce_journal();
            self.journal.sweep(&mut bookmarks, |lit| is_true_in(&self.all, lit));
            self.all
                .iter_mut()
                .zip(bookmarks)
                .for_each(|(context, moved)| context.bookmark = moved);
        }
    }

    /// Never closes the root.
    #[inline]
    pub(super) fn close_where(&mut self, is_done: impl Fn(&Context) -> bool) {
        for context in (ROOT + 1..self.all.len()).rev() {
            if is_done(&self.all[context]) {
                self.close(context);
            }
        }
    }

    /// Leaves the root running. The contexts after this one move up.
    pub(super) fn close(&mut self, context: usize) {
        debug_assert!(context != ROOT);
        self.switch_to(ROOT);
        let Context { mut instance, inherited, is_extended, .. } = self.all.remove(context);
        self.closed.add_span(&inherited, &instance.engine.statistics);
        self.closed.closed_contexts += 1;
        self.has_closed_extension |= is_extended;
        let was_last = self.all.len() == 1;
        self.running_mut().engine.proof.close_context(&mut instance.engine.proof, was_last);
        if was_last {
            // From now on clauses go straight to the root.
            self.read_journal();
            (self.journal, self.all[ROOT].bookmark) = (Journal::default(), 0);
        }
    }

    /// Counts what a steered search has done between two of its states.
    pub fn add_work(&mut self, from: &Statistics, to: &Statistics) {
        self.closed.add_span(from, to);
        self.total.0 += to.queries - from.queries;
    }

    /// The work of all instances, past and present.
    pub fn statistics(&self) -> Statistics {
        let mut total = self.root().engine.statistics.clone();
        total.add_span(&Statistics::default(), &self.closed);
        for Context { instance, inherited, .. } in &self.all[ROOT + 1..] {
            total.add_span(inherited, &instance.engine.statistics);
        }
        total.queries = self.total.0;
        total
    }
}
