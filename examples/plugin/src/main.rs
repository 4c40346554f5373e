//! bisat with a technique and a strategy from outside. `docs/plugins.md` walks through this crate.

mod geometric;
mod transitive;

#[global_allocator]
static ALLOCATOR: bisat::cli::Allocator = bisat::cli::Allocator;

fn registry() -> bisat::Registry {
    let mut registry = bisat::registry();
    registry.add_technique::<transitive::Transitive>().add_strategy::<geometric::Geometric>();
    registry
}

fn main() -> std::process::ExitCode {
    bisat::cli::main(registry())
}

#[test]
fn the_plugins_conform() {
    bisat::conformance::check(&registry(), "transitive");
    bisat::conformance::check(&registry(), "geometric");
}
