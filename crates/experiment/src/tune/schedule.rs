//! The rounds of a race by successive halving (Karnin, Koren and Somekh, 2013): many candidates on
//! a few benchmarks, then the better ones on twice as many, until two are left on all.

/// Fewer benchmarks than this tell too little to drop a candidate.
const FEWEST_BENCHMARKS: usize = 3;
/// More candidates than this in one race would only fill the memory.
const MOST_CANDIDATES: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub candidates: usize,
    pub benchmarks: usize,
}

pub fn rounds(candidates: usize, benchmarks: usize) -> Vec<Size> {
    let halves = (1..).map(|halvings| benchmarks >> halvings);
    let halves = halves.take_while(|&count| count >= FEWEST_BENCHMARKS).count();
    let last = halves.min(candidates.next_power_of_two().ilog2().saturating_sub(1) as usize);
    // With few benchmarks there are few rounds, and each drops more than half.
    let kept = |round: usize| match last {
        0 => 1.0,
        _ => (2.0 / candidates as f64).powf(round as f64 / last as f64),
    };
    let size = |round| Size {
        candidates: (candidates as f64 * kept(round)).round() as usize,
        benchmarks: benchmarks >> (last - round),
    };
    (0..=last).map(size).collect()
}

/// The most candidates whose race takes at most `runs`.
pub fn affordable(runs: usize, benchmarks: usize) -> usize {
    let fits = |&candidates: &usize| cost(&rounds(candidates, benchmarks)) <= runs;
    (1..=runs.min(MOST_CANDIDATES)).rfind(fits).unwrap_or(0)
}

/// A candidate that goes on keeps the runs that it has.
fn cost(rounds: &[Size]) -> usize {
    let before = std::iter::once(0).chain(rounds.iter().map(|round| round.benchmarks));
    rounds.iter().zip(before).map(|(it, before)| it.candidates * (it.benchmarks - before)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_round_has_fewer_candidates_on_more_benchmarks() {
        let sizes = |candidates, benchmarks| -> Vec<_> {
            rounds(candidates, benchmarks).iter().map(|it| (it.candidates, it.benchmarks)).collect()
        };
        assert_eq!(sizes(16, 40), [(16, 5), (8, 10), (4, 20), (2, 40)]);
        assert_eq!(sizes(50, 12), [(50, 3), (10, 6), (2, 12)]);
        assert_eq!(sizes(9, 4), [(9, 4)]);
        assert_eq!(sizes(1, 40), [(1, 40)]);
        assert_eq!(cost(&rounds(16, 40)), 80 + 40 + 40 + 40);
        assert_eq!((affordable(200, 40), affordable(39, 40)), (16, 0));
    }
}
