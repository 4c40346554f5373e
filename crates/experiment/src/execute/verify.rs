//! Checks the models and the witnesses of a finished run against the benchmark, which is read anew.

use crate::aiger::{Model, Trace};
use crate::bmc::BackendError;
use crate::design;
use crate::dimacs::{Command, Reader};
use crate::replay::reaches;
use crate::store::{Answer, Engine, Record, Status, Workload};
use crate::worker::{Evidence, check_unchanged};

/// Changes the status of a run that does not stand the check.
pub fn verify(record: &mut Record, evidence: &[Evidence]) {
    let outcome = match record.job.benchmark.workload {
        Workload::Circuit { .. } | Workload::Check { .. } => check_witness(record, evidence),
        Workload::Count => return,
        Workload::Formula { stop_at_sat, .. } => check_models(record, evidence, stop_at_sat),
    };
    let benchmark = &record.job.benchmark;
    (record.status, record.message) = match outcome {
        Ok(None) => return,
        Ok(Some(fault)) => match check_unchanged(&benchmark.path, &benchmark.sha256) {
            Ok(()) => (Status::Wrong, fault),
            Err(change) => (Status::Error, change),
        },
        Err(cause) => (Status::Error, cause.to_string()),
    };
}

/// What is wrong with an answer, if anything.
type Fault = Result<Option<String>, BackendError>;

fn check_models(record: &mut Record, evidence: &[Evidence], stop_at_sat: bool) -> Fault {
    let models = evidence.iter().filter_map(|evidence| match evidence {
        Evidence::Model { query, values } => Some((*query, values.as_bytes())),
        Evidence::Witness { .. } => None,
    });
    let models: Vec<_> = models.filter(|&(query, _)| query < record.queries.len()).collect();
    // A program that knows no incremental format may give one answer for the whole file.
    let has_stopped =
        stop_at_sat && record.queries.last().is_some_and(|it| it.answer == Answer::Sat);
    let claims_all = matches!(record.job.solver.engine, Engine::Command(_))
        && record.status == Status::Done
        && !has_stopped;
    if models.is_empty() && !claims_all {
        return Ok(None);
    }

    let mut reader = Reader::open(&record.job.benchmark.path)?;
    let (mut due, mut queries, mut fault) = (&models[..], 0, None);
    // The first model to fail what has been read, for the file and then for each open scope. It is
    // wrong if its query comes before that scope is popped.
    let mut suspects: Vec<Option<(usize, String)>> = vec![None];
    while (claims_all || !due.is_empty())
        && let Some(command) = reader.next_command()?
    {
        let suspect = suspects.last().and_then(Option::as_ref);
        let failing = match command {
            Command::Push => {
                suspects.push(suspect.cloned());
                None
            }
            Command::Pop => {
                suspects.pop();
                None
            }
            Command::Clause(clause) => (due.iter())
                .take_while(|(query, _)| suspect.is_none_or(|(first, _)| query < first))
                .find(|(_, values)| !satisfies(values, clause))
                .map(|&(query, _)| (query, "the clause")),
            Command::Query(assumptions) => {
                queries += 1;
                let own = due.first().filter(|(query, _)| query + 1 == queries);
                due = &due[usize::from(own.is_some())..];
                own.filter(|(_, values)| !assumptions.iter().all(|&it| satisfies(values, &[it])))
                    .map(|&(query, _)| (query, "an assumption"))
            }
        };
        let Some(suspect) = suspects.last_mut() else { break };
        if let Some((query, what)) = failing {
            let message = format!("the model of query {query} does not satisfy {what}");
            *suspect = Some((query, reader.diagnostic(message).to_string()));
        }
        if let Some((_, message)) = suspect.take_if(|(query, _)| *query < queries) {
            (fault, due) = (fault.or(Some(message)), &[]);
        }
    }
    let answers = record.queries.len();
    if claims_all && answers != queries {
        // Nothing tells which queries they belong to.
        record.queries.clear();
        return Err(format!("the file has {queries} queries, and it answered {answers}").into());
    }
    record.models_checked = models.len();
    Ok(fault)
}

fn satisfies(values: &[u8], clause: &[i32]) -> bool {
    let value = |literal: i32| values.get(literal.unsigned_abs() as usize - 1).copied();
    let is_true = |&literal: &i32| match value(literal) {
        Some(b'1') => literal > 0,
        Some(b'0') => literal < 0,
        // Whatever value it gets, a clause with both its literals holds.
        _ => clause.contains(&-literal),
    };
    clause.iter().any(is_true)
}

fn check_witness(record: &mut Record, evidence: &[Evidence]) -> Fault {
    let Some(Evidence::Witness { bad, lines }) = evidence.first() else { return Ok(None) };
    let model = design::open(&record.job.benchmark.path)?.into_model();
    record.models_checked = 1;
    let holds = (model.bad().get(*bad).zip(trace(&model, lines)))
        .is_some_and(|(&bad, trace)| reaches(&model, &trace, &[bad]));
    Ok((!holds).then(|| format!("its witness does not reach b{bad}")))
}

/// An `x` is the reset of a latch, and otherwise 0.
fn trace(model: &Model, lines: &[String]) -> Option<Trace> {
    let (state, steps) = lines.split_first()?;
    let values = |line: &String| {
        (line.len() == model.inputs()).then(|| line.bytes().map(|value| value == b'1').collect())
    };
    let inputs: Vec<Vec<bool>> = steps.iter().map(values).collect::<Option<_>>()?;
    let given: Vec<_> =
        state.bytes().map(|value| (value != b'x').then_some(value == b'1')).collect();
    (given.len() == model.latches().len()).then_some(())?;
    let state = model.initial_state(&given, inputs.first()?);
    Some(Trace { state, inputs })
}
