//! What a worker hands over so that a satisfiable answer can be checked. The supervisor does that
//! after the run, at no cost to the solver's time or memory.

use serde::{Deserialize, Serialize};

/// The most values that are held at once, at a byte each.
pub const MOST_VALUES: usize = 1 << 26;

#[derive(Deserialize, Serialize)]
pub enum Evidence {
    /// For each variable from 1: `0`, `1`, or `x` if the solver gave no value.
    Model { query: usize, values: String },
    /// The lines of an AIGER witness after its label.
    Witness { bad: usize, lines: Vec<String> },
}

/// Chooses the models to check: all up to [`MOST_VALUES`], and then ever fewer.
#[derive(Default)]
pub struct Sampler {
    models: usize,
    values: usize,
}

impl Sampler {
    pub fn takes(&mut self, variables: usize) -> bool {
        self.models += 1;
        self.values = self.values.saturating_add(variables);
        variables <= MOST_VALUES && (self.values <= MOST_VALUES || self.models.is_power_of_two())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_models_are_checked_ever_more_rarely() {
        let mut sampler = Sampler::default();
        let taken: Vec<_> = (1..=40).filter(|_| sampler.takes(MOST_VALUES / 5)).collect();
        assert_eq!(taken, [1, 2, 3, 4, 5, 8, 16, 32]);
        assert!(!Sampler::default().takes(MOST_VALUES + 1));
    }
}
