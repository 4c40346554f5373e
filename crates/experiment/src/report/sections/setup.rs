//! What was run, and on what: enough to describe the experiment in a paper.

use std::collections::{BTreeMap, BTreeSet};

use crate::report::content::{Block, Cell, Table};
use crate::report::results::Results;
use crate::store::{Engine, Machine, Solver, Workload};

pub fn blocks(results: &Results) -> Vec<Block> {
    let plan = &results.plan;
    let program = format!("bisat {}, SHA-256 {:.16}…", plan.program.version, plan.program.sha256);
    let mut rows = vec![("executable", program)];
    let mut workloads = BTreeMap::<String, usize>::new();
    plan.benchmarks
        .iter()
        .for_each(|it| *workloads.entry(workload(&it.workload)).or_default() += 1);
    rows.extend(
        workloads.into_iter().map(|(text, count)| ("benchmarks", format!("{text}: {count}"))),
    );
    let machines: BTreeSet<_> = results.records().map(|record| machine(&record.machine)).collect();
    rows.extend(machines.into_iter().map(|text| ("machine", text)));
    // The names of the matrix's solvers say all that this table would.
    let solvers = plan.solvers.chunk_by(|a, b| a.contender == b.contender).map(|seeds| &seeds[0]);
    let listed = solvers.filter(|solver| solver.traits.table.is_some());
    rows.extend(listed.map(|it| (it.contender.as_str(), solver(results, it))));

    let rows =
        rows.into_iter().map(|(name, text)| vec![Cell::text(name), Cell::Text(text)]).collect();
    let caption = "Each solver's full configuration and each file's digest are in experiment.json.";
    vec![Block::Table(Table::new("setup", &["item", "description"], rows).caption(caption))]
}

fn workload(workload: &Workload) -> String {
    match workload {
        Workload::Circuit { bound, encoding } => {
            format!("circuits to bound {bound}, {encoding} encoding")
        }
        Workload::Formula { stop_at_sat: true } => {
            "formulas to their first satisfiable query".to_owned()
        }
        Workload::Formula { stop_at_sat: false } => "formulas".to_owned(),
    }
}

fn machine(Machine { system, processor, cores, memory_mb, .. }: &Machine) -> String {
    let memory = memory_mb.map(|megabytes| format!("{:.0} GB", megabytes / 1024.0));
    let parts = [processor.clone(), Some(format!("{cores} cores")), memory, Some(system.clone())];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn solver(results: &Results, solver: &Solver) -> String {
    match (&solver.engine, &solver.traits.strategy) {
        (Engine::Ipasir { sha256, env, .. }, _) => {
            let mut own = results.records().filter(|record| record.job.solver.name == solver.name);
            let signature =
                own.find_map(|record| record.signature.as_deref()).unwrap_or("a library");
            let env: String = env.iter().map(|(name, value)| format!(", {name}={value}")).collect();
            format!("{signature} through IPASIR, SHA-256 {sha256:.16}…{env}")
        }
        (Engine::Bisat { .. }, Some(strategy)) if !solver.traits.techniques.is_empty() => {
            format!("strategy {strategy} with {}", solver.traits.techniques.join(", "))
        }
        (Engine::Bisat { .. }, _) => "no inprocessing".to_owned(),
    }
}
