//! Counters of what a solver has done since it was made.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Level;

/// Counters over all queries. All but the seconds are the same in every run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Statistics {
    /// Calls to `solve`.
    pub queries: u64,
    /// Distinct variables in the user's clauses and assumptions.
    pub variables: u64,
    /// Clauses added by the user.
    pub clauses: u64,
    /// Conflicts of the search.
    pub conflicts: u64,
    /// Decisions, not counting assumptions.
    pub decisions: u64,
    /// Literals propagated.
    pub propagations: u64,
    /// An estimate of the cache lines touched, by the search and by inprocessing.
    pub ticks: u64,
    /// The part of `ticks` that went into inprocessing.
    pub inprocessing_ticks: u64,
    /// Restarts.
    pub restarts: u64,
    /// Times that the learnt clauses were thinned out.
    pub reductions: u64,
    /// Garbage collections.
    pub collections: u64,
    /// Calls to Inprocess.
    pub inprocessings: u64,
    /// Subsumed clauses, at any level.
    pub subsumptions: u64,
    /// Those of `subsumptions` that hold only under the trail.
    pub conditional_subsumptions: u64,
    /// Selfsumed clauses, at any level.
    pub selfsumptions: u64,
    /// Those of `selfsumptions` that hold only under the trail.
    pub conditional_selfsumptions: u64,
    /// Clauses put into the stash.
    pub stashed: u64,
    /// Witnesses whose rank was lowered.
    pub promoted: u64,
    /// Clauses brought back from the stash.
    pub restored: u64,
    /// Variables eliminated by resolution.
    pub eliminated: u64,
    /// Eliminated variables that were eliminated again, from new or restored clauses.
    pub reeliminated: u64,
    /// Eliminated variables that came back with their clauses.
    pub reintroduced: u64,
    /// Clauses that were removed with a witness.
    pub witnessed: u64,
    /// Such clauses that came back.
    pub unwitnessed: u64,
    /// Variables that techniques have defined.
    pub defined: u64,
    /// New variables that were set aside with their clauses, as nothing depended on them.
    pub set_aside: u64,
    /// Variables that had been set aside and turned out to be needed.
    pub woken: u64,
    /// Copies of the solver that were made for long-lived assumptions.
    pub contexts: u64,
    /// Times that such a copy took in more assumptions.
    pub extended_contexts: u64,
    /// Such copies that were given up.
    pub closed_contexts: u64,
    /// Queries that ran in such a copy.
    pub context_queries: u64,
    /// Queries that were repeated outside their context, to find the failed assumptions.
    pub refined_cores: u64,
    /// One entry for each technique, in the order of the configuration.
    pub plugins: Vec<PluginStatistics>,
    /// What the strategy has to report, such as the measure and the choice of `dyn`.
    pub strategy: BTreeMap<String, Note>,
    /// While a round runs: the ticks at its start. It joins `inprocessing_ticks` only at its end.
    #[serde(skip)]
    pub(crate) round_start: Option<u64>,
}

impl Statistics {
    /// The ticks of the search alone: the clock of schedules and budgets.
    pub fn search_ticks(&self) -> u64 {
        self.round_start.unwrap_or(self.ticks) - self.inprocessing_ticks
    }

    /// The whole-number fields with their names, in alphabetical order.
    ///
    /// ```
    /// let statistics = bisat_core::Statistics::default();
    /// assert!(statistics.counters().any(|(name, count)| name == "conflicts" && count == 0));
    /// ```
    pub fn counters(&self) -> impl Iterator<Item = (String, u64)> + use<> {
        // Through serde, so that a new counter shows without being listed here.
        let fields = toml::Table::try_from(self).unwrap_or_default().into_iter();
        fields.filter_map(|(name, value)| Some((name, value.as_integer()? as u64)))
    }

    /// Adds the counters of another solver, which has the same techniques or none.
    pub fn add(&mut self, other: &Self) {
        self.add_span(&Self::default(), other);
        for (sum, plugin) in self.plugins.iter_mut().zip(&other.plugins) {
            sum.name.clone_from(&plugin.name);
        }
    }

    /// Adds what a context has done between two of its states.
    pub(crate) fn add_span(&mut self, from: &Self, to: &Self) {
        macro_rules! add {
            ($($counter:ident)*) => {
                // Without `..`, so that a new counter cannot be forgotten.
                let Self { $($counter,)* plugins: _, strategy: _, round_start: _ } = self;
                $(*$counter += to.$counter - from.$counter;)*
            };
        }
        add!(queries variables clauses conflicts decisions propagations ticks inprocessing_ticks
            restarts reductions collections inprocessings subsumptions conditional_subsumptions
            selfsumptions conditional_selfsumptions stashed promoted restored eliminated
            reeliminated reintroduced witnessed unwitnessed defined set_aside woken contexts
            extended_contexts closed_contexts context_queries refined_cores);
        self.plugins.resize_with(self.plugins.len().max(to.plugins.len()), Default::default);
        for (number, (sum, to)) in self.plugins.iter_mut().zip(&to.plugins).enumerate() {
            let from = from.plugins.get(number).cloned().unwrap_or_default();
            sum.calls += to.calls - from.calls;
            sum.seconds += to.seconds - from.seconds;
            sum.ticks += to.ticks - from.ticks;
            sum.gain += to.gain - from.gain;
            sum.stood_down |= to.stood_down;
            for (name, count) in &to.counters {
                sum.tally(name, count - from.counter(name));
            }
        }
    }

    pub(crate) fn count(&mut self, sumption: Sumption, level: Level) {
        let (all, conditional) = match sumption {
            Sumption::Subsumption => (&mut self.subsumptions, &mut self.conditional_subsumptions),
            Sumption::Selfsumption => {
                (&mut self.selfsumptions, &mut self.conditional_selfsumptions)
            }
        };
        *all += 1;
        *conditional += u64::from(level > Level::ROOT);
    }
}

/// The two ways in which one clause can simplify another, as the statistics count them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sumption {
    /// The other clause is redundant.
    Subsumption,
    /// The other clause can lose a literal.
    Selfsumption,
}

/// What one technique has cost and gained.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PluginStatistics {
    /// The technique's name.
    pub name: String,
    /// Times it was called.
    pub calls: u64,
    /// Wall time.
    pub seconds: f64,
    /// Ticks spent.
    pub ticks: u64,
    /// Clauses retired or removed, variables eliminated or set aside, and literals implied.
    pub gain: u64,
    /// It has left work undone, because the proof could not cover it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stood_down: bool,
    /// What the technique has counted itself, with [`Round::tally`](crate::Round::tally).
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub counters: BTreeMap<String, u64>,
}

impl PluginStatistics {
    /// One of the [`counters`](Self::counters), or 0 if nothing has been added to it.
    pub fn counter(&self, name: &str) -> u64 {
        self.counters.get(name).copied().unwrap_or(0)
    }

    pub(crate) fn tally(&mut self, name: &str, amount: u64) {
        match self.counters.get_mut(name) {
            Some(count) => *count = count.saturating_add(amount),
            None => drop(self.counters.insert(name.to_owned(), amount)),
        }
    }
}

/// A value that a strategy reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Note {
    /// A count or a measure.
    Number(f64),
    /// A word.
    Text(String),
}

/// The state of the search at a moment worth a line of progress.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// `*` query, `-` reduction, `[` stable mode, `{` focused mode, `~` rephasing,
    /// `i` inprocessing, and for the answer `1`, `0` or `?`.
    pub event: char,
    /// The decision level.
    pub level: u64,
    /// Conflicts so far.
    pub conflicts: u64,
    /// Restarts so far.
    pub restarts: u64,
    /// Reductions so far.
    pub reductions: u64,
    /// Active temporary clauses.
    pub temporaries: u64,
    /// Active pervasive and deputy clauses.
    pub irredundant: u64,
    /// Clauses in the stash.
    pub stashed: u64,
    /// Variables that are neither fixed nor eliminated.
    pub variables: u64,
    /// The long-term average glue of learnt clauses.
    pub glue: f64,
}
