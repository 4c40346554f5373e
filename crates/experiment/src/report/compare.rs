//! How two contenders compare, and how sure that is.
//!
//! On one benchmark, speed is the ratio of the times to the last query that both answered. Over
//! many it is the geometric mean. Intervals are percentile bootstraps over the benchmarks (Efron,
//! 1979): they say how far the figure might move on another draw of benchmarks like these.

use super::results::{Contender, Entry};
use super::run::Run;
use crate::store::{Clock, Status};

/// A bootstrap of fewer values than this promises more than it knows.
pub const FEWEST_FOR_INTERVAL: usize = 5;
/// The competitions' PAR-2 charges a run that does not finish this many times its limit.
pub const PENALTY: f64 = 2.0;
const RESAMPLES: usize = 2000;

/// Added to every time, so that very short runs cannot make a large ratio.
pub fn shift(clock: Clock) -> f64 {
    match clock {
        Clock::Seconds | Clock::CpuSeconds => 0.01,
        Clock::Conflicts => 10.0,
        Clock::Ticks => 10_000.0,
    }
}

/// A figure with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
}

impl Estimate {
    /// The mean of the values, if there are any. The same values always give the same interval.
    fn of_mean(values: &[f64]) -> Option<Self> {
        let count = values.len();
        let interval = (count >= FEWEST_FOR_INTERVAL).then(|| {
            let mut random = fastrand::Rng::with_seed(0);
            let mut resample = |_| (0..count).map(|_| values[random.usize(..count)]).sum::<f64>();
            let mut sums: Vec<f64> = (0..RESAMPLES).map(&mut resample).collect();
            sums.sort_by(f64::total_cmp);
            let (mean, tail) = (mean(values), RESAMPLES / 40);
            let stretch =
                |sum: f64| mean + (sum / count as f64 - mean) * small_sample_factor(count);
            (stretch(sums[tail]), stretch(sums[RESAMPLES - 1 - tail]))
        });
        (count > 0).then(|| Self { value: mean(values), interval })
    }

    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self { value: f(self.value), interval: self.interval.map(|(low, high)| (f(low), f(high))) }
    }

    /// What a speed ratio shows.
    pub fn verdict(&self) -> String {
        match self.interval {
            None => format!("too few benchmarks: {FEWEST_FOR_INTERVAL} needed"),
            Some((low, _)) if low > 1.0 => "faster".to_owned(),
            Some((_, high)) if high < 1.0 => "slower".to_owned(),
            Some(_) => "within noise".to_owned(),
        }
    }
}

/// A percentile interval of few values is too narrow, by the bias of their variance and by the
/// ratio of Student's quantile to the normal one, here from its expansion in 1 / (count - 1).
fn small_sample_factor(count: usize) -> f64 {
    let freedom = count as f64 - 1.0;
    (count as f64 / freedom).sqrt() * (1.0 + 1.21 / freedom + 1.44 / freedom.powi(2))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// How the first contender of a pair does against the second, averaged over one or more pairs.
pub struct Comparison {
    /// Above 1 if the first is faster. Missing if neither answered anything.
    pub speed: Option<Estimate>,
    /// The queries it answered beyond the second, in total.
    pub extra: Option<Estimate>,
}

pub fn compare(pairs: &[(&Contender, &Contender)]) -> Comparison {
    let benchmarks = pairs.first().map_or(0, |(first, _)| first.entries.len());
    // Pairs are averaged within a benchmark first: they are no independent evidence.
    let by_benchmark = |of: &dyn Fn(&Entry, &Entry) -> Option<f64>| -> Vec<f64> {
        let on = |index: usize| {
            let values = pairs.iter().filter_map(|(a, b)| of(&a.entries[index], &b.entries[index]));
            Some(mean(&values.collect::<Vec<_>>())).filter(|mean| mean.is_finite())
        };
        (0..benchmarks).filter_map(on).collect()
    };
    let log_ratios = by_benchmark(&|a, b| common_times(a, b).map(|(a, b)| (b / a).ln()));
    let differences = by_benchmark(&|a, b| Some(a.solved() - b.solved()));
    Comparison {
        speed: Estimate::of_mean(&log_ratios).map(|it| it.map(f64::exp)),
        extra: Estimate::of_mean(&differences).map(|it| it.map(|mean| mean * benchmarks as f64)),
    }
}

/// The shifted times to the last query that every run of both answered, as geometric means over
/// the seeds. If there is none but some run answered, a run that did not is charged its limit.
pub fn common_times(a: &Entry, b: &Entry) -> Option<(f64, f64)> {
    let answered = || a.0.iter().chain(&b.0).map(|run| run.at.len());
    let last = answered().min()?.saturating_sub(1);
    let time = |entry: &Entry| log_time(entry, last, 1.0).exp();
    (answered().max()? > 0).then(|| (time(a), time(b)))
}

/// The speed of a candidate as a race measures it. All candidates have the same goal on a benchmark,
/// the last query that the start answered, so that none gains by giving up early. One that has
/// crashed or failed where the start has not comes last.
pub fn speed_to_goal(candidate: &Contender, start: &Contender) -> f64 {
    let is_faulty = |entry: &Entry| {
        entry.0.iter().any(|run| matches!(run.status, Status::Crash | Status::Error))
    };
    let log_ratio = |(candidate, start): (&Entry, &Entry)| {
        if is_faulty(candidate) && !is_faulty(start) {
            return f64::NEG_INFINITY;
        }
        let goal = (start.solved() as usize).saturating_sub(1);
        log_time(start, goal, PENALTY) - log_time(candidate, goal, PENALTY)
    };
    mean(&candidate.entries.iter().zip(&start.entries).map(log_ratio).collect::<Vec<_>>()).exp()
}

/// The mean logarithm of the shifted time to a query, or of `penalty` times the limit.
fn log_time(entry: &Entry, query: usize, penalty: f64) -> f64 {
    let time = |run: &Run| run.at.get(query).copied().unwrap_or(penalty * run.limit);
    entry.mean(|run| (time(run) + shift(run.clock)).ln())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(random: &mut fastrand::Rng, count: usize) -> Vec<f64> {
        (0..count).map(|_| (0..4).map(|_| random.f64() - 0.5).sum()).collect()
    }

    #[test]
    fn pure_noise_passes_for_a_result_about_once_in_twenty() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut is_fooled = || {
            let estimate = Estimate::of_mean(&noise(&mut random, 6)).unwrap();
            estimate.map(f64::exp).verdict() != "within noise"
        };
        let fooled = (0..400).filter(|_| is_fooled()).count();
        assert!((8..=34).contains(&fooled), "{fooled} of 400");
    }

    #[test]
    fn a_real_difference_is_found_but_not_from_a_handful() {
        let values = noise(&mut fastrand::Rng::with_seed(2), 60);
        let shifted = |by: f64| values.iter().map(|value| value + by).collect::<Vec<_>>();
        let verdict = |values: &[f64]| Estimate::of_mean(values).unwrap().map(f64::exp).verdict();
        assert_eq!(verdict(&shifted(0.5)), "faster");
        assert_eq!(verdict(&shifted(-0.5)), "slower");
        assert_eq!(verdict(&shifted(9.0)[..4]), "too few benchmarks: 5 needed");
        assert_eq!(Estimate::of_mean(&[]), None);
    }
}
