"""A model as an MPS or LP file.

HiGHS writes the MPS file. Its LP files are of no use to others: CBC takes their short section names for
variables and solves the relaxation, and GLPK refuses an empty objective.
"""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import highspy

from ruscp_bench.model import Model, Rows
from ruscp_bench.solvers.highs.load import load, new_highs


def write_model(model: Model, names: Sequence[str], path: Path, comment: str) -> None:
    """Write the stated rows as r1, r2, ..., under a line of comment, in the format of `path`'s suffix."""
    # Some readers refuse a file without a variable or without a constraint.
    if not model.n_variables:
        model, names = replace(model, n_continuous=1), ["z1"]
    if not len(model.rows):
        model = replace(model, rows=Rows.from_entries([0], [0], [1], [0]))
    if path.suffix == ".lp":
        with path.open("w", encoding="ascii") as file:
            file.writelines(f"{line}\n" for line in _lp_lines(model, names, comment))
    else:
        _write_mps(model, names, path)
        path.write_bytes(f"* {comment}\n".encode("ascii") + path.read_bytes())


def _write_mps(model: Model, names: Sequence[str], path: Path) -> None:
    with new_highs() as highs:
        load(highs, model, integer=True)
        lp = highs.getLp()
        lp.model_name_ = "ruscp"
        lp.col_names_ = list(names)
        lp.row_names_ = [f"r{number}" for number in range(1, len(model.rows) + 1)]
        highs.passModel(lp)
        if highs.writeModel(str(path)) == highspy.HighsStatus.kError:
            raise OSError(f"HiGHS cannot write {path}")


def _lp_lines(model: Model, names: Sequence[str], comment: str) -> Iterator[str]:
    """CPLEX's LP format, in which a variable is continuous from 0 up unless it is listed as binary."""

    def linear(indices: Iterable[int], values: Iterable[float]) -> str:
        terms = [f"{value:+} {names[j]}" for j, value in zip(indices, values, strict=True)]
        # Readers limit the length of a line, and refuse a sum without a term.
        lines = (" ".join(terms[first : first + 5]) for first in range(0, len(terms), 5))
        return "\n  ".join(lines) or f"0 {names[0]}"

    yield f"\\ {comment}"
    yield "Minimize"
    # The objective names every variable, so that each exists also if no row holds it.
    yield f" obj: {linear(range(model.n_variables), model.cost.tolist() + [0] * model.n_continuous)}"
    yield "Subject To"
    for number, (indices, values, rhs) in enumerate(model.rows, 1):
        yield f" r{number}: {linear(indices, values)} >= {rhs}"
    if model.n_binary:
        yield "Binary"
        yield textwrap.indent(textwrap.fill(" ".join(names[: model.n_binary])), " ")
    yield "End"
