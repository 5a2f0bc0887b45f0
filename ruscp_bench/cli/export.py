"""Write a static formulation as an MPS or LP file, for CPLEX, Xpress, COPT or any other solver.

Beside NAME.mps or NAME.lp, the table NAME.variables.csv gives the column of each binary variable.
"""

import pkgutil
from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Literal, cast

from ruscp_bench.cli.keys import key
from ruscp_bench.formatting import counted, shortened
from ruscp_bench.formulations import FORMULATIONS, Formulation
from ruscp_bench.model import Model
from ruscp_bench.problem import InputError, Problem
from ruscp_bench.problem.assessment import skipped_rows
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.runs.export import SMALLEST_SAFE_COST, export, objective_exponent, variables_file
from ruscp_bench.runs.solve import named
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.lookup import find_instance

_ROWS_SHOWN = 10


@dataclass(frozen=True)
class Options:
    instance: str = key("a name or a path", MISSING)
    out: Path = key("the file to write, ending in .mps or .lp", MISSING)
    alpha: float = key("for rows that have none of their own", DEFAULT_ALPHA)
    gamma: int = key("likewise", DEFAULT_GAMMA)
    formulation: str = key(
        "compact, compact_strong, atamturk_extended, or a plug-in's module.Class", "compact"
    )
    uncertainty: str = key("for a file without probabilities", "uniform")
    require: tuple[str, ...] = key("the labels of columns that must be chosen", ())
    forbid: tuple[str, ...] = key("the labels of columns that must not be chosen", ())
    uncoverable: Literal["infeasible", "skip"] = key("skip: leave out rows that no plan covers", "infeasible")
    budget: float | None = key("cover the most weight at a cost of at most this")


def main(options: Options) -> int:
    formulation, path = _formulation(options.formulation), find_instance(options.instance)
    instance = load_instance(path, options.uncertainty)
    conditions = {name: getattr(options, name) for name in ("require", "forbid", "uncoverable", "budget")}
    problem = Problem.of(instance, options.alpha, options.gamma, **conditions)
    if options.out.name:
        for target in (options.out, variables_file(options.out)):
            refuse_overwriting(target, path)
    model = export(problem, formulation, options.out)
    size = f"{counted(model.n_variables, 'variable')} and {counted(len(model.rows), 'constraint')}"
    print(f"Wrote {options.out}, with {size}, and {variables_file(options.out)}.")
    skipped = skipped_rows(problem, None)
    for row in skipped[:_ROWS_SHOWN]:
        print(f"Skipped: {shortened(str(row), 200)}")
    if len(skipped) > _ROWS_SHOWN:
        print(f"{len(skipped):,} rows are skipped. A run with these keys stores them all, as skipped_rows.")
    _explain_tiny_costs(model)
    print("A solver's tolerance can let a near miss pass, so check its answer with the command verify.")
    print("A near miss can also make it discard the optimum, which only a run of ruscp-bench guards against.")
    return 0


def _explain_tiny_costs(model: Model) -> None:
    if exponent := objective_exponent(model):
        print(
            f"The file's costs are multiplied by 1e{exponent}, because solvers cannot tell tiny costs apart. "
            f"Divide its objective by 1e{exponent}."
        )
    if any(0 < abs(cost) * 10.0**exponent < SMALLEST_SAFE_COST for cost in model.cost):
        print(
            "The costs span so wide a range that a solver may take the smallest for 0, and miss the optimum."
        )


def _formulation(name: str) -> Formulation:
    if "." not in name:
        return named("formulation", name, FORMULATIONS)
    try:
        kind = pkgutil.resolve_name(name)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f"formulation: cannot import {name} ({error}). Is its package installed?") from None
    if not isinstance(kind, type) or not hasattr(kind, "build"):
        raise InputError(f"{name} is not a formulation: it is no class with a method build")
    try:
        return cast(Formulation, kind())
    except TypeError as error:
        raise InputError(f"formulation: {name} needs a default for each of its options ({error})") from None
