import math

import numpy as np
import pytest

from ruscp_bench.problem import InputError, Problem
from ruscp_bench.problem.coverage import shortfalls
from ruscp_bench.sources import RandomCity, RandomCover, load_instance


def feasible(instance, alpha, gamma):
    return not shortfalls(Problem.of(instance, alpha, gamma), np.ones(instance.n_columns, bool))


@pytest.mark.parametrize("recipe", [RandomCity, RandomCover])
def test_seed_decides(recipe, content):
    """The same seed gives the same instance, and another seed another."""
    first, again, other = (content(recipe(seed=seed).instance()) for seed in (1, 1, 2))

    assert first == again != other


def test_a_million_pairs():
    """The large cover has its exact size, lists every column, keeps its ranges and is feasible."""
    cover = RandomCover(1000, 20_000, 0.05, p_min=0.1, p_max=0.4, cost_min=5, cost_max=9).instance()

    assert (cover.n_pairs, len(np.unique(cover.column))) == (1_000_000, 20_000)
    assert (round(cover.p.min(), 3), round(cover.p.max(), 3), set(cover.cost)) == (0.1, 0.4, {5, 6, 7, 8, 9})
    assert feasible(cover, 0.99, 3)


def test_city_follows_its_coordinates():
    """The pairs are exactly those within reach, with the p of the zones model, and the city is feasible."""
    city, at = RandomCity(places=50, sites=40).with_coordinates()
    km = {(a, b): math.dist(at.places[a], at.sites[b]) for a in city.rows for b in city.columns}
    expected = {pair: max(0.5 * (d - 0.06) / 0.19, 0) for pair, d in km.items() if d <= 0.25}
    pairs = zip(city.row, city.column, city.p, strict=True)
    found = {(city.rows[i], city.columns[j]): p for i, j, p in pairs if p < 1}

    assert found == pytest.approx(expected, abs=1e-4)
    assert np.all(city.deviation <= 0.8 * city.p + 1e-4)
    assert feasible(city, 0.99, 3)


def test_default_instance():
    """city30 is feasible well beyond the defaults, and its compact model fits Gurobi's free licence."""
    city = load_instance("city30")

    assert feasible(city, 0.99, 3)
    assert city.n_rows + city.n_columns + city.n_pairs < 2000


@pytest.mark.parametrize(
    ("recipe", "options", "message"),
    [
        (RandomCover, {"density": 0.001}, "density"),
        (RandomCover, {"rows": 10**9}, "rows"),
        (RandomCover, {"rows": 10**6, "columns": 10**6}, "at most"),
        (RandomCover, {"p_max": 2}, "p_max"),
        (RandomCity, {"sites": 1, "places": 3, "certain": 0}, "raise sites"),
        (RandomCity, {"certain": 0.5}, "reach"),
        (RandomCity, {"places": 10**6, "sites": 10**6}, "limit"),
    ],
)
def test_impossible_recipe(recipe, options, message):
    """A recipe that cannot be met says which key to change."""
    with pytest.raises(InputError, match=message):
        recipe(**options).instance()
