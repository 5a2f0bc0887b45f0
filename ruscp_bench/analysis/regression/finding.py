"""One line of a comparison."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

import pandas as pd

from ruscp_bench.problem import InputError

TIME_THRESHOLD = 1.5
WORK_THRESHOLD = 1.25


class Finding(NamedTuple):
    """A `note` says what could not be compared; only `fail` fails. Measurements fill in the numbers."""

    outcome: Literal["fail", "ok", "note"]
    check: str
    subject: str
    detail: str = ""
    baseline: float = math.nan
    candidate: float = math.nan
    ratio: float = math.nan
    p_value: float = math.nan


def as_table(findings: Iterable[Finding]) -> pd.DataFrame:
    return pd.DataFrame(list(findings), columns=list(Finding._fields))


def check_threshold(key: str, threshold: float) -> None:
    if not threshold > 1:
        raise InputError(f"{key} is a ratio of candidate to baseline and must be above 1, not {threshold:g}")
