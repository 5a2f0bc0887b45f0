"""One call of the sorted-deviation oracle, cuts included."""

from functools import cache

import numpy as np
import pytest

from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.oracle import oracle
from ruscp_bench.problem import Problem
from ruscp_bench.sources import RandomCover, load_instance


@cache
def problem(path):
    instance = RandomCover(rows=200, columns=1000).instance() if path is None else load_instance(path)
    return Problem.of(instance, alpha=0.95, gamma=2)


def point(kind, instance):
    rng = np.random.default_rng(0)
    if kind == "integer":
        # About as many columns as a cover has, but too few for many rows.
        return (rng.random(instance.n_columns) < 0.5 * instance.n_rows / instance.n_columns).astype(float)
    # The worst case: no entry is zero, and all are so small that every row gets a cut.
    return rng.uniform(0.1, 1, instance.n_columns) / instance.n_columns


@pytest.mark.benchmark(group="oracle", max_time=0.2)
@pytest.mark.parametrize("kind", ["integer", "dense"])
@pytest.mark.parametrize("name", ["generated", "scp41", "rail507"])
def test_oracle(benchmark, data_file, name, kind):
    """The oracle runs at every node, on 200 x 1,000 covers and on rail507's 409,349 nonzeros alike."""
    case = problem(None if name == "generated" else data_file(f"{name}.txt"))
    form, y = LogForm.of(case), point(kind, case.instance)
    oracle(form, y)  # compiles

    cuts = benchmark(oracle, form, y)

    assert len(cuts) == form.n_rows if kind == "dense" else 0 < len(cuts) < form.n_rows
    assert (cuts.slack(y) < 0).all()
