//! A folder's records, arranged for comparison.
//!
//! Only benchmarks that every solver has finished are compared, so an unfinished experiment favours
//! nobody. Solvers that differ in their seed alone are one [`Contender`], whose counts are means.

use super::judge::judge;
use super::run::{Names, Run, Statistics};
use crate::error::Error;
use crate::store::{Benchmark, Clock, Folder, Plan, Record, Status, Traits, Workload};

/// More lines than this cannot be told apart in a figure.
pub const MOST_SHOWN: usize = 8;

pub struct Results {
    pub plan: Plan,
    /// A row for each benchmark, with a place for each solver.
    pub grid: Vec<Vec<Option<Run>>>,
}

impl Results {
    /// Shows each record to `visit` on the way. One of other settings than the plan's counts as
    /// missing. `clock` overrides that of the plan.
    pub fn read(
        folder: &Folder,
        mut plan: Plan,
        clock: Option<Clock>,
        mut visit: impl FnMut(&Record) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        plan.clock = clock.unwrap_or(plan.clock);
        let (mut grid, mut names) = (Vec::new(), Names::default());
        for benchmark in &plan.benchmarks {
            let records = plan.jobs_on(benchmark).map(|job| {
                Ok(folder.record(&job)?.filter(|record| job.changes_since(&record.job).is_empty()))
            });
            let mut row = records.collect::<Result<Vec<_>, Error>>()?;
            judge(benchmark, &mut row);
            row.iter().flatten().try_for_each(&mut visit)?;
            let mut runs = Vec::with_capacity(row.len());
            for (record, solver) in row.into_iter().zip(&plan.solvers) {
                let cause = || format!("the runs of {:?} have no {}", solver.name, plan.clock);
                let run = |record| Run::new(record, plan.clock, &mut names);
                let run =
                    record.map(run).map(|it| it.ok_or_else(|| Error::file(folder.root(), cause())));
                runs.push(run.transpose()?);
            }
            grid.push(runs);
        }
        let mut results = Self { plan, grid };
        let limit = results.limit();
        results.grid.iter_mut().flatten().flatten().for_each(|run| run.limit = limit);
        Ok(results)
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.grid.iter().flatten().flatten()
    }

    /// Whether the runs were limited by the clock that they are compared by.
    pub fn has_own_limit(&self) -> bool {
        self.plan.limits.main().0 == self.plan.clock
    }

    /// On the report's clock: the limit, or else the most that a run has spent.
    pub fn limit(&self) -> f64 {
        match self.has_own_limit() {
            true => self.plan.limits.main().1,
            false => self.runs().map(|run| run.spent).fold(0.0, f64::max),
        }
    }

    /// What the benchmarks' queries are called.
    pub fn unit(&self) -> &'static str {
        let units = self.plan.benchmarks.iter().map(|benchmark| match benchmark.workload {
            Workload::Circuit { posing, .. } if posing.has_batches() => "batches",
            Workload::Circuit { .. } => "bounds",
            Workload::Check { .. } => "verdicts",
            Workload::Formula { .. } => "queries",
            Workload::Count => "counts",
        });
        units.reduce(|a, b| if a == b { a } else { "queries" }).unwrap_or("queries")
    }
}

pub struct Standings<'a> {
    /// Those that are compared.
    pub benchmarks: Vec<&'a Benchmark>,
    /// The baseline first. Empty if no benchmark is compared.
    pub contenders: Vec<Contender<'a>>,
    pub unit: &'static str,
    pub clock: Clock,
}

impl<'a> Standings<'a> {
    pub fn new(results: &'a Results) -> Self {
        let rows = results.plan.benchmarks.iter().zip(&results.grid);
        let (benchmarks, rows): (Vec<_>, Vec<_>) =
            rows.filter(|(_, row)| row.iter().all(Option::is_some)).unzip();
        let (mut contenders, mut first) = (Vec::new(), 0);
        for seeds in results.plan.solvers.chunk_by(|a, b| a.contender == b.contender) {
            let columns = first..first + seeds.len();
            first = columns.end;
            let entry = |row: &&'a Vec<_>| Entry(row[columns.clone()].iter().flatten().collect());
            contenders.push(Contender {
                name: &seeds[0].contender,
                traits: seeds[0].traits.clone(),
                entries: rows.iter().map(entry).collect(),
            });
        }
        contenders.retain(|contender| !contender.entries.is_empty());
        Self { benchmarks, contenders, unit: results.unit(), clock: results.plan.clock }
    }

    /// All contenders, the best first.
    pub fn ranked(&self) -> Vec<&Contender<'a>> {
        let totals = self.contenders.iter().map(|it| (it.solved(), it.charge(1.0), it));
        let mut ranked: Vec<_> = totals.collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.total_cmp(&b.1)));
        ranked.into_iter().map(|(_, _, contender)| contender).collect()
    }

    /// The baseline and the best others, `most` in all, in the order of the experiment file.
    pub fn leading(&self, most: usize) -> Vec<&Contender<'a>> {
        let Some(baseline) = self.contenders.first() else { return Vec::new() };
        let others = self.ranked().into_iter().filter(|it| it.name != baseline.name);
        let names: Vec<_> =
            others.take(most - 1).map(|it| it.name).chain([baseline.name]).collect();
        self.contenders.iter().filter(|it| names.contains(&it.name)).collect()
    }

    /// The place of a contender among those that figures show, which fixes its colour in all.
    pub fn place(&self, contender: &Contender) -> usize {
        self.leading(MOST_SHOWN).iter().position(|it| it.name == contender.name).unwrap_or(0)
    }

    /// A solver that takes the best contender on each benchmark, if there is a choice.
    pub fn virtual_best(&self) -> Option<Contender<'a>> {
        let best = |index: usize| {
            let entries = self.contenders.iter().map(|contender| &contender.entries[index]);
            entries.max_by(|a, b| a.merit(b)).cloned()
        };
        let entries = (0..self.benchmarks.len()).filter_map(best).collect();
        let best = Contender { name: "virtual best", traits: Traits::default(), entries };
        (self.contenders.len() > 1).then_some(best)
    }

    /// A contender for each strategy, all with the same techniques and options. Those that bear
    /// their strategy's name are preferred, then those with the most techniques.
    pub fn by_strategy<const N: usize>(
        &self,
        strategies: [&str; N],
    ) -> Option<[&Contender<'a>; N]> {
        let with = |strategy: &str| {
            let uses = |it: &&Contender| it.traits.strategy.as_deref() == Some(strategy);
            let mut found: Vec<_> = self.contenders.iter().filter(uses).collect();
            found.sort_by_key(|it| (it.name != strategy, usize::MAX - it.traits.techniques.len()));
            found
        };
        with(strategies[0]).into_iter().find_map(|first| {
            let is_peer = |it: &&Contender| {
                it.traits.techniques == first.traits.techniques
                    && it.traits.options == first.traits.options
            };
            let peers =
                strategies.iter().filter_map(|strategy| with(strategy).into_iter().find(is_peer));
            peers.collect::<Vec<_>>().try_into().ok()
        })
    }
}

/// A solver with all its seeds.
pub struct Contender<'a> {
    pub name: &'a str,
    pub traits: Traits,
    /// One for each compared benchmark.
    pub entries: Vec<Entry<'a>>,
}

impl Contender<'_> {
    /// Sums over the benchmarks the mean over the seeds.
    pub fn total(&self, of: impl Fn(&Run) -> f64) -> f64 {
        self.entries.iter().map(|entry| entry.mean(&of)).sum()
    }

    pub fn solved(&self) -> f64 {
        self.entries.iter().map(Entry::solved).sum()
    }

    /// An unfinished run is charged `penalty` times its limit, so that crashing early does not pay.
    pub fn charge(&self, penalty: f64) -> f64 {
        self.total(|run| run.charge(penalty))
    }

    pub fn runs_with(&self, status: Status) -> f64 {
        self.total(|run| f64::from(run.status == status))
    }
}

/// The runs of a contender on a benchmark, one for each seed.
#[derive(Clone)]
pub struct Entry<'a>(pub Vec<&'a Run>);

impl Entry<'_> {
    pub fn mean(&self, of: impl Fn(&Run) -> f64) -> f64 {
        self.0.iter().map(|run| of(run)).sum::<f64>() / self.0.len() as f64
    }

    /// The mean over the runs that have the statistic.
    pub fn statistic(&self, of: impl Fn(&Statistics) -> Option<f64>) -> Option<f64> {
        let values: Vec<_> = self.0.iter().filter_map(|it| of(it.statistics.as_ref()?)).collect();
        (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
    }

    pub fn solved(&self) -> f64 {
        self.mean(|run| run.at.len() as f64)
    }

    /// More queries are better, then more finished runs, and then an earlier last answer.
    pub fn merit(&self, other: &Self) -> std::cmp::Ordering {
        let done = |entry: &Self| entry.mean(|run| f64::from(run.status == Status::Done));
        let last = |entry: &Self| entry.mean(|run| run.at.last().copied().unwrap_or(0.0));
        (self.solved().total_cmp(&other.solved()))
            .then(done(self).total_cmp(&done(other)))
            .then(last(other).total_cmp(&last(self)))
    }
}
