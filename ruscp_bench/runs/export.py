"""A static formulation as a file for another solver."""

import math
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from shutil import copyfile

import numpy as np

from ruscp_bench.formulations import Formulation
from ruscp_bench.formulations.budget import build_model, check_budget_support
from ruscp_bench.model import Clock, Effects, Model
from ruscp_bench.model.model import chosen_columns
from ruscp_bench.problem import InputError, Problem
from ruscp_bench.problem.assessment import infeasibility
from ruscp_bench.problem.reduction import Reduction
from ruscp_bench.solvers.highs.files import write_model
from ruscp_bench.sources.files import check_writable, replacing
from ruscp_bench.sources.tables.write import write_table

#: Solvers compare objectives with absolute tolerances of up to 1e-5, which hide differences of smaller costs.
SMALLEST_SAFE_COST = 0.01
_LARGEST_SCALED_COST = 1e9


def objective_exponent(model: Model) -> int:
    """The power of ten by which the file's costs exceed the model's: 0, unless some cost is tiny."""
    sizes = np.abs(model.cost[model.cost != 0])
    if sizes.min(initial=math.inf) >= SMALLEST_SAFE_COST:
        return 0
    # Bring the smallest cost up to 1, as far as the largest and the range of floats allow.
    wanted = math.ceil(-math.log10(sizes.min()))
    allowed = math.floor(math.log10(_LARGEST_SCALED_COST) - math.log10(sizes.max()))
    return max(0, min(wanted, allowed, sys.float_info.max_10_exp))


def variables_file(out: Path) -> Path:
    """Where the table from variable names to labels goes."""
    return out.with_suffix(".variables.csv")


def export(problem: Problem, formulation: Formulation, out: Path) -> Model:
    """Write the model as `out` and its `variables_file`, and return it. No label enters the model's file.

    The file's costs are scaled by `objective_exponent`, as its first line says.
    """
    if (suffix := out.suffix.lower()) not in (".mps", ".lp"):
        raise InputError(f"out={out}: the name must end in .mps or .lp")
    check_writable(out)
    if fault := infeasibility(problem):
        raise InputError(fault.cause)
    check_budget_support(formulation, problem)
    formulation.prepare()
    reduction = Reduction.of(problem, problem.reduced)
    model = build_model(formulation, reduction.reduced, Clock(), Effects())
    if model.separator is not None:
        raise InputError(
            f"{formulation.name} cannot be exported: its rows are too many to list, so a callback produces "
            "them during the search, and a file holds no callback. Export compact, compact_strong or "
            "atamturk_extended"
        )
    model = replace(model, cost=model.cost * reduction.unit)
    columns = reduction.origin[chosen_columns(model, np.ones(model.n_binary))]
    binaries = [
        f"y{j + 1}" if j >= 0 else f"u{k}" for j, k in zip(columns, np.cumsum(columns < 0), strict=True)
    ]
    labels = {f"y{j + 1}": problem.instance.columns[j] for j in columns[columns >= 0]}
    exponent = objective_exponent(model)
    scaled = replace(model, cost=model.cost * 10.0**exponent)
    comment = "Written by ruscp-bench." + (
        f" The objective is multiplied by 1e{exponent}." if exponent else ""
    )
    # HiGHS takes the format from the name, and may not be able to open a path in every script.
    with tempfile.TemporaryDirectory() as folder, replacing(out) as scratch:
        names = binaries + [f"z{k + 1}" for k in range(model.n_continuous)]
        write_model(scaled, names, written := Path(folder, f"model{suffix}"), comment)
        copyfile(written, scratch)
        write_table({"variable": list(labels), "column": list(labels.values())}, variables_file(out))
    return model
