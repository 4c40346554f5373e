//! The counts of components that have been seen, within a limit on memory.
//!
//! A key is the whole description of a component, not a hash of it, so a hit is never wrong. There
//! are two generations. When the young one has half the memory, the old one is dropped; an entry
//! that is used moves to the young one.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::BigUint;

/// Describes a component by lists of rising numbers.
#[derive(Clone, Default)]
pub struct Key(Vec<u8>);

impl Key {
    /// Writes each run of consecutive numbers as its distance from the last, and its length.
    #[inline]
    pub fn push_list(&mut self, numbers: &[u32]) {
        let mut end = 0;
        for run in numbers.chunk_by(|left, right| left + 1 == *right) {
            let is_long = run.len() > 1;
            push_number(&mut self.0, (1 + run[0] as usize - end) << 1 | usize::from(is_long));
            if is_long {
                push_number(&mut self.0, run.len());
            }
            end = run[0] as usize + run.len();
        }
        self.0.push(0);
    }

    pub fn start(&mut self, is_original: bool) {
        self.0.clear();
        self.0.push(is_original.into());
    }
}

/// Seven bits to a byte. The highest bit says that more follow.
#[inline]
fn push_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Takes a length from the front of `bytes`, and then that many bytes.
#[inline]
fn take_field<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    let digits = 1 + bytes.iter().take_while(|&&byte| byte >= 0x80).count();
    let len =
        bytes[..digits].iter().rev().fold(0, |len, &byte| len << 7 | usize::from(byte & 0x7f));
    let field;
    (field, *bytes) = bytes[digits..].split_at(len);
    field
}

#[derive(Default)]
struct Generation {
    /// Each entry is its key and its count, both after their lengths.
    bytes: Vec<u8>,
    /// The hash and the start of each entry.
    entries: HashTable<(u64, usize)>,
}

impl Generation {
    /// With the room that a table keeps free.
    const BYTES_PER_ENTRY: usize = 32;

    fn size(&self) -> usize {
        self.bytes.len() + Self::BYTES_PER_ENTRY * self.entries.len()
    }

    fn get(&self, hash: u64, key: &Key) -> Option<BigUint> {
        let is_same = |&(own, start): &(u64, usize)| {
            own == hash && take_field(&mut &self.bytes[start..]) == key.0
        };
        let mut entry = &self.bytes[self.entries.find(hash, is_same)?.1..];
        take_field(&mut entry);
        Some(BigUint::from_bytes_le(take_field(&mut entry)))
    }

    fn insert(&mut self, hash: u64, key: &Key, count: &BigUint) {
        self.entries.insert_unique(hash, (hash, self.bytes.len()), |entry| entry.0);
        for field in [&key.0, &count.to_bytes_le()] {
            push_number(&mut self.bytes, field.len());
            self.bytes.extend_from_slice(field);
        }
    }
}

pub struct Cache {
    young: Generation,
    old: Generation,
    limit: usize,
    hasher: DefaultHashBuilder,
}

impl Cache {
    pub fn new(limit: usize) -> Self {
        let (young, old, hasher) = Default::default();
        Self { young, old, limit, hasher }
    }

    pub fn get(&mut self, key: &Key) -> Option<BigUint> {
        let hash = self.hasher.hash_one(&key.0);
        self.young.get(hash, key).or_else(|| {
            let count = self.old.get(hash, key)?;
            self.insert(key, &count);
            Some(count)
        })
    }

    pub fn insert(&mut self, key: &Key, count: &BigUint) {
        if self.young.size() >= self.limit / 2 {
            self.old = std::mem::take(&mut self.young);
        }
        self.young.insert(self.hasher.hash_one(&key.0), key, count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(variables: &[u32], clauses: &[u32]) -> Key {
        let mut key = Key::default();
        key.push_list(variables);
        key.push_list(clauses);
        key
    }

    #[test]
    fn different_lists_have_different_keys() {
        let numbers = [0, 1, 2, 62, 63, 64, 200];
        let subset = |bits: u32| -> Vec<u32> {
            (0..7).filter(|at| bits >> at & 1 == 1).map(|at| numbers[at]).collect()
        };
        let keys: hashbrown::HashSet<_> =
            (0..1 << 14).map(|bits| key(&subset(bits), &subset(bits >> 7)).0).collect();
        assert_eq!(keys.len(), 1 << 14);
    }

    #[test]
    fn it_stays_within_its_limit_and_keeps_what_is_used() {
        let mut cache = Cache::new(4000);
        let large = BigUint::from(3u32).pow(1000);
        cache.insert(&key(&[0], &[]), &large);
        for number in 1..10_000 {
            cache.insert(&key(&[number], &[]), &number.into());
            assert_eq!(cache.get(&key(&[0], &[])).as_ref(), Some(&large));
            assert!(cache.young.size() + cache.old.size() < 4500);
        }
        assert_eq!(cache.get(&key(&[1], &[])), None);
    }
}
