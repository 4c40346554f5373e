//! When to collect garbage: once the waste has paid for it, or the search has.

use crate::engine::Engine;

/// A fixed or eliminated variable weighs as much as this many words of garbage.
const WORDS_PER_VARIABLE: usize = 16;
/// Any waste is collected after the search has spent this many times the cost.
const PATIENCE: u64 = 20;

#[derive(Clone)]
pub struct Collector {
    least_words: usize,
    /// What the last collection had to leave: deleted reasons, and variables of stashed clauses.
    left_over: usize,
    last_ticks: u64,
    /// The words of the scopes that were popped since. No census knows that they are satisfied.
    popped: usize,
}

impl Collector {
    pub fn new(least_words: u64) -> Self {
        Self { least_words: least_words as usize, left_over: 0, last_ticks: 0, popped: 0 }
    }

    pub fn note_pop(&mut self, words: usize) {
        self.popped += words;
    }

    #[inline]
    fn waste(engine: &Engine) -> usize {
        let closed = engine.variables.dead_count() + engine.trail.fixed().len();
        engine.clauses.census.garbage_words + WORDS_PER_VARIABLE * closed
    }

    #[inline]
    pub fn is_due(&self, engine: &Engine) -> bool {
        let waste = Self::waste(engine) - self.left_over + self.popped;
        let size = engine.clauses.arena.words() + WORDS_PER_VARIABLE * engine.variables.count();
        let waited = engine.statistics.ticks - self.last_ticks;
        waste >= self.least_words
            && (3 * waste > size || waited > PATIENCE * engine.collection_cost())
    }

    pub fn note_collection(&mut self, engine: &Engine) {
        self.left_over = Self::waste(engine);
        self.popped = 0;
        self.last_ticks = engine.statistics.ticks;
    }
}
