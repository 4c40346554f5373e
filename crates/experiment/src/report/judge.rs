//! Prepares the records of one benchmark for comparison: holds them against the expected answers,
//! and turns a proof or a counterexample of unknown depth into the bounds that it makes moot.

use crate::store::{Answer, Benchmark, Engine, Expected, Finding, Query, Record, Status, Workload};

/// A proof counts for every bound asked for, but a huge bound only means that there is none.
const MOST_PROVED: usize = 10_000;

pub fn judge(benchmark: &Benchmark, row: &mut [Option<Record>]) {
    drop_unconfirmed_bounds(benchmark, row);
    if let Some(expected) = &benchmark.expected {
        for record in row.iter_mut().flatten() {
            if let Some(fault) = contradiction(record, expected) {
                (record.status, record.message) = (Status::Wrong, fault);
            }
        }
    }
    let Workload::Circuit { bound, .. } = benchmark.workload else { return };
    // A counterexample settles all that any other solver got to, but nothing beyond its own depth.
    let trusted = row.iter().flatten().filter(|record| record.status != Status::Wrong);
    let deepest = trusted.map(safe_bounds).max().unwrap_or(0);
    spell_out(row, Answer::Sat, |depth| depth.map_or(deepest, |depth| deepest.min(depth as usize)));
    // A proof must reach every counterexample, or the two would not be seen to disagree.
    let longest = row.iter().flatten().map(|record| record.queries.len()).max().unwrap_or(0);
    spell_out(row, Answer::Unsat, |_| (bound as usize).min(MOST_PROVED).max(longest.max(1) - 1));
}

/// A program that is read by patterns may name a bound just before it says that the bound fails.
/// One that was stopped between the two lines is not wrong.
fn drop_unconfirmed_bounds(benchmark: &Benchmark, row: &mut [Option<Record>]) {
    let Workload::Circuit { .. } = benchmark.workload else { return };
    let failures = row.iter().flatten().filter(|record| safe_bounds(record) < record.queries.len());
    let expected = benchmark.expected.as_ref().and_then(|expected| expected.counterexample);
    let Some(depth) = expected.map(|it| it as usize).or(failures.map(safe_bounds).min()) else {
        return;
    };
    for record in row.iter_mut().flatten() {
        let has_patterns =
            matches!(&record.job.solver.engine, Engine::Command(it) if it.patterns.is_some());
        if has_patterns && record.status != Status::Done && safe_bounds(record) == depth + 1 {
            record.queries.pop();
        }
    }
}

/// Makes each finding with this answer a query at the bound that `place` gives for its depth.
fn spell_out(row: &mut [Option<Record>], answer: Answer, place: impl Fn(Option<u32>) -> usize) {
    for record in row.iter_mut().flatten() {
        if let Some(Finding { query, depth }) =
            record.finding.filter(|it| it.query.answer == answer)
        {
            let safe = Query { answer: Answer::Unsat, seconds: 0.0, ..query };
            record.queries.resize(place(depth).max(record.queries.len()), safe);
            record.queries.push(query);
        }
    }
}

/// How many bounds the run has found safe before its first counterexample.
fn safe_bounds(record: &Record) -> usize {
    record.queries.iter().take_while(|query| query.answer == Answer::Unsat).count()
}

fn contradiction(record: &Record, expected: &Expected) -> Option<String> {
    match record.job.benchmark.workload {
        Workload::Circuit { posing, .. } if posing.decides_bounds() => {
            about_circuit(record, expected)
        }
        Workload::Circuit { .. } => None,
        Workload::Count => {
            let (given, right) = (record.count.as_ref()?, expected.count.as_ref()?);
            (given != right).then(|| format!("the count is {right}, and it answered {given}"))
        }
        Workload::Check { .. } => {
            let fails = expected.counterexample.map(|_| Answer::Sat);
            let right = expected.answers.first().copied().or(fails)?;
            let fault = match right {
                Answer::Sat => "the circuit fails, and it claimed a proof",
                Answer::Unsat => "the circuit is safe, and it found a counterexample",
            };
            (record.queries.first()?.answer != right).then(|| fault.to_owned())
        }
        Workload::Formula { .. } => {
            let answers = record.queries.iter().map(|query| query.answer).zip(&expected.answers);
            let (query, (given, right)) = answers.enumerate().find(|(_, (a, b))| a != *b)?;
            Some(format!("query {query} is {right}, and it answered {given}"))
        }
    }
}

fn about_circuit(record: &Record, expected: &Expected) -> Option<String> {
    let (safe, verdict) = (safe_bounds(record), expected.answers.first().copied());
    let finding = |answer| record.finding.filter(|it| it.query.answer == answer);
    // If it found a counterexample, the depth of that, as far as it is known.
    let failure = (safe < record.queries.len()).then_some(Some(safe));
    let failure = failure.or(finding(Answer::Sat).map(|it| it.depth.map(|depth| depth as usize)));
    let shortest = expected.counterexample.map(|depth| depth as usize);
    let known_safe =
        shortest.or(expected.safe_through.map(|bound| bound as usize + 1)).unwrap_or(0);
    match (failure, shortest) {
        (Some(_), _) if verdict == Some(Answer::Unsat) => {
            Some("the circuit is safe, and it found a counterexample".to_owned())
        }
        (Some(Some(depth)), _) if depth < known_safe => {
            Some(format!("bound {depth} is safe, and it found a counterexample"))
        }
        (_, Some(depth)) if safe > depth => {
            Some(format!("the circuit fails at bound {depth}, and it called that safe"))
        }
        _ if finding(Answer::Unsat).is_some()
            && (shortest.is_some() || verdict == Some(Answer::Sat)) =>
        {
            Some("the circuit fails, and it claimed a proof".to_owned())
        }
        _ => None,
    }
}
