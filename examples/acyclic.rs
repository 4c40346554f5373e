//! Finds a knight's tour, with a propagator that keeps a graph free of cycles:
//! `cargo run --release --example acyclic [SIZE]`.
//!
//! Each move is a variable. The clauses give every square but the first one move that leads to it,
//! and at most one that leaves it. That allows a path and some separate cycles. To forbid those takes
//! a cubic number of clauses, of which the propagator gives only the few that a conflict needs.

use std::collections::HashMap;
use std::error::Error;

use bisat::{Answer, Control, Propagator, Solver};

/// The edges whose variables are true form no cycle.
#[derive(Default)]
struct Acyclic {
    /// From where to where each leads. Edge *i* is the variable *i* + 1.
    edges: Vec<(usize, usize)>,
    /// The variables that are true, in order.
    chosen: Vec<i32>,
    /// Where each level starts among them.
    levels: Vec<usize>,
    /// All that the first so many of them imply has been propagated.
    done: usize,
    /// The edges that the next one forbids, once they are known.
    forbidden: Option<Vec<i32>>,
    /// For each propagated literal, how many edges it was derived from.
    derived_from: HashMap<i32, usize>,
}

impl Acyclic {
    fn ends(&self, var: i32) -> (usize, usize) {
        self.edges[var as usize - 1]
    }

    /// The nodes that the first `count` chosen edges lead to from `start`, or backward, each with the
    /// edge by which it was found.
    fn reach(&self, start: usize, count: usize, is_forward: bool) -> HashMap<usize, i32> {
        let (mut found, mut open) = (HashMap::from([(start, 0)]), vec![start]);
        while let Some(node) = open.pop() {
            for &var in &self.chosen[..count] {
                let (from, to) = self.ends(var);
                let (near, far) = if is_forward { (from, to) } else { (to, from) };
                if near == node && !found.contains_key(&far) {
                    found.insert(far, var);
                    open.push(far);
                }
            }
        }
        found
    }

    /// The edges that would close a cycle through the last of the first `count` chosen ones.
    fn closing_edges(&self, count: usize) -> Vec<i32> {
        let (from, to) = self.ends(self.chosen[count - 1]);
        let (before, after) = (self.reach(from, count, false), self.reach(to, count, true));
        let closes = |&var: &i32| {
            let (from, to) = self.ends(var);
            after.contains_key(&from) && before.contains_key(&to)
        };
        (1..=self.edges.len() as i32).filter(closes).collect()
    }
}

impl Propagator for Acyclic {
    fn on_assignments(&mut self, _: &mut Control, lits: &[i32]) {
        self.chosen.extend(lits.iter().filter(|&&lit| lit > 0));
    }

    fn on_new_level(&mut self, _: &mut Control) {
        self.levels.push(self.chosen.len());
    }

    fn on_backtrack(&mut self, _: &mut Control, level: usize) {
        self.chosen.truncate(self.levels[level]);
        self.levels.truncate(level);
        self.done = self.done.min(self.chosen.len());
        self.forbidden = None;
        self.derived_from.retain(|_, count| *count <= self.chosen.len());
    }

    fn propagate(&mut self, _: &mut Control) -> Option<i32> {
        while self.done < self.chosen.len() {
            let count = self.done + 1;
            let mut forbidden = self.forbidden.take().unwrap_or_else(|| self.closing_edges(count));
            if let Some(var) = forbidden.pop() {
                self.forbidden = Some(forbidden);
                // The solver may still ask about an earlier propagation of the same literal.
                self.derived_from.entry(-var).or_insert(count);
                return Some(-var);
            }
            self.done = count;
        }
        None
    }

    /// Not all edges of the cycle can be chosen.
    fn reason(&mut self, _: &mut Control, lit: i32) -> Vec<i32> {
        let (mut node, start) = self.ends(-lit);
        let found = self.reach(start, self.derived_from[&lit], true);
        let mut clause = vec![lit];
        while node != start {
            clause.push(-found[&node]);
            node = self.ends(found[&node]).0;
        }
        clause
    }

    fn are_reasons_forgettable(&self) -> bool {
        true
    }

    /// A cycle would have been a conflict in `propagate`, which the solver always asks first.
    fn check_model(&mut self, _: &mut Control, _: &[i32]) -> bool {
        true
    }
}

fn is_knights_move(size: usize, from: usize, to: usize) -> bool {
    (from / size).abs_diff(to / size) * (from % size).abs_diff(to % size) == 2
}

/// The squares in the order of a tour from a corner, if there is one.
fn tour(size: usize, preset: &str) -> Result<Option<Vec<usize>>, Box<dyn Error>> {
    let squares = 0..size * size;
    let pairs = squares.clone().flat_map(|from| (1..size * size).map(move |to| (from, to)));
    let edges: Vec<_> = pairs.filter(|&(from, to)| is_knights_move(size, from, to)).collect();
    let moves = || (1..).zip(&edges);

    let mut solver = Solver::new(&bisat::preset(preset)?);
    solver.connect_propagator(Acyclic { edges: edges.clone(), ..Acyclic::default() })?;
    for (var, edge) in moves() {
        solver.observe(var)?;
        for (other, _) in moves().filter(|(_, it)| (it.0 == edge.0 || it.1 == edge.1) && it < &edge)
        {
            solver.add_clause(&[-var, -other])?;
        }
    }
    for square in squares.skip(1) {
        let arrivals = moves().filter(|(_, edge)| edge.1 == square).map(|(var, _)| var);
        solver.add_clause(&arrivals.collect::<Vec<_>>())?;
    }
    if solver.solve(&[])? == Answer::Unsatisfiable {
        return Ok(None);
    }
    let taken = moves().filter(|&(var, _)| solver.value(var) == Some(true));
    let next: HashMap<usize, usize> = taken.map(|(_, &edge)| edge).collect();
    Ok(Some(std::iter::successors(Some(0), |square| next.get(square).copied()).collect()))
}

fn main() -> Result<(), Box<dyn Error>> {
    let size = std::env::args().nth(1).map_or(Some(6), |text| text.parse().ok());
    let size = size.filter(|it| (1..=100).contains(it)).ok_or("the size must be from 1 to 100")?;
    let tour = tour(size, "default")?.ok_or("there is no tour")?;
    let mut steps = vec![0; size * size];
    for (step, square) in (1..).zip(tour) {
        steps[square] = step;
    }
    for row in steps.chunks(size) {
        row.iter().for_each(|step| print!("{step:4}"));
        println!();
    }
    Ok(())
}

#[test]
fn every_preset_finds_a_tour_where_there_is_one() {
    for preset in bisat::preset_names() {
        assert_eq!(tour(4, preset).unwrap(), None, "{preset}");
        let mut tour = tour(5, preset).unwrap().expect(preset);
        assert!(tour.windows(2).all(|pair| is_knights_move(5, pair[0], pair[1])), "{preset}");
        tour.sort_unstable();
        assert!(tour.into_iter().eq(0..25), "{preset}");
    }
}
