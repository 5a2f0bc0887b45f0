import io

import numpy as np
import pytest

from ruscp_bench.planning import plot_plan, plot_price, price_of_robustness
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import Coordinates, InputWarning, load_instance


@pytest.fixture(scope="module")
def table():
    return price_of_robustness(load_instance("example"), [0.999, 0.98], [0, 1, 2], formulation="cuts")


def test_price_of_the_papers_example(table):
    """Costs are the known optima, and an infeasible setting has a reason but no cost, sites or risk."""
    lines = table.set_index(["alpha", "gamma"])
    infeasible = lines.loc[0.999, 2]

    assert list(lines.loc[0.98, "cost"]) == [1, 2, 2]
    assert list(lines.loc[0.98, "premium"]) == [0, 1, 1]
    assert list(lines.loc[0.98, "columns"]) == [("3",), ("1", "2"), ("1", "2")]
    assert list(lines.loc[0.98, "risk"]) == [1, 0, 0]
    assert (infeasible["status"], "row" in infeasible["message"]) == ("infeasible", True)
    assert infeasible[["cost", "sites", "premium", "risk"]].isna().all()


def test_plot_shows_costs_and_marks_infeasible(table):
    """The cost panel holds the table's values, with a cross at the infeasible gamma."""
    figure = plot_price(table)
    costs = figure.axes[0]

    assert list(costs.lines[0].get_ydata()) == [1, 2, 2]
    assert [x for marks in costs.collections for x, _ in marks.get_offsets()] == [2]
    assert [text.get_text() for text in figure.legends[0].texts] == [
        "alpha = 0.98",
        "alpha = 0.999",
        "infeasible",
    ]


def test_nothing_feasible():
    """A table without any plan still has its picture."""
    table = price_of_robustness(Instance.from_matrices([[0.5]]), formulation="cuts")
    plot_price(table).savefig(picture := io.BytesIO(), format="png")

    assert set(table["status"]) == {"infeasible"}
    assert picture.getvalue().startswith(b"\x89PNG")


def test_own_gamma_is_pointed_out():
    """A flat price that comes from the file's own gamma is explained."""
    with pytest.warns(InputWarning, match="keep their own gamma"):
        price_of_robustness(Instance.from_pairs([0], [0], 0.0, gamma=1), gammas=[0], formulation="cuts")


def test_plan_picture():
    """Places are coloured by worst-case coverage, those short are apart, and labels are not LaTeX."""
    name = r"$\frac{$"
    instance = Instance.from_pairs([0, 1, 1], [0, 0, 1], [0.02, 0.5, 0], 0.03, columns=[name, "b"], name=name)
    at = Coordinates({"1": (1, 2), "2": (3, 4)}, {name: (5, 6), "b": (7, 8)})
    figure = plot_plan(instance, [name], at)
    figure.savefig(io.BytesIO(), format="png")
    drawn = {marks.get_label(): marks.get_offsets().tolist() for marks in figure.axes[0].collections}

    np.testing.assert_allclose(figure.axes[0].collections[0].get_array(), [0.95])
    assert [drawn[key] for key in ("place that falls short", "chosen site")] == [[[3, 4]], [[5, 6]]]
    assert [text.get_text() for text in figure.axes[0].texts] == [name]
    with pytest.warns(InputWarning), pytest.raises(InputError, match="none of the places"):
        plot_plan(instance, [name], Coordinates({"x": (0, 0)}, {}))


def test_side_conditions_and_skipped_rows():
    """Both lists hold at every setting, and neither risk nor premium compares plans over other rows."""
    p, deviation = [[0, 0, 0], [1, 0.05, 0], [0.5, 1, 1]], [[0, 0, 0], [0, 0.5, 0], [0, 0, 0]]
    instance = Instance.from_matrices(p, deviation, cost=[1, 2, 1])
    table = price_of_robustness(
        instance, gammas=[0, 1], require=["1"], forbid=["3"], uncoverable="skip", formulation="cuts"
    )

    assert list(table["columns"]) == [("1", "2"), ("1",)]
    assert list(table["skipped"]) == [("3",), ("2", "3")]
    assert (table["risk"][1], np.isnan(table["premium"][1])) == (0, True)


def test_map_shows_skipped_places_and_required_sites():
    """A skipped place is neither covered nor short, and the title counts it."""
    at = Coordinates({"1": (1, 2), "2": (3, 4)}, {"1": (5, 6)})
    axes = plot_plan(Instance.from_matrices([[0], [1]]), ["1"], at, require=["1"], uncoverable="skip").axes[0]
    drawn = {marks.get_label(): marks.get_offsets().tolist() for marks in axes.collections}

    assert (drawn["skipped place"], drawn["required site"]) == ([[3, 4]], [[5, 6]])
    assert "place that falls short" not in drawn
    assert "1 place skipped" in axes.get_title()
