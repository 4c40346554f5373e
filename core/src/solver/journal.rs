//! The user's clauses that some context has yet to read.
//!
//! A context reads only when a query runs in it, and after it has got its new premises. So their
//! values run through the clauses as they come in, and an idle context costs nothing.

#[derive(Default)]
pub struct Journal {
    /// Each clause ends with 0.
    words: Vec<i32>,
    /// Their number at which the next sweep is due.
    sweep_at: usize,
    /// The root has counted the variables before this place.
    announced: usize,
}

impl Journal {
    /// The room that a sweep leaves however little it keeps.
    const LEAST_CAPACITY: usize = 8192;

    const SAMPLES: usize = 32;

    #[inline]
    pub fn push(&mut self, clause: &[i32]) {
        // Literal by literal, since a call to `memcpy` costs more for a clause of three.
        self.words.reserve(clause.len() + 1);
        clause.iter().for_each(|&lit| self.words.push(lit));
        self.words.push(0);
    }

    /// The bookmark of a reader who is up to date.
    pub fn end(&self) -> usize {
        self.words.len()
    }

    pub fn read_from(&self, bookmark: usize) -> impl Iterator<Item = &[i32]> {
        let clauses = self.words[bookmark..].split_inclusive(|&lit| lit == 0);
        clauses.map(|clause| &clause[..clause.len() - 1])
    }

    #[inline]
    pub fn has_grown(&self, least_words: usize) -> bool {
        self.words.len() > self.sweep_at + least_words
    }

    /// Whether a sample shows that a sweep would free a quarter. In an unrolling nothing is ever
    /// satisfied, and the root reads nothing. If not, the journal may grow by half again.
    pub fn is_worth_sweeping(&mut self, read_by_all: usize, is_true: impl Fn(i32) -> bool) -> bool {
        let is_garbage = |&at: &usize| {
            let start = self.words[..at].iter().rposition(|&lit| lit == 0).map_or(0, |end| end + 1);
            let mut clause = self.words[start..].iter().take_while(|&&lit| lit != 0);
            at < read_by_all || clause.any(|&lit| is_true(lit))
        };
        let samples = (0..Self::SAMPLES).map(|sample| sample * self.end() / Self::SAMPLES);
        let garbage = samples.filter(is_garbage).count();
        self.sweep_at = self.end() + self.end() / 2;
        4 * garbage >= Self::SAMPLES
    }

    /// Drops the clauses that all have read, and those with a true literal. Moves the bookmarks along.
    pub fn sweep(&mut self, bookmarks: &mut [usize], is_true: impl Fn(i32) -> bool) {
        let mut bookmarks: Vec<&mut usize> = bookmarks.iter_mut().collect();
        bookmarks.sort_unstable();
        let mut read = bookmarks.first().map_or(self.end(), |first| **first);
        let mut kept = 0;
        for next in 0..=bookmarks.len() {
            let stop = bookmarks.get(next).map_or(self.end(), |bookmark| **bookmark);
            while read < stop {
                let len = self.read_from(read).next().map_or(0, <[i32]>::len);
                if !self.words[read..read + len].iter().any(|&lit| is_true(lit)) {
                    self.words.copy_within(read..=read + len, kept);
                    kept += len + 1;
                }
                read += len + 1;
            }
            if let Some(bookmark) = bookmarks.get_mut(next) {
                **bookmark = kept;
            }
        }
        self.words.truncate(kept);
        self.sweep_at = 2 * kept;
        self.words.shrink_to(2 * self.sweep_at + Self::LEAST_CAPACITY);
        self.announced = kept;
    }

    /// The literals after the root's bookmark that no earlier call has given. Must precede a sweep.
    pub fn take_unannounced(&mut self, bookmark: usize) -> impl Iterator<Item = i32> {
        let start = std::mem::replace(&mut self.announced, self.words.len());
        self.words[start.max(bookmark)..].iter().copied().filter(|&lit| lit != 0)
    }
}
