//! A tree decomposition by the min-fill heuristic.
//!
//! Eliminating a vertex joins its neighbours, and makes a bag of them and itself. The vertex that
//! needs the fewest new edges, its *fill*, goes first. All fills are kept up to date edge by edge.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

/// Has one bag for each vertex.
pub struct Tree {
    /// Children come before their parents.
    pub order: Vec<u32>,
    pub parents: Vec<Option<u32>>,
    /// Each without its own vertex.
    pub bags: Vec<Vec<u32>>,
    /// The largest bag of a vertex that was not early.
    pub width: usize,
    /// Grows with the number of assignments to those bags.
    pub cost: f64,
}

#[derive(Clone)]
pub struct Graph {
    neighbours: Vec<Vec<u32>>,
    fills: Vec<u64>,
    /// The vertices whose mark is `stamp` are the neighbours of one vertex.
    marks: Vec<u64>,
    stamp: u64,
}

impl Graph {
    /// The lists are symmetric, and without repeats. `steps` is a budget, from which work is taken.
    pub fn new(neighbours: Vec<Vec<u32>>, steps: &mut i64) -> Self {
        let vertices = neighbours.len();
        let pairs = |list: &Vec<u32>| (list.len() * list.len().saturating_sub(1) / 2) as u64;
        let fills = neighbours.iter().map(pairs).collect();
        let mut graph = Self { neighbours, fills, marks: vec![0; vertices], stamp: 0 };
        // Each edge is looked at from its larger end, and spares its common neighbours one edge.
        for vertex in 0..vertices {
            if *steps < 0 {
                break;
            }
            graph.mark_neighbours(vertex as u32, steps);
            let Self { neighbours, fills, marks, stamp } = &mut graph;
            let size = |vertex: usize| (neighbours[vertex].len(), vertex);
            for &other in neighbours[vertex].iter().filter(|&&it| size(it as usize) < size(vertex))
            {
                *steps -= neighbours[other as usize].len() as i64;
                for &third in &neighbours[other as usize] {
                    fills[third as usize] -= u64::from(marks[third as usize] == *stamp);
                }
            }
        }
        graph
    }

    /// The `early` vertices go first. When the steps run out, the rest is ordered by degree.
    pub fn eliminate(mut self, is_early: &[bool], rng: &mut Rng, steps: &mut i64) -> Tree {
        let vertices = self.neighbours.len();
        let ties: Vec<u32> = (0..vertices).map(|_| rng.u32(..)).collect();
        let key = |graph: &Self, vertex: u32| {
            let at = vertex as usize;
            Reverse((!is_early[at], graph.fills[at], graph.neighbours[at].len(), ties[at], vertex))
        };
        let mut queue: BinaryHeap<_> = (0..vertices as u32).map(|it| key(&self, it)).collect();
        let mut places = vec![None; vertices];
        let (mut order, mut changed) = (Vec::new(), Vec::new());
        while let Some(entry) = queue.pop().filter(|_| *steps >= 0) {
            let vertex = entry.0.4;
            if places[vertex as usize].is_none() && entry == key(&self, vertex) {
                places[vertex as usize] = Some(order.len());
                order.push(vertex);
                self.remove(vertex, &mut changed, steps);
                self.stamp += 1;
                for other in changed.drain(..).filter(|&other| other != vertex) {
                    if std::mem::replace(&mut self.marks[other as usize], self.stamp) != self.stamp
                    {
                        *steps -= 10;
                        queue.push(key(&self, other));
                    }
                }
            }
        }

        let eliminated = order.len();
        order.extend((0..vertices as u32).filter(|&it| places[it as usize].is_none()));
        order[eliminated..].sort_by_key(|&it| self.neighbours[it as usize].len());
        order.iter().enumerate().for_each(|(at, &it)| places[it as usize] = Some(at));
        let first = |bag: &Vec<u32>| bag.iter().copied().min_by_key(|&it| places[it as usize]);
        let mut parents: Vec<Option<u32>> = self.neighbours.iter().map(first).collect();
        for (at, &vertex) in order.iter().enumerate().skip(eliminated) {
            parents[vertex as usize] = order.get(at + 1).copied();
        }
        let late = order[..eliminated].iter().filter(|&&it| !is_early[it as usize]);
        let sizes =
            late.map(|&it| self.neighbours[it as usize].len()).chain([vertices - eliminated]);
        let width = sizes.clone().max().unwrap_or(0);
        let cost = sizes.map(|size| (size.min(1000) as f64).exp2()).sum();
        Tree { order, parents, bags: self.neighbours, width, cost }
    }

    fn mark_neighbours(&mut self, vertex: u32, steps: &mut i64) {
        self.stamp += 1;
        *steps -= self.neighbours[vertex as usize].len() as i64;
        self.neighbours[vertex as usize]
            .iter()
            .for_each(|&it| self.marks[it as usize] = self.stamp);
    }

    /// The vertex keeps its list, which is its bag. Appends the vertices whose fill has changed.
    fn remove(&mut self, vertex: u32, changed: &mut Vec<u32>, steps: &mut i64) {
        let bag = self.neighbours[vertex as usize].clone();
        for (at, &left) in bag.iter().enumerate() {
            if self.fills[vertex as usize] == 0 || *steps < 0 {
                break;
            }
            self.mark_neighbours(left, steps);
            for &right in &bag[at + 1..] {
                if self.marks[right as usize] != self.stamp {
                    self.connect(left, right, changed, steps);
                }
            }
        }
        for &other in &bag {
            let list = &mut self.neighbours[other as usize];
            *steps -= list.len() as i64 / 4;
            let fill = &mut self.fills[other as usize];
            *fill = fill.saturating_sub(list.len().saturating_sub(bag.len()) as u64);
            if let Some(at) = list.iter().position(|&it| it == vertex) {
                list.swap_remove(at);
            }
        }
        changed.extend(bag);
    }

    /// The neighbours of `left` are marked, before and after.
    fn connect(&mut self, left: u32, right: u32, changed: &mut Vec<u32>, steps: &mut i64) {
        let mut common = 0;
        *steps -= self.neighbours[right as usize].len() as i64;
        for &third in &self.neighbours[right as usize] {
            if self.marks[third as usize] == self.stamp {
                common += 1;
                self.fills[third as usize] -= 1;
                changed.push(third);
            }
        }
        for (end, other) in [(left, right), (right, left)] {
            self.fills[end as usize] += (self.neighbours[end as usize].len() - common) as u64;
            self.neighbours[end as usize].push(other);
        }
        self.marks[right as usize] = self.stamp;
    }
}
