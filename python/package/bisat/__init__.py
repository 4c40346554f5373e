"""An incremental SAT solver and model checker, with the interface of PySAT."""

from ._native import BmcResult, CheckResult, Report, Solver, Witness, __version__, bmc, check
from ._pysat import register_with_pysat

__all__ = [
    "BmcResult",
    "CheckResult",
    "Report",
    "Solver",
    "Witness",
    "__version__",
    "bmc",
    "check",
    "register_with_pysat",
]
