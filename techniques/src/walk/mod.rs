//! Looks for a model without learning, and hands what it finds to the search as phases.
//!
//! First come the *lucky* assignments, then two kinds of local search take turns. All of them work
//! under the assumptions of the query, which are probed if the round is at a lower level. The
//! formula is never changed: the search itself confirms a model, by following the phases.

mod assignment;
mod formula;
mod lucky;
mod probsat;
mod saps;

use bisat_core::{Budget, Plugin, Preserves, Round, Technique, Var};
use fastrand::Rng;

use self::assignment::Assignment;
use self::formula::Formula;
use self::probsat::ProbSat;
use self::saps::Saps;

bisat_core::choices! {
    /// The kinds of local search.
    pub enum Method {
        /// Greedy flips, with growing weights on the clauses that stay false.
        Saps = "saps",
        /// Random flips in a false clause, the likelier the fewer clauses they break.
        ProbSat = "probsat",
        /// Each in turn.
        Both = "both",
    }
}

crate::delay::options_with_delay! {
    /// Options of `walk`.
    pub struct WalkOptions {
        /// The kind of local search.
        method: Method = Method::Both;
        /// Try the lucky assignments in this many rounds of each query.
        lucky_rounds: u32 = 2, 0..=1_000_000;
        /// Wait until the budget pays for this many walks over the formula, since it is copied first.
        patience: f64 = 4.0, 0.0..=1_000_000.0;
        /// Ticks that it may spend for each tick of the search, and 8 times as many while it comes
        /// within two clauses of a model.
        effort: f64 = 0.04, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 0, 0..=1_000_000;
        /// Ticks that it may spend before it has earned any.
        advance: u64 = 1_000_000, 0..=1_000_000_000;
    }
}

/// Local search runs on small, dense tables, so that several steps take the time of one tick.
const STEPS_PER_TICK: usize = 3;
/// The limits are polled after this many steps.
const STEPS_PER_POLL: usize = 3000;

/// Whatever its budget, local search takes no more ticks than the search and this round have so
/// far, plus this many passes over the formula.
const HEAD_START: u64 = 100;
/// So few false clauses make a model seem near.
const CLOSE: usize = 2;
const BOOST_WHEN_CLOSE: f64 = 8.0;

/// One kind of local search.
trait Walker {
    /// Whether the scores are to count the clauses that a flip makes true, and not only those it breaks.
    const COUNTS_MAKES: bool;
    const INITIAL_WEIGHT: u32;

    /// Flips a variable or changes weights. Some clause is false.
    fn step(&mut self, assignment: &mut Assignment, rng: &mut Rng);
}

/// How far it has got in the running query.
struct Progress {
    query: u64,
    rounds: u32,
    fewest_false: usize,
}

impl Progress {
    fn start(query: u64) -> Self {
        Self { query, rounds: 0, fewest_false: usize::MAX }
    }
}

pub struct Walk {
    options: WalkOptions,
    rng: Rng,
    progress: Progress,
    walks: u64,
}

impl Plugin for Walk {
    const NAME: &'static str = "walk";
    const DESCRIPTION: &'static str =
        "Sets the phases by local search, and tries a few lucky assignments";
    type Options = WalkOptions;

    fn new(options: WalkOptions, seed: u64) -> Self {
        let progress = Progress::start(0);
        Self { options, rng: Rng::with_seed(seed), progress, walks: 0 }
    }
}

impl Technique for Walk {
    fn budget(&self) -> Budget {
        let WalkOptions { effort, ticks_per_literal, advance, .. } = self.options;
        let boost = if self.progress.fewest_false <= CLOSE { BOOST_WHEN_CLOSE } else { 1.0 };
        Budget::new(effort * boost, ticks_per_literal)
            .with_advance(advance)
            .with_delay(self.options.delay)
            .once_per_round()
    }

    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn run(&mut self, round: &mut Round) {
        let query = round.statistics().queries;
        if self.progress.query != query {
            self.progress = Progress::start(query);
        }
        self.progress.rounds = self.progress.rounds.saturating_add(1);
        let tries_luck = self.progress.rounds <= self.options.lucky_rounds;
        let can_walk =
            round.remaining_ticks() as f64 >= self.options.patience * round.formula_ticks() as f64;
        if !(tries_luck || can_walk) || !round.propagate() || !probe_held(round) {
            return;
        }
        let variables = round.open_variables();
        if tries_luck && lucky::find(round, &variables) {
            round.tally("lucky", 1);
            round.follow_phases();
        } else if can_walk {
            self.walk(round, &variables);
        }
    }
}

impl Walk {
    fn walk(&mut self, round: &mut Round, variables: &[Var]) {
        let formula = Formula::of(round);
        let mut start = vec![false; round.variable_count()];
        variables.iter().for_each(|&var| start[var.index()] = round.best_phase(var).is_positive());
        self.walks += 1;
        let (values, false_clauses) = match (self.options.method, self.walks % 2) {
            (Method::Saps, _) | (Method::Both, 1) => {
                self.search(round, &formula, start, Saps::default())
            }
            _ => self.search(round, &formula, start, ProbSat::new(&formula)),
        };
        round.tally("walks", 1);
        // Anything short of a record would only disturb the search.
        if false_clauses < self.progress.fewest_false || false_clauses == 0 {
            self.progress.fewest_false = false_clauses;
            variables.iter().for_each(|&var| round.set_phase(var.lit(values[var.index()])));
        }
        if false_clauses == 0 {
            round.tally("models", 1);
            round.follow_phases();
        }
    }

    /// Returns the best values that it has met, and how many clauses they leave false.
    fn search<W: Walker>(
        &mut self,
        round: &mut Round,
        formula: &Formula,
        start: Vec<bool>,
        mut walker: W,
    ) -> (Vec<bool>, usize) {
        let mut assignment = Assignment::new(formula, start, W::COUNTS_MAKES, W::INITIAL_WEIGHT);
        let statistics = round.statistics();
        let so_far = statistics.ticks - statistics.inprocessing_ticks;
        let last_tick = statistics.ticks + so_far + HEAD_START * round.formula_ticks();
        while !assignment.is_model() && !round.should_stop() && round.statistics().ticks < last_tick
        {
            while !assignment.is_model() && assignment.steps < STEPS_PER_POLL {
                walker.step(&mut assignment, &mut self.rng);
            }
            round.spend(std::mem::take(&mut assignment.steps) / STEPS_PER_TICK);
        }
        round.tally("flips", assignment.flips());
        assignment.into_best()
    }
}

/// Assigns the assumptions, and tells whether they propagate without a conflict.
fn probe_held(round: &mut Round) -> bool {
    (0..round.held().len()).all(|at| {
        let lit = round.held()[at];
        round.value(lit).unwrap_or_else(|| round.probe(lit))
    })
}
