//! Completes a model on demand: an eliminated variable is true if one of its saved clauses needs it.
//!
//! Reading one value evaluates only the records that it depends on. The search's values and the saved clauses
//! stand as they did at the answer, since nothing touches them before the next clause or query.
//!
//! A witness changes values that later records have read. So while there are any, the first read that
//! needs it goes through all records, from the last to the first.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::{Kind, Ownership};
use crate::Var;
use crate::engine::slots::{Slot, Slots};

#[derive(Clone, Default)]
pub struct Completion(RefCell<Values>);

/// The values that the search has found.
pub struct SearchValues<'a, F> {
    pub slots: &'a Slots,
    pub value: F,
}

/// By record.
#[derive(Clone, Default)]
struct Values {
    values: Vec<Option<bool>>,
    known: Vec<u32>,
    wanted: Vec<u32>,
    /// By variable: what the witnesses have set so far.
    mended: HashMap<i32, bool>,
    awaits_mending: bool,
}

impl Values {
    /// The value of a literal, or the record that has to be evaluated first.
    #[inline]
    fn get(&self, found: &SearchValues<impl Fn(Var) -> bool>, lit: i32) -> Result<bool, u32> {
        if !self.mended.is_empty()
            && let Some(&value) = self.mended.get(&lit.abs())
        {
            return Ok(value == (lit > 0));
        }
        let value = match found.slots.get(lit) {
            Slot::Live(var) => (found.value)(var),
            Slot::Fixed(value) => value,
            Slot::Eliminated(record) => self.values[record as usize].ok_or(record)?,
            Slot::Unused | Slot::Idle | Slot::Fresh(_) => false,
        };
        Ok(value == (lit > 0))
    }
}

impl Ownership {
    /// Forgets the values of the last model.
    pub fn start_model(&mut self) {
        let Values { values, known, mended, awaits_mending, .. } = self.completion.0.get_mut();
        mended.clear();
        *awaits_mending = !self.witnesses.is_empty();
        known.drain(..).for_each(|record| values[record as usize] = None);
        values.resize(self.saved.record_count(), None);
    }

    #[inline]
    pub fn model_value(&self, found: &SearchValues<impl Fn(Var) -> bool>, lit: i32) -> bool {
        match found.slots.get(lit) {
            Slot::Live(var) if !self.witnesses.may_flip(lit) => (found.value)(var) == (lit > 0),
            _ => self.completed_value(found, lit),
        }
    }

    #[inline(never)]
    fn completed_value(&self, found: &SearchValues<impl Fn(Var) -> bool>, lit: i32) -> bool {
        let mut values = self.completion.0.borrow_mut();
        if std::mem::take(&mut values.awaits_mending) {
            self.mend(found, &mut values);
        }
        self.current_value(found, &mut values, lit)
    }

    #[inline]
    fn current_value(
        &self,
        found: &SearchValues<impl Fn(Var) -> bool>,
        values: &mut Values,
        lit: i32,
    ) -> bool {
        loop {
            match values.get(found, lit) {
                Ok(value) => return value,
                Err(record) => self.evaluate(found, values, record),
            }
        }
    }

    /// Variables that are only set aside come first in the order, and so may wait until they are read.
    fn mend(&self, found: &SearchValues<impl Fn(Var) -> bool>, values: &mut Values) {
        for record in (0..self.saved.record_count() as u32).rev() {
            match self.saved.kind(record) {
                Kind::Resolved => self.evaluate(found, values, record),
                Kind::Witnessed => {
                    let clause = self.saved.clauses(record).next().expect("it has one");
                    if !clause.lits().any(|lit| self.current_value(found, values, lit)) {
                        values.mended.extend(self.saved.witness(record).map(|l| (l.abs(), l > 0)));
                    }
                }
                Kind::SetAside | Kind::Vacant => {}
            }
        }
    }

    /// With a stack of its own, since circuits are deep.
    fn evaluate(
        &self,
        found: &SearchValues<impl Fn(Var) -> bool>,
        values: &mut Values,
        record: u32,
    ) {
        let mut wanted = std::mem::take(&mut values.wanted);
        wanted.push(record);
        while let Some(&record) = wanted.last() {
            let depth = wanted.len();
            let is_needed = |others: &[i32]| {
                let lookups = others.iter().map(|&lit| values.get(found, lit));
                if lookups.clone().any(|value| value == Ok(true)) {
                    return false;
                }
                let before = wanted.len();
                wanted.extend(lookups.filter_map(Result::err));
                wanted.len() == before
            };
            let positive = self.saved.clauses(record).filter(|clause| clause.pivot > 0);
            let value = match values.values[record as usize] {
                Some(value) => value,
                None => positive.map(|clause| clause.others).any(is_needed),
            };
            if value || wanted.len() == depth {
                wanted.truncate(depth - 1);
                if values.values[record as usize].replace(value).is_none() {
                    values.known.push(record);
                }
            }
        }
        values.wanted = wanted;
    }
}
