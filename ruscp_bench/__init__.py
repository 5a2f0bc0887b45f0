"""Exact solvers and a benchmark for robust set covering."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ruscp_bench.problem import InputError, Instance
    from ruscp_bench.runs.answer import Answer
    from ruscp_bench.runs.enumeration import check_formulation
    from ruscp_bench.runs.solve import record, solve
    from ruscp_bench.sources import instance_from_frame, load_instance
    from ruscp_bench.store import load_runs, load_solutions, load_trace

__all__ = [
    "Answer",
    "InputError",
    "Instance",
    "check_formulation",
    "instance_from_frame",
    "load_instance",
    "load_runs",
    "load_solutions",
    "load_trace",
    "record",
    "solve",
]

# Names load on first use: the command line must limit NumPy's threads before NumPy is imported.
_HOME = {
    "Answer": "runs.answer",
    "InputError": "problem",
    "Instance": "problem",
    "check_formulation": "runs.enumeration",
    "instance_from_frame": "sources",
    "load_instance": "sources",
    "load_runs": "store",
    "load_solutions": "store",
    "load_trace": "store",
    "record": "runs.solve",
    "solve": "runs.solve",
}


def __getattr__(name: str) -> object:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
