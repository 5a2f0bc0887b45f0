from dataclasses import replace

import highspy
import numpy as np
import pytest

from ruscp_bench import load_instance, solve
from ruscp_bench.formulations import CompactStrong, CutsStrong, LogForm
from ruscp_bench.formulations.presolve import root
from ruscp_bench.formulations.presolve.exact_rows import linear_where_exact
from ruscp_bench.formulations.presolve.root import presolve
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.coverage import coverage
from tests.enumeration import SOLVERS, feasible_problems

SWITCHES = ("clip", "counting", "submodular", "hull", "start", "fixing", "hints", "exact_rows", "windows")
VARIANTS = [
    *({switch: switch == "clip"} for switch in SWITCHES),
    {"hull": False, "submodular": False},
    dict.fromkeys(SWITCHES, False),
    {"effort": 0},
    {"effort": 1e-6},
]


@pytest.fixture(scope="module")
def problems():
    return list(feasible_problems(range(100, 160), n_rows=6, n_columns=9))


@pytest.mark.parametrize("options", [{}, *VARIANTS], ids=str)
def test_presolve_keeps_an_optimum_and_every_remaining_cover(problems, options):
    """Also when the budget leaves the LP unfinished and the start poor."""
    for problem, covers in problems:
        cost, effects = problem.instance.cost, Effects()
        pre = presolve(problem, CutsStrong(**options), Clock(), effects)
        remaining = covers[covers.sum(axis=1) == covers[:, pre.origin].sum(axis=1)][:, pre.origin]
        assert (remaining @ pre.cost).min() == (covers @ cost).min()
        assert effects.presearch_bound <= (covers @ cost).min() + 1e-9
        assert (remaining == pre.incumbent.chosen).all(axis=1).any()
        for indices, values, rhs in (*pre.binding, *pre.slack_cuts):
            assert (remaining[:, indices] @ values).min() >= rhs - 1e-9


def fruitless(incumbent, *_):
    incumbent.work += 1e6


def test_fixing_is_exercised_with_starts_that_are_not_optimal(problems, monkeypatch):
    """The local search solves toy problems outright, which would hide a rule that fixes too much."""
    monkeypatch.setattr("ruscp_bench.formulations.heuristics.covers.BestCover._search_confined", fruitless)
    exercised = 0
    for problem, covers in problems:
        effects, best = Effects(), (covers @ problem.instance.cost).min()
        pre = presolve(problem, CutsStrong(), Clock(), effects)
        cheaper = covers[covers @ problem.instance.cost < effects.start_objective]
        assert set(np.flatnonzero(cheaper.any(axis=0))) <= set(pre.origin)
        exercised += effects.start_objective > best and effects.columns_fixed > 0
    assert exercised > 0


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("kind", [CompactStrong, CutsStrong])
def test_every_switch_reaches_the_optimum(problems, solver, kind):
    """A switch changes the effort, never the answer."""
    own = [{"repair": False}, {"separate": "integer"}, {"separate": "root"}] if kind is CutsStrong else []
    for options in VARIANTS + own:
        for problem, covers in problems[:6]:
            answer = solve(problem.instance, solver=solver, formulation=kind(**options))
            assert (answer.status, answer.objective) == ("optimal", (covers @ problem.instance.cost).min())


def test_the_compact_start_meets_every_row(problems):
    """Its zeta and eta are right, or the solver would drop it without a word."""
    for problem, _ in problems:
        model = CompactStrong().build(problem, Clock(), Effects())
        assert model.rows.slack(model.start).min(initial=0) >= -1e-9


def test_effects_follow_the_switches():
    """An ingredient that is off leaves its column empty."""
    city = load_instance("city30")
    on = solve(city, formulation=CutsStrong(clip=True)).effects
    off = solve(city, formulation=CutsStrong(repair=False, **dict.fromkeys(SWITCHES, False))).effects
    for name in ("coefficients_clipped", "cuts_counting", "cuts_hull", "columns_fixed", "start_objective"):
        assert getattr(on, name) is not None
        assert getattr(off, name) is None
    assert on.presearch_bound > off.presearch_bound


def test_highs_stays_usable_with_other_thread_counts():
    """Its scheduler is shared by the process: a mismatch would cost us the whole LP, or the user theirs."""

    def users_own_lp():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        return highs.run()

    try:
        for _ in range(2):
            assert users_own_lp() == highspy.HighsStatus.kOk
            assert solve(load_instance("city30")).effects.presearch_bound > 0
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_runs_repeat_exactly():
    """The budget counts work, not seconds."""
    first, second = (solve(load_instance("city60"), alpha=0.95, gamma=2) for _ in range(2))
    assert first.nodes > 1
    assert (first.nodes, first.lp_iterations, first.columns) == (
        second.nodes,
        second.lp_iterations,
        second.columns,
    )


@pytest.mark.parametrize("formulation", ["cuts_strong", "compact_strong"])
def test_no_time_still_gives_the_greedy_cover(formulation):
    """Preprocessing obeys the limit: no LP round, no search."""
    answer = solve(load_instance("city200"), formulation=formulation, time_limit=1e-9)
    assert (answer.status, answer.verified, answer.nodes, answer.effects.cuts_hull) == (
        "time_limit",
        True,
        0,
        None,
    )


def test_wide_rows_with_large_covers_fall_back_to_submodular_cuts():
    """Covers of some eighty columns with gamma 50 are beyond the hull's dynamic program."""
    rng = np.random.default_rng(0)
    p = rng.uniform(0.9, 0.97, (3, 1500))
    wide = Instance.from_matrices(p, rng.uniform(0, 0.03, p.shape), cost=rng.integers(1, 100, 1500))
    problem, effects = Problem.of(wide, 0.99, 50), Effects()
    pre = presolve(problem, replace(CutsStrong(), effort=0.05), Clock(), effects)
    assert effects.cuts_submodular > 0 == effects.cuts_hull
    assert coverage(problem, np.isin(np.arange(1500), pre.origin[pre.incumbent.chosen])).covered.all()


@pytest.mark.parametrize("block", [1, 7])
def test_the_log_form_is_the_same_when_built_in_blocks(problems, monkeypatch, block):
    """Also where rows have their own alpha and gamma, or ask for nothing."""
    monkeypatch.setattr(root, "_BLOCK", block)
    for problem, _ in problems:
        whole, effects = LogForm.of(problem), Effects()
        blocks = root._sorted_form(problem, CompactStrong(), Clock(), effects)
        expected = linear_where_exact(whole.tightened().by_falling_deviation())
        assert all(map(np.array_equal, blocks, expected))
        assert effects.coefficients_clipped == np.sum(whole.nominal > 1)


def test_a_large_problem_stops_at_the_limit_before_its_first_cover(monkeypatch):
    """A small one gets its cover however short the limit."""
    city = load_instance("city30")
    assert solve(city, time_limit=1e-9).verified
    monkeypatch.setattr(root, "_BLOCK", 10)
    answer = solve(city, time_limit=1e-9)
    assert (answer.status, answer.objective) == ("time_limit", None)
    assert "before the first cover" in answer.message


def test_a_long_lp_takes_turns_with_the_local_search(monkeypatch):
    """With turns of a few iterations, the cover improves before the first LP is solved."""
    monkeypatch.setattr(root, "_CUT_WORK_PER_ROUND", 2000)
    problem, effects = Problem.of(load_instance("city100"), 0.95, 2), Effects()
    form = LogForm.of(problem).by_falling_deviation()
    with root.simplex() as highs:
        state = root._Root(form, problem, CutsStrong(), Clock(), effects, highs)
        greedy = effects.start_objective

        assert state._solve_with(state._generator.first_rows())
    assert effects.start_objective < greedy
