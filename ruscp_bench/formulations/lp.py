"""HiGHS for the formulations' own small LPs, whichever solver searches."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import highspy

_OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}


@contextmanager
def simplex() -> Iterator[Any]:
    """An empty HiGHS model that runs the simplex method on one thread."""
    # HiGHS refuses to run while its process-wide scheduler has another number of threads.
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    try:
        yield highs
    finally:
        highspy.Highs.resetGlobalScheduler(True)
