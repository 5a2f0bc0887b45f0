"""The scale of costs: the step between two totals, and the unit in which solvers get them."""

import math

import numpy as np

from ruscp_bench.problem.arrays import Floats

#: Solvers cannot tell apart two objectives that differ by less than this share.
RESOLUTION = 1e-9
#: The costs that solvers handle well, and the largest that scaling up may give.
_SMALLEST_COST, _LARGEST_COST, _LARGEST_SCALED_COST = 2.0**-4, 2.0**16, 2.0**36
#: Scaling down leaves the step between two totals at least this large.
_SMALLEST_STEP = 2.0**-12


def cost_step(cost: Floats) -> float:
    """The least amount by which two totals of `cost` can differ, or 0 if that is unknown.

    It is known for integers and for costs with up to three decimals, also when `cost_unit` has divided them.
    """
    for scale in (1 / _SMALLEST_STEP, 1000, 1000 / _SMALLEST_STEP):
        scaled = cost * scale
        integers = np.rint(scaled)
        if integers.max(initial=0) < 2**62 and np.all(np.abs(scaled - integers) <= 4e-16 * scaled):
            return float(np.gcd.reduce(integers.astype(np.int64))) / scale
    return 0.0


def cost_unit(cost: Floats) -> float:
    """The unit in which a method sees the costs: a power of two, so that dividing by it is exact.

    Solvers compare objectives with absolute tolerances. To them, costs near 1e-9 are all equal, and near
    1e9 their rounding errors exceed those tolerances, so that they prune the optimum.
    """
    positive = cost[cost > 0]
    low, high = float(positive.min(initial=math.inf)), float(positive.max(initial=0))
    if low < _SMALLEST_COST:
        return min(1.0, _power_of_two(max(low, high / _LARGEST_SCALED_COST)))
    if high <= _LARGEST_COST:
        return 1.0
    step = cost_step(cost) or 1e-6 * low
    return max(1.0, _power_of_two(min(high / _LARGEST_COST, step / _SMALLEST_STEP)))


def _power_of_two(value: float) -> float:
    return 2.0 ** math.floor(math.log2(value))
