"""Whole solves that are forced through the working sets, the pool and window cuts, against enumeration."""

from collections import Counter

import numpy as np
import pytest

from ruscp_bench import load_instance, solve
from ruscp_bench.formulations import CompactStrong, CutsStrong, LogForm
from ruscp_bench.formulations.separation.generator import CutGenerator
from ruscp_bench.formulations.violations import violations
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Problem
from ruscp_bench.solvers import Gurobi, Highs, Scip
from tests.enumeration import feasible_problems


@pytest.fixture(scope="module")
def problems():
    found = feasible_problems(range(200, 245), n_rows=14, n_columns=9)
    return [(problem.instance, (covers @ problem.instance.cost).min()) for problem, covers in found]


@pytest.fixture
def reached(monkeypatch):
    """Counts window cuts, and the rounds in which a row from outside joins the working set."""
    counts, window_cuts, cuts = Counter(), CutGenerator.window_cuts, CutGenerator.cuts

    def counted_window_cuts(self, *arguments):
        counts["windows"] += len(found := window_cuts(self, *arguments))
        counts[f"windows of {arguments[2]}"] += len(found)
        return found

    def counted_cuts(self, *arguments):
        before, found = set(self.working), cuts(self, *arguments)
        counts["joined"] += not set(self.working) <= before
        return found

    monkeypatch.setattr(CutGenerator, "window_cuts", counted_window_cuts)
    monkeypatch.setattr(CutGenerator, "cuts", counted_cuts)
    monkeypatch.setattr("ruscp_bench.formulations.presolve.root._ROWS_PER_LEVEL", -1)
    monkeypatch.setattr("ruscp_bench.formulations.presolve.root._SMALL_WINDOW", 3)
    monkeypatch.setattr("ruscp_bench.formulations.presolve.root._Root.n_fractional", lambda _: 99)
    monkeypatch.setattr("ruscp_bench.formulations.separation.windows._MAX_SPREAD", 2)
    return counts


@pytest.mark.parametrize(
    ("solver", "formulation"),
    [
        (Scip(), CutsStrong()),
        (Scip(), CutsStrong(start=False, effort=0)),
        (Scip(), CutsStrong(start=False, separate="integer", effort=0)),
        (Scip(), CompactStrong()),
        (Gurobi(), CutsStrong(start=False, effort=0)),
        (Highs(), CutsStrong(start=False, effort=0)),
    ],
    ids=["scip", "all in the tree", "integer points only", "compact", "gurobi", "resolve"],
)
def test_a_working_set_keeps_the_optimum(problems, tiny_working_sets, reached, solver, formulation):
    """The rows outside it are enforced all the same."""
    for instance, optimum in problems:
        answer = solve(instance, solver=solver, formulation=formulation)
        assert (answer.status, answer.objective) == ("optimal", optimum)
    assert reached["joined"] > 10


@pytest.mark.parametrize(
    "formulation", [CutsStrong(start=False), CompactStrong(start=False)], ids=["cuts", "compact"]
)
def test_window_cuts_keep_the_optimum(problems, reached, formulation):
    """With no start, no cover can hide a cut that removes the optimum."""
    for instance, optimum in problems:
        answer = solve(instance, formulation=formulation)
        assert (answer.status, answer.objective) == ("optimal", optimum)
    assert min(reached["windows of 3"], reached["windows of 24"]) > 5


def test_an_unfinished_run_on_a_working_set_has_a_cover_and_a_bound_for_all_rows(problems, tiny_working_sets):
    """The optimum lies between the two."""
    unfinished = 0
    for instance, optimum in problems:
        answer = solve(instance, solver=Scip({"limits/nodes": 1}), formulation=CutsStrong(effort=0))
        assert answer.verified
        assert answer.bound <= optimum + 1e-9 <= answer.objective + 2e-9
        unfinished += answer.status == "time_limit"
    assert unfinished > 2


def test_a_node_separates_the_rows_of_least_slack():
    """They are the ones that have cuts."""
    form = LogForm.of(Problem.of(load_instance("city30"))).by_falling_deviation()
    y = np.random.default_rng(0).random(form.column.max() + 1)
    rows = CutGenerator(form, len(y), CutsStrong(), Effects()).next_rows(y, 5)
    violation = violations(form, y)
    assert len(set(rows)) == 5
    assert violation[rows].min() >= np.delete(violation, rows).max()


def test_the_windows_switch_leaves_the_other_fenchel_cuts(reached):
    problem, off, on = Problem.of(load_instance("city60"), 0.95, 2), Effects(), Effects()
    CutsStrong(windows=False).build(problem, Clock(), off)
    assert reached["windows"] == 0 < off.cuts_hull

    CutsStrong().build(problem, Clock(), on)
    assert reached["windows"] > 0
    assert on.presearch_bound > off.presearch_bound


def test_the_local_search_gets_more_work_while_the_gap_stays_open():
    def work(closed):
        clock = Clock()
        model = CutsStrong().build(Problem.of(load_instance("city100"), 0.95, 2), clock, Effects())
        separator, y = model.separator, 0.9 * model.start
        clock.record(bound=clock.bound + closed * (clock.objective - 1 - clock.bound))
        before = separator._incumbent.work
        for _ in range(200):
            separator.tighten(y)
            separator.propose()
        return separator._incumbent.work - before

    assert work(closed=0.0) > 10 * work(closed=0.9)
    assert work(closed=1.0) == 0
