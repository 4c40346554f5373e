//! The clauses of two literals or more, with their watches. A watch has its clause's layer, so a
//! query passes over lower layers without reading them.

use crate::{Lit, LitMap, Var};

/// Where a clause starts. No clause has the default.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Offset(u32);

impl Offset {
    pub const NONE: Self = Self(0);
}

/// A clause starts with its length, its layer, the variable that it defines (or 0), and the query
/// that last used it.
const HEADER: usize = 4;

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub blocker: Lit,
    pub clause: Offset,
    /// Twice the layer, plus one if the clause has two literals.
    tag: u32,
}

impl Watch {
    #[inline]
    pub fn new(blocker: Lit, clause: Offset, layer: u32, len: usize) -> Self {
        Self { blocker, clause, tag: layer << 1 | u32::from(len == 2) }
    }

    #[inline]
    pub fn is_below(self, layer: u32) -> bool {
        self.tag < layer << 1
    }

    #[inline]
    pub fn is_binary(self) -> bool {
        self.tag & 1 == 1
    }

    pub fn set_layer(&mut self, layer: u32) {
        self.tag = layer << 1 | self.tag & 1;
    }
}

#[derive(Default)]
pub struct Arena(Vec<Lit>);

impl Arena {
    #[inline]
    pub fn lits(&self, Offset(at): Offset) -> &[Lit] {
        &self.0[at as usize + HEADER..][..self.0[at as usize].index()]
    }

    #[inline]
    pub fn lits_mut(&mut self, Offset(at): Offset) -> &mut [Lit] {
        let len = self.0[at as usize].index();
        &mut self.0[at as usize + HEADER..][..len]
    }

    pub fn layer(&self, Offset(at): Offset) -> u32 {
        self.0[at as usize + 1].code()
    }

    #[inline]
    pub fn defines(&self, Offset(at): Offset, var: Var) -> bool {
        self.0[at as usize + 2].index() == var.index()
    }

    pub fn last_use(&self, Offset(at): Offset) -> u32 {
        self.0[at as usize + 3].code()
    }

    #[inline]
    pub fn note_use(&mut self, Offset(at): Offset, query: u64) {
        self.0[at as usize + 3] = Lit::from_code(query as u32);
    }
}

#[derive(Default)]
pub struct Store {
    pub arena: Arena,
    pub watches: LitMap<Vec<Watch>>,
    garbage: usize,
}

impl Store {
    pub fn new(variables: usize) -> Self {
        let mut store = Self::default();
        store.watches.grow(variables);
        store.clear();
        store
    }

    /// Drops all clauses, and returns them.
    pub fn clear(&mut self) -> Arena {
        self.watches.as_mut_slice().iter_mut().for_each(Vec::clear);
        self.garbage = 0;
        // A header at offset 0 lets `defines` be asked about a decision.
        std::mem::replace(&mut self.arena, Arena(vec![Lit::default(); HEADER]))
    }

    /// Whether it pays to [`clear`](Self::clear) it and add the clauses again.
    pub fn is_wasteful(&self) -> bool {
        2 * self.garbage > self.arena.0.len() + self.watches.as_slice().len() + (1 << 16)
    }

    /// Watches the first two literals.
    pub fn add(&mut self, lits: &[Lit], layer: u32, defined: Option<Var>) -> Offset {
        let clause = Offset(self.arena.0.len().try_into().expect("too many clauses"));
        let header = [lits.len() as u32, layer, defined.map_or(0, |var| var.index() as u32), 0];
        self.arena.0.extend(header.map(Lit::from_code));
        self.arena.0.extend_from_slice(lits);
        self.watches[lits[0]].push(Watch::new(lits[1], clause, layer, lits.len()));
        self.watches[lits[1]].push(Watch::new(lits[0], clause, layer, lits.len()));
        clause
    }

    pub fn remove(&mut self, clause: Offset) {
        let lits = self.arena.lits(clause);
        self.garbage += HEADER + lits.len();
        for &lit in &lits[..2] {
            let list = &mut self.watches[lit];
            list.swap_remove(position(list, clause));
        }
    }

    pub fn set_layer(&mut self, clause: Offset, layer: u32) {
        self.arena.0[clause.0 as usize + 1] = Lit::from_code(layer);
        for &lit in &self.arena.lits(clause)[..2] {
            let at = position(&self.watches[lit], clause);
            self.watches[lit][at].set_layer(layer);
        }
    }
}

fn position(list: &[Watch], clause: Offset) -> usize {
    list.iter().rposition(|watch| watch.clause == clause).expect("the clause is watched")
}
