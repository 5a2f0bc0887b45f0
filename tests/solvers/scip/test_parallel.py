import os
import signal
import sys

import numpy as np
import psutil
import pytest

from ruscp_bench import load_instance, solve
from ruscp_bench.formulations import CutsStrong
from ruscp_bench.model import Clock, Model, Rows
from ruscp_bench.solvers import Controls, Highs, Scip
from ruscp_bench.solvers.scip import parallel
from tests.enumeration import all_sets

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the search forks on Linux only")
SETS = all_sets(14)


@pytest.fixture
def forks(monkeypatch):
    """Splits the smallest tree, lists what this process forks, and checks that none of it is left."""
    pids, fork = [], os.fork
    monkeypatch.setattr(parallel, "_MIN_OPEN_NODES", 2)
    monkeypatch.setattr(os, "fork", lambda: pids.append(fork()) or pids[-1])
    yield pids
    assert pids
    assert not any(map(psutil.pid_exists, pids))


def program(seed, refused=0):
    """A binary program with no start, whose guard refuses its `refused` best points; and its optimum."""
    rng = np.random.default_rng(seed)
    matrix, cost = rng.integers(1, 30, (8, 14)), rng.uniform(10, 20, 14)
    rhs = matrix.sum(axis=1) // 2
    feasible = SETS[(rhs <= SETS @ matrix.T).all(axis=1)]
    feasible = feasible[np.argsort(feasible @ cost)]

    def guard(x):
        if not (feasible[:refused] == (x > 0.5)).all(axis=1).any():
            return Rows.empty()
        return Rows.from_entries(np.zeros(14), np.arange(14), 1 - 2 * x.round(), [1 - x.round().sum()])

    rows = Rows.from_entries(*np.indices(matrix.shape).reshape(2, -1), matrix.ravel(), rhs)
    return Model(cost, rows, guard=guard, tightened=True), feasible[:2] @ cost


@pytest.mark.parametrize("threads", [2, 4])
def test_no_node_is_lost_between_the_processes(forks, threads):
    """Against enumeration. Whichever process holds the optimum, the trace's bound never passes it."""
    for seed in range(12):
        (model, (optimum, _)), clock = program(seed), Clock()
        outcome = Scip().solve(model, Controls(threads=threads), clock)
        assert outcome.status == "optimal"
        assert (model.objective(outcome.x), outcome.bound) == pytest.approx((optimum, optimum))
        assert max(point.bound or 0 for point in clock.trace) <= optimum + 1e-6


def test_a_refused_optimum_is_handed_back_from_any_process(forks):
    """The caller must see it, to cut it off and solve again."""
    for seed in range(8):
        model, (refused, _) = program(seed, refused=1)
        outcome = Scip().solve(model, Controls(threads=2), Clock())
        assert model.objective(outcome.x) == pytest.approx(refused)
        assert outcome.accepted is None or model.objective(outcome.accepted) > refused


def test_an_unfinished_search_has_the_least_bound_of_its_processes(forks):
    """One finished half proves nothing about the other."""
    unfinished = 0
    for seed in range(12):
        model, (optimum, _) = program(seed)
        outcome = Scip({"limits/nodes": 12}).solve(model, Controls(threads=2), Clock())
        assert outcome.bound <= optimum + 1e-6
        assert outcome.status == "time_limit" or model.objective(outcome.x) == pytest.approx(optimum)
        unfinished += outcome.status == "time_limit"
    assert unfinished > 3


@pytest.mark.parametrize("formulation", ["cuts", CutsStrong(effort=0)], ids=["cuts", "cuts_strong"])
def test_two_cores_give_the_optimum_of_one(forks, formulation):
    """Each process goes on with its own copy of the separator."""
    city = load_instance("city30")
    answer = solve(city, alpha=0.95, gamma=2, formulation=formulation, threads=2)
    assert (answer.status, answer.objective) == ("optimal", solve(city, alpha=0.95, gamma=2).objective)


@pytest.mark.parametrize(
    ("fault", "message"),
    [(lambda: os.kill(os.getpid(), signal.SIGKILL), "processes died"), (lambda: int("broken"), "broken")],
    ids=["killed", "raises"],
)
def test_a_failure_in_a_forked_process_is_never_taken_for_a_proof(forks, monkeypatch, fault, message):
    """Its nodes were not searched."""
    joined, first = parallel.Workers.joined, os.getpid()
    monkeypatch.setattr(
        parallel.Workers, "joined", lambda *own: joined(*own) if os.getpid() == first else fault()
    )
    with pytest.raises((RuntimeError, ValueError), match=message):
        Scip().solve(program(0)[0], Controls(threads=2), Clock())


def test_an_interrupt_of_the_first_process_stops_the_others(forks, monkeypatch):
    """The run ends with its cover, though the search has no limit and would take minutes."""
    fork, first = parallel.Workers._fork, os.getpid()
    monkeypatch.setattr(
        parallel.Workers,
        "_fork",
        lambda *own: fork(*own) or (os.getpid() == first and signal.raise_signal(signal.SIGINT)),
    )
    answer = solve(load_instance("city200"), alpha=0.95, gamma=2, formulation=CutsStrong(effort=0), threads=2)
    assert (answer.status, answer.verified) == ("interrupted", True)


def test_threads_that_would_stay_idle_are_pointed_out():
    """HiGHS needs a parameter of its own to search in parallel."""
    with pytest.warns(UserWarning, match="threads=2 gains little or nothing: HiGHS"):
        solve(load_instance("example"), solver=Highs(), threads=2)


def test_the_cover_of_an_earlier_solve_prunes_nothing(forks):
    """A run's clock outlives its solves. Pruning by a solution that no process holds would leave none."""
    for seed in range(4):
        (model, (optimum, _)), clock = program(seed), Clock()
        clock.record(objective=optimum - 1e-7)
        outcome = Scip().solve(model, Controls(threads=2), clock)
        assert (outcome.status, model.objective(outcome.x)) == ("optimal", pytest.approx(optimum))
