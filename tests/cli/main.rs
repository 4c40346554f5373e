//! The `bisat` command as a shell or a script drives it.

#![cfg(feature = "cli")]

mod bmc;
mod count;
mod engines;
mod faults;
mod harness;
#[path = "../../crates/presets/tests/api/idrup.rs"]
mod idrup;
mod manual;
mod reporting;
mod sby;
mod shell;
mod solve;
mod sources;
mod stopping;
mod verilog;

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}
