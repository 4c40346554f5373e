//! The native part of the Python package `bisat`. `package/bisat` has the rest and the types, and
//! `docs/python.md` the manual.

mod backlog;
mod bmc;
mod check;
mod convert;
mod counting;
mod propagator;
mod signals;
mod solver;
mod state;
mod timer;

/// The part of bisat that is written in Rust.
#[pyo3::pymodule(name = "_native")]
mod module {
    #[pymodule_export]
    use crate::bmc::{BmcResult, Witness, bmc};
    #[pymodule_export]
    use crate::check::{CheckResult, Report, check};
    #[pymodule_export]
    use crate::solver::Solver;

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
