"""A model as an MPS or LP file, which HiGHS writes."""

from collections.abc import Sequence
from pathlib import Path

import highspy

from ruscp_bench.model import Model
from ruscp_bench.solvers.highs.load import load, new_highs


def write_model(model: Model, names: Sequence[str], path: Path) -> None:
    """Write the stated rows as r1, r2, ..., in the format of the suffix of `path`."""
    with new_highs() as highs:
        load(highs, model, integer=True)
        lp = highs.getLp()
        lp.model_name_ = "ruscp"
        lp.col_names_ = list(names)
        lp.row_names_ = [f"r{number}" for number in range(1, len(model.rows) + 1)]
        highs.passModel(lp)
        if highs.writeModel(str(path)) == highspy.HighsStatus.kError:
            raise OSError(f"HiGHS cannot write {path}")
