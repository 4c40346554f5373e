//! The clauses that the user has added, and the unit clauses of all origins.

use super::search::Search;
use super::store::{Offset, Watch};
use crate::{Lit, LitMap};

/// Names a clause of a [`ConeSolver`](super::ConeSolver).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseId(usize);

pub struct Clause {
    pub lits: Box<[Lit]>,
    pub layer: u32,
    /// None unless it has two literals.
    offset: Offset,
}

#[derive(Default)]
pub struct Given {
    /// By their ids. A forgotten one leaves a gap.
    pub clauses: Vec<Option<Clause>>,
    /// The layers below this have the empty clause.
    pub refuted_below: u32,
    pub units: Vec<Lit>,
    /// The literal is a unit clause in the layers below this.
    pub unit_below: LitMap<u32>,
    pub is_rest: LitMap<bool>,
    /// Each clause with a rest literal is listed under one of them, which *supports* it.
    pub supported: LitMap<Vec<Watch>>,
    pub unsupported: Vec<Offset>,
}

impl Given {
    pub fn new(variables: usize) -> Self {
        let mut given = Self::default();
        given.unit_below.grow(variables);
        given.is_rest.grow(variables);
        given
    }

    pub fn add_unit(&mut self, lit: Lit, layer: u32) {
        if self.unit_below[lit] == 0 {
            self.units.push(lit);
        }
        self.unit_below[lit] = self.unit_below[lit].max(layer + 1);
    }

    /// The list and the place of a clause's support.
    fn find_support(&mut self, lits: &[Lit], offset: Offset) -> Option<(&mut Vec<Watch>, usize)> {
        let (lit, at) = lits.iter().filter(|&&lit| self.is_rest[lit]).find_map(|&lit| {
            Some((lit, self.supported[lit].iter().rposition(|watch| watch.clause == offset)?))
        })?;
        Some((&mut self.supported[lit], at))
    }
}

impl Search {
    pub(super) fn set_rest(&mut self, lit: Lit) {
        assert!(self.definitions.is_free(lit.var()), "only a free variable has a rest value");
        assert!(!self.given.is_rest[!lit], "a rest value does not change");
        self.given.is_rest[lit] = true;
        self.given.supported.grow(lit.var().index() + 1);
        self.order.save_phase(lit);
        if self.given.unit_below[!lit] > 0 {
            self.hold(&[lit]);
        }
    }

    pub(super) fn give(&mut self, mut lits: Vec<Lit>, layer: u32) -> ClauseId {
        self.statistics.clauses += 1;
        lits.sort_unstable();
        lits.dedup();
        let is_tautology = lits.windows(2).any(|pair| pair[0] == !pair[1]);
        let clause = (!is_tautology).then(|| {
            // A unit that agrees with a rest value matters only to queries that have its variable.
            if !matches!(*lits, [unit] if self.given.is_rest[unit]) {
                self.hold(&lits);
            }
            Clause { offset: self.attach(&lits, layer), lits: lits.into(), layer }
        });
        self.given.clauses.push(clause);
        ClauseId(self.given.clauses.len() - 1)
    }

    pub(super) fn raise(&mut self, ClauseId(id): ClauseId, layer: u32) {
        let Some(clause) = self.given.clauses[id].take_if(|it| it.layer < layer) else { return };
        if clause.offset == Offset::NONE {
            self.attach(&clause.lits, layer);
        } else {
            // Queries at the layers that had the clause before keep their assignments of level 0.
            if self.layer > clause.layer && self.layer <= layer {
                self.unassign_all();
            }
            self.store.set_layer(clause.offset, layer);
            if let Some((list, at)) = self.given.find_support(&clause.lits, clause.offset) {
                list[at].set_layer(layer);
            }
        }
        self.given.clauses[id] = Some(Clause { layer, ..clause });
    }

    pub(super) fn forget(&mut self, ClauseId(id): ClauseId) {
        let is_stored = |clause: &mut Clause| clause.offset != Offset::NONE;
        let Some(Clause { lits, offset, .. }) = self.given.clauses[id].take_if(is_stored) else {
            return;
        };
        self.unassign_all();
        self.store.remove(offset);
        match self.given.find_support(&lits, offset) {
            Some((list, at)) => _ = list.swap_remove(at),
            None => self.given.unsupported.retain(|&other| other != offset),
        }
    }

    /// The store has been cleared.
    pub(super) fn reattach(&mut self) {
        self.given.supported.as_mut_slice().iter_mut().for_each(Vec::clear);
        self.given.unsupported.clear();
        let mut clauses = std::mem::take(&mut self.given.clauses);
        for clause in clauses.iter_mut().flatten() {
            clause.offset = self.attach(&clause.lits, clause.layer);
        }
        self.given.clauses = clauses;
    }

    fn attach(&mut self, lits: &[Lit], layer: u32) -> Offset {
        self.unassign_all();
        self.statistics.ticks += 4;
        match *lits {
            [] => self.given.refuted_below = self.given.refuted_below.max(layer + 1),
            [unit] => self.given.add_unit(unit, layer),
            _ => {
                let clause = self.store.add(lits, layer, None);
                match lits.iter().rfind(|&&lit| self.given.is_rest[lit]) {
                    Some(&blocker) => {
                        self.given.supported[blocker].push(Watch::new(
                            blocker,
                            clause,
                            layer,
                            lits.len(),
                        ));
                    }
                    None => self.given.unsupported.push(clause),
                }
                return clause;
            }
        }
        Offset::NONE
    }
}
