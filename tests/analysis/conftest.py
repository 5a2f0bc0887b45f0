"""Made-up result tables, passed through the real schemas so that they have the types of stored ones."""

import itertools
import json
from datetime import UTC, datetime, timedelta
from typing import ClassVar

import numpy as np
import pyarrow as pa
import pytest

from ruscp_bench.store.schema import RUNS, TRACE

_START = datetime(2030, 1, 1, tzinfo=UTC)
_USUAL = {
    "solver": "scip",
    "alpha": 0.9,
    "gamma": 1,
    "seed": 0,
    "family": "city",
    "status": "optimal",
    "objective": 100.0,
    "bound": 100.0,
    "verified": True,
    "nodes": 10,
    "time_limit": 63.0,
    "formulation_options": "{}",
    "solver_options": "{}",
    "threads": 1,
    "gap_limit": 0.0,
    "solver_version": "10.0",
    "code_hash": "c0de",
    "cpu": "A CPU",
    "platform": "Linux",
    "cpu_count": 2,
}


def line(instance, formulation, seconds, **changes):
    """One run. `seconds` can be a status instead, for a run that did not solve its problem."""
    if seconds == "time_limit":
        ending = {"status": seconds, "total_seconds": 63.4, "objective": 110.0, "bound": 88.0}
    elif isinstance(seconds, str):
        ending = {"status": seconds, "objective": None, "bound": None, "verified": None, "nodes": None}
    else:
        ending = {"total_seconds": seconds}
    run = {**_USUAL, "instance": instance, "formulation": formulation, **ending, **changes}
    if "options" in run:
        run["formulation_options"] = json.dumps(run.pop("options"), sort_keys=True)
    return {"problem_hash": f"{instance}/{run['alpha']}/{run['gamma']}", **run}


def table(lines):
    stamped = [
        {"run_id": f"r{k}", "started_at": _START + timedelta(seconds=k), **run} for k, run in enumerate(lines)
    ]
    return pa.Table.from_pylist(stamped, RUNS).to_pandas()


def grid(times, **changes):
    """A run for each method and each of its times, on problems p0, p1, ...; None is a missing run."""
    return [
        line(f"p{k}", method, seconds, **changes)
        for method, column in times.items()
        for k, seconds in enumerate(column)
        if seconds is not None
    ]


def study(instances=4, seeds=2, methods=None, **changes):
    """Runs and trace of a plausible study, in which the methods differ by the given factors."""
    methods = methods or {"compact": 10, "cuts": 14, "compact_strong": 2, "cuts_strong": 1}
    rng = np.random.default_rng(5)
    lines, points = [], []
    for k, alpha, gamma in itertools.product(range(instances), (0.9, 0.95), range(3)):
        hardness, optimum = (
            rng.lognormal(gamma - 1, 0.8),
            round(500 * alpha * (1 + gamma**0.5 * (1 + k % 5) / 20)),
        )
        for (method, factor), seed in itertools.product(methods.items(), range(seeds)):
            seconds = hardness * factor * rng.lognormal(0, 0.3)
            solved, end = seconds < 63, min(seconds, 63)
            run = line(
                f"town{k}", method, seconds if solved else "time_limit", alpha=alpha, gamma=gamma, seed=seed
            )
            run |= {"objective": optimum + 5 * (not solved), "bound": optimum - 20 * (not solved)}
            run |= {"root_bound": 0.93 * optimum, "nodes": int(30 * end), "lp_iterations": int(900 * end)}
            run |= {
                "build_seconds": 0.1 * end,
                "callback_seconds": 0.08 * end,
                "family": ("city", "scp4")[k % 2],
            }
            steps = [(0.1, 1.4 * optimum, 0.6 * optimum), (0.4, 1.04 * optimum, 0.95 * optimum)]
            for share, objective, bound in [*steps, (1, run["objective"], run["bound"])]:
                points.append((f"r{len(lines)}", share * end, objective, bound))
            lines.append(run | changes)
    return table(lines), trace(points)


def trace(points):
    return pa.Table.from_pylist(
        [dict(zip(TRACE.names, point, strict=True)) for point in points], TRACE
    ).to_pandas()


class Make:
    # With the shift of 1 and the limit of 63, compact's terms are 4, 16, 64 and cuts' are 8, 2, 4.
    # Only compact ran the fourth problem.
    TIMES: ClassVar = {"compact": [3, 15, "time_limit", 1000], "cuts": [7, 1, 3, None]}
    line, table, grid, study, trace = map(staticmethod, (line, table, grid, study, trace))


@pytest.fixture(scope="session")
def make():
    return Make
