//! What the engines have found out together, and the events that the caller has yet to read.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use crate::check::goal::Goal;
use crate::check::proof::{Invariant, Proof};
use crate::check::report::{Event, Method, Report, Verdict};
use crate::property::Property;
use crate::transition::TransitionSystem;

pub(in crate::check) struct Board {
    start: Instant,
    /// By the position of the target.
    reports: Vec<Report>,
    open: usize,
    /// The last step that an event has called safe.
    announced: Option<usize>,
    /// The simplest system so far.
    pub base: Arc<TransitionSystem>,
    pub invariant: Arc<Invariant>,
    pub events: VecDeque<Event>,
}

impl Board {
    pub fn new(properties: &[Property], base: TransitionSystem, start: Instant) -> Self {
        let open = |&property| {
            let time = start.elapsed();
            Report { property, verdict: Verdict::Open, depth: None, engine: None, time }
        };
        Self {
            start,
            reports: properties.iter().map(open).collect(),
            open: properties.len(),
            announced: None,
            base: Arc::new(base),
            invariant: Arc::default(),
            events: VecDeque::new(),
        }
    }

    pub fn reports(&self) -> Vec<Report> {
        let (mut reports, now) = (self.reports.clone(), self.start.elapsed());
        reports.iter_mut().filter(|it| it.verdict == Verdict::Open).for_each(|it| it.time = now);
        reports
    }

    pub fn is_complete(&self) -> bool {
        self.open == 0
    }

    pub fn is_open(&self, target: usize) -> bool {
        self.reports[target].verdict == Verdict::Open
    }

    pub fn has_failed(&self, target: usize) -> bool {
        matches!(self.reports[target].verdict, Verdict::Failed(_))
    }

    pub fn is_justice(&self, target: usize) -> bool {
        matches!(self.reports[target].property, Property::Justice(_))
    }

    pub fn open_targets(&self) -> impl Iterator<Item = usize> {
        (0..self.reports.len()).filter(|&target| self.is_open(target))
    }

    pub fn goal(&self, targets: Vec<usize>) -> Arc<Goal> {
        Arc::new(Goal::new(Arc::clone(&self.base), targets, Arc::clone(&self.invariant)))
    }

    /// In how many first steps an open target is not hit.
    pub fn safe_steps(&self, target: usize) -> Option<usize> {
        self.is_open(target).then(|| self.reports[target].depth.map_or(0, |last| last + 1))
    }

    pub fn note_safe_steps(&mut self, target: usize, steps: usize, method: Method) {
        if self.safe_steps(target).is_some_and(|known| known < steps) {
            let report = &mut self.reports[target];
            (report.depth, report.engine) = (Some(steps - 1), Some(method));
        }
    }

    pub fn announce_safe_steps(&mut self) {
        let safe = self.open_targets().map(|target| self.reports[target].depth).min().flatten();
        if safe > self.announced {
            self.announced = safe;
            self.events.extend(safe.map(Event::Safe));
        }
    }

    /// The proof has been checked.
    pub fn note_proof(&mut self, proof: Proof, depth: usize, method: Method) {
        if proof.targets.iter().any(|&target| self.is_open(target)) {
            proof.targets.iter().for_each(|&it| self.decide(it, Verdict::Proved, depth, method));
            Arc::make_mut(&mut self.invariant).absorb(proof);
        }
    }

    pub fn decide(&mut self, target: usize, verdict: Verdict, depth: usize, method: Method) {
        if self.is_open(target) {
            let (report, time) = (&mut self.reports[target], self.start.elapsed());
            *report = Report { verdict, depth: Some(depth), engine: Some(method), time, ..*report };
            self.events.push_back(Event::Decided(report.clone()));
            self.open -= 1;
        }
    }
}
