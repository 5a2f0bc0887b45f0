"""How a problem is to be solved, typed and checked."""

import dataclasses
import hashlib
import json
import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

from ruscp_bench.formulations import Formulation
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.solvers import Solver, SolverUnavailable

LIMITS = ("time_limit", "threads", "gap_limit", "memory_limit_mb")
#: The largest seed that every solver takes.
_MAX_SEED = 2_000_000_000
_MAX_THREADS = 1024


@dataclass(frozen=True)
class Settings:
    """How to solve a problem. A limit of None is no limit."""

    solver: Solver
    formulation: Formulation
    seed: int = 0
    time_limit: float | None = None
    threads: int = 1
    gap_limit: float = 0.0
    memory_limit_mb: float | None = None

    def __post_init__(self) -> None:
        for key, low, high in (("seed", 0, _MAX_SEED), ("threads", 1, _MAX_THREADS)):
            check_integer(key, getattr(self, key), low, high)
            object.__setattr__(self, key, int(getattr(self, key)))
        if not _is_number(self.gap_limit) or not 0 <= self.gap_limit < 1:
            raise InputError(f"gap_limit must be a number in [0, 1) (0.01 is 1%), not {self.gap_limit!r}")
        # One spelling for each value, so that 60 and 60.0 hash alike.
        object.__setattr__(self, "gap_limit", float(self.gap_limit))
        for key in ("time_limit", "memory_limit_mb"):
            value = getattr(self, key)
            if value is not None and not (_is_number(value) and value > 0):
                raise InputError(f"{key} must be a number above 0, or null for no limit, not {value!r}")
            object.__setattr__(self, key, None if value in (None, math.inf) else float(value))
        if self.threads > 1 and (cause := getattr(self.solver, "thread_warning", lambda: None)()):
            warnings.warn(f"threads={self.threads} gains little or nothing: {cause}", stacklevel=1)

    def solver_version(self) -> str:
        """Try the solver with its parameters, so that a fault shows before anything is stored."""
        try:
            return str(self.solver.version())
        except SolverUnavailable as error:
            raise InputError(str(error)) from None

    @cached_property
    def formulation_options(self) -> str:
        return as_json(options_of(self.formulation))

    @cached_property
    def solver_options(self) -> str:
        """The raw parameters, beside the solver's other options."""
        options = options_of(self.solver)
        params = options.pop("params", None) or {}
        return as_json({**options, **params} if isinstance(params, dict) else {**options, "params": params})

    @cached_property
    def content_hash(self) -> str:
        method = [self.solver.name, self.solver_options, self.formulation.name, self.formulation_options]
        limits = [getattr(self, key) for key in LIMITS]
        return hashlib.sha256(as_json([method, self.seed, limits]).encode()).hexdigest()[:32]


def options_of(component: object) -> dict[str, object]:
    """The options of a solver, a formulation or an uncertainty model: its fields, but for its name."""
    if dataclasses.is_dataclass(component):
        names = [f.name for f in dataclasses.fields(component) if f.init and not _is_implied(component, f)]
    else:
        names = [name for name in getattr(component, "__dict__", ()) if not name.startswith("_")]
    return {name: getattr(component, name) for name in names if name != "name"}


def _is_implied(component: object, field: "dataclasses.Field[object]") -> bool:
    return "implied" in field.metadata and getattr(component, field.name) == field.metadata["implied"]


def as_json(value: object) -> str:
    return json.dumps(value, sort_keys=True, ensure_ascii=False, default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    return options_of(value) or str(value)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
