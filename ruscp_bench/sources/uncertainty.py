"""Probabilities for files that have none. Each model has its own seed, so a run's seed never changes them."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats
from ruscp_bench.problem.instance import ROUNDING
from ruscp_bench.problem.parameters import check_integer, check_number


class Uncertainty(Protocol):
    """A way to give every pair of a classical instance its p and deviation."""

    @property
    def name(self) -> str:
        """What results call this model."""

    def apply(self, instance: Instance) -> Instance:
        """The `instance` with new probabilities."""


@dataclass(frozen=True)
class _Ranges:
    seed: int = 0
    p_min: float = 0.0
    p_max: float = 0.2
    deviation_min: float = 0.0
    deviation_max: float = 0.1

    def __post_init__(self) -> None:
        check_integer("uncertainty.seed", self.seed, 0, 2**63 - 1)
        check_number("p_min", self.p_min, 0, 1)
        check_number("p_max", self.p_max, self.p_min, 1)
        check_number("deviation_min", self.deviation_min, 0, 1)
        check_number("deviation_max", self.deviation_max, self.deviation_min, 1)
        if (upper := self.p_max + self.deviation_max) > 1 + ROUNDING:
            raise InputError(f"p_max + deviation_max must be at most 1, not {upper:g}")

    def _draw(self, size: int) -> tuple[Floats, Floats]:
        """p on (p_min, p_max] and deviation on [deviation_min, deviation_max)."""
        u, v = np.random.default_rng(self.seed).random((2, size))
        p = self.p_max - u * (self.p_max - self.p_min)
        return p, self.deviation_min + v * (self.deviation_max - self.deviation_min)


@dataclass(frozen=True)
class Uniform(_Ranges):
    """Each pair draws its own p and deviation, uniformly from the ranges.

    Parameters
    ----------
    seed
        The seed of the draws.
    p_min, p_max, deviation_min, deviation_max
        The ranges. `p_max` plus `deviation_max` is at most 1.
    """

    name: ClassVar[str] = "uniform"

    def apply(self, instance: Instance) -> Instance:
        p, deviation = self._draw(instance.n_pairs)
        return replace(instance, p=p, deviation=deviation)


@dataclass(frozen=True)
class Columnwise(_Ranges):
    """Each column draws one p and one deviation for all its pairs, like a station that may be busy.

    Parameters
    ----------
    seed, p_min, p_max, deviation_min, deviation_max
        As for `Uniform`.
    """

    name: ClassVar[str] = "columnwise"

    def apply(self, instance: Instance) -> Instance:
        p, deviation = self._draw(instance.n_columns)
        return replace(instance, p=p[instance.column], deviation=deviation[instance.column])


@dataclass(frozen=True)
class NoUncertainty:
    """A listed pair never misses: classical set covering."""

    name: ClassVar[str] = "none"

    def apply(self, instance: Instance) -> Instance:
        return replace(instance, p=np.zeros(instance.n_pairs), deviation=np.zeros(instance.n_pairs))


def uncertainty_model(choice: str | Uncertainty, **options: Any) -> Uncertainty:
    """The model of that name, or the model itself."""
    if not isinstance(choice, str) and hasattr(choice, "apply"):
        return choice
    for model in (Uniform, Columnwise, NoUncertainty):
        if model.name == choice:
            return model(**options)
    raise InputError(f"uncertainty must be uniform, columnwise or none, not {choice!r}")
