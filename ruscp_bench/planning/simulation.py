"""How often a plan falls short when every probability varies, not just gamma of them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ruscp_bench.planning.plan import Plan
from ruscp_bench.problem import Instance
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.problem.problem import DEFAULT_ALPHA

_DRAWS_AT_ONCE = 2**20


@dataclass(frozen=True, eq=False)
class Simulation:
    """Shares of the scenarios in which a plan fell short of alpha.

    Attributes
    ----------
    samples
        The number of scenarios.
    risk, interval
        The share in which at least one row fell short, and its 95% Clopper-Pearson interval.
    row_risk
        The share for each row, by label.
    """

    samples: int
    risk: float
    interval: tuple[float, float]
    row_risk: "pd.Series[float]" = field(repr=False)


def simulate(
    instance: Instance,
    columns: Iterable[object],
    *,
    alpha: float = DEFAULT_ALPHA,
    samples: int = 10_000,
    seed: int = 0,
    skipped: Iterable[str] = (),
) -> Simulation:
    """Draw scenarios in which each pair's probability is independent and uniform within its interval.

    Parameters
    ----------
    instance, columns, alpha
        As for `verify`.
    samples, seed
        The number of scenarios, and the seed of their draws.
    skipped
        The labels of rows that have their `row_risk`, but do not count towards `risk`.

    Returns
    -------
    How often the plan fell short.
    """
    from scipy.stats import binomtest

    check_integer("samples", samples, 1, 10**9)
    check_integer("seed", seed, 0)
    plan = Plan(instance, columns, alpha)
    allowed, pairs = plan.problem.allowed_miss, np.flatnonzero(plan.chosen[instance.column])
    counts = ~pd.Index(instance.rows).isin(list(skipped))
    rows, starts = np.unique(instance.row[pairs], return_index=True)
    p, width = instance.p[pairs], (instance.upper - instance.p)[pairs]
    rng, batch = np.random.default_rng(seed), max(_DRAWS_AT_ONCE // max(len(pairs), instance.n_rows), 1)
    by_row, anywhere = np.zeros(instance.n_rows, dtype=np.int64), 0
    for done in range(0, samples, batch):
        size = min(batch, samples - done)
        # Logarithms, because a long product underflows to 0, which alpha = 1 would take for certainty.
        log_miss = np.zeros((size, instance.n_rows))
        with np.errstate(divide="ignore"):
            drawn = np.log(p + width * rng.random((size, len(pairs))))
            log_miss[:, rows] = np.add.reduceat(drawn, starts, axis=1)
            short = log_miss > np.log(allowed)
        by_row += short.sum(axis=0)
        anywhere += int((short & counts).any(axis=1).sum())
    row_risk = pd.Series(by_row / samples, index=list(instance.rows), name="risk")
    low, high = binomtest(anywhere, samples).proportion_ci()
    return Simulation(samples, anywhere / samples, (float(low), float(high)), row_risk)


def simulate_plan(plan: Plan, samples: int, seed: int) -> Simulation:
    """`simulate` under the plan's own requirement."""
    return simulate(
        plan.instance, plan.columns, alpha=plan.alpha, samples=samples, seed=seed, skipped=plan.left_out
    )
