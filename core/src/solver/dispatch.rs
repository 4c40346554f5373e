//! Runs a query in the right context, which its strategy may first copy or extend.
//!
//! A *context* is a copy of the solver that has some assumptions, its *premises*, as unit clauses. The
//! *root* is the original, and has none. A query may run wherever all premises are among its
//! assumptions. The rest of those are *open*, and are assumed in the usual way.

use hashbrown::HashSet;

use super::context::Context;
use super::contexts::{Contexts, ROOT};
use crate::proof::ProofStep;
use crate::{Answer, ContextPlan, NextQuery};

/// A context counts as left once this many queries have run elsewhere.
const IDLE_QUERIES: u64 = 4;
/// It is closed when they have also taken this many times the ticks that were spent in it.
const IDLE_TICKS: u64 = 4;

/// A query, in the solver's own numbers.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub assumptions: &'a [i32],
    /// How many of the first assumptions are the selectors of scopes.
    pub selectors: usize,
    /// The caller is expected to ask which assumptions have failed.
    pub reads_cores: bool,
}

impl Contexts {
    pub fn solve(&mut self, request: Request) -> Answer {
        let mut open = std::mem::take(&mut self.open);
        self.running_mut().engine.proof.log(ProofStep::Query, request.assumptions.iter().copied());
        self.close_idle_contexts();
        self.enter_best_context(request.assumptions, &mut open);
        if !open.is_empty()
            && self.max_contexts > 0
            && !self.running().engine.proof.is_of_one_formula()
        {
            let plan = self.consult(request, &open);
            // A new context has a new strategy, which should see its first query too.
            if self.follow(plan, request, &mut open)
                && !open.is_empty()
                && let plan @ ContextPlan::Extend(_) = self.consult(request, &open)
            {
                self.follow(plan, request, &mut open);
            }
        }
        if self.running != ROOT {
            self.announce(&open);
            self.running_mut().engine.statistics.context_queries += 1;
        }
        self.read_journal();
        self.show_total_progress();
        let answer = self.run(&open);
        self.total.0 += 1;
        self.all[self.running].last_used = self.total;
        self.open = open;
        if answer == Answer::Unsatisfiable {
            self.note_core();
        }
        if self.running().engine.proof.wants_answers() {
            self.log(answer);
        }
        answer
    }

    /// Solves in the running context, and adds its ticks to the total.
    pub(super) fn run(&mut self, assumptions: &[i32]) -> Answer {
        self.expect_external_clauses();
        let instance = self.running_mut();
        let before = instance.engine.statistics.ticks;
        let answer = instance.solve(assumptions);
        self.query_ticks = instance.engine.statistics.ticks - before;
        self.total.1 += self.query_ticks;
        self.share_external_clauses();
        answer
    }

    /// Gives the proof and the audit the answer, with its model or its failed assumptions.
    pub(super) fn log(&mut self, answer: Answer) {
        let instance = self.running();
        let (step, lits) = match answer {
            Answer::Satisfiable => {
                let variables = instance.engine.variables.slots.used_variables().into_iter();
                let signed = variables.map(|var| if instance.value(var) { var } else { -var });
                (ProofStep::Model, signed.collect())
            }
            Answer::Unsatisfiable => {
                let mut core = self.core.clone();
                core.sort_unstable();
                core.dedup();
                (ProofStep::Core, core)
            }
            Answer::Unknown => (ProofStep::Unknown, Vec::new()),
        };
        self.running_mut().engine.proof.log(step, lits);
    }

    fn close_idle_contexts(&mut self) {
        let (queries, ticks) = self.total;
        let is_refuted = self.root().engine.is_refuted();
        self.close_where(|context| {
            is_refuted
                || queries - context.last_used.0 > IDLE_QUERIES
                    && ticks - context.last_used.1 > IDLE_TICKS.saturating_mul(context.own_ticks())
        });
    }

    /// That is the one with the most premises, all of them assumed. `open` gets the other assumptions.
    fn enter_best_context(&mut self, assumptions: &[i32], open: &mut Vec<i32>) {
        let mut best = ROOT;
        for context in ROOT + 1..self.all.len() {
            if self.all[context].premises.len() > self.all[best].premises.len()
                && self.all[context].matches(assumptions, open)
            {
                best = context;
            }
        }
        let matches = self.all[best].matches(assumptions, open);
        debug_assert!(matches);
        self.switch_to(best);
    }

    /// Asks the strategy of the running context whether more assumptions should become premises.
    fn consult(&mut self, request: Request, open: &[i32]) -> ContextPlan {
        let (total_queries, total_ticks) = self.total;
        let is_left =
            |it: &Context| it.is_extended && total_queries - it.last_used.0 > IDLE_QUERIES;
        let has_lost_extension = self.has_closed_extension || self.all.iter().any(is_left);
        let is_at_root = self.running == ROOT;
        let instance = self.running_mut();
        let copy_ticks = instance.copy_ticks();
        instance.inprocessor.plan_context(&NextQuery {
            assumptions: open,
            selectors: open_selectors(request, open),
            reads_cores: request.reads_cores,
            is_at_root,
            statistics: &instance.engine.statistics,
            total_queries,
            total_ticks,
            copy_ticks,
            has_lost_extension,
        })
    }

    /// Literals of the plan that are not assumed are ignored, so no strategy can cause a wrong answer.
    /// Tells whether there is a new context.
    fn follow(&mut self, plan: ContextPlan, request: Request, open: &mut Vec<i32>) -> bool {
        let (wanted, needs_copy) = match plan {
            ContextPlan::Stay => return false,
            ContextPlan::Open(lits) => (lits, true),
            ContextPlan::Extend(lits) => (lits, self.running == ROOT),
        };
        let wanted: HashSet<i32> = wanted.into_iter().collect();
        let assumed_by_user = &open[open_selectors(request, open)..];
        let blurs_cores = assumed_by_user.iter().any(|lit| wanted.contains(lit));
        let premises: Vec<i32> = open.extract_if(.., |lit| wanted.contains(lit)).collect();
        if premises.is_empty() {
            return false;
        }
        if needs_copy {
            self.fork();
        }
        self.announce(&premises);
        let context = &mut self.all[self.running];
        context.is_extended |= !needs_copy;
        context.instance.engine.statistics.extended_contexts += u64::from(!needs_copy);
        context.blurs_cores |= blurs_cores;
        context.premises.extend(&premises);
        context.instance.add_premises(&premises);
        needs_copy
    }

    /// Runs a copy of the running context. The one that was used longest ago makes room for it.
    fn fork(&mut self) {
        let parent = &mut self.all[self.running];
        let mut copy = Context {
            inherited: parent.instance.engine.statistics.clone(),
            premises: parent.premises.clone(),
            blurs_cores: parent.blurs_cores,
            bookmark: parent.bookmark,
            ..Context::root(parent.instance.fork(&self.config))
        };
        copy.instance.engine.statistics.contexts += 1;
        let oldest = (ROOT + 1..self.all.len()).min_by_key(|&it| self.all[it].last_used);
        self.all.push(copy);
        if let Some(oldest) = oldest.filter(|_| self.all.len() > 1 + self.max_contexts) {
            self.close(oldest);
        }
        self.switch_to(self.all.len() - 1);
    }

    /// Tells the running context what the others have done, so that the user's counts never go back.
    fn show_total_progress(&mut self) {
        if self.running().search.observers.progress.is_some() {
            let counts = |it: &crate::Statistics| [it.conflicts, it.restarts, it.reductions];
            let (total, own) =
                (counts(&self.statistics()), counts(&self.running().engine.statistics));
            self.running_mut().search.observers.elsewhere = [0, 1, 2].map(|at| total[at] - own[at]);
        }
    }
}

/// How many of the first `open` assumptions are selectors. They keep their order.
fn open_selectors(request: Request, open: &[i32]) -> usize {
    let mut selectors = request.assumptions[..request.selectors].iter();
    open.iter().take_while(|&lit| selectors.any(|selector| selector == lit)).count()
}
