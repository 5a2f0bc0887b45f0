"""The 95% interval of a ratio of shifted geometric means, by a bootstrap that resamples whole matrices.

A study has few matrices, and the percentile interval is then too narrow: in simulations with 8 to 14 it
held the true ratio 85 to 89 times in 100. The symmetric bootstrap-t interval corrects for that.
"""

import math

import numpy as np

from ruscp_bench.problem.arrays import Floats, Ints

#: The 2,000 resamples are drawn in batches, which bounds the memory.
_BATCHES, _BATCH = 10, 200
#: A standard error below this is rounding.
_NO_ERROR = 1e-9
#: An interval that reaches further than this factor from its ratio says nothing.
_WIDEST = 1e6


def ratio_interval(sums: Floats, problems: Ints, shift: float) -> tuple[float, float]:
    """The ends of the interval of the second method's mean over the first's; NaN if nothing bounds it.

    For each matrix, `sums` holds both methods' sums of ``ln(seconds + shift)`` over its `problems`.
    """
    # In an order of their own, so that the resamples do not depend on what the matrices are called.
    matrices = np.column_stack([sums, problems])[np.lexsort((*sums.T, problems))]
    estimate, error = _with_error(matrices, shift)
    rng, distances = np.random.default_rng(0), []
    for _ in range(_BATCHES):
        estimates, errors = _with_error(rng.choice(matrices, (_BATCH, len(matrices))), shift)
        distances.append(np.abs(estimates - estimate) / np.maximum(errors, _NO_ERROR))
    reach = np.quantile(distances, 0.95) * error
    if reach > math.log(_WIDEST):
        return math.nan, math.nan
    return math.exp(estimate - reach), math.exp(estimate + reach)


def _with_error(matrices: Floats, shift: float) -> tuple[Floats, Floats]:
    """The logarithm of the ratio, and its standard error by the jackknife, which leaves out each matrix."""
    total = matrices.sum(axis=-2, keepdims=True)
    without_each = _log_ratio(total - matrices, shift)
    return _log_ratio(total, shift)[..., 0], np.sqrt((matrices.shape[-2] - 1) * without_each.var(axis=-1))


def _log_ratio(totals: Floats, shift: float) -> Floats:
    means = np.exp(totals[..., :2] / totals[..., 2:]) - shift
    return np.asarray(np.log(means[..., 1] / means[..., 0]))
