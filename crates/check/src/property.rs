//! The properties of a model, and the ways a user refers to them.

use std::fmt;

use crate::aiger::{Model, Section};
use crate::error::Error;
use crate::transition::TransitionSystem;

/// A property of a model, by its index among those of its kind. It prints as `b0` or `j0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Property {
    /// A bad state must not be reachable.
    Bad(usize),
    /// No fair, infinite trace may make all literals of a justice property true infinitely often.
    Justice(usize),
}

impl Property {
    /// The properties of a model, the bad states first.
    pub fn all(model: &Model) -> impl Iterator<Item = Self> {
        (0..model.bad().len()).map(Self::Bad).chain((0..model.justice().len()).map(Self::Justice))
    }

    /// The properties with this name in the symbol table. If there is none, the one that is
    /// written so (`b2`, `j0`) or has this position (`2`) among [all](Self::all).
    pub fn find(model: &Model, wanted: &str) -> Result<Vec<Self>, Error> {
        let mut found: Vec<Self> =
            Self::all(model).filter(|property| property.name(model) == Some(wanted)).collect();
        if found.is_empty() {
            found.extend(match wanted.parse() {
                Ok(position) => Self::all(model).nth(position),
                Err(_) => Self::all(model).find(|property| property.to_string() == wanted),
            });
        }
        if found.is_empty() { Err(unknown(model, wanted)) } else { Ok(found) }
    }

    /// Its name in the symbol table.
    pub fn name(self, model: &Model) -> Option<&str> {
        let (section, index) = self.entry();
        model.name(section, index)
    }

    /// The property with its name, as in `b0 (overflow)`, fit to print on a terminal.
    pub fn describe(self, model: &Model) -> String {
        match self.name(model) {
            Some(name) => format!("{self} ({})", name.replace(char::is_control, "?")),
            None => self.to_string(),
        }
    }

    /// The whole model as a transition system, with one target for each property that
    /// [`select`](Self::select) gives, in that order.
    ///
    /// # Errors
    ///
    /// If the model has no property, or lacks a wanted one.
    pub fn system(model: &Model, wanted: &[Self]) -> Result<TransitionSystem, Error> {
        let (mut bad, mut justice) = (Vec::new(), Vec::new());
        for property in Self::select(model, wanted)? {
            match property {
                Self::Bad(index) => bad.push(model.bad()[index]),
                Self::Justice(index) => justice.push(model.justice()[index].as_slice()),
            }
        }
        Ok(TransitionSystem::new(model, &bad, &justice))
    }

    /// The properties asked for, each once and in order, or all if none are.
    ///
    /// # Errors
    ///
    /// If the model has no property, or lacks a wanted one.
    pub fn select(model: &Model, wanted: &[Self]) -> Result<Vec<Self>, Error> {
        let all: Vec<Self> = Self::all(model).collect();
        if let Some(missing) = wanted.iter().find(|wanted| all.binary_search(wanted).is_err()) {
            return Err(unknown(model, &missing.to_string()));
        }
        let mut selected = if wanted.is_empty() { all } else { wanted.to_vec() };
        selected.sort_unstable();
        selected.dedup();
        if selected.is_empty() { Err(Error::NoProperty) } else { Ok(selected) }
    }

    fn entry(self) -> (Section, usize) {
        match self {
            Self::Bad(index) => (Section::Bad, index),
            Self::Justice(index) => (Section::Justice, index),
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (section, index) = self.entry();
        write!(out, "{}{index}", section.letter())
    }
}

fn unknown(model: &Model, wanted: &str) -> Error {
    const SHOWN: usize = 12;
    let mut choices: Vec<String> =
        Property::all(model).take(SHOWN).map(|property| property.describe(model)).collect();
    match Property::all(model).count() {
        0 => return Error::NoProperty,
        count if count > SHOWN => choices.push(format!("and {} more", count - SHOWN)),
        _ => {}
    }
    Error::UnknownProperty { wanted: wanted.to_owned(), choices: choices.join(", ") }
}
