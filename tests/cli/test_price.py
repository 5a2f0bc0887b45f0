from pathlib import Path

import pandas as pd
import pytest


def test_price_writes_table_plot_and_plans(run):
    """Each feasible setting gets its picture, and an infeasible one loses any earlier picture."""
    Path("price").mkdir()
    Path("price/plan_alpha1.0_gamma1.svg").touch()

    assert run("price instance=city30 alpha=0.9,1 gamma=1 format=svg formulation=cuts")[0] == 0
    assert {f.name for f in Path("price").iterdir()} == {"price.csv", "price.svg", "plan_alpha0.9_gamma1.svg"}
    assert list(pd.read_csv("price/price.csv")["status"]) == ["optimal", "infeasible"]


@pytest.mark.usefixtures("cut_off")
def test_price_for_a_budget(run):
    """The table, the plot and the plan are written, and the skipped place is named."""
    status, printed = run("price instance=town.csv budget=8 gamma=0 uncoverable=skip formulation=cuts")
    line = pd.read_csv("price/price.csv").iloc[0]

    assert (status, "skipped 'Park'" in printed) == (0, True)
    assert (line["alpha"], line["cost"], line["columns"]) == (0.9, 8, "North,South")
    assert {f.name for f in Path("price").iterdir()} == {"price.csv", "price.png", "plan_alpha0.9_gamma0.png"}
