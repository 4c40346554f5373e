//! One growable list for each literal, all in a single allocation.
//!
//! A list that outgrows its place moves to the end of the pool with twice the room, and leaves a
//! hole. Holes are never reused: the owner lays the pool out afresh at each garbage collection.

use crate::{Lit, LitMap};

/// Shrinks a vector that is mostly empty, as after the pop of a big scope.
pub fn release_spare_memory<T>(items: &mut Vec<T>) {
    if items.capacity() > 4 * items.len() + 4096 {
        items.shrink_to(2 * items.len());
    }
}

#[derive(Clone, Copy, Default)]
pub struct Head {
    pub start: u32,
    pub len: u32,
    pub capacity: u32,
}

#[derive(Clone, Default)]
pub struct ListPool<T> {
    heads: LitMap<Head>,
    items: Vec<T>,
}

impl<T: Copy + Default> ListPool<T> {
    pub fn grow(&mut self, variables: usize) {
        self.heads.grow(variables);
    }

    #[inline]
    pub fn list(&self, lit: Lit) -> &[T] {
        let Head { start, len, .. } = self.heads[lit];
        &self.items[start as usize..][..len as usize]
    }

    #[inline]
    pub fn push(&mut self, lit: Lit, item: T) {
        if self.heads[lit].len == self.heads[lit].capacity {
            self.enlarge(lit);
        }
        let head = &mut self.heads[lit];
        self.items[(head.start + head.len) as usize] = item;
        head.len += 1;
    }

    #[cold]
    pub fn enlarge(&mut self, lit: Lit) {
        let head = &mut self.heads[lit];
        let (old, start) = (head.start as usize, self.items.len());
        head.capacity = (2 * head.capacity).max(4);
        let end = start + head.capacity as usize;
        assert!(end <= u32::MAX as usize, "the limit on the arena keeps the pool smaller");
        self.items.extend_from_within(old..old + head.len as usize);
        self.items.resize(end, T::default());
        head.start = start as u32;
    }

    #[inline]
    pub fn retain(&mut self, lit: Lit, mut keep: impl FnMut(T) -> bool) {
        let head = &mut self.heads[lit];
        let list = &mut self.items[head.start as usize..][..head.len as usize];
        let mut kept = 0;
        for at in 0..list.len() {
            list[kept] = list[at];
            kept += usize::from(keep(list[at]));
        }
        head.len = kept as u32;
    }

    /// Whether no list has a place yet.
    pub fn is_blank(&self) -> bool {
        self.items.is_empty()
    }

    /// Empties every list. Call `expect` for the items to come, and then `lay_out`.
    pub fn reset(&mut self, variables: usize) {
        self.items.clear();
        self.heads.clear();
        self.heads.grow(variables);
    }

    #[inline]
    pub fn expect(&mut self, lit: Lit) {
        self.heads[lit].capacity += 1;
    }

    /// Places the lists in the order of their literals, each with some room to spare.
    pub fn lay_out(&mut self) {
        let mut end = 0;
        for head in self.heads.as_mut_slice() {
            head.start = end;
            head.capacity += head.capacity / 4 + 1;
            end += head.capacity;
        }
        self.items.resize(end as usize, T::default());
        release_spare_memory(&mut self.items);
    }

    /// For propagation, which checks no bounds. `enlarge` moves the items.
    #[inline]
    pub fn raw_parts(&mut self) -> (&mut [Head], &mut [T]) {
        (self.heads.as_mut_slice(), &mut self.items)
    }
}
