//! The `bisat` command.

#[global_allocator]
static ALLOCATOR: bisat::cli::Allocator = bisat::cli::Allocator;

fn main() -> std::process::ExitCode {
    bisat::cli::main(bisat::registry())
}
