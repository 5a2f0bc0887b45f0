"""Model building and whole solves, for every formulation."""

import pytest

from ruscp_bench import solve
from ruscp_bench.formulations import FORMULATIONS
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Problem
from ruscp_bench.sources import RandomCity, load_instance

each_formulation = pytest.mark.parametrize("name", list(FORMULATIONS))


@each_formulation
@pytest.mark.benchmark(group="building", min_rounds=2, max_time=0.2)
def test_build(benchmark, name):
    """From a problem to the solver-neutral model, with all preprocessing."""
    problem, formulation = Problem.of(load_instance("city60"), alpha=0.95, gamma=2), FORMULATIONS[name]()
    formulation.prepare()

    model = benchmark(lambda: formulation.build(problem, Clock(), Effects()))

    assert 0 < model.n_binary <= problem.instance.n_columns


@each_formulation
@pytest.mark.benchmark(group="solving")
def test_solve(benchmark, name):
    """From the default instance to its checked optimum, on SCIP."""
    instance, formulation = load_instance("city30"), FORMULATIONS[name]()
    formulation.prepare()

    answer = benchmark.pedantic(solve, (instance,), {"formulation": formulation, "gamma": 1}, rounds=2)

    assert (answer.status, answer.verified) == ("optimal", True)


@pytest.mark.benchmark(group="solving")
def test_large_city(benchmark):
    """The default method on 20,000 places, through its working sets and window cuts, to a gap of 6%."""
    city = RandomCity(places=20_000, sites=120, reach=0.24, certain=0.03, alpha=0.95, gamma=2).instance()
    FORMULATIONS["cuts_strong"]().prepare()

    answer = benchmark.pedantic(solve, (city,), {"gap_limit": 0.06})

    assert answer.verified
    assert answer.gap <= 0.06
