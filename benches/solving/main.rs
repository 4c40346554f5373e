//! The solver's parts one by one, and whole small runs of the model checker. The solver is
//! deterministic, so every iteration of a benchmark does the same work.

mod bmc;
mod propagation;
mod stash;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};

fn brief() -> Criterion {
    let criterion = Criterion::default().sample_size(10);
    criterion.warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2))
}

criterion_group! {
    name = benches;
    config = brief();
    targets = propagation::circuits, bmc::techniques, stash::cycle, bmc::strategies, bmc::combinations
}
criterion_main!(benches);
