import numpy as np
import pytest

from ruscp_bench.problem.costs import cost_step, cost_unit


@pytest.mark.parametrize(
    ("cost", "step"),
    [([6, 0, 9], 3), ([0.1, 0.25], 0.05), ([1234.56, 7], 0.04), ([1e9, 16], 16), ([np.pi, 1], 0), ([0], 0)],
)
def test_the_step_divides_every_cost(cost, step):
    """It is unknown for numbers that nobody typed."""
    assert cost_step(np.array(cost, float)) == pytest.approx(step)


@pytest.mark.parametrize("cost", [[1e9, 16], [1e12, 1e12 - 1], [3e6 + 0.01, 5e6]])
def test_scaling_down_keeps_the_step_visible(cost):
    """To solvers, and to the reduced-cost fixing."""
    cost = np.array(cost)
    unit = cost_unit(cost)
    assert unit > 1
    assert cost_step(cost / unit) == pytest.approx(cost_step(cost) / unit)
    assert cost_step(cost / unit) > 2e-4
