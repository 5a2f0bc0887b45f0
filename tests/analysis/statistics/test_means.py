"""The shifted geometric mean, on cases small enough to work out by hand."""

import pytest

from ruscp_bench import analysis


@pytest.mark.parametrize(
    ("values", "shift", "mean"), [([1, 7], 1, 3), ([2, 8], 0, 4), ([0, 300], 100, 100), ([0, 5], 0, 0)]
)
def test_shifted_geometric_mean(values, shift, mean):
    """The mean is sqrt(2 * 8) - 1 = 3 for the first case, and likewise for the others."""
    assert analysis.shifted_geometric_mean(values, shift) == pytest.approx(mean)
