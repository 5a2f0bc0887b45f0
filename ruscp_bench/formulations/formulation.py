"""What every formulation offers."""

from typing import Protocol

from ruscp_bench.model import Clock, Effects, Model
from ruscp_bench.problem import InputError, Problem


class ModelTooLarge(InputError):
    """A formulation will not build a model of this size. The run's status is ``size_limit``."""


class OutOfTime(Exception):
    """The time limit passed before there was a model or a cover."""


class Formulation(Protocol):
    """A way to write the problem as a MIP: a frozen dataclass whose fields are its options.

    With ``supports_budget = True`` in its class, it also gets problems with a budget, which is added to its
    model as one more row. It must then keep every cover, or else heed ``problem.spending``.
    """

    @property
    def name(self) -> str:
        """The value of the `formulation` column."""

    def prepare(self) -> None:
        """Import and compile what `build` needs. This runs off the clock, so it never sees a problem."""

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        """The model of a feasible `problem`, built within `clock`'s limit; `effects` gets its statistics.

        The model's binary variables are the problem's columns, or those in its `origin`.
        """
