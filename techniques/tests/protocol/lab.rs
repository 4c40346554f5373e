//! A solver that inprocesses once in each query, at the assumption level, with a test's own steps.

use std::cell::RefCell;

use bisat_core::{
    Advice, Answer, Arrivals, ClauseOwner, ClauseRef, Error, Event, Level, Lit, Plan,
};
use bisat_core::{Plugin, Rank, Registry, Round, Solver, Strategy, Technique, View};

type Step = Box<dyn FnOnce(&mut Round)>;
type Screening = Box<dyn FnOnce(&mut Arrivals)>;

thread_local! {
    static BEFORE: RefCell<Option<Step>> = const { RefCell::new(None) };
    static AFTER: RefCell<Option<Step>> = const { RefCell::new(None) };
    static SCREENING: RefCell<Option<Screening>> = const { RefCell::new(None) };
}

bisat_core::options! {
    /// None.
    pub struct NoOptions {}
}

macro_rules! plugin {
    ($type:ident, $name:literal) => {
        struct $type;

        impl Plugin for $type {
            const NAME: &'static str = $name;
            const DESCRIPTION: &'static str = "For tests";
            type Options = NoOptions;

            fn new(_: NoOptions, _: u64) -> Self {
                Self
            }
        }
    };
}

plugin!(Before, "script");
plugin!(After, "inspect");
plugin!(AtAssumptions, "lab");

impl Technique for Before {
    fn run(&mut self, round: &mut Round) {
        BEFORE.take().into_iter().for_each(|step| step(round));
    }

    fn screen(&mut self, arrivals: &mut Arrivals) {
        SCREENING.take().into_iter().for_each(|step| step(arrivals));
    }
}

impl Technique for After {
    fn run(&mut self, round: &mut Round) {
        AFTER.take().into_iter().for_each(|step| step(round));
    }
}

impl Strategy for AtAssumptions {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        match event {
            Event::AssumptionsPropagated => Advice::Inprocess(Plan::at(view.level())),
            _ => Advice::Search,
        }
    }
}

pub struct Lab {
    pub solver: Solver,
    clauses: Vec<Vec<i32>>,
}

impl Lab {
    /// Without any technique but the test's own.
    pub fn new(clauses: &[&[i32]]) -> Self {
        Self::with("", &[], clauses)
    }

    /// The audit is on, and garbage is collected at every chance.
    pub fn with(techniques: &str, settings: &[(&str, &str)], clauses: &[&[i32]]) -> Self {
        let mut registry = Registry::new();
        bisat_techniques::register(&mut registry);
        registry.add_technique::<Before>();
        registry.add_technique::<After>();
        registry.add_strategy::<AtAssumptions>();
        let text = "audit = true\nsearch.collect_words = 1\nstrategy.name = 'lab'";
        let mut config = registry.parse(text, "lab").unwrap();
        let all: Vec<_> =
            ["script", techniques, "inspect"].into_iter().filter(|n| !n.is_empty()).collect();
        config.set("techniques", &all.join(",")).unwrap();
        settings.iter().for_each(|(key, value)| config.set(key, value).unwrap());
        let mut lab = Self { solver: Solver::new(&config), clauses: Vec::new() };
        clauses.iter().for_each(|clause| lab.add(clause));
        lab
    }

    pub fn add(&mut self, clause: &[i32]) {
        self.solver.add_clause(clause).unwrap();
        self.clauses.push(clause.to_vec());
    }

    /// Runs in the next round, before the techniques.
    pub fn first(&mut self, step: impl FnOnce(&mut Round) + 'static) -> &mut Self {
        BEFORE.set(Some(Box::new(step)));
        self
    }

    /// Runs in the next round, once the techniques have reached their fixpoint.
    pub fn last(&mut self, step: impl FnOnce(&mut Round) + 'static) -> &mut Self {
        AFTER.set(Some(Box::new(step)));
        self
    }

    pub fn screening(&mut self, step: impl FnOnce(&mut Arrivals) + 'static) -> &mut Self {
        SCREENING.set(Some(Box::new(step)));
        self
    }

    /// The sum of the techniques' own counters of this name.
    pub fn counter(&self, name: &str) -> u64 {
        self.solver.statistics().plugins.iter().map(|plugin| plugin.counter(name)).sum()
    }

    pub fn try_solve(&mut self, assumptions: &[i32]) -> Result<Answer, Error> {
        let answer = self.solver.solve(assumptions);
        assert!(BEFORE.take().is_none(), "the first step did not run");
        assert!(AFTER.take().is_none(), "the last step did not run");
        answer
    }

    #[track_caller]
    pub fn sat(&mut self, assumptions: &[i32]) {
        assert_eq!(self.try_solve(assumptions).unwrap(), Answer::Satisfiable);
        for clause in self.clauses.iter().map(Vec::as_slice).chain(assumptions.chunks(1)) {
            assert!(clause.iter().any(|&lit| self.solver.value(lit) == Some(true)), "{clause:?}");
        }
    }

    #[track_caller]
    pub fn unsat(&mut self, assumptions: &[i32]) {
        assert_eq!(self.try_solve(assumptions).unwrap(), Answer::Unsatisfiable);
    }

    /// Compares with brute force under every full assignment of the variables up to `variables`.
    #[track_caller]
    pub fn agrees_with_input(&mut self, variables: i32) {
        for bits in 0..1 << variables {
            let world: Vec<i32> =
                (1..=variables).map(|v| if bits >> (v - 1) & 1 == 1 { v } else { -v }).collect();
            if self.clauses.iter().all(|clause| clause.iter().any(|lit| world.contains(lit))) {
                self.sat(&world);
            } else {
                self.unsat(&world);
            }
        }
    }
}

/// The round in the user's literals.
pub trait Named {
    fn lit(&self, name: i32) -> Lit;
    /// The active clause with just these literals.
    fn find(&mut self, names: &[i32]) -> Option<ClauseRef>;
    fn rank_of(&mut self, names: &[i32]) -> Option<Rank>;
    fn learn(&mut self, names: &[i32]) -> ClauseRef;
    fn retire_by(&mut self, names: &[i32], witnesses: &[&[i32]], level: usize);
    fn remove(&mut self, var: i32);
    /// Derives the unit and deletes the clauses that it satisfies, which makes garbage.
    fn settle(&mut self, unit: i32);
}

impl Named for Round<'_> {
    fn lit(&self, name: i32) -> Lit {
        self.internal(name).expect("the variable is in the search")
    }

    fn find(&mut self, names: &[i32]) -> Option<ClauseRef> {
        let lits: Vec<Lit> =
            names.iter().map(|&name| self.internal(name)).collect::<Option<_>>()?;
        let mut clauses = Vec::new();
        self.occurrences(lits[0], &mut clauses);
        clauses.extend(self.temporaries());
        clauses.into_iter().find(|&clause| {
            let own = self.literals(clause);
            own.len() == lits.len() && own.iter().all(|lit| lits.contains(lit))
        })
    }

    fn rank_of(&mut self, names: &[i32]) -> Option<Rank> {
        self.find(names).map(|clause| self.rank(clause))
    }

    fn learn(&mut self, names: &[i32]) -> ClauseRef {
        self.derive(&names.iter().map(|&name| self.lit(name)).collect::<Vec<_>>())
    }

    fn retire_by(&mut self, names: &[i32], witnesses: &[&[i32]], level: usize) {
        let clause = self.find(names).expect("the clause is active");
        let witnesses: Vec<_> =
            witnesses.iter().map(|names| self.find(names).expect("active")).collect();
        self.retire(clause, &witnesses, Level::new(level));
    }

    fn remove(&mut self, var: i32) {
        assert!(self.eliminate(self.lit(var).var(), &[]));
    }

    fn settle(&mut self, unit: i32) {
        let mut satisfied = Vec::new();
        self.occurrences(self.lit(unit), &mut satisfied);
        self.learn(&[unit]);
        satisfied.into_iter().for_each(|clause| self.retire(clause, &[], Level::ROOT));
    }
}

pub const PERVASIVE: Option<Rank> = Some(Rank::PERVASIVE);
pub const TEMPORARY: Option<Rank> = Some(Rank::TEMPORARY);

pub fn deputy(level: usize) -> Option<Rank> {
    Some(Rank::deputy(Level::new(level)))
}
