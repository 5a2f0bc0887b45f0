"""From travel times to miss probabilities."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.problem.parameters import check_number


@dataclass(frozen=True)
class Zones:
    """For one time or distance a pair: Figure 1 of Degel and Lutter.

    Up to `certain`, p = 0. From there to `reach`, inclusive, p rises linearly to `p_edge`. Further away
    there is no pair. The deviation is `spread` times p, cut so that the sum stays within 1.
    """

    certain: float
    reach: float
    p_edge: float = 0.5
    spread: float = 0.5

    def __post_init__(self) -> None:
        check_number("certain", self.certain, 0)
        check_number("reach", self.reach, self.certain)
        check_number("p_edge", self.p_edge, 0, 1)
        check_number("spread", self.spread, 0)

    def nominal(self, time: Floats) -> Floats:
        """p for times within reach."""
        if self.reach == self.certain:
            return np.zeros(len(time))
        return self.p_edge * np.clip((time - self.certain) / (self.reach - self.certain), 0, 1)

    def deviation(self, p: Floats) -> Floats:
        return np.minimum(self.spread * p, 1 - p)


@dataclass(frozen=True)
class Trips:
    """For repeated observations of a pair.

    p is the share of trips that took longer than `limit`, and p + deviation is its one-sided
    Clopper-Pearson upper bound at `confidence`. A pair that was always late is left out.
    """

    limit: float
    confidence: float = 0.95

    def __post_init__(self) -> None:
        check_number("limit", self.limit, 0)
        check_number("confidence", self.confidence, 0.5, 1)
        if self.confidence == 1:
            raise InputError("confidence must be below 1: no number of trips gives certainty")

    def upper(self, late: Ints, trips: Ints) -> Floats:
        """The upper bound for pairs with at least one trip on time."""
        from scipy.special import betaincinv

        # Few distinct counts occur, and the inverse is slow.
        base = int(trips.max(initial=0)) + 1
        distinct, index = np.unique(late * base + trips, return_inverse=True)
        k, n = np.divmod(distinct, base)
        return np.asarray(betaincinv(k + 1.0, n - k + 0.0, self.confidence), dtype=np.float64)[index]
