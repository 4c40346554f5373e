//! Grows an at-most constraint from one literal, greedily (Biere, Le Berre, Lonca and Manthey,
//! SAT 2014).
//!
//! With the bound *k*, a literal can join the members if it has a clause with every *k* of them. So
//! each new member credits the literals that its clauses lack to be all among the members.

use bisat_core::{AtMost, ClauseRef, Lit, LitMap, Round};

#[derive(Clone, Copy, Default)]
struct Mark {
    is_member: bool,
    credit: u32,
}

pub struct HoleFinder {
    max_bound: usize,
    /// All are blank between calls.
    marks: LitMap<Mark>,
    credited: Vec<Lit>,
    clauses: Vec<ClauseRef>,
}

impl HoleFinder {
    pub fn new(max_bound: usize) -> Self {
        let (marks, credited, clauses) = Default::default();
        Self { max_bound, marks, credited, clauses }
    }

    /// The other literals are all `is_free`. At the least it is `first` alone, with the bound 1.
    pub fn find(&mut self, round: &mut Round, first: Lit, is_free: impl Fn(Lit) -> bool) -> AtMost {
        self.marks.grow(round.variable_count());
        let mut lits = vec![first];
        round.occurrences(!first, &mut self.clauses);
        let others = |clause| round.open_literals(clause).map(|lit| !lit).filter(|&l| l != first);
        let sized = |&clause: &ClauseRef| {
            let size = round.open_size(clause).filter(|&size| size <= self.max_bound + 1)?;
            (size > 1 && others(clause).all(&is_free)).then_some((size, clause))
        };
        let Some((size, shortest)) = self.clauses.iter().filter_map(sized).min() else {
            return AtMost { lits, bound: 1 };
        };
        lits.extend(others(shortest));
        let (bound, mut members) = (size - 1, 0);
        while let Some(&member) = lits.get(members) {
            self.admit(round, member, size);
            members += 1;
            if members == lits.len() {
                let needed = AtMost::clause_count(members, bound - 1);
                let can_join = |&&lit: &&Lit| {
                    let Mark { is_member, credit } = self.marks[lit];
                    !is_member && credit as usize >= needed && is_free(lit)
                };
                round.spend(self.credited.len() / 8);
                lits.extend(self.credited.iter().find(can_join));
            }
        }
        for lit in self.credited.drain(..).chain(lits.iter().copied()) {
            self.marks[lit] = Mark::default();
        }
        AtMost { lits, bound }
    }

    fn admit(&mut self, round: &mut Round, member: Lit, size: usize) {
        self.marks[member].is_member = true;
        round.occurrences(!member, &mut self.clauses);
        for &clause in self.clauses.iter().filter(|&&it| round.open_size(it) == Some(size)) {
            let mut outside =
                round.open_literals(clause).filter(|&lit| !self.marks[!lit].is_member);
            if let (Some(lit), None) = (outside.next(), outside.next()) {
                drop(outside);
                self.credited.extend((self.marks[!lit].credit == 0).then_some(!lit));
                self.marks[!lit].credit += 1;
            }
        }
    }
}
