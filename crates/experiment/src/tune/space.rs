//! The configurations among which a race looks: a start, and the ways in which it may be changed.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::Config;

pub struct Space {
    /// The name of the start.
    pub name: String,
    pub start: Config,
    /// Those that choose plugins come before the options of plugins.
    pub dimensions: Vec<Dimension>,
}

pub enum Dimension {
    /// It may be in or out.
    Technique(String),
    /// A key of `--set`, and its values.
    Choice(String, Vec<String>),
    Range(String, Range),
}

#[derive(Clone, Copy)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub is_whole: bool,
    pub is_log: bool,
}

impl Range {
    /// The value at a place from 0 to 1. Three digits are more than a race can tell apart.
    fn at(self, place: f64) -> String {
        let value = match self.is_log {
            true => self.min * (self.max / self.min).powf(place),
            false => self.min + (self.max - self.min) * place,
        };
        let short = format!("{value:.2e}").parse().unwrap_or(value);
        (if self.is_whole { value.round() } else { short }).clamp(self.min, self.max).to_string()
    }
}

/// For each dimension in which it leaves the start, a place from 0 to 1.
pub type Point = BTreeMap<usize, f64>;

#[derive(Clone)]
pub struct Candidate {
    pub point: Point,
    /// That of the start, and each change that has an effect.
    pub name: String,
    pub config: Config,
}

impl Space {
    /// Refuses an option that no candidate has, or a value that it cannot take.
    pub fn check(&self, dimension: &Dimension) -> Result<(), String> {
        let mut full = self.start.clone();
        let mut strategies = Vec::new();
        for dimension in &self.dimensions {
            match dimension {
                Dimension::Technique(name) => _ = full.set("techniques", &format!("+{name}")),
                Dimension::Choice(key, names) if key == "strategy" => strategies.extend(names),
                _ => {}
            }
        }
        // A place between the ends shows a fraction where the option takes whole numbers.
        let (key, values) = match dimension {
            Dimension::Technique(_) => return Ok(()),
            Dimension::Choice(key, values) => (key, values.clone()),
            Dimension::Range(key, range) => (key, [0.0, 1.0, 0.371].map(|it| range.at(it)).into()),
        };
        let takes_all = |mut config: Config| values.iter().try_for_each(|it| config.set(key, it));
        let helps = |strategy: &&String| {
            let mut config = full.clone();
            config.set("strategy", strategy).is_ok() && takes_all(config).is_ok()
        };
        match takes_all(full.clone()) {
            Err(cause) if !strategies.iter().any(helps) => Err(cause.to_string()),
            _ => Ok(()),
        }
    }

    /// A point that differs from `parent` in about `changes` dimensions, and in at least one.
    pub fn near(&self, parent: &Point, changes: f64, random: &mut Rng) -> Point {
        let (count, mut point) = (self.dimensions.len(), parent.clone());
        let sure = random.usize(..count);
        for (index, dimension) in self.dimensions.iter().enumerate() {
            if index != sure && random.f64() * count as f64 >= changes - 1.0 {
                continue;
            }
            let place = match (dimension, point.remove(&index)) {
                (Dimension::Technique(_), Some(_)) => continue,
                // One time in four, back to the value of the start.
                (_, Some(_)) if random.u8(..4) == 0 => continue,
                (Dimension::Range(..), Some(old)) => old + (random.f64() - random.f64()) / 3.0,
                _ => random.f64(),
            };
            point.insert(index, place.clamp(0.0, 1.0));
        }
        point
    }

    pub fn candidate(&self, mut point: Point) -> Candidate {
        let (mut name, mut config) = (self.name.clone(), self.start.clone());
        point.retain(|&index, &mut place| {
            let (key, value) = match &self.dimensions[index] {
                Dimension::Technique(technique) => {
                    let is_in = self.start.techniques().any(|spec| spec.name == technique);
                    ("techniques", format!("{}{technique}", if is_in { '-' } else { '+' }))
                }
                Dimension::Choice(key, values) => {
                    let index = (place * values.len() as f64) as usize;
                    (key.as_str(), values[index.min(values.len() - 1)].clone())
                }
                Dimension::Range(key, range) => (key.as_str(), range.at(place)),
            };
            // The option of a plugin that is not there is refused, and changes nothing.
            let before = config.to_toml();
            let has_effect = config.set(key, &value).is_ok() && config.to_toml() != before;
            match key {
                _ if !has_effect => {}
                "techniques" => name += &format!(" {value}"),
                _ => name += &format!(" {key}={value}"),
            }
            has_effect
        });
        Candidate { point, name, config }
    }
}
