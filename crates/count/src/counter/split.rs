//! Splits what the trail leaves of a part into *components*, which share no variable.
//!
//! Only irredundant clauses connect variables. The count of the part is the product of those of its
//! components, doubled for each shown variable that is in no clause (Bayardo and Pehoushek, AAAI
//! 2000). Small components are counted here and now, and others are looked up in the cache.

use bisat_core::Steering;

use super::cache::{Cache, Key};
use super::classes::Classes;
use super::table::{self, Table};
use crate::BigUint;
use crate::formula::{Clause, Formula, Lit, Part, Var, is_positive, lit_of, var_of};

/// The flags of a literal. A false one has none.
const TRUE: u8 = 1;
const OPEN: u8 = 2;
/// Open, and true in the last model.
const MODELLED: u8 = 4;

/// A component whose count is not known yet.
pub struct Component {
    pub part: Part,
    pub key: Key,
    pub has_shown: bool,
    /// The last model satisfies its clauses.
    pub is_modelled: bool,
}

/// A component while it is being put together. The lists keep their memory.
#[derive(Default)]
struct Draft {
    part: Part,
    /// The clauses that have a false literal.
    shortened: Vec<Clause>,
    shown: usize,
    is_modelled: bool,
}

/// A clause that the trail does not satisfy.
#[derive(Clone, Copy)]
struct Remainder {
    clause: Clause,
    /// One of its open variables.
    var: Var,
    is_shortened: bool,
    is_modelled: bool,
}

#[derive(Default)]
pub struct Splitter {
    /// The last value that a search for a model gave each variable.
    pub model: Vec<bool>,
    /// By variable: its clauses that the trail did not satisfy, when it was last split off.
    pub occurrences: Vec<u32>,
    /// By literal. They are loaded for the variables of the part; those of other literals in its
    /// clauses were loaded when they became false.
    flags: Vec<u8>,
    classes: Classes,
    /// By variable: its draft, and later its column in a table.
    places: Vec<u32>,
    remainders: Vec<Remainder>,
    drafts: Vec<Draft>,
    key: Key,
    table: Table,
    table_variables: usize,
}

impl Splitter {
    pub fn new(table_variables: usize) -> Self {
        Self { table_variables: table_variables.min(table::MOST_VARIABLES), ..Self::default() }
    }

    pub fn grow(&mut self, variables: usize) {
        self.model.resize(variables, false);
        self.occurrences.resize(variables, 0);
        self.flags.resize(2 * variables, 0);
        self.places.resize(variables, 0);
        self.classes.grow(variables);
    }

    /// Takes the variable's value from the engine.
    #[inline]
    pub fn load(&mut self, steering: &Steering, formula: &Formula, var: Var) {
        let flags = match steering.value(formula.name(var)) {
            Some(true) => [TRUE, 0],
            Some(false) => [0, TRUE],
            None if self.model[var as usize] => [OPEN | MODELLED, OPEN],
            None => [OPEN, OPEN | MODELLED],
        };
        self.flags[2 * var as usize..][..2].copy_from_slice(&flags);
    }

    #[inline]
    fn is_open(&self, lit: Lit) -> bool {
        self.flags[lit as usize] & OPEN != 0
    }

    /// Returns the product of the counts that are known, and appends the other components to
    /// `unknown`. After a product of 0, those mean nothing.
    pub fn split(
        &mut self,
        steering: &mut Steering,
        formula: &Formula,
        part: &Part,
        cache: &mut Cache,
        unknown: &mut Vec<Component>,
    ) -> BigUint {
        steering.spend(part.ticks());
        for &var in &part.variables {
            self.load(steering, formula, var);
            self.classes.isolate(var);
            self.occurrences[var as usize] = 0;
        }
        if !self.connect(formula, part) {
            return BigUint::ZERO;
        }
        let (components, free) = self.distribute(formula, part);
        let mut product = BigUint::from(1u32) << free;
        let drafts = std::mem::take(&mut self.drafts);
        for draft in &drafts[..components] {
            if draft.shown == 0 && draft.is_modelled {
                continue;
            }
            if draft.part.variables.len() <= self.table_variables {
                product *= self.tabulate(formula, draft);
            } else if let Some(count) = cache.get(self.describe(draft)) {
                product *= count;
            } else {
                let (part, key) = (draft.part.clone(), self.key.clone());
                let (has_shown, is_modelled) = (draft.shown > 0, draft.is_modelled);
                unknown.push(Component { part, key, has_shown, is_modelled });
            }
        }
        self.drafts = drafts;
        product
    }

    /// Finds the remainders and the classes of their variables. Fails if a clause is false.
    fn connect(&mut self, formula: &Formula, part: &Part) -> bool {
        let Self { flags, classes, occurrences, remainders, .. } = self;
        remainders.clear();
        for &clause in &part.clauses {
            let lits = formula.lits(clause);
            let (any, all) = lits.iter().fold((0, OPEN), |(any, all), &lit| {
                (any | flags[lit as usize], all & flags[lit as usize])
            });
            if any & TRUE != 0 {
                continue;
            }
            let open = lits.iter().filter(|&&lit| flags[lit as usize] != 0);
            let mut open = open.map(|&lit| var_of(lit));
            let Some(var) = open.next() else { return false };
            occurrences[var as usize] += 1;
            let mut root = classes.root(var);
            for other in open {
                occurrences[other as usize] += 1;
                root = classes.join(root, other);
            }
            let (is_shortened, is_modelled) = (all == 0, any & MODELLED != 0);
            remainders.push(Remainder { clause, var, is_shortened, is_modelled });
        }
        true
    }

    /// Fills a draft for each class. Returns their number, and that of the free shown variables.
    fn distribute(&mut self, formula: &Formula, part: &Part) -> (usize, usize) {
        let (mut components, mut free) = (0, 0);
        for &var in &part.variables {
            let is_shown = formula.is_shown(var);
            if self.occurrences[var as usize] == 0 {
                free += usize::from(is_shown && self.is_open(lit_of(var, true)));
                continue;
            }
            // The root of a class is its lowest variable, and so comes first.
            let root = self.classes.root(var);
            if root == var {
                self.start_draft(components, part.is_original);
                self.places[var as usize] = components as u32;
                components += 1;
            }
            let place = self.places[root as usize];
            self.places[var as usize] = place;
            self.drafts[place as usize].part.variables.push(var);
            self.drafts[place as usize].shown += usize::from(is_shown);
        }
        for &Remainder { clause, var, is_shortened, is_modelled } in &self.remainders {
            let draft = &mut self.drafts[self.places[var as usize] as usize];
            draft.part.clauses.push(clause);
            draft.is_modelled &= is_modelled;
            if is_shortened {
                draft.shortened.push(clause);
            }
        }
        (components, free)
    }

    fn start_draft(&mut self, place: usize, is_original: bool) {
        if place == self.drafts.len() {
            self.drafts.push(Draft::default());
        }
        let draft = &mut self.drafts[place];
        draft.part.variables.clear();
        draft.part.clauses.clear();
        draft.shortened.clear();
        (draft.part.is_original, draft.shown, draft.is_modelled) = (is_original, 0, true);
    }

    /// The variables and the clauses say all: a literal is false if its variable is not listed. Of
    /// the original clauses, those without a false literal go without saying (Thurley, SAT 2006).
    fn describe(&mut self, Draft { part, shortened, .. }: &Draft) -> &Key {
        self.key.start(part.is_original);
        self.key.push_list(&part.variables);
        self.key.push_list(if part.is_original { shortened } else { &part.clauses });
        &self.key
    }

    fn tabulate(&mut self, formula: &Formula, draft: &Draft) -> u32 {
        let (mut shown, mut hidden) = (0..draft.shown as u32, draft.shown as u32..u32::MAX);
        for &var in &draft.part.variables {
            let columns = if formula.is_shown(var) { &mut shown } else { &mut hidden };
            self.places[var as usize] = columns.next().expect("there is a column for each");
        }
        let Self { table, flags, places, .. } = self;
        table.start(draft.part.variables.len());
        for &clause in &draft.part.clauses {
            let open = formula.lits(clause).iter().filter(|&&lit| flags[lit as usize] != 0);
            table.add_clause(
                open.map(|&lit| (places[var_of(lit) as usize] as usize, is_positive(lit))),
            );
        }
        table.count(draft.shown)
    }
}
