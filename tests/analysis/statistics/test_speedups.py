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


def test_the_interval_is_the_symmetric_bootstrap_t(make):
    """With ratios of 1 and 4 on four matrices each, a resample has k of 4s, for binomial k.

    k is 0 or 8 in 0.8% of resamples, and within 1 of those in 7%. So the 95% quantile of |t| is that of
    k = 1: a distance of 3/8 over a standard error of 1/8. The sample's own error is sqrt(1/28).
    """
    cuts = [1, 2, 3, 4, 5, 6, 7, 8]
    runs = make.table(make.grid({"cuts": cuts, "compact": [1, 2, 3, 4, 20, 24, 28, 32]}))

    (pair,) = analysis.speedups(runs, shift=0).itertuples()

    reach = 4 ** (3 / 28**0.5)
    assert (pair.low, pair.speedup, pair.high) == pytest.approx((2 / reach, 2, 2 * reach))


def test_problems_on_one_matrix_are_one_sample(make):
    """Ten gammas repeat what eight matrices say. Taken as 80 samples, they would prove a difference."""
    times = {"cuts": [4] * 8, "compact": [2, 3, 3, 5, 6, 8, 12, "time_limit"]}
    runs = make.table([run for gamma in range(10) for run in make.grid(times, gamma=gamma)])

    once, clustered, naive = (
        analysis.speedups(table).iloc[0]
        for table in (runs[runs["gamma"] == 0], runs, runs.assign(matrix_hash=runs["problem_hash"]))
    )

    evidence = ["speedup", "low", "high", "p_value", "p_solved", "matrices", "matrix_wins"]
    assert clustered[evidence].tolist() == pytest.approx(once[evidence].tolist())
    assert (clustered["problems"], clustered["wins"], clustered["significant"]) == (80, 50, False)
    assert clustered["low"] < 1 < naive["low"] < naive["high"] < clustered["high"]
    assert naive["significant"]
    assert naive["p_solved"] < 0.05 < clustered["p_solved"]


def test_equal_methods_are_seldom_told_apart(make):
    """Of 66 pairs of methods that differ by noise alone, about 5% may be called significant."""
    rng = np.random.default_rng(1)
    hardness = rng.lognormal(1, 1, 25)
    times = {f"m{k}": list(hardness * rng.lognormal(0, 0.4, 25)) for k in range(12)}

    assert analysis.speedups(make.table(make.grid(times, time_limit=None)))["significant"].sum() <= 7
