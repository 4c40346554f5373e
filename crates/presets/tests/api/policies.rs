//! Solvers that open contexts sooner than `default`, so that small problems have them.

use bisat_presets::{Advice, ContextPlan, Event, Level, NextQuery, Plan, Plugin, Registry};
use bisat_presets::{Solver, Strategy, View, registry};

use crate::pigeons::configured;

/// An assumption that no pigeon uses.
pub const LASTING: i32 = 2_000;

/// Gives a context to any assumption in its third query, however little work it has seen.
pub fn eager(preset_name: &str, settings: &[(&str, &str)]) -> Solver {
    configured(preset_name, &[&[("strategy.context_patience", "0")], settings].concat())
}

bisat_presets::options! {
    /// None.
    pub struct NoOptions {}
}

/// Opens a context for all assumptions at once, and has a round at the start of each query. With
/// `PANICS`, it panics if a query does run at the root.
struct Hasty<const PANICS: bool> {
    is_at_root: bool,
}

impl<const PANICS: bool> Plugin for Hasty<PANICS> {
    const NAME: &'static str = "hasty";
    const DESCRIPTION: &'static str = "Treats every assumption as a unit";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self { is_at_root: false }
    }
}

impl<const PANICS: bool> Strategy for Hasty<PANICS> {
    fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
        self.is_at_root = query.is_at_root();
        // No query assumes `-LASTING`, so the core has to ignore that part.
        ContextPlan::Open([query.assumptions(), &[-LASTING]].concat())
    }

    fn advise(&mut self, event: Event, _: &View) -> Advice {
        assert!(!(PANICS && self.is_at_root), "planted");
        match event {
            Event::QueryStarted => Advice::Inprocess(Plan::at(Level::ROOT)),
            _ => Advice::Search,
        }
    }
}

/// `settings` is the rest of the configuration.
pub fn hasty<const PANICS: bool>(settings: &str) -> Solver {
    hasty_among::<PANICS>(&mut registry(), settings)
}

pub fn hasty_among<const PANICS: bool>(registry: &mut Registry, settings: &str) -> Solver {
    let text = format!("strategy.name = 'hasty'\n{settings}");
    Solver::new(&registry.add_strategy::<Hasty<PANICS>>().parse(&text, "test").unwrap())
}
