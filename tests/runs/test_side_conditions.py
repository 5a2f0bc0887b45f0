"""Required and forbidden columns, and skipped rows."""

import json
from dataclasses import replace

import numpy as np
import pytest

from ruscp_bench import InputError, Instance, load_instance, load_runs, record, solve
from ruscp_bench.problem import Problem
from ruscp_bench.runs.validation import validated
from tests.enumeration import FORMULATIONS, SOLVERS, all_sets, covers_by_row, random_problem

TOWN = Instance.from_pairs(
    [0, 0, 1, 2, 2],
    [0, 1, 1, 1, 2],
    [0.01, 0.02, 0.05, 0.6, 0.5],
    cost=[1, 2, 4],
    rows=["Mill", "Quay", "Moor"],
    columns=["North", "South", "007"],
)


@pytest.mark.parametrize("seed", range(60))
def test_every_method_agrees_with_enumeration(seed):
    """The methods take turns. One required column comes from the instance, and the others by label."""
    rng, problem = np.random.default_rng(seed), random_problem(seed)
    role = rng.choice(["free", "require", "forbid", "file"], 8, p=[0.5, 0.1, 0.3, 0.1])
    instance, skipping = replace(problem.instance, required=role == "file"), seed % 4 > 0
    sets, covered = all_sets(8), covers_by_row(problem)
    allowed = ~sets[:, role == "forbid"].any(axis=1) & sets[:, np.isin(role, ["require", "file"])].all(axis=1)
    coverable = covered[allowed].any(axis=0)

    answer = solve(
        instance,
        solver=SOLVERS[seed // len(FORMULATIONS) % len(SOLVERS)],
        formulation=FORMULATIONS[seed % len(FORMULATIONS)],
        seed=seed % 3,
        require=np.flatnonzero(role == "require"),
        forbid=np.flatnonzero(role == "forbid"),
        uncoverable="skip" if skipping else "infeasible",
    )

    named = {int(each.row) for each in answer.skipped or answer.shortfalls}
    assert named == set(np.flatnonzero(~coverable))
    if skipping or coverable.all():
        plans = sets[allowed & covered[:, coverable].all(axis=1)]
        assert (answer.status, answer.objective) == ("optimal", (plans @ instance.cost).min())
        assert (plans == instance.marked_columns("", answer.columns)).all(axis=1).any()
    else:
        assert answer.status == "infeasible"
        assert "uncoverable=skip" in answer.message


def test_a_skipped_row_is_stored_with_what_it_could_get_and_gets(tmp_path):
    """Moor could get 1 - 0.6 * 0.5, and gets 1 - 0.6 from the station that Quay needs."""
    answer = record(TOWN, tmp_path, uncoverable="skip", require="North", formulation="compact")

    row = load_runs(tmp_path).squeeze()
    assert (answer.columns, answer.objective, answer.min_coverage) == (("North", "South"), 3, 0.95)
    assert (row.rows_skipped, row.require, row.uncoverable, row.n_rows) == (1, '["North"]', "skip", 3)
    assert json.loads(row.skipped_rows) == [{"row": "Moor", "alpha": 0.9, "best": 0.7, "coverage": 0.4}]


@pytest.mark.parametrize(
    ("conditions", "status", "objective"),
    [
        ({"forbid": TOWN.columns}, "infeasible", None),
        ({"forbid": TOWN.columns, "uncoverable": "skip"}, "optimal", 0),
        ({"alpha": 1, "uncoverable": "skip"}, "optimal", 0),
        ({"alpha": 1, "uncoverable": "skip", "require": ["007"]}, "optimal", 4),
    ],
)
def test_nothing_left_to_choose_or_to_cover(conditions, status, objective):
    """No solver is asked about an empty model."""
    answer = solve(TOWN, formulation="compact", **conditions)

    assert (answer.status, answer.objective) == (status, objective)
    assert len(answer.skipped or answer.shortfalls) == 3


def test_the_hash_has_the_side_conditions_and_is_the_released_one_without():
    """It does not matter whether the file or the key requires a column."""

    def digest(instance=TOWN, **conditions):
        return Problem.of(instance, **conditions).content_hash

    by_file = digest(replace(TOWN, required=np.array([True, False, False])))
    others = {digest(), digest(require=["South"]), digest(forbid=["North"]), digest(uncoverable="skip")}
    assert len(others | {by_file, digest(require=["North"])}) == 5
    released = "bd6d0fcedcce088bd3ce72e0177c8a9c"  # as release 5553864 stores it
    assert digest(load_instance("city60"), alpha=0.95, gamma=2, uncoverable="skip") == released


@pytest.mark.parametrize(
    ("conditions", "named"),
    [
        ({"require": ["Nord"]}, "require: instance has no column 'Nord'. Did you mean 'North'"),
        ({"forbid": [7]}, "forbid: instance has no column '7'"),
        ({"forbid": 7}, "forbid must be a list"),
        ({"require": ["North"], "forbid": ["North"]}, "'North' is also required"),
        ({"uncoverable": "drop"}, "infeasible, skip"),
    ],
)
def test_a_bad_condition_is_named(conditions, named):
    """Labels are text: 7 is not 007."""
    with pytest.raises(InputError, match=named):
        solve(TOWN, **conditions)


@pytest.mark.parametrize("conditions", [{"require": ["North"]}, {"forbid": ["007"]}])
def test_the_check_refuses_a_plan_that_breaks_a_condition(conditions):
    """It does not rely on the reduction that the method saw."""
    problem = Problem.of(TOWN, uncoverable="skip", **conditions)
    chosen = TOWN.marked_columns("columns", ["South", "007"])

    assert validated(problem, "time_limit", chosen, 0, 0).status == "invalid"
