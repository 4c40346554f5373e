//! The plugins that a configuration can name. The core knows none by itself: each gets here through
//! the same two calls, whether it is built in or not.

use std::fmt;

use super::error::unknown;
use super::options::{OptionSpec, Options};
use super::settings::Settings;
use crate::plugin::{Strategy, Technique};

/// What every technique and strategy tells the registry.
///
/// ```
/// use bisat_core::{Advice, Event, Level, Plan, Plugin, Registry, Solver, Strategy, View};
///
/// bisat_core::options! {
///     /// Options of `periodic`.
///     struct Options {
///         /// Queries from one round to the next.
///         period: u64 = 10, 1..=1000;
///     }
/// }
///
/// struct Periodic(Options);
///
/// impl Plugin for Periodic {
///     const NAME: &'static str = "periodic";
///     const DESCRIPTION: &'static str = "Inprocesses at level 0 every few queries";
///     type Options = Options;
///
///     fn new(options: Options, _seed: u64) -> Self {
///         Self(options)
///     }
/// }
///
/// impl Strategy for Periodic {
///     fn advise(&mut self, event: Event, view: &View) -> Advice {
///         let is_due = view.statistics().queries.is_multiple_of(self.0.period);
///         match event {
///             Event::QueryStarted if is_due => Advice::Inprocess(Plan::at(Level::ROOT)),
///             _ => Advice::Search,
///         }
///     }
/// }
///
/// let mut registry = Registry::new();
/// registry.add_strategy::<Periodic>();
/// let config = registry.parse("[strategy]\nname = 'periodic'\nperiod = 2", "example")?;
/// let mut solver = Solver::new(&config);
/// for _ in 0..4 {
///     solver.solve(&[])?;
/// }
/// assert_eq!(solver.statistics().inprocessings, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Plugin: Sized {
    /// Its name in a configuration: ASCII letters, digits, `_` and `-`.
    const NAME: &'static str;
    /// One line on what it does.
    const DESCRIPTION: &'static str;
    /// Its options, declared with [`options!`](crate::options).
    type Options: Options;

    /// Makes the instance for one solver. Any randomness must come from `seed`, so that runs repeat.
    fn new(options: Self::Options, seed: u64) -> Self;
}

/// The description of a registered plugin.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PluginSpec<'a> {
    /// Its name in a configuration.
    pub name: &'static str,
    /// One line on what it does.
    pub description: &'static str,
    /// Its options.
    pub options: &'a [OptionSpec],
}

/// The strategy name that stands for no strategy.
const NO_STRATEGY: &str = "none";

/// A plugin with values for its options: all that is needed to make an instance, as a `T`.
pub(super) struct Factory<T: ?Sized> {
    pub settings: Settings,
    description: &'static str,
    make: fn(&Settings, u64) -> Box<T>,
}

impl<T: ?Sized> Factory<T> {
    fn of<P: Plugin>(make: fn(&Settings, u64) -> Box<T>) -> Self {
        Self { settings: Settings::of::<P::Options>(P::NAME), description: P::DESCRIPTION, make }
    }

    pub fn name(&self) -> &'static str {
        self.settings.owner()
    }

    pub fn spec(&self) -> PluginSpec<'_> {
        let options = self.settings.specs();
        PluginSpec { name: self.name(), description: self.description, options }
    }

    pub fn build(&self, seed: u64) -> (&'static str, Box<T>) {
        (self.name(), (self.make)(&self.settings, seed))
    }
}

impl<T: ?Sized> Clone for Factory<T> {
    fn clone(&self) -> Self {
        Self { settings: self.settings.clone(), ..*self }
    }
}

impl<T: ?Sized> fmt::Debug for Factory<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Maps names to techniques and strategies. [`parse`](Self::parse) reads a configuration against it.
///
/// A new one is empty; the example of [`Plugin`] adds to it.
///
/// ```
/// let registry = bisat_core::Registry::new();
/// let error = registry.parse("[[technique]]\nname = 'bve'", "my.toml").unwrap_err();
/// assert_eq!(error.to_string(), "my.toml:2: unknown technique `bve`; there is none");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Registry {
    techniques: Vec<Factory<dyn Technique>>,
    strategies: Vec<Factory<dyn Strategy>>,
}

impl Registry {
    /// A registry without any plugin.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets configurations name the technique `T`.
    ///
    /// # Panics
    /// If its name is taken or malformed, or one of its defaults is out of range.
    pub fn add_technique<T: Plugin + Technique + 'static>(&mut self) -> &mut Self {
        // `search.OPTION` and `strategy.OPTION` would hide the technique's own keys.
        check_new::<T>(self.techniques(), &["search", "strategy"]);
        let factory = Factory::<dyn Technique>::of::<T>(|settings, seed| {
            Box::new(T::new(settings.typed(), seed))
        });
        self.techniques.push(factory);
        self
    }

    /// Lets configurations name the strategy `S`.
    ///
    /// # Panics
    /// If its name is taken or malformed, or one of its defaults is out of range.
    pub fn add_strategy<S: Plugin + Strategy + 'static>(&mut self) -> &mut Self {
        check_new::<S>(self.strategies(), &[NO_STRATEGY]);
        let factory = Factory::<dyn Strategy>::of::<S>(|settings, seed| {
            Box::new(S::new(settings.typed(), seed))
        });
        self.strategies.push(factory);
        self
    }

    /// The techniques, in the order they were added.
    pub fn techniques(&self) -> impl Iterator<Item = PluginSpec<'_>> {
        self.techniques.iter().map(Factory::spec)
    }

    /// The strategies, in the order they were added.
    pub fn strategies(&self) -> impl Iterator<Item = PluginSpec<'_>> {
        self.strategies.iter().map(Factory::spec)
    }

    pub(super) fn technique(&self, name: &str) -> Result<Factory<dyn Technique>, String> {
        let found = self.techniques.iter().find(|factory| factory.name() == name).cloned();
        found.ok_or_else(|| unknown("technique", name, self.techniques().map(|spec| spec.name)))
    }

    pub(super) fn strategy(&self, name: &str) -> Result<Option<Factory<dyn Strategy>>, String> {
        let found = self.strategies.iter().find(|factory| factory.name() == name).cloned();
        if found.is_none() && name != NO_STRATEGY {
            let names = self.strategies().map(|spec| spec.name).chain([NO_STRATEGY]);
            return Err(unknown("strategy", name, names));
        }
        Ok(found)
    }
}

fn check_new<'a, P: Plugin>(mut known: impl Iterator<Item = PluginSpec<'a>>, reserved: &[&str]) {
    let name = P::NAME;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    assert!(!name.is_empty() && name.chars().all(is_plain), "`{name}` is no valid plugin name");
    let is_taken = reserved.contains(&name) || known.any(|spec| spec.name == name);
    assert!(!is_taken, "the plugin name `{name}` is taken");
    let hides_name = P::Options::specs().iter().any(|option| option.name == "name");
    assert!(!hides_name, "`{name}` cannot have an option called `name`");
}
