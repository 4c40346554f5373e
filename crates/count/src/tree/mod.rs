//! Scores variables by their place in a tree decomposition of the formula.
//!
//! Once the variables of a bag are decided, the subtrees around it are components. So the search
//! does best to work outwards from a central bag, and the more so the narrower the tree is
//! (Korhonen and Järvisalo, CP 2021).

mod elimination;

use bisat_core::{Role, Steering};
use fastrand::Rng;

use self::elimination::{Graph, Tree};
use crate::formula::{Formula, Part, var_of};
use crate::prepare::Care;

/// A longer clause enters the graph as a chain. It is soon satisfied, and a clique would be large.
const LONGEST_CLIQUE: usize = 50;

/// The score of the most central variable is never more than this.
const LARGEST_SCORE: f64 = 1e7;

/// By variable. A higher score is to be decided earlier.
pub fn scores(steering: &mut Steering, formula: &Formula, whole: &Part, care: Care) -> Vec<f64> {
    let (most_trials, steps) = match care {
        Care::Quick => (1, 2_000_000),
        Care::Thorough(ticks) => (8, ticks.min(1 << 60) as i64),
    };
    let mut steps = steps + 100 * whole.ticks() as i64;
    let graph = primal_graph(formula, whole, &mut steps);
    // Hidden variables are never decided, so they have to be in the leaves.
    let is_early: Vec<bool> = formula.roles.iter().map(|&role| role == Role::Hidden).collect();
    let mut rng = Rng::with_seed(0);
    let mut best = graph.clone().eliminate(&is_early, &mut rng, &mut steps);
    for _ in 1..most_trials {
        if steps < 0 || steering.is_stopped() {
            break;
        }
        let other = graph.clone().eliminate(&is_early, &mut rng, &mut steps);
        if other.cost < best.cost {
            best = other;
        }
    }

    let depths = depths_from_centres(&best, &is_early);
    let deepest = f64::from(depths.iter().copied().max().unwrap_or(0).max(1));
    let size = whole.variables.iter().filter(|&&var| !is_early[var as usize]).count().max(1) as f64;
    let weight = (100.0 * (size / best.width.max(1) as f64).exp() / size).min(LARGEST_SCORE);
    depths.into_iter().map(|depth| weight * (1.0 - f64::from(depth) / deepest)).collect()
}

/// Has an edge between any two variables of a clause.
fn primal_graph(formula: &Formula, whole: &Part, steps: &mut i64) -> Graph {
    let mut neighbours = vec![Vec::new(); formula.variable_count()];
    for &clause in &whole.clauses {
        let lits = formula.lits(clause);
        let reach = if lits.len() > LONGEST_CLIQUE { 1 } else { lits.len() };
        for (at, &lit) in lits.iter().enumerate() {
            for &other in lits[at + 1..].iter().take(reach) {
                neighbours[var_of(lit) as usize].push(var_of(other));
                neighbours[var_of(other) as usize].push(var_of(lit));
            }
        }
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    Graph::new(neighbours, steps)
}

/// For each variable, the bags with new variables between the centre of its tree and its first bag.
fn depths_from_centres(tree: &Tree, is_weightless: &[bool]) -> Vec<u32> {
    let mut weights: Vec<usize> = is_weightless.iter().map(|&it| usize::from(!it)).collect();
    let mut children = vec![Vec::new(); weights.len()];
    let mut roots = Vec::new();
    for &vertex in &tree.order {
        match tree.parents[vertex as usize] {
            Some(parent) => {
                weights[parent as usize] += weights[vertex as usize];
                children[parent as usize].push(vertex);
            }
            None => roots.push(vertex),
        }
    }
    let mut depths = vec![None; weights.len()];
    for root in roots {
        let is_heavy = |child: &&u32| 2 * weights[**child as usize] > weights[root as usize];
        let mut centre = root;
        while let Some(&child) = children[centre as usize].iter().find(is_heavy) {
            centre = child;
        }
        let mut open = vec![(centre, centre, 0)];
        while let Some((bag, from, depth)) = open.pop() {
            let mut has_new = false;
            for &vertex in tree.bags[bag as usize].iter().chain([&bag]) {
                has_new |= depths[vertex as usize].is_none() && !is_weightless[vertex as usize];
                depths[vertex as usize].get_or_insert(depth);
            }
            let around = children[bag as usize].iter().chain(&tree.parents[bag as usize]);
            let onward = around.filter(|&&next| next != from);
            open.extend(onward.map(|&next| (next, bag, depth + u32::from(has_new))));
        }
    }
    depths.into_iter().map(|depth| depth.unwrap_or(0)).collect()
}
