"""Checks of single settings. Each names the key as the user types it."""

import math
from collections.abc import Collection
from numbers import Integral, Real

from ruscp_bench.problem.errors import InputError


def check_number(key: str, value: object, low: float, high: float = math.inf) -> None:
    real = isinstance(value, Real) and not isinstance(value, bool)
    if not (real and isinstance(value, Real) and low <= float(value) <= high and math.isfinite(value)):
        raise InputError(f"{key} must be a number {_span(low, high)}, not {value!r}")


def check_integer(key: str, value: object, low: int, high: float = math.inf) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{key} must be an integer {_span(low, high)}, not {value!r}")


def check_switch(key: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{key} must be true or false, not {value!r}")


def check_choice(key: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{key} must be one of {', '.join(choices)}, not {value!r}")


def _span(low: float, high: float) -> str:
    return f"from {low:,.15g} " + ("up" if high == math.inf else f"to {high:,.15g}")
