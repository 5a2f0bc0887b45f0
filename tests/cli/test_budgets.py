"""What verify and tradeoff show of a plan with a budget."""

import json
from pathlib import Path

import pandas as pd
import pytest

from ruscp_bench import load_instance, planning, record
from ruscp_bench.sources import read_coordinates


@pytest.fixture(autouse=True)
def _town(run):
    Path("town.csv").write_text(
        "row,column,p,deviation,cost,weight\n"
        "Quay,A,0.01,0.01,0.1,60\nMoor,B,0.01,0.01,0.2,10\nPark,B,0.5,0.1,0.2,30\n"
    )
    Path("town.coordinates.csv").write_text(
        "kind,label,lon,lat\nplace,Quay,0,0\nplace,Moor,1,1\nplace,Park,2,0\nsite,A,0,1\nsite,B,2,1\n"
    )


def test_a_stored_plan_shows_who_is_left_out(run):
    """The heaviest come first. They are no failure, and do not count towards the plan's risk."""
    record("town.csv", budget=0.25, formulation="compact")
    status, printed = run("verify run_id=last samples=50 out=plan.geojson picture=plan.png")
    points = [point["properties"] for point in json.loads(Path("plan.geojson").read_text())["features"]]

    assert status == 0
    assert "cost 0.1 for a budget of 0.25" in printed
    assert "Covered: 60.00% of the weight, 60 of 100. No budget covers more than 70.00%." in printed
    assert "some covered row falls short in 0.00%" in printed
    assert "leaves out 2 rows of weight 40." in printed
    assert [(p["label"], p["weight"], p["covered"]) for p in points if p["kind"] == "place"] == [
        ("Park", 30, False),
        ("Moor", 10, False),
        ("Quay", 60, True),
    ]
    assert run("verify run_id=last budget=0.05")[0] == 1


@pytest.mark.parametrize(
    ("keys", "status", "message"),
    [
        ("columns=[A,B] budget=0.3", 0, "leaves out 1 row of weight 30"),
        ("columns=[A,B] budget=0.3 uncoverable=skip", 0, "leaves out 1 row of weight 30"),
        ("columns=[] budget=0 samples=5 picture=a.svg", 0, "leaves out 3 rows of weight 100"),
        ("columns=[A,B] budget=0.29", 1, "it costs 0.3, and the budget is 0.29"),
        ("columns=[A] budget=1 require=B", 1, "lacks the required 'B'"),
        ("columns=[A] budget=-1", 1, "budget must be"),
        ("columns=[A]", 1, "Covered: 60.00% of the weight"),
    ],
)
def test_verdicts(keys, status, message, run):
    """The budget is exact, and rows may be left out only with one."""
    found, printed = run(f"verify instance=town.csv {keys}")

    assert (found, message in printed) == (status, True), printed


def test_the_map_shows_weights():
    figure = planning.plot_plan(
        load_instance("town.csv"), ["A"], read_coordinates("town.coordinates.csv"), budget=1
    )
    moor, park = next(c for c in figure.axes[0].collections if c.get_label() == "place left out").get_sizes()

    assert park == pytest.approx(3 * moor)
    assert "60.00% of the weight covered" in figure.axes[0].get_title()


def test_tradeoff(run):
    """A budget below the required columns is a result, and no failure."""
    status, printed = run("tradeoff instance=town.csv budget=0.3,0,0.1 gamma=1 require=A formulation=compact")
    table = pd.read_csv("tradeoff/tradeoff.csv")

    assert (status, Path("tradeoff/tradeoff.png").exists()) == (0, True)
    assert "gamma=1 budget=0: No plan exists" in printed
    assert "no budget covers more than 70.00%" in printed
    assert table[["gamma", "budget", "cost", "covered_share"]][1:].to_numpy().tolist() == [
        [1, 0.1, 0.1, 0.6],
        [1, 0.3, 0.3, 0.7],
    ]
