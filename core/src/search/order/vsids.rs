//! Exponential VSIDS (Moskewicz et al., DAC 2001; Eén and Sörensson, SAT 2003) on a binary heap.
//!
//! A *key* is the upper 36 bits of a score's `f64` and the 28 bits of its variable. Positive floats
//! order like integers, so the heap compares plain words and never looks a score up.

use super::DecisionOrder;
use crate::engine::Engine;
use crate::literal::{MAX_VARIABLES, Renumbering};
use crate::{Var, VarMap};

const VAR_BITS: u64 = MAX_VARIABLES as u64;
const LARGEST_SCORE: f64 = 1e150;

fn key(score: f64, var: Var) -> u64 {
    score.to_bits() & !VAR_BITS | var.index() as u64
}

fn score(key: u64) -> f64 {
    f64::from_bits(key & !VAR_BITS)
}

fn var(key: u64) -> Var {
    Var::new((key & VAR_BITS) as usize)
}

#[derive(Clone)]
pub struct Vsids {
    keys: VarMap<u64>,
    /// One more than the place in the heap; 0 outside it.
    places: VarMap<u32>,
    /// Holds every open variable, and some others.
    heap: Vec<u64>,
    increment: f64,
    decay: f64,
}

impl Vsids {
    pub fn new(decay: f64) -> Self {
        let (keys, places, heap) = Default::default();
        Self { keys, places, heap, increment: 1.0, decay }
    }

    /// The score, in units of the last bump.
    #[inline]
    pub fn activity(&self, var: Var) -> f64 {
        score(self.keys[var]) / (self.increment * self.decay)
    }

    /// Leaves only these variables to be decided, and those that are unassigned later.
    pub fn restrict(&mut self, variables: impl Iterator<Item = Var>) {
        self.heap.drain(..).for_each(|key| self.places[var(key)] = 0);
        variables.for_each(|var| self.unassign(var));
    }

    #[inline]
    fn put(&mut self, place: usize, key: u64) {
        self.heap[place] = key;
        self.places[var(key)] = place as u32 + 1;
    }

    #[inline]
    fn sift_up(&mut self, mut place: usize, key: u64) {
        while place > 0 && self.heap[(place - 1) / 2] < key {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, key);
    }

    #[inline]
    fn sift_down(&mut self, mut place: usize, key: u64) {
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let right = self.heap.get(2 * place + 2).copied().unwrap_or(0);
            if left.max(right) < key {
                break;
            }
            self.put(place, left.max(right));
            place = 2 * place + 1 + usize::from(right > left);
        }
        self.put(place, key);
    }

    fn rescale(&mut self) {
        for old in self.keys.as_mut_slice() {
            *old = key(score(*old) / self.increment, var(*old));
        }
        self.increment = 1.0;
        self.resume();
    }
}

impl DecisionOrder for Vsids {
    fn grow(&mut self, variables: usize) {
        let known = self.keys.as_slice().len();
        self.keys.grow(variables);
        self.places.grow(variables);
        for var in (known..variables).rev().map(Var::new) {
            self.keys[var] = key(0.0, var);
            self.unassign(var);
        }
    }

    fn bump(&mut self, variables: &mut [Var]) {
        for &mut var in variables {
            self.keys[var] = key(score(self.keys[var]) + self.increment, var);
            if let Some(place) = self.places[var].checked_sub(1) {
                self.sift_up(place as usize, self.keys[var]);
            }
        }
        self.increment /= self.decay;
        if self.increment > LARGEST_SCORE {
            self.rescale();
        }
    }

    #[inline]
    fn unassign(&mut self, var: Var) {
        if self.places[var] == 0 {
            self.heap.push(0);
            self.sift_up(self.heap.len() - 1, self.keys[var]);
        }
    }

    #[inline]
    fn next(&mut self, engine: &Engine) -> Option<Var> {
        loop {
            let best = var(*self.heap.first()?);
            if engine.is_open(best) {
                return Some(best);
            }
            self.places[best] = 0;
            if let Some(last) = self.heap.pop().filter(|_| !self.heap.is_empty()) {
                self.sift_down(0, last);
            }
        }
    }

    #[inline]
    fn priority(&self, var: Var) -> u64 {
        self.keys[var]
    }

    fn resume(&mut self) {
        self.heap.clear();
        self.heap.extend(self.keys.as_slice().iter().rev());
        for place in (0..self.heap.len()).rev() {
            self.sift_down(place, self.heap[place]);
        }
    }

    fn renumber(&mut self, renumbering: &Renumbering) {
        self.keys.renumber(renumbering);
        self.places.renumber(renumbering);
        for (index, old) in self.keys.as_mut_slice().iter_mut().enumerate() {
            *old = key(score(*old), Var::new(index));
        }
        self.resume();
    }
}
