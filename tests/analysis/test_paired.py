"""Speed-ups and their tests, on cases small enough to work out by hand."""

import numpy as np
import pytest

from ruscp_bench import analysis


def test_both_definitions_of_a_speedup(make):
    """The plain ratio is 15 / 3, and the shifted one 16 / 4. Three problems allow no test."""
    (pair,) = analysis.speedups(make.table(make.grid(make.TIMES))).itertuples()

    assert (pair.faster, pair.problems, pair.wins, pair.losses, pair.unsolved_slower) == ("cuts", 3, 2, 1, 1)
    assert (pair.speedup, pair.shifted_speedup) == (pytest.approx(5), pytest.approx(4))
    assert not pair.significant
    assert np.isnan([pair.low, pair.p_value]).all()


def test_wilcoxon_by_counting_sign_patterns(make):
    """Of seven ranks only the least goes against cuts: p = 2 * 2 / 2^7. The tie within 1% is dropped."""
    times = {"compact": [0.9, 2, 3, 4, 5, 6, "time_limit", 1.01], "cuts": [1] * 8}
    once = analysis.speedups(make.table(make.grid(times))).iloc[0]
    thrice = analysis.speedups(make.table([run for seed in range(3) for run in make.grid(times, seed=seed)]))

    assert (once["p_value"], once["wins"], once["losses"]) == (pytest.approx(4 / 128), 6, 1)
    assert thrice["p_value"][0] == pytest.approx(4 / 128), "seeds are not independent samples"


def test_mcnemar_is_exact(make):
    """Five problems solved by one side only, all by cuts: p = 2 / 2^5."""
    times = {"compact": ["time_limit"] * 6 + [1], "cuts": [1] * 5 + ["time_limit", 1]}

    assert analysis.speedups(make.table(make.grid(times)))["p_solved"][0] == pytest.approx(2 / 32)


def test_the_bootstrap_resamples_whole_problems(make):
    """With ratios of 1 and 4 on four problems each, a resample gives 4^(k/8) for binomial k.

    k is 0 in 0.4% of resamples and at most 1 in 3.5%, so the 95% interval runs from k = 1 to 7.
    """
    cuts = [1, 2, 3, 4, 5, 6, 7, 8]
    runs = make.table(make.grid({"cuts": cuts, "compact": [1, 2, 3, 4, 20, 24, 28, 32]}))

    (pair,) = analysis.speedups(runs, shift=0).itertuples()

    assert (pair.low, pair.speedup, pair.high) == pytest.approx((4 ** (1 / 8), 2, 4 ** (7 / 8)))


def test_equal_methods_are_seldom_told_apart(make):
    """Of 66 pairs of methods that differ by noise alone, about 5% may be called significant."""
    rng = np.random.default_rng(1)
    hardness = rng.lognormal(1, 1, 25)
    times = {f"m{k}": list(hardness * rng.lognormal(0, 0.4, 25)) for k in range(12)}

    assert analysis.speedups(make.table(make.grid(times, time_limit=None)))["significant"].sum() <= 7
