"""The LP bound of a formulation."""

import os
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import csr_array

from ruscp_bench import load_instance, load_runs, record, solve
from ruscp_bench.formulations import Compact, Cuts
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Problem
from ruscp_bench.runs import method
from ruscp_bench.solvers.highs.lp import lp_bound
from tests.enumeration import feasible_problems


def built(formulation, problem):
    return formulation.build(problem, Clock(), Effects())


def test_the_separated_lp_equals_the_compact_one():
    """Whatever the options let the search separate. SciPy solves the compact LP for comparison."""
    for problem, _ in feasible_problems(range(30), n_columns=6):
        model = built(Compact(), problem)
        rows, binary = model.rows, np.arange(model.n_variables) < model.n_binary
        matrix = csr_array((rows.values, rows.indices, rows.indptr), shape=(len(rows), model.n_variables))
        bounds = [(0, 1 if is_binary else None) for is_binary in binary]
        expected = linprog(np.pad(model.cost, (0, model.n_continuous)), -matrix, -rows.rhs, bounds=bounds).fun
        for formulation in (Compact(), Cuts(), Cuts("integer", max_cuts=1, min_violation=0.5)):
            assert lp_bound(built(formulation, problem)) == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_an_unfinished_lp_gives_no_bound():
    """A part of the cuts would give a bound that looks like the formulation's and is weaker."""
    model, clock = built(Cuts(), Problem.of(load_instance("city30"), 0.95, 2)), Clock()

    class Slow:
        where = "tree"

        def tighten(self, x):
            while clock.elapsed() < 0.2:
                pass
            return model.separator.tighten(x)

    assert lp_bound(replace(model, separator=Slow()), seconds=0.1) is None


def test_the_bound_is_stored_and_costs_the_run_nothing(tmp_path, monkeypatch):
    """Neither its memory nor its cuts count, and the strong model shows as strong."""
    city = load_instance("city30")
    plain, strong = (solve(city, formulation=name) for name in ("cuts", "cuts_strong"))
    assert plain.lp_bound < strong.lp_bound <= plain.objective
    assert plain.effects.cuts_oracle == plain.cuts

    monkeypatch.setattr(method, "lp_bound", lambda model: np.ones(300 * 2**20 // 8).mean() * lp_bound(model))
    record(city, tmp_path, formulation="cuts", memory_limit_mb=200)

    run = load_runs(tmp_path).iloc[0]
    assert run[["status", "lp_bound", "solves", "solver_preset"]].tolist() == [
        "optimal",
        plain.lp_bound,
        1,
        "default",
    ]


@pytest.mark.filterwarnings("ignore:lp_bound is missing")
@pytest.mark.parametrize("fault", [lambda _: 1 / 0, lambda _: os._exit(1)], ids=["raise", "die"])
def test_a_failure_in_the_bound_loses_no_answer(fault, tmp_path, monkeypatch):
    """The answer has left the worker by then."""
    monkeypatch.setattr(method, "lp_bound", fault)

    answer = record("example", tmp_path, formulation="compact")

    assert (answer.status, answer.verified, answer.lp_bound) == ("optimal", True, None)
