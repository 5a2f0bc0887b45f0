"""From a name or a path to an instance."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources.files import PathLike, instance_name
from ruscp_bench.sources.generators.cities import RandomCity
from ruscp_bench.sources.libraries.catalogue import catalogue
from ruscp_bench.sources.libraries.hitting_set import is_hitting_set, parse_hitting_set
from ruscp_bench.sources.libraries.orlib import digest, is_orlib, parse_orlib
from ruscp_bench.sources.lookup import find_instance, recipe_at
from ruscp_bench.sources.tables.instance_table import FIELDS, instance_from_table
from ruscp_bench.sources.tables.read import parse_table, read_content
from ruscp_bench.sources.travel.coordinates import Coordinates, coordinates_path, read_coordinates
from ruscp_bench.sources.uncertainty import Uncertainty, uncertainty_model

_FAMILY = re.compile(r"scp\d|\D*[^\W\d_]")


@dataclass(frozen=True, eq=False)
class Source:
    """An instance, and what is known of where it came from.

    Attributes
    ----------
    family
        The name up to its number, such as "city" or "rail"; for OR-Library's numbered sets, "scp4".
    uncertainty
        The model that gave the probabilities, or None where the file had its own.
    published_optimum
        Set only where the numbers are those of an OR-Library file with a proven optimum, and no pair
        can miss, so that it holds for every alpha and gamma.
    """

    instance: Instance
    family: str
    uncertainty: Uncertainty | None = None
    published_optimum: float | None = None


def load_instance(name_or_path: PathLike, uncertainty: str | Uncertainty = "uniform") -> Instance:
    """Read an instance table or an OR-Library file, or generate an instance from a recipe.

    Parameters
    ----------
    name_or_path
        A file; the name of an instance that is bundled, in a folder of RUSCP_DATA or downloaded; or a
        recipe with the arguments of `RandomCity` or `RandomCover`, such as ``city(places=500,seed=1)``.
    uncertainty
        For a file without probabilities: "uniform", "columnwise", "none" or an `Uncertainty`.

    Returns
    -------
    The instance, named after its file or recipe.
    """
    return load_source(name_or_path, uncertainty).instance


def load_source(name_or_path: PathLike, uncertainty: str | Uncertainty = "uniform") -> Source:
    """Like `load_instance`, with the facts that a result row records."""
    model = uncertainty_model(uncertainty)
    path = find_instance(name_or_path)
    if recipe := recipe_at(path):
        name = "".join(path.name.split())
        return Source(recipe.instance(name), family=name.partition("(")[0])
    name, content = instance_name(path), read_content(path)
    family = match[0] if (match := _FAMILY.match(name)) else name
    if not (isinstance(content, str) and (is_orlib(content) or is_hitting_set(content))):
        return Source(instance_from_table(parse_table(str(path), content, FIELDS), name), family)
    parse = parse_orlib if is_orlib(content) else parse_hitting_set
    instance = model.apply(parse(str(path), content, name))
    return Source(instance, family, model, _published_optimum(instance))


def load_coordinates(
    path: Path,
    instance: Instance,
    given: Path | None = None,
    demand_label: str | None = None,
    site_label: str | None = None,
) -> Coordinates | None:
    """The positions for the instance at `path`: in the `given` file, a recipe's, or in the file beside it."""
    if given:
        return read_coordinates(given, instance, demand_label=demand_label, site_label=site_label)
    if demand_label is not None or site_label is not None:
        raise InputError("site_label and demand_label apply only together with coordinates=...")
    if isinstance(recipe := recipe_at(path), RandomCity):
        return recipe.with_coordinates()[1]
    return read_coordinates(beside, instance) if os.path.isfile(beside := coordinates_path(path)) else None


def _published_optimum(instance: Instance) -> float | None:
    if instance.upper.any():
        return None
    optima = {entry.digest: entry.optimum for entry in catalogue().values()}
    return optima.get(digest(instance))
