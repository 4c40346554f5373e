//! Equivalent literal substitution: the literals on a cycle of binary implications are merged.
//!
//! The cycles are the strongly connected components (Tarjan 1972) that touched clauses lie on.
//! Those that hold at level 0 are merged first, so that they carry no conditions. Then come those
//! that need clauses which are binary only under the trail.

use bisat_core::{Budget, ClauseRef, Level, Lit, LitMap, Plugin, Preserves, Round, Technique};

use crate::MAX_CLAUSE_SIZE;
use crate::merge::{Conditions, Equivalence};

bisat_core::options! {
    /// Options of `substitute`.
    pub struct SubstituteOptions {
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.05, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 20, 0..=1_000_000;
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The order of discovery, from 1.
    number: u32,
    /// The lowest number that it reaches on the stack; `DONE` once its component is known.
    low: u32,
}

const DONE: u32 = u32::MAX;

enum Task {
    /// Follow an implication from the first literal, if there is one, to the second.
    Enter(Option<Lit>, Lit),
    Leave(Option<Lit>, Lit),
}

pub struct Substitute {
    options: SubstituteOptions,
    nodes: LitMap<Node>,
    discovered: Vec<Lit>,
    clauses: Vec<ClauseRef>,
    /// Implications count if the other literals of their clause are false by this level.
    level: Level,
}

impl Plugin for Substitute {
    const NAME: &'static str = "substitute";
    const DESCRIPTION: &'static str = "Merges the literals that binary clauses make equivalent";
    type Options = SubstituteOptions;

    fn new(options: SubstituteOptions, _seed: u64) -> Self {
        let (nodes, discovered, clauses, level) = Default::default();
        Self { options, nodes, discovered, clauses, level }
    }
}

impl Technique for Substitute {
    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        self.nodes.grow(round.variable_count());
        let mut touched = round.take_touched_clauses();
        round.spend(touched.len());
        touched.retain(|&clause| round.open_size(clause) == Some(2));
        self.level = Level::ROOT;
        let mut searched = self.merge_cycles(round, &touched);
        if round.level() > Level::ROOT {
            self.level = round.level();
            searched = self.merge_cycles(round, &touched[..searched]);
        }
        round.postpone_clauses(&touched[searched..]);
    }
}

impl Substitute {
    /// Returns how many of the clauses it had the time for.
    fn merge_cycles(&mut self, round: &mut Round, clauses: &[ClauseRef]) -> usize {
        let mut components = Vec::new();
        let mut searched = 0;
        while searched < clauses.len() && !round.should_stop() {
            if let Some([start, _]) = self.as_binary(round, clauses[searched]) {
                self.search_from(round, start, &mut components);
            }
            searched += 1;
        }
        self.discovered.drain(..).for_each(|lit| self.nodes[lit] = Node::default());
        for mut component in components {
            component.sort_unstable();
            // Its mirror image, or a unit, may have come first.
            if component.iter().all(|lit| round.is_open(lit.var())) {
                self.merge(round, &component);
            }
        }
        searched
    }

    fn as_binary(&self, round: &Round, clause: ClauseRef) -> Option<[Lit; 2]> {
        let is_absent = |&lit: &Lit| round.level_of(lit).is_none_or(|level| level <= self.level);
        let lits = round.literals(clause);
        if lits.len() > MAX_CLAUSE_SIZE
            || round.open_size(clause)? != 2
            || !lits.iter().all(is_absent)
        {
            return None;
        }
        let mut open = round.open_literals(clause);
        Some([open.next()?, open.next()?])
    }

    /// What `lit` implies, and by which clause.
    fn successors(
        &mut self,
        round: &mut Round,
        lit: Lit,
    ) -> impl Iterator<Item = (Lit, ClauseRef)> {
        round.occurrences(!lit, &mut self.clauses);
        let (this, round) = (&*self, &*round);
        this.clauses.iter().filter_map(move |&clause| {
            let [first, second] = this.as_binary(round, clause)?;
            Some((if first == !lit { second } else { first }, clause))
        })
    }

    fn search_from(&mut self, round: &mut Round, start: Lit, components: &mut Vec<Vec<Lit>>) {
        let (mut tasks, mut stack) = (vec![Task::Enter(None, start)], Vec::new());
        while let Some(task) = tasks.pop() {
            let (parent, lit) = match task {
                Task::Enter(parent, lit) if self.nodes[lit].number == 0 => {
                    self.discovered.push(lit);
                    let number = self.discovered.len() as u32;
                    self.nodes[lit] = Node { number, low: number };
                    stack.push(lit);
                    tasks.push(Task::Leave(parent, lit));
                    tasks.extend(
                        self.successors(round, lit).map(|(next, _)| Task::Enter(Some(lit), next)),
                    );
                    continue;
                }
                Task::Leave(parent, lit) if self.nodes[lit].low == self.nodes[lit].number => {
                    let first = stack.iter().rposition(|&other| other == lit).unwrap_or(0);
                    stack[first..].iter().for_each(|&member| self.nodes[member].low = DONE);
                    if stack.len() - first > 1 {
                        components.push(stack[first..].to_vec());
                    }
                    stack.truncate(first);
                    (parent, lit)
                }
                Task::Enter(parent, lit) | Task::Leave(parent, lit) => (parent, lit),
            };
            if let Some(parent) = parent {
                self.nodes[parent].low = self.nodes[parent].low.min(self.nodes[lit].low);
            }
        }
    }

    /// The component is sorted, which puts a literal next to its negation.
    fn merge(&mut self, round: &mut Round, component: &[Lit]) {
        let mut edges = Vec::new();
        for &lit in component {
            let inside = |(next, _): &(Lit, ClauseRef)| component.binary_search(next).is_ok();
            edges.extend(self.successors(round, lit).filter(inside).map(|(_, clause)| clause));
        }
        let conditions = &Conditions::of(round, edges.into_iter());
        if let Some(pair) = component.windows(2).find(|pair| pair[0] == !pair[1]) {
            conditions.derive(round, &[pair[0]]);
            return;
        }
        let mut kept = component[0];
        for &lit in &component[1..] {
            if round.should_stop() {
                return;
            }
            kept = Equivalence { lits: [kept, lit], conditions, split: None }
                .merge(round)
                .unwrap_or(kept);
        }
    }
}
