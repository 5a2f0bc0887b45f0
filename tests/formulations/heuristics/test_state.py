"""The scores that the searches keep up to date, and the searches that run on the whole problem."""

from dataclasses import replace

import numpy as np
import pytest

from ruscp_bench import load_instance
from ruscp_bench.formulations import LogForm
from ruscp_bench.formulations.heuristics import annealing, covers
from ruscp_bench.formulations.heuristics.incumbent import Guide
from ruscp_bench.formulations.heuristics.state import update_gains
from ruscp_bench.formulations.heuristics.weighting import Weighting
from ruscp_bench.formulations.violations import violations
from ruscp_bench.problem import Problem

CITY = Problem.of(load_instance("city30"), 0.95, 2)
FORM, COST = LogForm.of(CITY).by_falling_deviation(), CITY.instance.cost


def test_the_scores_are_the_changes_in_the_charge_after_many_steps():
    """Against sums made afresh, for adding and for dropping."""
    search = Weighting(FORM, COST, np.zeros(len(COST), bool), np.ones(FORM.n_rows), 0)
    search.advance(200_000, 0.0)
    state = search._state
    update_gains(state.__class__(*(part.view(np.recarray) if part.dtype.names else part for part in state)))
    chosen = state.columns["chosen"].astype(float)

    def charge(y):
        missing = violations(FORM, y)
        return search.weight @ ((missing > 0) * (state.tally["flat"] + missing))

    changes = [abs(charge(abs(chosen - flipped)) - charge(chosen)) for flipped in np.eye(len(COST))]
    assert state.tally["step"] > 100
    assert state.columns["score"] == pytest.approx(changes, abs=1e-6)


def test_the_free_search_takes_over_where_the_confined_ones_fail(monkeypatch):
    """It goes on from call to call, also after columns are removed, and needs no LP."""
    monkeypatch.setattr(
        covers.BestCover, "_search_confined", lambda self, *_: setattr(self, "work", self.work + 1e7)
    )
    incumbent = covers.BestCover(FORM, COST)
    greedy = incumbent.value
    for _ in range(12):
        incumbent.search(Guide(COST, COST, 0.0), np.inf)
    assert greedy > incumbent.value == 1004

    keep = incumbent.chosen | (np.arange(len(COST)) % 2 == 0)
    incumbent.restrict(form := FORM.restricted(keep), keep)
    for _ in range(4):
        incumbent.search(Guide(COST[keep], COST[keep], 0.0), np.inf)
    assert (incumbent.value, violations(form, incumbent.chosen * 1.0).max() <= 0) == (1004, True)


def test_the_annealing_finds_a_known_optimum_without_the_lp():
    """Its plan is a cover of the rows with their excuses, and fits the budget."""
    problem = replace(Problem.of(load_instance("city90")), budget=362).reduced
    form, cost = LogForm.of(problem).by_falling_deviation(), problem.instance.cost
    incumbent = annealing.BestPlan(form, cost, problem.spending)
    for _ in range(10):
        incumbent.search(Guide(cost, cost, 0.0), np.inf)
    assert (incumbent.value, incumbent.uncoverable_weight()) == (44, 0)
    assert violations(form, incumbent.chosen * 1.0).max() <= 0
    assert problem.spending.cost @ incumbent.chosen <= 362
