//! Which variables a model lists.
//!
//! Scripts expect a value for every variable from 1 to the largest, used or not. But a file of
//! three clauses may name variable 2,000,000,000, and that model would fill 20 GB. So past
//! [`MAX_UNUSED`] unused variables, a model lists only those that occur.

const MAX_UNUSED: usize = 10_000_000;
const WORDS_PER_PAGE: usize = 64;
const WORD: usize = u64::BITS as usize;
const PAGE: usize = WORDS_PER_PAGE * WORD;

/// A set of bits in pages, of which only the touched ones exist.
#[derive(Default)]
pub struct Variables {
    pages: Vec<Option<Box<[u64; WORDS_PER_PAGE]>>>,
    used: usize,
    largest: i32,
}

impl Variables {
    /// Notes that the variables of `literals` occur.
    pub fn note(&mut self, literals: &[i32]) {
        for variable in literals.iter().map(|literal| literal.abs()) {
            let index = variable as usize;
            if index / PAGE >= self.pages.len() {
                self.pages.resize(index / PAGE + 1, None);
            }
            let page =
                self.pages[index / PAGE].get_or_insert_with(|| Box::new([0; WORDS_PER_PAGE]));
            let (word, bit) = (&mut page[index % PAGE / WORD], 1 << (index % WORD));
            self.used += usize::from(*word & bit == 0);
            *word |= bit;
            self.declare(variable);
        }
    }

    /// Notes that the variables up to `largest` exist.
    pub fn declare(&mut self, largest: i32) {
        self.largest = self.largest.max(largest);
    }

    /// The variables of a model, ascending.
    pub fn listed(&self) -> Box<dyn Iterator<Item = i32> + '_> {
        if self.largest as usize - self.used <= MAX_UNUSED {
            return Box::new(1..=self.largest);
        }
        let pages = self.pages.iter().enumerate();
        let pages = pages.filter_map(|(number, page)| Some((number * PAGE, page.as_deref()?)));
        Box::new(pages.flat_map(|(start, page)| {
            let occurs = |offset: &usize| page[offset / WORD] >> (offset % WORD) & 1 == 1;
            (0..PAGE).filter(occurs).map(move |offset| (start + offset) as i32)
        }))
    }
}
