//! Unit propagation over two watched literals.
//!
//! This loop is most of a query's time, so it reads values without bounds checks. Every literal in
//! the store has been looked up in the trail's tables before it got there.

use super::search::Search;
use super::store::Offset;
use super::trail::{FALSE, OPEN, Trail};
use crate::Lit;

const WATCHES_PER_CACHE_LINE: usize = 8;

#[inline(always)]
fn value(trail: &Trail, stored: Lit) -> i8 {
    debug_assert!(stored.index() < trail.values.as_slice().len());
    // SAFETY: see the top of this file. The tables never shrink.
    unsafe { *trail.values.as_slice().get_unchecked(stored.index()) }
}

impl Search {
    /// Propagates the trail to its end, or to the first false clause.
    pub(super) fn propagate(&mut self) -> Option<Offset> {
        let Self { trail, store, layer, statistics, .. } = self;
        let (first, layer, mut ticks, mut conflict) = (trail.propagated, *layer, 0, None);
        while conflict.is_none() && trail.propagated < trail.lits.len() {
            let falsified = !trail.lits[trail.propagated];
            trail.propagated += 1;
            let mut list = std::mem::take(&mut store.watches[falsified]);
            ticks += 1 + list.len() / WATCHES_PER_CACHE_LINE;
            let mut next = 0;
            while let Some(watch) = list.get_mut(next) {
                next += 1;
                let blocker = value(trail, watch.blocker);
                if (blocker > OPEN) | watch.is_below(layer) {
                    continue;
                } else if watch.is_binary() && blocker == OPEN {
                    trail.assign(watch.blocker, watch.clause);
                    continue;
                }
                ticks += 1;
                let [first, second, rest @ ..] = store.arena.lits_mut(watch.clause) else {
                    unreachable!("a stored clause has two literals")
                };
                let other = Lit::from_code(first.code() ^ second.code() ^ falsified.code());
                watch.blocker = other;
                if value(trail, other) > OPEN {
                    continue;
                }
                match rest.iter_mut().find(|lit| value(trail, **lit) != FALSE) {
                    Some(open) => {
                        store.watches[*open].push(*watch);
                        (*first, *second, *open) = (other, *open, falsified);
                        next -= 1;
                        list.swap_remove(next);
                    }
                    None if value(trail, other) == OPEN => trail.assign(other, watch.clause),
                    None => {
                        conflict = Some(watch.clause);
                        break;
                    }
                }
            }
            store.watches[falsified] = list;
        }
        statistics.propagations += (trail.propagated - first) as u64;
        statistics.ticks += ticks as u64;
        conflict
    }
}
