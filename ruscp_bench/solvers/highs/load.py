"""A model inside HiGHS."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from ruscp_bench.model import Model, Rows


@contextmanager
def new_highs(threads: int = 1) -> Iterator[Any]:
    """A silent HiGHS that leaves no thread behind, since a thread does not survive a fork."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    # HiGHS refuses to run while its scheduler has another number of threads.
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield highs
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def load(highs: Any, model: Model, *, integer: bool) -> None:
    """Add the variables and the stated rows; without `integer`, as their LP relaxation."""
    binaries = np.arange(model.n_binary)
    upper = np.where(np.arange(model.n_variables) < model.n_binary, 1.0, np.inf)
    highs.addVars(model.n_variables, np.zeros(model.n_variables), upper)
    highs.changeColsCost(model.n_binary, binaries, model.cost)
    if integer:
        highs.changeColsIntegrality(model.n_binary, binaries, np.ones(model.n_binary, dtype=np.uint8))
    add_rows(highs, model.rows)


def add_rows(highs: Any, rows: Rows) -> None:
    entries = len(rows.values), rows.indptr[:-1], rows.indices, rows.values
    if highs.addRows(len(rows), rows.rhs, np.full(len(rows), np.inf), *entries) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses a row: it has an unknown or repeated variable, or a huge coefficient")
