//! Draws the queries of a caller with habits: assumptions that last, scopes and constraints.
//!
//! A strategy treats an assumption as a unit only after it has kept coming back, which assumptions
//! drawn one by one never do. So this caller has a *prefix* of assumptions, and changes it in the same
//! way for several queries in a row.

use super::{Author, Motif};
use crate::problem::Step;

/// What happens to the prefix before each query.
#[derive(Clone, Copy)]
enum Habit {
    Keep,
    Grow,
    Shrink,
    /// Takes turns with the prefix before it.
    Alternate,
    /// Becomes any earlier one.
    Return,
    Reorder,
    RepeatLiteral,
    NegateLiteral,
}

const HABITS: [Habit; 8] = [
    Habit::Keep,
    Habit::Grow,
    Habit::Shrink,
    Habit::Alternate,
    Habit::Return,
    Habit::Reorder,
    Habit::RepeatLiteral,
    Habit::NegateLiteral,
];

struct Session<'a, 'b> {
    author: &'a mut Author<'b>,
    prefix: Vec<i32>,
    earlier: Vec<Vec<i32>>,
    scopes: usize,
}

/// Adds queries, with about `motifs` motifs of `mix` between them in all.
pub fn write(author: &mut Author, mix: &[Motif], motifs: i32, uses_api: bool) {
    let rng = &mut *author.rng;
    let mut habits = vec![Habit::Keep, Habit::Grow];
    habits.extend(HABITS.into_iter().filter(|_| rng.bool()));
    let queries = rng.i32(6..32);
    // The assumptions that last for one query, before and after the prefix.
    let (front, back) = (rng.usize(..3) / 2, rng.usize(..3));
    let [scope_share, constraint_share] = [(); 2].map(|()| [0.0, 0.15, 0.6][rng.usize(..3)]);
    // Cores are read always, never, or first in the middle.
    let first_core = [0, queries, rng.i32(0..queries)][rng.usize(..3)];
    let first_length = [0, rng.usize(..4), rng.usize(..12)][rng.usize(..3)];

    let mut session = Session { author, prefix: Vec::new(), earlier: Vec::new(), scopes: 0 };
    (0..first_length).for_each(|_| session.grow());
    session.author.steps.push(Step::ReadCores(false));
    let mut habit = Habit::Keep;
    for query in 0..queries {
        if session.author.rng.u8(..5) == 0 {
            habit = habits[session.author.rng.usize(..habits.len())];
            session.earlier.push(session.prefix.clone());
        }
        session.follow(habit);
        for _ in 0..2 {
            if session.author.rng.f64() < scope_share {
                session.push_or_pop();
            }
            session.author.add_motifs(mix, 1 + motifs / queries / 2);
        }
        let author = &mut *session.author;
        if query == first_core {
            author.steps.push(Step::ReadCores(true));
        }
        if author.rng.f64() < constraint_share {
            let size = [0, 1, 1, 2, 2, 2, 3, 5][author.rng.usize(..8)];
            let clause = author.literals(size);
            author.steps.push(Step::Constrain(clause));
        }
        if uses_api {
            author.hint();
            author.maybe_stop();
        }
        let parts = [author.literals(front), session.prefix.clone(), author.literals(back)];
        author.steps.push(Step::Solve(parts.concat()));
    }
}

impl Session<'_, '_> {
    fn follow(&mut self, habit: Habit) {
        let Self { author: Author { rng, .. }, prefix, earlier, .. } = self;
        let place = rng.usize(..prefix.len().max(1));
        match habit {
            Habit::Keep => {}
            Habit::Grow => self.grow(),
            _ if prefix.is_empty() => self.grow(),
            Habit::Shrink => drop(prefix.remove(if rng.bool() { place } else { prefix.len() - 1 })),
            Habit::Alternate => {
                let before_last = earlier.len().saturating_sub(2);
                std::mem::swap(prefix, &mut earlier[before_last]);
            }
            Habit::Return => prefix.clone_from(&earlier[rng.usize(..earlier.len())]),
            Habit::Reorder => rng.shuffle(prefix),
            Habit::RepeatLiteral => prefix.insert(rng.usize(..=prefix.len()), prefix[place]),
            Habit::NegateLiteral => prefix[place] = -prefix[place],
        }
    }

    /// Mostly by a new switch, which later motifs depend on, as with a selector for each frame.
    fn grow(&mut self) {
        let author = &mut *self.author;
        let lit = match author.rng.u8(..8) {
            0..2 => author.literal(),
            2 => author.switch(),
            _ => author.fresh(),
        };
        author.switches.push(lit);
        self.prefix.push(lit);
    }

    fn push_or_pop(&mut self) {
        if self.scopes == 0 || self.author.rng.u8(..9) < 5 {
            self.scopes += 1;
            return self.author.steps.push(Step::Push);
        }
        let popped = if self.author.rng.u8(..4) == 0 { self.scopes } else { 1 };
        self.scopes -= popped;
        self.author.steps.extend(std::iter::repeat_n(Step::Pop, popped));
    }
}
