import pytest

from ruscp_bench.problem import InputError, Problem
from ruscp_bench.sources import RandomCity, RandomCover, load_instance
from ruscp_bench.sources.load import load_source


@pytest.mark.parametrize(
    ("name", "generator"),
    [
        ("city(places=40, sites=20, reach=0.45, gamma=2)", RandomCity(40, 20, reach=0.45, gamma=2)),
        ("cover(rows=9,columns=20,density=5e-1,seed=3)", RandomCover(9, 20, 0.5, 3)),
        ("city()", RandomCity()),
    ],
)
def test_recipe_is_its_generator(name, generator, content):
    """A recipe gives the generator's instance, under a name that gives it again."""
    source = load_source(name)

    assert content(source.instance) == content(generator.instance())
    assert content(load_instance(source.instance.name)) == content(source.instance)
    assert source.family == name.partition("(")[0]


def test_large_city_never_changes():
    """A city that is drawn in several batches has the hash that published results hold."""
    city = load_instance("city(places=5000,sites=300,reach=0.15,certain=0.03,seed=5,alpha=0.95,gamma=2)")

    assert Problem.of(city, 0.9, 1).content_hash == "885f4437700972e51054741959c2d9a4"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("city(rows=5)", "no key 'rows'; the keys are places"),
        ("city(seed=1,seed=2)", "seed is given twice"),
        ("city(places=many)", "places must be a number"),
        ("city(places=2.5)", "places must be"),
        ("cover(density=2)", "density must be"),
        ("city(places=5", "closing parenthesis"),
    ],
)
def test_bad_recipe(name, message):
    """The message names the recipe and the key."""
    with pytest.raises(InputError, match=f"instance '.*{message}"):
        load_instance(name)
