import json
import re
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

from ruscp_bench import record
from ruscp_bench.runs import load_runs
from ruscp_bench.sources import Columnwise, read_coordinates


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("v.csv", pd.read_csv),
        ("v.xlsx", partial(pd.read_excel, engine="openpyxl")),
        ("v.parquet", pd.read_parquet),
    ],
)
def test_verify_fails_a_weak_plan_and_saves_it(name, read, run):
    """A plan that falls short exits with 1, and its table is still saved."""
    status, printed = run(f"verify instance=example columns=[3] alpha=0.98 gamma=1 samples=50 out={name}")
    table = read(name)

    assert (status, "falls short on 4 of 4 rows" in printed) == (1, True)
    assert table["worst_case"].is_monotonic_increasing
    assert (list(table["covered"]), list(table["risk"])) == ([False] * 4, [1] * 4)


def test_verify_rebuilds_a_stored_run(run):
    """A run's own uncertainty, alpha and gamma are used, and a file that has changed since is refused."""
    path = Path("scp.txt")
    path.write_text("2 3\n5 6 7\n3 1 2 3\n3 1 2 3\n")
    answer = record(path, alpha=0.8, gamma=2, uncertainty=Columnwise(7, 0.2, 0.3), formulation="cuts")
    line = f"verify run_id={load_runs('results')['run_id'][0][:6]} instance=scp.txt out=v.csv"

    assert run(line)[0] == 0
    assert pd.read_csv("v.csv")["worst_case"].min() == pytest.approx(answer.min_coverage)
    assert run(f"{line} alpha=0.999")[0] == 1
    assert "holds no run 'zz'" in run("verify run_id=zz")[1]
    path.write_text(path.read_text().replace("5", "4"))
    assert "problem_hash differs" in run(line)[1]
    path.unlink()
    assert "instance=PATH" in run("verify run_id=last")[1]


def test_verify_a_run_with_rows_of_their_own_and_one_without_a_plan(run):
    """Rows with their own gamma match the stored hash, and an infeasible run has nothing to verify."""
    Path("mixed.csv").write_text("row,column,p,deviation,gamma\na,x,0.1,0.5,0\nb,x,0.01,0.01,\n")
    record("mixed.csv", gamma=2, formulation="cuts")
    assert run("verify run_id=last")[0] == 0

    record("mixed.csv", alpha=0.99, formulation="cuts")
    assert "its status is infeasible" in run("verify run_id=last")[1]


def test_verify_finds_a_recipe_again(run):
    """A run on a generated city needs no file to be verified and drawn."""
    record("city(places=20, sites=15, reach=0.5)", formulation="cuts")

    assert run("verify run_id=last picture=plan.png")[0] == 0
    assert list(load_runs("results")["family"]) == ["city"]
    assert Path("plan.png").exists()


@pytest.mark.usefixtures("cut_off")
def test_verify_honours_a_runs_side_conditions(run):
    """The terminal and the GeoJSON name the skipped place and every station, and the exit status is 0."""
    record("town.csv", alpha=0.7, gamma=0, forbid=["East"], uncoverable="skip", formulation="cuts")
    status, printed = run("verify run_id=last samples=10 out=plan.geojson")
    features = {f["properties"]["label"]: f for f in json.loads(Path("plan.geojson").read_text())["features"]}
    park, north, east = (features[label]["properties"] for label in ("Park", "North", "East"))

    assert (status, "Chosen: North, South" in printed, "1 row skipped" in printed) == (0, True, True)
    assert re.search(r"^Park .* 0.000000 +0.000000$", printed, re.MULTILINE)
    assert (park["skipped"], park["covered"], features["Park"]["geometry"]["coordinates"]) == (
        True,
        False,
        [7, 1],
    )
    assert (north["chosen"], north["required"], east["chosen"], east["forbidden"]) == (
        True,
        True,
        False,
        True,
    )
    assert read_coordinates("plan.geojson") == read_coordinates("town.coordinates.csv")
    assert run("verify run_id=last uncoverable=infeasible")[0] == 1


@pytest.mark.usefixtures("cut_off")
def test_verify_fails_a_plan_that_breaks_a_side_condition(run):
    """Covering every row is not enough."""
    status, printed = run("verify instance=town.csv columns=[East] forbid=East alpha=0.5 uncoverable=skip")

    assert (status, "lacks the required 'North'" in printed, "forbidden 'East'" in printed) == (1, True, True)
