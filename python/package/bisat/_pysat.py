"""Teaches PySAT to make bisat by name.

PySAT has no way to add a solver. All its programs go through the one class `pysat.solvers.Solver`,
so this changes methods of that class, which also reaches the programs that are already imported.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from os import PathLike
from typing import Any, NoReturn

from ._native import Solver

# PySAT passes these on only to the solvers that it knows to take a propagator.
PROPAGATOR_METHODS = (
    "connect_propagator",
    "disconnect_propagator",
    "enable_propagator",
    "disable_propagator",
    "propagator_active",
    "observe",
    "ignore",
    "reset_observed",
    "is_decision",
)
# PySAT drops these for the solvers that have no use for them.
FOREIGN_ARGUMENTS = ("native_card", "sync_with")
# Most of PySAT's programs pay for each literal of a core.
DEFAULT_SETTINGS: dict[str, str | int | float | bool] = {"search.core_effort": 20}

configurations: dict[str, dict[str, Any]] = {}


class Backend(Solver):
    """What a `pysat.solvers.Solver` holds in its attribute `solver`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._use_pysat_lifetimes()
        self.last_core: list[int] | None = None
        self.is_trimming = False

    def solve(self, assumptions: Any = None) -> bool:
        self.note_query(assumptions)
        return super().solve(assumptions)

    def solve_limited(self, assumptions: Any = None, expect_interrupt: bool = False) -> bool | None:
        self.note_query(assumptions)
        return super().solve_limited(assumptions, expect_interrupt)

    def note_query(self, assumptions: Any) -> None:
        self.is_trimming = isinstance(assumptions, list) and assumptions == self.last_core

    def get_core(self) -> list[int] | None:
        """RC2 trims a core by assuming it, and fails on None if the clauses alone are refuted."""
        core = super().get_core()
        if core is None and self.is_trimming and self.get_status() is False:
            core = self.last_core
        self.last_core = core and core.copy()
        return core

    def enum_models(self, assumptions: Any = None, projection: Any = None) -> Iterator[list[int]]:
        """PySAT takes an empty projection for none, and forbids projected models by clauses too."""
        assumptions, shown = list(assumptions or ()), list(projection or ())
        if not shown:
            yield from super().enum_models(assumptions)
            return
        largest = max([self.nof_vars(), *map(abs, assumptions)])
        if min(shown) < 1 or max(shown) > largest or len(set(shown)) < len(shown):
            raise ValueError("a projection must list variables of the formula, each once")
        while self.solve(assumptions) and (model := self.get_model()):
            projected = [model[var - 1] for var in shown]
            self.add_clause([-lit for lit in projected])
            yield projected

    def start_mode(self, warm: bool = False) -> None:
        """A query always starts from what the last one has left."""

    def add_atmost(self, *_args: Any, **_kwargs: Any) -> NoReturn:
        raise NotImplementedError("at-most constraints are not supported")

    def add_xor_clause(self, *_args: Any, **_kwargs: Any) -> NoReturn:
        raise NotImplementedError("XOR constraints are not supported")


def register_with_pysat(
    name: str = "bisat",
    *,
    config: str | PathLike[str] | None = None,
    settings: Mapping[str, str | int | float | bool] | None = None,
) -> None:
    """Makes `pysat.solvers.Solver(name=name)` use bisat, and so `solver=name` in PySAT's programs.

    `config` and `settings` are those of `Solver`. Each name has its own.
    """
    from pysat.solvers import SolverNames

    settings = DEFAULT_SETTINGS | dict(settings or {})
    configuration: dict[str, Any] = {"config": config, "settings": settings}
    Solver(**configuration).delete()  # A mistake should show here, not deep in a program.
    if not configurations:
        adapt_pysat()
    configurations[name.lower()] = configuration
    SolverNames.bisat = tuple(configurations)
    # Hitman asserts that a solver's name is among those that obey `set_phases`. Of these,
    # Lingeling's alone have no other meaning to any program.
    if name not in SolverNames.lingeling:
        SolverNames.lingeling += (name,)


def adapt_pysat() -> None:
    from pysat.solvers import Solver as Wrapper

    Wrapper.new = making_bisat(Wrapper.new)
    for method in PROPAGATOR_METHODS:
        if hasattr(Wrapper, method):
            setattr(Wrapper, method, passing_on(getattr(Wrapper, method)))


def making_bisat(original: Callable[..., None]) -> Callable[..., None]:
    @wraps(original)
    def new(
        self: Any,
        name: str = "m22",
        bootstrap_with: Any = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        configuration = configurations.get(name.lower())
        if configuration is None:
            original(self, name, bootstrap_with, use_timer, **kwargs)
        elif not self.solver:
            own = {key: value for key, value in kwargs.items() if key not in FOREIGN_ARGUMENTS}
            self.solver = Backend(bootstrap_with, use_timer, **(configuration | own))

    return new


def passing_on(original: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(original)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(self.solver, Backend):
            return getattr(self.solver, original.__name__)(*args, **kwargs)
        return original(self, *args, **kwargs)

    return method
