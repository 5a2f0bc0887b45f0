"""From travel times to miss probabilities."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.problem.instance import ROUNDING
from ruscp_bench.problem.parameters import check_integer, check_number


@dataclass(frozen=True)
class Zones:
    """Probabilities from one time or distance for each pair, as in Figure 1 of Degel and Lutter.

    Parameters
    ----------
    certain, reach
        p is 0 up to `certain`, and rises linearly from there to `reach`. Further away there is no pair.
    p_edge
        The value of p at `reach`.
    spread
        The deviation as a multiple of p. It is capped so that the sum stays within 1.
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
    """Probabilities from repeated observations of each pair.

    Parameters
    ----------
    limit
        p is the share of trips that took longer than this. A pair that was always late is left out.
    confidence
        p + deviation is the one-sided Clopper-Pearson upper bound of that share, at this level.
    min_trips
        A pair with fewer trips than this is left out.
    """

    limit: float
    confidence: float = 0.95
    min_trips: int = 1

    def __post_init__(self) -> None:
        check_number("limit", self.limit, 0)
        check_number("confidence", self.confidence, 0.5, 1)
        check_integer("min_trips", self.min_trips, 1)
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


@dataclass(frozen=True)
class Lognormal:
    """Probabilities from the mean and the standard deviation of each pair's time.

    Parameters
    ----------
    limit
        p is the chance that a lognormal time with that mean and standard deviation exceeds this.
    slowdown
        p + deviation is the same chance with every time longer by this share.
    """

    limit: float
    slowdown: float = 0.1

    def __post_init__(self) -> None:
        check_number("limit", self.limit, 0)
        check_number("slowdown", self.slowdown, 0)

    def late(self, mean: Floats, sd: Floats, stretch: float = 1.0) -> Floats:
        """The chance of being late when every time is `stretch` times as long."""
        from scipy.special import ndtr

        with np.errstate(all="ignore"):
            variance = np.log1p((sd / mean) ** 2)
            z = (np.log(stretch * mean / self.limit) - variance / 2) / np.sqrt(variance)
        # A fixed time is on time at the limit, also where 1.1 * 10 comes out above 11.
        return np.where(variance > 0, ndtr(z), stretch * mean > self.limit * (1 + ROUNDING))


TravelModel = Zones | Trips | Lognormal
