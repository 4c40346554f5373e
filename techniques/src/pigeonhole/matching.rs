//! Matches pigeons to holes along augmenting paths (Kuhn 1955).

use bisat_core::{AtMost, Round};

/// More pigeons than there is room for in all the holes that they can take.
pub struct Crowd {
    pub pigeons: Vec<usize>,
    pub holes: Vec<usize>,
}

/// `choices` has the holes of each pigeon. `None` if all fit, or time runs out.
pub fn find_crowd(round: &mut Round, choices: &[Vec<usize>], holes: &[AtMost]) -> Option<Crowd> {
    let mut occupants = vec![Vec::new(); holes.len()];
    let mut homes = vec![None; choices.len()];
    // For each hole that the running search has reached, the pigeon that would move in.
    let mut entrants = vec![None; holes.len()];
    for newcomer in 0..choices.len() {
        let mut crowd = Crowd { pigeons: vec![newcomer], holes: Vec::new() };
        let (mut vacancy, mut next) = (None, 0);
        while vacancy.is_none() {
            let Some(&pigeon) = crowd.pigeons.get(next) else { return Some(crowd) };
            next += 1;
            for &hole in &choices[pigeon] {
                if entrants[hole].is_none() {
                    entrants[hole] = Some(pigeon);
                    crowd.holes.push(hole);
                    crowd.pigeons.extend(&occupants[hole]);
                    vacancy =
                        vacancy.or((occupants[hole].len() < holes[hole].bound).then_some(hole));
                }
            }
        }
        while let Some((hole, pigeon)) = vacancy.and_then(|hole| Some((hole, entrants[hole]?))) {
            occupants[hole].push(pigeon);
            vacancy = homes[pigeon].replace(hole);
            vacancy.into_iter().for_each(|left| occupants[left].retain(|&other| other != pigeon));
        }
        crowd.holes.iter().for_each(|&hole| entrants[hole] = None);
        round.spend(next + crowd.holes.len() / 4);
        if round.should_stop() {
            break;
        }
    }
    None
}
