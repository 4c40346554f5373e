//! Unit propagation over two watched literals, with blocking literals and binary clauses decided in
//! the watch.
//!
//! This loop is most of the solver's time, so it checks bounds in debug builds only. It relies on
//! two invariants of the engine: every literal in a clause, in a watch or on the trail belongs to a
//! variable that the tables have room for, and every watch names a clause in the arena that has the
//! watched literal in one of its first two places.

use super::Engine;
use super::clause::{ClauseRef, Header};
use super::trail::{Assignment, FALSE, Reason, TRUE, Trail};
use super::watches::Watch;
use crate::{Level, Lit};

const WATCHES_PER_CACHE_LINE: usize = 16;

/// A slice that is indexed without bounds checks, except in debug builds.
struct Raw<T> {
    start: *mut T,
    len: usize,
}

impl<T> Raw<T> {
    #[inline(always)]
    fn new(slice: &mut [T]) -> Self {
        Self { start: slice.as_mut_ptr(), len: slice.len() }
    }

    /// # Safety
    /// `index` is in bounds, and the slice has not moved.
    #[inline(always)]
    unsafe fn at(&self, index: usize) -> *mut T {
        debug_assert!(index < self.len);
        // SAFETY: by the contract of this function.
        unsafe { self.start.add(index) }
    }
}

#[inline(always)]
fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint, valid for any address.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

impl Engine {
    /// Propagates the trail to its end, or to the first false clause.
    pub(super) fn propagate_watches(&mut self) -> Option<ClauseRef> {
        let first = self.trail.propagated;
        let (conflict, ticks) = self.visit_watches();
        self.statistics.propagations += (self.trail.propagated - first) as u64;
        self.statistics.ticks += ticks;
        conflict
    }

    #[inline(always)]
    fn visit_watches(&mut self) -> (Option<ClauseRef>, u64) {
        let Self { trail, watches, clauses, .. } = self;
        let current_level = trail.level();
        let Trail { values, assignments, lits: queue, fixed, propagated, .. } = trail;
        let values = Raw::new(values.as_mut_slice());
        let assignments = Raw::new(assignments.as_mut_slice());
        let words = Raw::new(clauses.arena.words_mut());
        let (heads, items) = watches.lists.raw_parts();
        let (mut heads, mut items) = (Raw::new(heads), Raw::new(items));
        let mut ticks = 0;
        let mut conflict = None;

        // SAFETY: the invariants at the top of this file keep every index in bounds. Only `enlarge`
        // moves memory, and the pointers into the pool are taken again after it.
        unsafe {
            let value = |lit: Lit| *values.at(lit.index());
            let level_of = |lit: Lit| (*assignments.at(lit.var().index())).level;
            while conflict.is_none() && *propagated < queue.len() {
                let falsified = !queue[*propagated];
                *propagated += 1;
                if let Some(&next) = queue.get(*propagated) {
                    prefetch(items.start.add((*heads.at((!next).index())).start as usize));
                }
                let level = level_of(falsified);
                let mut assign = |lit: Lit, level: Level, reason: Reason| {
                    *values.at(lit.index()) = TRUE;
                    *values.at((!lit).index()) = FALSE;
                    *assignments.at(lit.var().index()) =
                        Assignment::new(level, queue.len(), reason);
                    queue.push(lit);
                    if level == Level::ROOT {
                        fixed.push(lit);
                    }
                };

                let head = *heads.at(falsified.index());
                let (start, end) = (head.start as usize, (head.start + head.len) as usize);
                ticks += 1 + (head.len as usize / WATCHES_PER_CACHE_LINE) as u64;
                let (mut read, mut write) = (start, start);
                while read < end {
                    let watch = *items.at(read);
                    *items.at(write) = watch;
                    read += 1;
                    write += 1;
                    let blocker_value = value(watch.blocker);
                    if blocker_value > 0 {
                        continue;
                    }
                    if watch.is_binary() {
                        if blocker_value < 0 {
                            conflict = Some(watch.clause());
                            break;
                        }
                        prefetch(heads.at((!watch.blocker).index()));
                        assign(watch.blocker, level, Reason::Binary(falsified));
                        continue;
                    }

                    ticks += 1;
                    let offset = watch.clause().offset() as usize;
                    let lit_at = |position: usize| words.at(offset + Header::WORDS + position);
                    let other = Lit::from_code(
                        (*lit_at(0)).code() ^ (*lit_at(1)).code() ^ falsified.code(),
                    );
                    let other_value = value(other);
                    if other_value > 0 {
                        (*items.at(write - 1)).blocker = other;
                        continue;
                    }

                    let header = words.at(offset).cast::<Header>();
                    let len = (*header).len();
                    let is_open = |&position: &usize| value(*lit_at(position)) >= 0;
                    let found = if len == 3 {
                        Some(2).filter(is_open)
                    } else {
                        let middle = (*header).position();
                        let found =
                            (middle..len).find(is_open).or_else(|| (2..middle).find(is_open));
                        found.inspect(|&position| (*header).set_position(position))
                    };

                    if let Some(position) = found {
                        let replacement = *lit_at(position);
                        if value(replacement) > 0 {
                            (*items.at(write - 1)).blocker = replacement;
                            continue;
                        }
                        (*lit_at(0), *lit_at(1), *lit_at(position)) =
                            (other, replacement, falsified);
                        write -= 1;
                        ticks += 1;
                        let mut target = heads.at(replacement.index());
                        if (*target).len == (*target).capacity {
                            watches.lists.enlarge(replacement);
                            let parts = watches.lists.raw_parts();
                            (heads, items) = (Raw::new(parts.0), Raw::new(parts.1));
                            target = heads.at(replacement.index());
                        }
                        *items.at(((*target).start + (*target).len) as usize) =
                            Watch::new(other, watch.clause(), false);
                        (*target).len += 1;
                    } else if other_value == 0 {
                        let true_level = if level == current_level {
                            level
                        } else {
                            (2..len).map(|at| level_of(*lit_at(at))).fold(level, Level::max)
                        };
                        prefetch(heads.at((!other).index()));
                        assign(other, true_level, Reason::Clause(watch.clause()));
                    } else {
                        conflict = Some(watch.clause());
                        break;
                    }
                }
                if write < read {
                    std::ptr::copy(items.start.add(read), items.start.add(write), end - read);
                    (*heads.at(falsified.index())).len -= (read - write) as u32;
                }
            }
        }
        (conflict, ticks)
    }
}
