//! What a check is about, which decides what stays fixed from one problem to the next.

use bisat_core::{Config, ConfigError, Registry};
use fastrand::Rng;

use super::setup::Setup;

#[derive(Clone, Debug)]
pub enum Subject<'a> {
    Technique(&'a Registry, &'a str),
    Strategy(&'a Registry, &'a str),
    Mixtures(&'a Registry),
    Config(Box<Config>),
}

impl Subject<'_> {
    /// The name of the plugin under test, if there is one.
    pub fn name(&self) -> Option<&str> {
        match *self {
            Self::Technique(_, name) | Self::Strategy(_, name) => Some(name),
            Self::Mixtures(_) | Self::Config(_) => None,
        }
    }

    /// The configuration that all problems start from.
    pub fn base(&self) -> Result<Config, ConfigError> {
        let (registry, choice) = match *self {
            Self::Config(ref config) => return Ok(Config::clone(config)),
            Self::Mixtures(registry) => (registry, None),
            Self::Technique(registry, name) => (registry, Some(("techniques", name))),
            Self::Strategy(registry, name) => (registry, Some(("strategy", name))),
        };
        let stress = bisat_presets::preset_text("stress").expect("`stress` is a preset");
        let mut config = registry.parse(stress, "stress")?;
        config.set("audit", "true")?;
        if let Some((key, name)) = choice {
            config.set(key, name)?;
        }
        Ok(config)
    }

    /// The variation of [`base`](Self::base) for one problem.
    pub fn draw(&self, mut config: Config, rng: &mut Rng) -> Result<Setup, ConfigError> {
        config.set("seed", &rng.u32(..).to_string())?;
        let (registry, required) = match *self {
            Self::Config(_) => return Ok(Setup::new(config)),
            Self::Technique(registry, name) => (registry, Some(name)),
            Self::Strategy(registry, _) => (registry, None),
            Self::Mixtures(registry) => {
                config.set("audit", &rng.bool().to_string())?;
                let strategies: Vec<_> = registry.strategies().collect();
                if let Some(strategy) = rng.choice(strategies).filter(|_| rng.bool()) {
                    config.set("strategy", strategy.name)?;
                }
                (registry, None)
            }
        };
        // Some techniques find work only after others, and some only without them.
        let share = [if required.is_some() { 0.0 } else { 0.3 }, 0.5, 1.0][rng.usize(..3)];
        let names = registry.techniques().map(|spec| spec.name);
        let mut setup = Setup::new(config);
        setup.techniques =
            names.filter(|&name| Some(name) == required || rng.f64() < share).collect();
        rng.shuffle(&mut setup.techniques);
        setup.vary_options(rng)?;
        Ok(setup)
    }
}
