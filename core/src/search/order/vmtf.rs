//! Variable move-to-front (Ryan 2004), as refined by Biere and Fröhlich (SAT 2015).
//!
//! The variables form a queue, with time stamps that rise toward its front. No open variable is
//! further to the front than the cursor.

use super::DecisionOrder;
use crate::engine::Engine;
use crate::literal::Renumbering;
use crate::{Var, VarMap};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Link {
    older: u32,
    newer: u32,
}

#[derive(Clone)]
pub struct Vmtf {
    links: VarMap<Link>,
    stamps: VarMap<u32>,
    front: u32,
    cursor: u32,
    cursor_stamp: u32,
    clock: u32,
    sorted: Vec<u64>,
}

impl Default for Vmtf {
    fn default() -> Self {
        let (links, stamps, sorted) = Default::default();
        Self { links, stamps, front: NONE, cursor: NONE, cursor_stamp: 0, clock: 0, sorted }
    }
}

fn var(link: u32) -> Option<Var> {
    (link != NONE).then(|| Var::new(link as usize))
}

impl Vmtf {
    #[inline]
    fn push_front(&mut self, new: Var) {
        self.links[new] = Link { older: self.front, newer: NONE };
        if let Some(front) = var(self.front) {
            self.links[front].newer = new.index() as u32;
        }
        self.front = new.index() as u32;
        self.clock += 1;
        self.stamps[new] = self.clock;
    }

    #[inline]
    fn unlink(&mut self, old: Var) {
        let Link { older, newer } = self.links[old];
        if let Some(older) = var(older) {
            self.links[older].newer = newer;
        }
        match var(newer) {
            Some(newer) => self.links[newer].older = older,
            None => self.front = older,
        }
        if var(self.cursor) == Some(old) {
            self.point_at(older);
        }
    }

    #[inline]
    fn point_at(&mut self, link: u32) {
        self.cursor = link;
        self.cursor_stamp = var(link).map_or(0, |var| self.stamps[var]);
    }

    /// Builds the queue again in the same order, with stamps from 1.
    fn rebuild(&mut self, rename: impl Fn(Var) -> Option<Var>) {
        let queue = std::iter::successors(var(self.front), |&at| var(self.links[at].older));
        let queue: Vec<Var> = queue.filter_map(rename).collect();
        (self.front, self.clock) = (NONE, 0);
        self.links.clear();
        self.stamps.clear();
        self.links.grow(queue.len());
        self.stamps.grow(queue.len());
        queue.into_iter().rev().for_each(|var| self.push_front(var));
        self.resume();
    }

    fn make_time_for(&mut self, moves: usize) {
        if self.clock as usize + moves >= u32::MAX as usize {
            self.rebuild(Some);
        }
    }
}

impl DecisionOrder for Vmtf {
    fn grow(&mut self, variables: usize) {
        let known = self.links.as_slice().len();
        self.make_time_for(variables - known);
        self.links.grow(variables);
        self.stamps.grow(variables);
        (known..variables).map(Var::new).for_each(|var| self.push_front(var));
        self.resume();
    }

    fn bump(&mut self, variables: &mut [Var]) {
        self.make_time_for(variables.len());
        let mut sorted = std::mem::take(&mut self.sorted);
        sorted.extend(
            variables.iter().map(|&var| u64::from(self.stamps[var]) << 32 | var.index() as u64),
        );
        sorted.sort_unstable();
        for key in sorted.drain(..) {
            let var = Var::new(key as u32 as usize);
            self.unlink(var);
            self.push_front(var);
        }
        self.sorted = sorted;
    }

    #[inline]
    fn unassign(&mut self, var: Var) {
        if self.stamps[var] > self.cursor_stamp {
            self.point_at(var.index() as u32);
        }
    }

    #[inline]
    fn next(&mut self, engine: &Engine) -> Option<Var> {
        let mut link = self.cursor;
        while let Some(closed) = var(link).filter(|&var| !engine.is_open(var)) {
            link = self.links[closed].older;
        }
        self.point_at(link);
        var(link)
    }

    #[inline]
    fn priority(&self, var: Var) -> u64 {
        self.stamps[var].into()
    }

    fn resume(&mut self) {
        self.point_at(self.front);
    }

    fn renumber(&mut self, renumbering: &Renumbering) {
        self.rebuild(|var| renumbering.var(var));
    }
}
