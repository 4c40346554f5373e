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
}

impl Journal {
    /// The room that a sweep leaves however little it keeps.
    const LEAST_CAPACITY: usize = 8192;

    #[inline]
    pub fn push(&mut self, clause: &[i32]) {
        self.words.extend_from_slice(clause);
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

    pub fn is_sweep_due(&self, least_words: usize) -> bool {
        self.words.len() > self.sweep_at + least_words
    }

    /// Drops the clauses that all have read, and those with a true literal. Moves the bookmarks along.
    pub fn sweep(&mut self, bookmarks: &mut [&mut usize], is_true: impl Fn(i32) -> bool) {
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
        // Where nothing is ever satisfied, as in an unrolling, sweeps are a waste and should be rare.
        self.sweep_at = kept * if 4 * kept > 3 * self.end() { 8 } else { 2 };
        self.words.truncate(kept);
        self.words.shrink_to(2 * self.sweep_at + Self::LEAST_CAPACITY);
    }
}
