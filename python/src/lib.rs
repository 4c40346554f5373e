//! The Python module `bisat`. `bisat.pyi` has its types, and `docs/libraries.md` its manual.

mod backlog;
mod bmc;
mod check;
mod convert;
mod counting;
mod signals;
mod solver;
mod state;

/// An incremental SAT solver and model checker, with the interface of PySAT.
#[pyo3::pymodule(name = "bisat")]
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
