import numpy as np
import pytest

from ruscp_bench.formulations import LogForm
from ruscp_bench.formulations.heuristics.covers import NEIGHBOURHOODS, BestCover
from ruscp_bench.formulations.heuristics.incumbent import Guide
from ruscp_bench.formulations.heuristics.weighting import Weighting
from tests.enumeration import feasible_problems


@pytest.fixture(scope="module")
def problems():
    return list(feasible_problems(range(60), n_rows=16, n_columns=8))


def searched(problem):
    """The incumbent, after the greedy cover and after a search in each neighbourhood."""
    incumbent = BestCover(LogForm.of(problem).by_falling_deviation(), problem.instance.cost)
    yield incumbent
    rng = np.random.default_rng(0)
    for _ in NEIGHBOURHOODS:
        incumbent.search(Guide(rng.choice([0.1, 0.3, 0.8, 1], 8), rng.random(8), 0.0), np.inf)
        yield incumbent


@pytest.mark.parametrize("partial", [False, True])
def test_the_incumbent_is_always_a_cover_and_mostly_ends_optimal(problems, partial, request):
    """Also when the search sees a working set of the rows, which then has to grow."""
    if partial:
        request.getfixturevalue("tiny_working_sets")
    optimal = incomplete = 0
    for problem, covers in problems:
        for incumbent in searched(problem):
            assert (covers == incumbent.chosen).all(axis=1).any()
        optimal += incumbent.value == (covers @ problem.instance.cost).min()
        incomplete += 2 < len(incumbent._rows) < 16
    assert optimal >= 0.9 * len(problems) > 10
    assert (incomplete > 10) == partial


def test_rounding_does_not_hide_that_a_column_is_redundant():
    """In floats, (1 + 0.9) - 0.9 is below 1, although the first column covers the row alone."""
    form = LogForm(
        np.array([0, 2, 3]), np.array([0, 1, 0]), np.array([1, 0.9, 1]), np.zeros(3), np.zeros(2, int)
    )
    cover = Weighting(form, np.ones(2), np.ones(2, bool), np.ones(2), 0).best
    assert cover.tolist() == [True, False]
