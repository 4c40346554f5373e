//! What was run, and on what: enough to describe the experiment in a paper.

use std::collections::{BTreeMap, BTreeSet};

use crate::report::content::{Block, Cell, Table};
use crate::report::results::Results;
use crate::store::{Clock, Engine, Machine, Plan, Posing, Solver, Workload};

/// The facts that stand below the title.
pub fn subtitle(plan: &Plan) -> [String; 4] {
    let limit = |(clock, limit): (Clock, f64)| format!("{limit} {}", clock.unit());
    let memory = plan.limits.memory_mb.map(|limit| format!("{limit} MB"));
    let limits: Vec<_> = plan.limits.all().map(limit).chain(memory).collect();
    [
        format!("Benchmarks: {}", plan.benchmarks.len()),
        format!("Solvers: {}", plan.solvers.len()),
        format!("Limit: {}", limits.join(", ")),
        format!("bisat {}", plan.program.version),
    ]
}

pub fn blocks(results: &Results) -> Vec<Block> {
    let plan = &results.plan;
    let program = format!("bisat {}, SHA-256 {:.16}…", plan.program.version, plan.program.sha256);
    let mut rows = vec![("executable", program)];
    rows.extend(plan.program.commit.clone().map(|commit| ("commit", commit)));
    rows.extend(plan.program.compiler.clone().map(|compiler| ("compiler", compiler)));
    let mut workloads = BTreeMap::<String, usize>::new();
    plan.benchmarks
        .iter()
        .for_each(|it| *workloads.entry(workload(&it.workload)).or_default() += 1);
    rows.extend(
        workloads.into_iter().map(|(text, count)| ("benchmarks", format!("{text}: {count}"))),
    );
    let machines: BTreeSet<_> = results.runs().map(|run| machine(&run.machine)).collect();
    rows.extend(machines.into_iter().map(|text| ("machine", text)));
    let models: usize = results.runs().map(|run| run.models_checked).sum();
    let expected = plan.benchmarks.iter().filter(|it| it.expected.is_some()).count();
    rows.extend((models > 0).then(|| ("models checked", models.to_string())));
    rows.extend((expected > 0).then(|| ("expected answers", format!("for {expected} benchmarks"))));
    // The names of a matrix's solvers, and of an ablation's, say all that this table would.
    let solvers = plan.solvers.chunk_by(|a, b| a.contender == b.contender).map(|seeds| &seeds[0]);
    let listed =
        solvers.filter(|solver| solver.traits.table.is_some() && solver.traits.change.is_none());
    rows.extend(listed.map(|it| (it.contender.as_str(), solver(results, it))));

    let rows =
        rows.into_iter().map(|(name, text)| vec![Cell::text(name), Cell::Text(text)]).collect();
    let caption = "Each solver's full configuration and each file's digest are in experiment.json.";
    vec![Block::Table(Table::new("setup", &["item", "description"], rows).caption(caption))]
}

fn workload(workload: &Workload) -> String {
    match workload {
        Workload::Circuit { bound, encoding, posing: Posing::Bmc, .. } => {
            format!("circuits to bound {bound}, {encoding} encoding")
        }
        Workload::Circuit { bound, posing, .. } if posing.has_batches() => {
            format!("circuits in {bound} batches of the workload {posing}")
        }
        Workload::Circuit { bound, posing, .. } => {
            format!("circuits to bound {bound} in the workload {posing}")
        }
        Workload::Check { bound: None, .. } => "circuits for all depths".to_owned(),
        Workload::Check { bound: Some(bound), .. } => {
            format!("circuits for all depths, giving up after step {bound}")
        }
        Workload::Formula { stop_at_sat: true, .. } => {
            "formulas to their first satisfiable query".to_owned()
        }
        Workload::Formula { .. } => "formulas".to_owned(),
        Workload::Count => "formulas to count".to_owned(),
    }
}

fn machine(Machine { system, processor, cores, memory_mb, .. }: &Machine) -> String {
    let memory = memory_mb.map(|megabytes| format!("{:.0} GB", megabytes / 1024.0));
    let parts = [processor.clone(), Some(format!("{cores} cores")), memory, Some(system.clone())];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn solver(results: &Results, solver: &Solver) -> String {
    let origin = |sha256: Option<&String>, env: &BTreeMap<String, String>| -> String {
        let digest = sha256.map(|sha256| format!(", SHA-256 {sha256:.16}…"));
        digest
            .into_iter()
            .chain(env.iter().map(|(name, value)| format!(", {name}={value}")))
            .collect()
    };
    let mut text = match (&solver.engine, &solver.traits.strategy) {
        (Engine::Ipasir { sha256, env, .. }, _) => {
            let mut own = results.runs().filter(|run| *run.solver == solver.name);
            let signature = own.find_map(|run| run.signature.as_deref()).unwrap_or("a library");
            format!("{signature} through IPASIR{}", origin(Some(sha256), env))
        }
        (Engine::Command(program), _) => {
            let quoted =
                |word: &String| if word.contains(' ') { format!("{word:?}") } else { word.clone() };
            let words: Vec<_> = program.words.iter().map(quoted).collect();
            words.join(" ") + &origin(program.sha256.as_ref(), &program.env)
        }
        (Engine::Bisat { .. }, Some(strategy)) if !solver.traits.techniques.is_empty() => {
            format!("strategy {strategy} with {}", solver.traits.techniques.join(", "))
        }
        (Engine::Bisat { .. }, _) => "no inprocessing".to_owned(),
    };
    text.extend(solver.encoding.as_ref().map(|encoding| format!("; {encoding} encoding")));
    let engines = solver.engines.iter();
    text.extend(engines.map(|it| format!("; engine {}, threads {}", it.engine, it.threads)));
    text + if solver.units { "; units in place of assumptions" } else { "" }
}
